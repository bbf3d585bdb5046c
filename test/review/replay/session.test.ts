import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SLICE_CODE } from '../../../src/geometry/slice';
import { Recorder } from '../../../src/log/recorder/recorder';
import { workerPath } from '../../../src/runtime/paths';
import { DEFAULT_PROFILE } from '../../../src/station/profile/load';
import { dataPath, hasData } from '../../support/data';
import { opened } from '../../support/logs';
import { recordMission } from '../../support/recorded-mission';
import { watchReplay } from '../../support/replays';
import { scratchFolder } from '../../support/scratch';

async function watch(path) {
  const replay = await watchReplay(path);
  onTestFinished(() => replay.session.close());
  return replay;
}

const shortDrive = () => recordMission({ folder: scratchFolder(), seconds: 3, stick: () => ({ linear: 0.5 }) });
const codesOf = ({ frames }) => inflateSync(frames.get('certified-near').payload);
const freeCells = (seen) => codesOf(seen).filter((code) => code >= SLICE_CODE.free).length;
const messagesOf = ({ problems }) => problems.map(({ message }) => message).join('\n');

/** A copy of a log. `edit` returns each message, changed or not, or nothing to leave it out. */
async function rewritten(path, edit, metadata = {}) {
  const recorder = new Recorder({ folder: scratchFolder(), name: 'copy', metadata });
  for (const logged of (await opened(path)).messages()) {
    const message = edit(logged.decode(), logged.time);
    if (message) recorder.write(logged.time, message);
  }
  await recorder.close();
  return recorder.status().path;
}

describe('a replay session', () => {
  it('shows the video and slices of wherever it is taken, with the profile that was recorded', async () => {
    const { path } = await shortDrive();
    const { session, seen, seek, surveyed, until } = await watch(path);
    expect(session.info).toMatchObject({ kind: 'replay', label: path });
    expect((await surveyed()).problems).toEqual([]);
    expect(seen.timeline.path.at(-1)[1]).toBeGreaterThan(0.5);

    await seek(2.5);
    const late = { picture: seen.frames.get('video').payload, codes: codesOf(seen) };
    expect(seen.frames.get('certified-near').header.grid.cell).toBe(0.05);
    expect(seen.frames.get('video').header).toMatchObject({
      takenAt: expect.closeTo(2.42, 2),
      camera: expect.anything(),
    });
    expect(freeCells(seen)).toBeGreaterThan(1000);
    await seek(0);
    expect([freeCells(seen), Math.max(...seen.frames.get('video').payload)]).toEqual([0, 0]);
    await seek(0.5);
    expect(seen.frames.get('video').payload).not.toEqual(late.picture);

    session.handle({ type: 'speed', factor: 8 });
    session.handle({ type: 'play' });
    await until(({ position, playing }) => position >= 3 && !playing);
    await seek(2.5);
    expect(codesOf(seen).equals(late.codes)).toBe(true);
  });

  it('builds the 3D view of where it is paused', async () => {
    const { session, seen, seek } = await watch((await shortDrive()).path);
    await seek(1);
    session.handle({ type: 'view-3d', enabled: true, sliceHeight: 0.3 });
    const triangles = (stream) =>
      seen.frames.has(stream) ? inflateSync(seen.frames.get(stream).payload).length / 36 : 0;
    // Each layer is a message of its own, and the view is drawn again as its maps catch up.
    await expect.poll(() => triangles('surface'), { timeout: 60_000 }).toBeGreaterThan(100);
    await expect.poll(() => triangles('certified-volume'), { timeout: 60_000 }).toBeGreaterThan(0);
  });

  it('cannot command a rover: it refuses to, and its worker holds no code that could', async () => {
    const { session } = await watch((await shortDrive()).path);
    expect(() => session.handle({ type: 'arm' })).toThrow(/never command a rover/);
    expect(() => session.handle({ type: 'what-if', changes: { radius: 0.001 } })).toThrow(/body.radius/);
    expect(readFileSync(workerPath('replay'), 'utf8')).not.toMatch(
      /roslib|ros\/link\/|node_modules\/ws\/|node:(net|http|dgram)/,
    );
  });

  it('refuses what is not a log', async () => {
    const path = join(scratchFolder(), 'notes.mcap');
    writeFileSync(path, 'notes');
    await expect(watchReplay(path)).rejects.toThrow(/notes.mcap: not a log/);
  });

  it('stops at a journal entry that asks for the absurd, and says so', async () => {
    const { path } = await shortDrive();
    const metadata = { surefoot: Object.fromEntries((await opened(path)).metadata.get('surefoot')) };
    const absurd = { data: '{"time":2,"input":{"type":"attest","radius":1e9,"time":2}}' };
    const edit = (message, time) =>
      time > 2 && message.topic === '/surefoot/input' ? { ...message, msg: absurd } : message;
    const { surveyed, seek } = await watch(await rewritten(path, edit, metadata));
    expect(messagesOf(await surveyed())).toMatch(/\/surefoot\/input at 2.0\d s is not valid/);
    expect((await seek(3)).mission.pose.x).toBeGreaterThan(0.3);
  });
});

describe("someone else's log", () => {
  const roverOnly = (message) => (message.topic.startsWith('/surefoot/') ? undefined : message);

  it('is mapped as it plays, the same after a seek as before', async () => {
    const { seen, seek, surveyed } = await watch(await rewritten((await shortDrive()).path, roverOnly));
    const { mission } = await seek(2.9);
    const codes = codesOf(seen);
    expect([mission.pose.x > 0.5, mission.armed, freeCells(seen) > 1000, seen.frames.has('video')]).toEqual([
      true,
      false,
      true,
      true,
    ]);
    expect(messagesOf(await surveyed())).toMatch(/^This log was not recorded by Surefoot[^\n]*$/);
    await seek(1);
    expect((await seek(2.9)).mission).toEqual(mission);
    expect(codesOf(seen).equals(codes)).toBe(true);
  });

  it('is how a log from a newer release plays', async () => {
    const metadata = { surefoot: { format_version: '3', profile: JSON.stringify(DEFAULT_PROFILE) } };
    const { surveyed, seen } = await watch(await rewritten((await shortDrive()).path, (message) => message, metadata));
    expect(messagesOf(await surveyed())).toMatch(/from a newer Surefoot/);
    expect(seen.timeline.path.at(-1)[1]).toBeGreaterThan(0.5);
  });

  it.skipIf(!hasData).each([
    ['ros2/evo/nav2_turtlebot.mcap', { path: true, video: false, map: false }, /no depth images/],
    ['ros2/evo/tf_example', { path: true, video: false, map: false }, /no depth images/],
    ['ros1/realsense/single_depth_color_640x480.bag', { path: false, video: true, map: false }, /no poses/],
    ['ros1/spot-depth/compressedDepth.bag', { path: false, video: true, map: false }, /no camera_info.*\n.*no poses/],
    ['ros1/turtlesim/no-messages.bag', { path: false, video: false, map: false }, /no depth images.*\n.*no poses/],
    ['replica-layout/office', { path: true, video: true, map: true }, /^This log was not recorded by Surefoot/],
  ])('%s shows what it has and says what it lacks', async (name, shows, says) => {
    const { seen, seek, surveyed } = await watch(dataPath(name));
    expect(messagesOf(await seek((await surveyed()).replay.duration))).toMatch(says);
    expect({ path: seen.timeline.path.length > 10, video: seen.frames.has('video'), map: freeCells(seen) > 0 }).toEqual(
      shows,
    );
  });
});
