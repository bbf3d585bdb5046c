// Visits every screen and every kind of stop, and checks each with axe. `npm run screenshots` runs the same tour and
// saves each at three sizes in test-output/screenshots.
import { expect, inject, test } from 'vitest';
import { intoFrame, wrapAngle } from '../../src/geometry/planar';
import { DEFAULT_SIM } from '../../src/sim/settings';
import { NO_MOTION_BOUND } from '../../src/station/profile/settings';
import { EVENTFUL_DRIVE, recordMission } from '../support/recorded-mission';
import { scratchFolder } from '../support/scratch';
import { testRover, until } from '../support/station';
import {
  arm,
  banner,
  bannerSays,
  browserRig,
  button,
  driveToStop,
  driveUntil,
  expectAccessible,
  freshStation,
  keys,
  openPage,
  panel,
  rigOf,
  setPad,
  eventually,
} from './support';

const PHOTOGRAPH = inject('mode') === 'screenshots';
const SIZES = { '1920x1080': [1920, 1080], tablet: [820, 1180], '1280x720': [1280, 720] };
const CAMERA = PHOTOGRAPH ? { depthSize: DEFAULT_SIM.depthSize, colourSize: DEFAULT_SIM.colourSize } : {};
const LONG = { timeout: PHOTOGRAPH ? 1_200_000 : 300_000 };

/** `stage` brings about a state that a pause would spoil. */
async function look(page, name, stage = () => undefined) {
  if (!PHOTOGRAPH) {
    await stage();
    return expectAccessible(page, name);
  }
  const devtools = await page.context().newCDPSession(page);
  for (const [size, [width, height]] of Object.entries(SIZES)) {
    await devtools.send('Emulation.setTouchEmulationEnabled', { enabled: size === 'tablet' });
    await page.setViewportSize({ width, height });
    await page.waitForTimeout(700);
    await stage();
    await page.screenshot({ path: `test-output/screenshots/${name}-${size}.png` });
  }
}

async function lookAtDialog(page, name, opener) {
  await button(page, opener).click();
  await look(page, name);
  await page.keyboard.press('Escape');
}

/** A whole turn, so that the pictures show a room. */
async function lookAround(rig, left) {
  const yaw = () => wrapAngle(rig.sim.truth().pose.yaw);
  await driveUntil(rig, left, () => yaw() < -1);
  await driveUntil(rig, left, () => yaw() > -0.3);
  await left.letGo();
}

test('from connecting to a stop at a wall', LONG, async () => {
  const [sim, station] = [await testRover(CAMERA), await freshStation()];
  const page = await openPage(station.url);
  const rig = rigOf(sim, station, page);
  await page.getByLabel('Address').fill(sim.url);
  await look(page, 'open');

  await button(page, 'Connect').click();
  await page.getByText(/m forward/).waitFor();
  await page.getByRole('row', { name: /Depth.* Hz/ }).waitFor();
  await look(page, 'connect');

  await button(page, 'Go to driving').click();
  await bannerSays(page, 'Is the lane clear');
  await look(page, 'disarmed');
  await arm(rig);
  await lookAtDialog(page, 'attest', 'Attest');
  await lookAtDialog(page, 'shortcuts', 'Keyboard shortcuts');
  await setPad(page, { axes: [0.3, -0.7, 0, 0] });
  await lookAtDialog(page, 'gamepad', 'Gamepad and input');
  await setPad(page, null);

  const forward = keys(page, 'KeyW');
  if (PHOTOGRAPH) await lookAround(rig, keys(page, 'KeyA'));
  await button(page, '0.25').click();
  await panel(page, 'Video').getByRole('heading').click();
  await look(page, 'driving', async () => {
    const from = sim.truth().distance;
    await driveUntil(
      rig,
      forward,
      async () => sim.truth().distance > from + 0.3 && (await banner(page).innerText()).includes('Clear'),
    );
  });
  await page.keyboard.press('4');
  await driveToStop(rig, forward, 'obstacle');
  await look(page, 'stop-obstacle');
  await page.keyboard.press('t');
  await look(page, 'daylight');
  await page.keyboard.press('t');
  await lookAtDialog(page, 'events', 'Events');
});

/** Clicks the map on a place in the simulator's world. The map must be following the rover, heading up, at its first zoom. */
async function clickPlace({ sim, page, mission }, p_world) {
  const map = panel(page, 'Certified map').getByRole('img');
  const { width, height } = await map.boundingBox();
  const [ahead, left] = intoFrame(sim.truth().pose, p_world).map((metres) => (metres * Math.sqrt(width * height)) / 9);
  await map.click({ position: { x: width / 2 - left, y: 0.62 * height - ahead } });
  await map.blur();
  await page.mouse.move(0, 0);
  await until(() => mission().assist.goal?.state === 'ready');
}

