import { expect, test } from 'vitest';
import { tilesFor } from '../../renderer/map/paint-slices';
import { PALETTES } from '../../renderer/map/palette';
import { SLICE_CODE } from '../../src/geometry/slice';
import { until } from '../support/station';
import {
  arm,
  bannerSays,
  browserRig,
  button,
  driveToStop,
  driveUntil,
  eventually,
  keys,
  panel,
  pixelsOf,
  setPad,
  stick,
  stoppedBy,
  wallAt,
} from './support';

const MAPS = { certified: 'Certified map', baseline: 'Uncertified map' };
const LONG = { timeout: 300_000 };

/** Pixels of free space on each map, as painted. */
function freeAreas(page) {
  const freeColours = (kind) => [...new Set(tilesFor(PALETTES.dark, kind).subarray(64 * SLICE_CODE.free))];
  return Promise.all(Object.entries(MAPS).map(([kind, name]) => pixelsOf(page, name, freeColours(kind))));
}

const DEVICES = {
  keyboard: (page) => ({ forward: keys(page, 'KeyW'), back: keys(page, 'ArrowDown'), left: keys(page, 'KeyA') }),
  gamepad: (page) => ({ forward: stick(page, 0, -1), back: stick(page, 0, 1), left: stick(page, -1, 0) }),
};

test.each(Object.keys(DEVICES))(
  'by %s: stops at a wall, says why, backs away, and maps as it turns',
  LONG,
  async (device) => {
    const rig = await browserRig({ visitors: [wallAt(1.8)] });
    const { sim, page } = rig;
    const { forward, back, left } = DEVICES[device](page);
    await setPad(page, {});
    await arm(rig);
    expect(page.url()).not.toContain('token');
    await eventually(() => pixelsOf(page, 'Video')).toBeGreaterThan(0);
    const firstPicture = await pixelsOf(page, 'Video');
    for (const name of ['Zoom out', 'Zoom out', 'Heading up']) await button(page, name).click();

    await driveToStop(rig, forward, 'obstacle');
    await bannerSays(page, /Stopped.*Obstacle ahead.*Steer away/s);
    expect(await pixelsOf(page, 'Video')).not.toBe(firstPicture);
    expect(await page.evaluate(() => window.rumbles)).toBeGreaterThan(0);
    const atWall = sim.truth();
    expect(atWall.gap).toBeLessThan(0.3);
    const before = await freeAreas(page);

    await driveUntil(rig, back, () => sim.truth().pose.x < atWall.pose.x - 0.3);
    await back.letGo();
    await driveUntil(rig, left, () => sim.truth().pose.yaw > 1.5);
    await left.letGo();
    // Forward again, so that the panels are back at the sizes at which they were measured.
    await driveUntil(rig, forward, async () => (await panel(page, 'Video').getAttribute('data-slot')) === 'lead');
    await forward.letGo();
    await eventually(async () =>
      Math.min(...(await freeAreas(page)).map((area, i) => area / before[i])),
    ).toBeGreaterThan(1.2);
    expect(Math.min(...before)).toBeGreaterThan(0);
    expect(sim.truth().collisions).toBe(0);
  },
);

