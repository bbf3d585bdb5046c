import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, vi } from 'vitest';
import { findChromium } from '../../scripts/chromium.js';
import { isAtRest } from '../../src/geometry/planar';
import { scratchFolder } from '../support/scratch';
import { testRover, testStation, until } from '../support/station';

export const PATIENCE = { timeout: 60_000, interval: 100 };

const FLAGS = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // WebGL runs in software, and all else stays off it: on an emulated GPU it would be many times slower.
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
  '--disable-accelerated-2d-canvas',
];

let browser;

/** Returns what closes it. */
export async function launchBrowser() {
  browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  return () => browser.close();
}

/** A cockpit in a window of its own. The test fails if the page logs an error or a warning that is not `tolerated`. */
export async function openPage(url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  context.setDefaultTimeout(PATIENCE.timeout);
  const page = Object.assign(await context.newPage(), { tolerated: [/GPU stall due to ReadPixels/] });
  const complaints = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.stack));
  onTestFinished(async () => {
    await context.close();
    expect(complaints.filter((text) => !page.tolerated.some((pattern) => pattern.test(text)))).toEqual([]);
  });
  await page.addInitScript(scriptGamepad);
  await page.goto(url);
  return page;
}

/** A station with no stored preferences, profiles or recent logs. */
export function freshStation(options) {
  vi.stubEnv('SUREFOOT_HOME', scratchFolder());
  return testStation(options);
}

/** Simulated rover, station and browser, joined by real sockets. */
export async function browserRig(simSettings = {}, stationOptions = {}, pageOptions = {}) {
  const sim = await testRover(simSettings);
  const station = await freshStation({ source: { kind: 'rover', url: sim.url }, ...stationOptions });
  return rigOf(sim, station, await openPage(station.url, pageOptions));
}

export function rigOf(sim, station, page) {
  return { sim, station, page, mission: () => station.status().mission };
}

export const button = (page, name) => page.getByRole('button', { name, exact: typeof name === 'string' });
export const panel = (page, name) => page.getByRole('region', { name, exact: true });
export const banner = (page) => panel(page, 'Safety filter');
export const bannerSays = (page, hasText) => banner(page).filter({ hasText }).waitFor();
export const eventually = (read) => expect.poll(read, PATIENCE);

/** From disarmed to driving, on the start circle. On a busy machine a lapse can refuse it, and then it is tried again. */
export function arm({ page, mission }) {
  return vi.waitFor(async () => {
    if (mission().armed) return;
    // Read at one moment: if the banner changed between two looks, the lane would be attested for want of the choice.
    const offered = await banner(page).getByRole('button').allInnerTexts();
    expect(offered).toContainEqual(expect.stringMatching(/\barm$/i));
    if (offered.includes('Circle')) await button(page, 'Circle').click({ timeout: 5000 });
    await button(page, /\barm$/i).click({ timeout: 5000 });
    await until(() => mission().armed, 3000);
  }, PATIENCE);
}

/** Hands on the keyboard: Shift and the keys given. */
export function keys(page, ...codes) {
  const each = (action) => async () => {
    for (const code of ['Shift', ...codes]) await page.keyboard[action](code);
  };
  return { push: each('down'), letGo: each('up') };
}

/** Hands on the scripted gamepad: its deadman and its left stick. */
export function stick(page, x, y) {
  async function letGo() {
    await setPad(page, {});
    // A gamepad is polled, so the cockpit would miss a release that ended before its next poll.
    await page.evaluate(() => new Promise((resolve) => (window.onPadPolled = resolve)));
  }
  return { push: () => setPad(page, { axes: [x, y, 0, 0], pressed: [4] }), letGo };
}

/** `null` unplugs it. */
export function setPad(page, state) {
  return page.evaluate((next) => (window.scriptedPad = next), state);
}

function scriptGamepad() {
  navigator.getGamepads = () => {
    window.onPadPolled?.();
    if (!window.scriptedPad) return [null];
    const { axes = [0, 0, 0, 0], pressed = [], mapping = 'standard' } = window.scriptedPad;
    const buttons = Array.from({ length: 16 }, (_, i) => ({
      pressed: pressed.includes(i),
      value: Number(pressed.includes(i)),
    }));
    const vibrationActuator = { playEffect: async () => (window.rumbles = (window.rumbles ?? 0) + 1) };
    return [{ id: 'Scripted gamepad', index: 0, connected: true, mapping, axes, buttons, vibrationActuator }];
  };
}

/** Pushes until `done`, and leaves the hands on. After a lapse on a busy machine they pass through neutral, as a person's would. */
export async function driveUntil({ mission }, hands, done) {
  await hands.push();
  await vi.waitFor(
    async () => {
      const { decision, assist } = mission();
      if (await done(mission())) return;
      if (decision.reason === 'not-neutral' || (isAtRest(decision.asked) && !assist.active)) {
        await hands.letGo();
        await until(() => mission().decision.reason === 'no-deadman');
        await hands.push();
        await until(() => mission().decision.reason !== 'no-deadman', 2000);
      }
      throw new Error(`Never came true: ${done}, with ${JSON.stringify(mission().decision)}`);
    },
    { timeout: 100_000, interval: 40 },
  );
}

export const stoppedBy =
  (reason) =>
  ({ decision }) =>
    decision.state === 'stopped' && decision.reason === reason;

/** Drives until the filter stops the rover and the page has shown it, then lets go. */
export async function driveToStop(rig, hands, reason) {
  const isShown = async () => (await banner(rig.page).getAttribute('data-tone')) === 'stopped';
  const isStopped = (mission) => stoppedBy(reason)(mission) && Math.abs(mission.measured.linear) < 0.01;
  await driveUntil(rig, hands, async (mission) => isStopped(mission) && (await isShown()) && isStopped(rig.mission()));
  await hands.letGo();
}

/** A wall across the rover's way, with its face at `x`. */
export const wallAt = (x) => ({ kind: 'box', x: x + 0.1, y: 0, length: 0.2, width: 2, yaw: 0, bottom: 0, top: 1 });

/** Counts the pixels of a panel's canvas that have one of the colours, or sums them all. */
export function pixelsOf(page, name, colours) {
  return panel(page, name)
    .getByRole('img')
    .evaluate((canvas, wanted) => {
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      const words = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
      const set = wanted && new Set(wanted);
      return words.reduce((sum, word) => sum + (set ? Number(set.has(word)) : word & 0xffffff), 0);
    }, colours);
}

export async function expectAccessible(page, where) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const violations = await page.evaluate(
    async () => (await window.axe.run({ resultTypes: ['violations'] })).violations,
  );
  const faults = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect
    .soft(
      faults.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      where,
    )
    .toEqual([]);
}