test('through the flat, with the driving aids', LONG, async () => {
  const rig = await browserRig({ ...CAMERA, scene: 'flat' }, { profile: { assist: { steer: true } } });
  const { sim, page } = rig;
  const forward = keys(page, 'KeyW');
  const says = (words) => async () => (await banner(page).innerText()).includes(words);
  const hasArrived = ({ assist }) => assist.goal?.state === 'arrived';
  const goTo = async (p_world) => {
    await page.keyboard.press('m');
    await clickPlace(rig, p_world);
    await page.keyboard.press('v');
  };
  await bannerSays(page, 'Is the lane clear');
  await look(page, 'start-lane');
  await arm(rig);
  await page.keyboard.press('p');
  await look(page, 'pick-goal');
  await goTo([3.8, 3.72]);
  await look(page, 'route');
  const feel = keys(page, 'KeyE', 'KeyA');
  if (PHOTOGRAPH) {
    await page.keyboard.press('1');
    await look(page, 'flat', () => driveUntil(rig, forward, says('Going there')));
    await page.keyboard.press('2');
    await driveUntil(rig, forward, hasArrived);
    await forward.letGo();
    await goTo([6.5, 5.8]);
    await driveUntil(rig, forward, hasArrived);
    await forward.letGo();
    await look(page, 'arrived');
  }
  await look(page, 'feel-the-way', () => driveUntil(rig, feel, says('Feeling the way')));
  await feel.letGo();
  expect(sim.truth().collisions).toBe(0);
});

test('a replay with every kind of event, a what-if, and the 3D view', LONG, async () => {
  const fine = PHOTOGRAPH && { sim: CAMERA, profile: {} };
  const { path } = await recordMission({ folder: scratchFolder(), ...EVENTFUL_DRIVE, ...fine });
  const station = await freshStation({ source: { kind: 'log', path } });
  const page = await openPage(station.url);
  const replay = () => station.status().replay;
  const seek = async (seconds) => {
    await page.getByRole('slider', { name: 'Position' }).fill(String(Math.round((1000 * seconds) / replay().duration)));
    await page.getByRole('slider', { name: 'Position' }).blur();
    await until(() => Math.abs(replay().position - seconds) < 0.1 && !replay().work);
  };
  await button(page, /^Stop at .*obstacle/)
    .first()
    .waitFor();
  await seek(4.4);
  await bannerSays(page, 'Slowed');
  await look(page, 'replay');

  await button(page, 'What if…').click();
  await page.getByLabel('Rover radius').fill('0.5');
  await look(page, 'what-if');
  await button(page, 'Replay so').click();
  await page.getByText(/Decisions differ.*timeline\.$/).waitFor();
  await button(page, 'Next difference').click();
  await look(page, 'replay-what-if');

  await button(page, 'Back to recorded').click();
  await until(() => !replay().whatIf);
  await seek(2.5);
  await button(page, '3D').click();
  await panel(page, '3D').getByRole('img').waitFor();
  await page.getByText('Building the 3D maps').waitFor({ state: 'hidden' });
  await look(page, '3d');
});

test.each([
  ['never-seen', NO_MOTION_BOUND],
  ['lapsed', { translation: { perMetre: 1 } }],
])('reversing blind into %s space, with the map in the lead', LONG, async (reason, motionBound) => {
  const rig = await browserRig({ ...CAMERA, boundShare: 0 }, { profile: { drift: { motionBound } } });
  await arm(rig);
  await driveToStop(rig, keys(rig.page, 'KeyS'), reason);
  await bannerSays(rig.page, /behind.*feel the way/is);
  await eventually(() => panel(rig.page, 'Certified map').getAttribute('data-slot')).toBe('lead');
  await look(rig.page, `stop-${reason}`);
});

test('every other kind of stop', LONG, async () => {
  const rig = await browserRig(CAMERA);
  const { sim, station, page } = rig;
  const fault = async (name, words, settings) => {
    await sim.configure(settings);
    await bannerSays(page, words);
    await look(page, name);
    await sim.configure(Object.fromEntries(Object.keys(settings).map((key) => [key, DEFAULT_SIM[key]])));
  };
  await arm(rig);
  const creep = keys(page, 'KeyO', 'KeyW');
  await look(page, 'override', () =>
    driveUntil(rig, creep, async () => (await banner(page).innerText()).includes('Override')),
  );
  await creep.letGo();

  await fault('stop-stale-odometry', 'Odometry is late', { silentTopics: ['/odom'] });
  await fault('stop-stale-depth', 'Depth is late', { silentTopics: ['/camera/camera/depth/image_rect_raw'] });
  await fault('stop-tracking-lost', 'lost tracking', { trackingLost: true });
  await sim.configure({ link: 'cut' });
  await page.getByText('Video frozen').waitFor();
  await fault('link-loss', 'Link to the rover lost', { link: 'cut' });

  await until(() => rig.mission().decision.reason === 'no-deadman');
  await sim.jumpPose({ x: 3, y: 2, yaw: 1 });
  await bannerSays(page, 'pose jumped');
  await look(page, 'stop-pose-jump');
  await page.keyboard.press('Space');
  await bannerSays(page, 'Emergency stop');
  await look(page, 'stop-emergency');

  page.tolerated.push(/WebSocket connection .* failed/);
  await station.close();
  await bannerSays(page, 'No station');
  await look(page, 'station-loss');
});
