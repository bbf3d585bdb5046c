import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { Random } from '../../src/geometry/random';
import { METHODS } from '../../src/mapping/types';
import { surefoot } from '../support/cli';
import { dataPath, hasData } from '../support/data';
import { approachFiles, fileOf, folderOf, wallPng } from '../support/datasets';
import { hasRosbag, python } from '../support/logs';
import { expectClose } from '../support/numeric';
import { rosLog } from '../support/ros-log';
import { header, odometry } from '../support/ros-messages';
import { scratchFolder } from '../support/scratch';

async function map(...args) {
  const { code, stdout, stderr } = await surefoot('map', ...args, '--json');
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

async function refusal(...args) {
  const { code, stdout, stderr } = await surefoot('map', ...args, '--json');
  expect([code, stdout]).toEqual([1, '']);
  const lines = stderr
    .trimEnd()
    .split('\n')
    .filter((line) => !line.startsWith('Mapping'));
  expect(lines).toHaveLength(1);
  return lines[0];
}

const queryOf = (points) => fileOf(`x,y,z\n${points.join('\n')}\n`);

function bagOf(folder, ...args) {
  const bag = join(scratchFolder(), 'mission.bag');
  python(join(import.meta.dirname, '../support/folder-to-bag.py'), folder, bag, ...args);
  return bag;
}

// The last pose is 2.5 m from the wall.
describe('a camera that approaches a wall', () => {
  test.each(METHODS)('%s answers queries in the last body frame', async (method) => {
    const query = queryOf([
      [0, 0, 2],
      [0, 0, 2.7],
      [0, 0, -2],
    ]);
    const result = await map(folderOf(approachFiles()), '--method', method, '--query', query);
    expect(result).toMatchObject({ method, frames: 6, contradictedFrames: 0 });
    expect(result.mapMsPerFrame).toBeGreaterThan(0);
    expect(result.freeVolume).toBeGreaterThan(8);
    expect(result.clearance[0]).toBeGreaterThan(0.3);
    expect(result.clearance[0]).toBeLessThan(method.startsWith('certified') ? 0.5 : 0.56);
    expect(result.clearance.slice(1)).toEqual([0, 0]);
    expect(result.stderr).toContain('100%');
  });

  test('poses without images deflate by √(κ σ² (1 + r²)) each; flags override the profile; --until cuts', async () => {
    const still = approachFiles(1);
    for (let frame = 1; frame <= 16; frame++)
      still[`frame-${String(frame).padStart(6, '0')}.pose.txt`] = still['frame-000000.pose.txt'];
    const profile = fileOf('version: 1\ndrift: { covariance: fixed, sigma2: 1e-6, kappa: 4 }\n', 'rover.yaml');
    const common = [folderOf(still), '--query', queryOf([[0, 0, 2.4]]), '--profile', profile];
    const at = async (...flags) => (await map(...common, ...flags)).clearance[0];
    const fresh = await at('--until', '0');
    const step = Math.sqrt(1e-6 * (1 + 2.4 ** 2));
    for (const [flags, expected] of [
      [[], 16 * 2 * step],
      [['--kappa', '9', '--until', '0.1'], 3 * 3 * step],
      [['--sigma2', '4e-6', '--accumulate', 'independent'], 4 * 2 * 2 * step],
    ]) {
      const lost = fresh - (await at(...flags));
      expect(lost).toBeGreaterThanOrEqual(0.99 * expected);
      expect(lost).toBeLessThan(1.3 * expected);
    }
  });

  test('writes free cells as PLY, none of them nearer the wall than they claim', async () => {
    const out = join(scratchFolder(), 'map.ply');
    const { freeVolume } = await map(folderOf(approachFiles()), '--out', out);
    const [header, body] = splitAfter(readFileSync(out), 'end_header\n');
    const values = new Float32Array(new Uint8Array(body).buffer);
    expect(header).toContain(`element vertex ${values.length / 4}\n`);
    expect((values.length / 4) * 0.05 ** 3).toBeGreaterThan(0.9 * freeVolume);
    expect(values.every((z, i) => i % 4 !== 2 || (values[i + 1] > 0 && z + values[i + 1] <= 3))).toBe(true);
  });

  test("writes the baseline's surface as a PLY mesh on the wall", async () => {
    const out = join(scratchFolder(), 'map.ply');
    await map(folderOf(approachFiles()), '--method', 'baseline-esdf', '--out', out);
    const [header, body] = splitAfter(readFileSync(out), 'end_header\n');
    const faces = Number(/element face (\d+)/.exec(header)[1]);
    expect(faces).toBeGreaterThan(1000);
    expect(body).toHaveLength(faces * (36 + 13));
    const vertices = new Float32Array(new Uint8Array(body).buffer, 0, 9 * faces);
    expect(vertices.every((z, i) => i % 3 !== 2 || Math.abs(z - 3) < 0.05)).toBe(true);
  });

  test('writes a ROS map that is level with the camera, and free only where the whole slab is', async () => {
    const folder = scratchFolder();
    const cut = async (...flags) => {
      const { stderr } = await map(folderOf(approachFiles()), '--out', join(folder, 'room.yaml'), ...flags);
      const { image, origin, resolution } = parse(readFileSync(join(folder, 'room.yaml'), 'utf8'));
      const [header, pixels] = splitAfter(readFileSync(join(folder, image)), '\n255\n');
      const [columns, rows] = header.split(/\s/).slice(1).map(Number);
      const index = (value, axis) => Math.floor((value - origin[axis]) / resolution);
      return { stderr, at: (x, y) => pixels[(rows - 1 - index(y, 1)) * columns + index(x, 0)] };
    };
    const level = await cut();
    expect(level.stderr).toContain('at 0.00 m along (0, -1, 0)');
    expect([
      level.at(0.02, 1.02),
      level.at(0.02, 2.52),
      Math.min(level.at(0.02, 2.98), level.at(0.02, 3.02)),
      level.at(1.92, 0.52),
    ]).toEqual([254, 254, 0, 205]);
    const slab = await cut('--up', '0,-1,0', '--heights', '-1,1');
    expect([slab.at(0.02, 1.02), slab.at(0.02, 2.52)]).toEqual([205, 254]);
  });

  test('names the file and the cause of bad input', async () => {
    const good = folderOf(approachFiles());
    const withImage = (bytes) => folderOf({ ...approachFiles(), 'frame-000009.depth.png': bytes });
    expect(await refusal(join(good, 'absent'))).toMatch(/absent: no such file/);
    expect(await refusal(withImage(wallPng(1).subarray(0, 70)))).toMatch(/frame-000009.depth.png: .*truncated/);
    expect(await refusal(withImage(wallPng(1, { width: 8, height: 8 })))).toMatch(
      /frame-000009.depth.png: it is 8 x 8/,
    );
    expect(await refusal(good, '--query', join(good, 'none.csv'))).toMatch(/none.csv: no such file/);
    expect(await refusal(good, '--intrinsics', '1,2,3')).toMatch(/--intrinsics.*four numbers/);
    expect(await refusal(good, '--out', join(good, 'map.obj'))).toMatch(/unknown format/);
    expect(await refusal(good, '--out', join(good, 'no/map.ply'))).toMatch(/no such file or folder/);
    const profile = fileOf('version: 1\n', 'rover.yaml');
    expect(await refusal(good, '--out', profile.replace('.yaml', '.pgm'))).toMatch(/rover.yaml: .*left alone/);
  });

  test.skipIf(!hasRosbag)('a bag with no camera_info asks for intrinsics, and maps with them', async () => {
    const bag = bagOf(folderOf(approachFiles()), 'bare');
    expect(await refusal(bag)).toMatch(/no camera_info.*--intrinsics/);
    expect(await refusal(bag, '--depth-topic', '/other')).toMatch(/no depth images on \/other/);
    expect((await map(bag, '--intrinsics', '40,40,31.5,23.5')).frames).toBe(6);
    expect((await map(bag, '--intrinsics', '40,40,31.5,23.5', '--until', '0.38')).frames).toBe(3);
  });

  test.skipIf(!hasRosbag)('a pose jump in a log starts the map afresh', async () => {
    const files = approachFiles();
    for (const frame of ['000012', '000015']) files[`frame-${frame}.pose.txt`] = '1 0 0 0\n0 1 0 0\n0 0 1 2\n0 0 0 1\n';
    const result = await map(
      bagOf(folderOf(files), 'odometry'),
      '--query',
      queryOf([
        [0, 0, -0.5],
        [0, 0, 2],
      ]),
    );
    expect(result.stderr).toContain('the pose jumped');
    expect(result.clearance[0]).toBe(0);
    expect(result.clearance[1]).toBeGreaterThan(0.3);
  });
});

test('a recorded mission maps with its own profile', async () => {
  const mission = join(import.meta.dirname, '../fixtures/mission-v1.mcap');
  const own = await map(mission);
  expect(own.frames).toBeGreaterThan(10);
  expect(own.freeVolume).toBeGreaterThan(0.5);
  // It was recorded with a range of 3 m, and the default is 5 m.
  expect((await map(mission, '--max-range', '3')).freeVolume).toBe(own.freeVolume);
  expect((await map(mission, '--max-range', '5')).freeVolume).toBeGreaterThan(own.freeVolume);
});

test('a log of scans alone is refused, and pointed to the report', async () => {
  const scan = { header: header(1, 'base_link'), angle_increment: 0.1, range_max: 10, ranges: [2, 2, 2] };
  const log = await rosLog([
    { time: 1, topic: '/odom', type: 'nav_msgs/Odometry', msg: odometry(1) },
    { time: 1, topic: '/scan', type: 'sensor_msgs/LaserScan', msg: scan },
  ]);
  expect(await refusal(log)).toMatch(/no depth images.*one height.*surefoot report/);
});

function splitAfter(bytes, marker) {
  const end = bytes.indexOf(marker) + marker.length;
  return [bytes.toString('latin1', 0, end), bytes.subarray(end)];
}

describe.skipIf(!hasData)('public data', () => {
  test.each([
    [['--kappa', '9'], 2.2],
    [['--kappa', '16', '--accumulate', 'independent'], 4.9],
  ])('the Replica layout with %j keeps at least %f m³', async (flags, volume) => {
    const result = await map(dataPath('replica-layout/office'), '--voxel', '0.05', '--sigma2', '1e-6', ...flags);
    expect(result.frames).toBe(30);
    expect(result.freeVolume).toBeGreaterThanOrEqual(volume);
  });

  test.each([
    ['tum-rgbd/rgbd_dataset_freiburg1_rpy', '1', 16],
    ['redwood/livingroom1_clean_micro', '0.5', 16],
    ['3dmatch-sample', '100', 5],
  ])('%s maps', async (name, until, frames) => {
    const result = await map(dataPath(name), '--until', until);
    expect(result.frames).toBe(frames);
    expect(result.freeVolume).toBeGreaterThan(0.05);
  });

  test.each([
    ['ros1/husky/test1.bag', /no depth images/],
    ['ros1/realsense/single_depth_color_640x480.bag', /no poses/],
  ])('%s says what it lacks', async (name, message) => {
    expect(await refusal(dataPath(name))).toMatch(message);
  });

  test.skipIf(!hasRosbag).each([
    ['odometry', 200, ['--sigma2', '3e-6']],
    ['tf', 30, []],
  ])(
    'a ROS 1 bag of the 7-Scenes frames, with poses from %s, maps as the folder does',
    async (poses, frames, flags) => {
      const kitchen = dataPath('7scenes-redkitchen');
      const random = new Random(1);
      const query = queryOf(
        Array.from({ length: 2000 }, () => [random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(0, 2)]),
      );
      const folder = await map(kitchen, '--query', query, '--until', String((frames - 1) / 10), ...flags);
      const bag = await map(bagOf(kitchen, poses, String(frames)), '--query', query, ...flags);
      expect([bag.frames, folder.frames]).toEqual([frames, frames]);
      expect(folder.clearance.filter(Boolean).length).toBeGreaterThan(100);
      // The two make a rotation of a rounded matrix in different ways, which now and then moves a cell across an edge.
      expect(bag.freeVolume / folder.freeVolume).toBeCloseTo(1, 2);
      expectClose(bag.clearance, folder.clearance, 0.05);
      expect(bag.clearance.filter((metres, i) => Math.abs(metres - folder.clearance[i]) > 1e-3).length).toBeLessThan(
        20,
      );
    },
  );
});
