import { inflateSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { Drive } from '../../src/eval/driving/drive';
import { SIM_PROFILE } from '../../src/eval/driving/sim-profile';
import { fromPlanar } from '../../src/geometry/planar';
import { loadScene } from '../../src/sim/world/scene';
import { RecentDrive } from '../../src/station/views/recent-drive';
import { VolumeView } from '../../src/station/views/volume-view';
import { until } from '../support/until';

/** A job every 5 cm along x, from each camera in turn. */
function driven(jobs, { bytes = 100, cameras = 1, metresEach = 0.05 } = {}) {
  const recent = new RecentDrive();
  const image = { data: new Uint8Array(bytes) };
  for (let i = 0; i < jobs; i++) {
    const T_map_body = fromPlanar({ x: i * metresEach, y: 0, yaw: 0 });
    const depth = { topic: `camera ${i % cameras}`, T_map_then: T_map_body };
    recent.add({ job: { T_map_body, edits: [{ type: 'step', i }], depth }, image });
  }
  const kept = recent.take();
  return { steps: kept.map(({ job }) => job.edits[0].i), frames: kept.filter(({ job, image }) => job.depth && image) };
}

test('the recent drive keeps every step, and a frame of each camera every 20 cm', () => {
  const { steps, frames } = driven(40, { cameras: 2, metresEach: 0.051 });
  expect(steps).toEqual([...Array(40).keys()]);
  expect(frames.map(({ job }) => job.edits[0].i)).toEqual(steps.filter((i) => i % 4 < 2));
});

test('a long drive, large images or a long wait lose only their oldest part', () => {
  const [long, large, parked] = [driven(2000), driven(2000, { bytes: 2 ** 22 }), driven(7000, { metresEach: 0 })];
  expect([long.frames.length, large.frames.length, parked.steps.length]).toEqual([60, 8, 6000]);
  expect(long.steps).toEqual(long.steps.map((_, i) => 2000 - long.steps.length + i));
});

test('the 3D view opens on walls that the rover has since turned away from', async () => {
  const frames = new Map();
  const view = new VolumeView(SIM_PROFILE, { watched: true, show: (frame) => frames.set(frame.header.stream, frame) });
  onTestFinished(() => view.close());
  const drive = new Drive(loadScene('office'), SIM_PROFILE, {}, { job: (job, image) => view.run(job, image) }).begin();
  while (drive.rover.truth.pose.yaw < 2.5) drive.steer({ linear: 0, angular: 1.2 });

  view.set({ enabled: true, sliceHeight: 0.3 });
  const { payload } = await until(() => frames.get('surface'), 120_000);
  const corners = new Float32Array(new Uint8Array(inflateSync(payload)).buffer);
  // The blue wall stands at x = 4.95, where the rover faced at first.
  const onWall = corners.filter((x, i) => i % 3 === 0 && Math.abs(x - 4.95) < 0.2 && corners[i + 2] > 0.2);
  expect(onWall.length).toBeGreaterThan(100);
});
