import { expect, test } from 'vitest';
import { tilesFor } from '../../renderer/map/paint-slices';
import { PALETTES } from '../../renderer/map/palette';
import { SLICE_CODE } from '../../src/geometry/slice';
import { LIDAR, REAL_CAMERA, REAR_CAMERA } from '../../src/sim/presets';
import { scratchFolder } from '../support/scratch';
import {
  arm,
  bannerSays,
  browserRig,
  button,
  driveToStop,
  driveUntil,
  eventually,
  expectAccessible,
  keys,
  panel,
  pixelsOf,
} from './support';

const LONG = { timeout: 300_000 };

/** Pixels of one kind of ground on the certified map. */
function area(page, code) {
  const tile = tilesFor(PALETTES.dark, 'certified').subarray(64 * code, 64 * (code + 1));
  return pixelsOf(page, 'Certified map', [...new Set(tile)]);
}

test('a rover with only a lidar drives once it is trusted, and a what-if takes that trust away', LONG, async () => {
  const rig = await browserRig({ ...LIDAR, cameras: [] }, { record: scratchFolder() });
  const { page, sim, station } = rig;
  await button(page, /^Trust the lidar/).click();
  await page.getByRole('dialog').filter({ hasText: 'only you can avoid them' }).waitFor();
  await expectAccessible(page, 'the lidar dialog');
  expect(await area(page, SLICE_CODE.assumed)).toBe(0);
  await button(page, 'Trust the lidar').click();
  await arm(rig);
  const forward = keys(page, 'w');
  await driveUntil(rig, forward, () => sim.truth().distance > 0.2);
  await forward.letGo();
  expect(await area(page, SLICE_CODE.assumed)).toBeGreaterThan(1000);
  expect(await panel(page, 'Video').count()).toBe(0);

  const { path } = station.status().recording;
  station.disarm();
  await station.open();
  await station.open({ kind: 'log', path });
  await page.getByRole('slider', { name: 'Position' }).press('End');
  await eventually(() => area(page, SLICE_CODE.assumed)).toBeGreaterThan(1000);
  await button(page, 'What if…').click();
  await page.getByRole('dialog').getByLabel('Lidar').selectOption('Frees no ground');
  await button(page, 'Replay so').click();
  await page.getByText('the lidar frees no ground').waitFor();
  await eventually(() => area(page, SLICE_CODE.assumed)).toBe(0);
});

test('the rear video leads when reversing, and the Rover screen names a camera that fails', LONG, async () => {
  const rig = await browserRig(REAR_CAMERA);
  const { page, sim } = rig;
  await eventually(() => rig.mission().sensors.length).toBe(2);
  await arm(rig);
  const rear = panel(page, 'Video').filter({ hasText: 'Rear camera' });
  const hands = keys(page, 's');
  await driveUntil(rig, hands, async () => sim.truth().distance > 0.2 && (await rear.count()) === 1);
  await eventually(() => rear.getAttribute('data-slot')).toBe('lead');
  await hands.letGo();

  await sim.configure({ cameras: REAR_CAMERA.cameras.with(1, { ...REAR_CAMERA.cameras[1], cameraFault: 'silent' }) });
  await button(page, 'Rover').click();
  await page.getByRole('row', { name: /Rear camera.*Silent/ }).waitFor();
  await page.getByRole('row', { name: /Front camera.* m?s$/ }).waitFor();
});

test(
  'a real camera has its tilt measured, and the stairs are a drop-off in the banner and on the map',
  LONG,
  async () => {
    const rig = await browserRig({ ...REAL_CAMERA, scene: 'stairs', start: { x: 1.5, y: 0, yaw: 0 } });
    const { page, sim } = rig;
    await arm(rig);
    await driveToStop(rig, keys(page, 'w'), 'drop-off');
    await bannerSays(page, /Drop-off ahead.*falls away/);
    await panel(page, 'Certified map').getByRole('listitem').filter({ hasText: 'Drop-off' }).waitFor();
    expect(await area(page, SLICE_CODE.dropOff)).toBeGreaterThan(100);
    expect(sim.truth().falls).toBe(0);

    await button(page, 'Rover').click();
    await panel(page, 'Floor')
      .getByRole('row', { name: /0\.(29|30|31) m \(0\.30 m\) (0\.[7-9]|1|1\.[1-3])° \(0°\).*Agrees/ })
      .waitFor();
  },
);