test(
  'whatever takes the operator’s hands away stops the rover, and nothing starts it again unasked',
  LONG,
  async () => {
    const rig = await browserRig();
    const { sim, page, mission } = rig;
    const [byKeys, byPad] = [keys(page, 'KeyA'), stick(page, -1, 0)];
    const isTurning = ({ decision }) => decision.sent.angular > 0 && sim.commands().at(-1)?.twist.angular > 0;
    const dispatch = (type) => page.evaluate((name) => dispatchEvent(new Event(name)), type);
    const interruptions = {
      'lost focus': [byKeys, () => dispatch('blur')],
      'a context menu': [byKeys, () => dispatch('contextmenu')],
      'a key that stops repeating with no key-up': [byKeys, () => page.keyboard.down('KeyA')],
      'a dialog': [byKeys, () => button(page, 'Events').click(), () => page.keyboard.press('Escape')],
      'an unplugged gamepad': [byPad, () => setPad(page, null), byPad.push],
      'lost focus with the gamepad held': [byPad, () => dispatch('blur')],
    };
    await arm(rig);

    for (const [name, [hands, interrupt, restore]] of Object.entries(interruptions)) {
      await driveUntil(rig, hands, isTurning);
      await interrupt();
      // Only a cockpit that says "hands off" gives this reason: one that falls silent or keeps pushing does not.
      await until(() => stoppedBy('no-deadman')(mission()) && sim.commands().at(-1).twist.angular === 0);
      const stoppedAt = sim.commands().length;
      await restore?.();
      await page.waitForTimeout(400);
      expect(mission().deadman, name).toBe(false);
      expect(
        sim
          .commands()
          .slice(stoppedAt)
          .filter(({ twist }) => twist.angular !== 0),
        name,
      ).toEqual([]);
      await hands.letGo();
    }

    await driveUntil(rig, byPad, isTurning);
    await page.close();
    await until(() => !mission().armed && sim.commands().at(-1).twist.angular === 0);
  },
);

test(
  'the stop latches from key, button and gamepad, and the override and attesting lead out of a stop',
  LONG,
  async () => {
    const rig = await browserRig({}, { clear: 0.4 });
    const { sim, page, mission } = rig;
    const stops = [
      () => page.keyboard.press('Space'),
      () => button(page, /^Emergency stop/).click(),
      () => setPad(page, { pressed: [1] }),
    ];
    // A finger that lands on a button just as it appears was meant for another, and must not release the stop.
    await page.evaluate(() =>
      new MutationObserver(() => {
        const release = [...document.querySelectorAll('button')].find((one) => one.textContent === 'Release the stop');
        if (release && !release.tapped) Object.assign(release, { tapped: true }).click();
      }).observe(document.body, { childList: true, subtree: true }),
    );
    for (const stop of stops) {
      await arm(rig);
      await stop();
      await bannerSays(page, 'Emergency stop is latched');
      await button(page, 'Release the stop').click({ trial: true, timeout: 20_000 });
      expect(mission()).toMatchObject({ emergencyStop: true, armed: false });
      await button(page, 'Release the stop').click();
    }
    await setPad(page, null);

    await arm(rig);
    const [back, creep] = [keys(page, 'KeyS'), keys(page, 'KeyO', 'KeyS')];
    await driveUntil(rig, back, ({ advice, decision }) => decision.state === 'stopped' && advice === 'attest');
    await back.letGo();
    await driveUntil(rig, creep, () => sim.truth().pose.x < -0.2);
    await creep.letGo();
    await page.keyboard.press('c');
    await page.getByRole('dialog').getByRole('button', { name: 'Circle' }).click();
    await page.getByLabel('Radius').fill('1.2');
    await page.keyboard.press('Enter');
    await driveUntil(rig, back, () => sim.truth().pose.x < -0.6);
  },
);

test('a finger on the touch stick is the deadman', LONG, async () => {
  const rig = await browserRig({}, {}, { hasTouch: true, viewport: { width: 820, height: 1180 } });
  await arm(rig);
  const { x, y } = await rig.page.getByRole('img', { name: 'Touch stick' }).boundingBox();
  const devtools = await rig.page.context().newCDPSession(rig.page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  const finger = {
    push: () => touch('touchStart', { x: x + 80, y: y + 100 }).then(() => touch('touchMove', { x: x + 80, y: y + 30 })),
    letGo: () => touch('touchEnd'),
  };
  await driveUntil(rig, finger, () => rig.sim.truth().pose.x > 0.2);
  await finger.letGo();
  await until(() => stoppedBy('no-deadman')(rig.mission()));
});
