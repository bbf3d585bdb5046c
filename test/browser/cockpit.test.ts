import { expect, test } from 'vitest';
import { openCockpit, testRover, until } from '../support/station';
import {
  arm,
  banner,
  bannerSays,
  browserRig,
  button,
  driveUntil,
  eventually,
  freshStation,
  keys,
  openPage,
  panel,
  pixelsOf,
  rigOf,
  setPad,
} from './support';

const LONG = { timeout: 300_000 };

test('a new user opens the simulator, drives, and can try the uncertified map only past a warning', LONG, async () => {
  const station = await freshStation();
  const page = await openPage(station.url);
  const rig = rigOf(undefined, station, page);
  await button(page, /^office/i).click();
  await bannerSays(page, /Is the floor clear within \d\.\d\d m/);
  await arm(rig);
  expect(rig.mission().attested).toBe(true);
  await driveUntil(rig, keys(page, 'KeyW'), ({ pose }) => pose.x > 0.3);
  await keys(page, 'KeyW').letGo();

  await panel(page, 'Certified map').getByRole('img').hover();
  await page.getByText(/^Certified, clearance \d\.\d\d m$/).waitFor();

  await button(page, 'Uncertified').click();
  expect(rig.mission().map).toBe('certified');
  await button(page, 'Give up the guarantee').click();
  await page.getByText('The filter is using the uncertified map').waitFor();

  await button(page, 'Open').click();
  await button(page, /^With the certified map/).click();
  await page.getByText('The demo drives').waitFor();
  await page.keyboard.press('Space');
  await bannerSays(page, 'Emergency stop');
  await button(page, 'Release the stop').click();
  await bannerSays(page, 'The demo was stopped');
  await arm(rig);
});

test('of two cockpits one drives, hand-over is explicit, and either can stop', LONG, async () => {
  const first = await browserRig();
  const second = { ...first, page: await openPage(first.station.url) };
  await arm(first);
  await bannerSays(second.page, 'Another cockpit is driving');
  await keys(second.page, 'KeyA').push();
  await button(second.page, 'Ask for the controls').click();
  await button(first.page, 'Keep them').click();
  await button(second.page, 'Ask for the controls').click();
  await button(first.page, 'Hand over').click();
  await first.page.getByText('Watching').waitFor();
  await arm(second);
  await second.page.waitForTimeout(500);
  expect(first.sim.truth().pose.yaw).toBe(0);

  await keys(second.page, 'KeyA').letGo();
  await driveUntil(second, keys(second.page, 'KeyD'), ({ pose }) => pose.yaw < -0.1);
  await button(first.page, /^Emergency stop/).click();
  await bannerSays(second.page, 'Emergency stop is latched');
});

test('losing the station is obvious, and the cockpit comes back by itself, disarmed', LONG, async () => {
  const station = await freshStation({ source: { kind: 'rover', url: (await testRover()).url } });
  const page = await openPage('about:blank');
  // Playwright's stand-in for the socket goes on sending for a moment after it has been cut.
  page.tolerated.push(/already in CLOSING or CLOSED state/);
  const wire = { up: true, cut: undefined };
  await page.routeWebSocket(/\/ws$/, (socket) => {
    if (!wire.up) return socket.close();
    const server = socket.connectToServer();
    wire.cut = () => Promise.all([socket.close(), server.close()]);
  });
  await page.goto(station.url);
  await arm(rigOf(undefined, station, page));
  await eventually(() => pixelsOf(page, 'Video')).toBeGreaterThan(0);

  wire.up = false;
  await wire.cut();
  await bannerSays(page, 'No station');
  await page.getByText('Video frozen').waitFor();
  wire.up = true;
  await bannerSays(page, 'Disarmed');
  await page.getByText('Video frozen').waitFor({ state: 'hidden' });
});

test(
  'set-up shows topics with their rates, explains a misspelt key, and reconnects with a saved profile',
  LONG,
  async () => {
    const [sim, station] = [await testRover(), await freshStation()];
    const page = await openPage(station.url);
    await page.getByLabel('Address').fill('http://rover');
    await page.keyboard.press('Enter');
    await page.getByText('is not a rosbridge address').waitFor();
    await page.getByLabel('Address').fill(sim.url.replace('ws://', ''));
    await page.keyboard.press('Enter');
    await page.getByRole('row', { name: /Odometry \/odom .* [1-9][\d.]* Hz/ }).waitFor();
    await page.getByText(/[\d.]+ m forward/).waitFor();
    await page
      .getByText(/covariance/)
      .first()
      .waitFor();

    await page.getByText('All settings, as YAML').click();
    const yaml = page.getByLabel('Profile as YAML');
    const good = await yaml.inputValue();
    await yaml.fill(good.replace('height:', 'heigth:'));
    await button(page, 'Save and reconnect').click();
    await page.getByText('Did you mean "height"?').waitFor();

    await yaml.fill(good);
    await page.getByLabel('Radius, m').fill('0.42');
    await page.getByLabel('Save as').fill('husky');
    await button(page, 'Save and reconnect').click();
    await page.getByText('Radius 0.42 m').waitFor();
    expect(station.session).toMatchObject({ profileName: 'husky', footprint: { radius: 0.42 } });
  },
);

test('a gamepad of unknown layout is bound by moving it, and settings outlive the window', LONG, async () => {
  const rig = await browserRig();
  const { page, station } = rig;
  const hold = (axes, pressed = []) => setPad(page, { mapping: '', axes, pressed });
  await hold([0, 0, 0]);
  await button(page, 'Daylight theme').click();
  await page.getByRole('separator', { name: 'Size of the large panel' }).press('ArrowRight');
  await button(page, 'Gamepad and input').click();
  await page.getByText('cannot drive until it is bound').waitFor();
  for (const [action, pushed, bound] of [
    ['Forward', [[0, 0, 1]], 'Trigger 2'],
    ['Deadman', [[0, 0, -1], [7]], 'Button 7'],
  ]) {
    await button(page, new RegExp(`^Bind ${action}:`)).click();
    await eventually(async () => {
      await hold(...pushed);
      await page.waitForTimeout(150);
      await hold([0, 0, -1]);
      await page.waitForTimeout(400);
      return button(page, new RegExp(`^Bind ${action}:`)).innerText();
    }).toBe(bound);
  }
  const watcher = await openCockpit(station.url);
  await until(() => watcher.notices.some(({ library }) => library?.preferences.pads?.['Scripted gamepad']?.deadman));
  await page.close();

  const again = { ...rig, page: await openPage(station.url) };
  await button(again.page, 'Dark theme').waitFor();
  expect(await again.page.getByRole('separator').first().getAttribute('aria-valuenow')).toBe('60');
  await arm(again);
  const set = (axes, pressed) => () => setPad(again.page, { mapping: '', axes, pressed });
  await driveUntil(again, { push: set([0, 0, 1], [7]), letGo: set([0, 0, -1], []) }, ({ pose }) => pose.x > 0.1);
});

test.each([
  ['JPEG', { compressedColour: 'jpeg' }],
  ['raw bgra8 with padded rows', { compressedColour: 'none', colourEncoding: 'bgra8', rowPadding: 6 }],
  ['depth, where there is no colour', { compressedColour: 'none', colourEncoding: 'none', compressedDepth: 'rvl' }],
])('shows video from %s', async (_, settings) => {
  const { page } = await browserRig(settings);
  await eventually(() => pixelsOf(page, 'Video')).toBeGreaterThan(0);
  // Depth stands in until the first colour frame comes.
  await eventually(() => page.getByText('Depth: near is bright').count()).toBe(
    Number(settings.colourEncoding === 'none'),
  );
});

test('the 3D view loads on demand and draws each layer', LONG, async () => {
  const { page } = await browserRig({}, {}, { viewport: { width: 1000, height: 640 } });
  const loaded = () =>
    page.evaluate(() => performance.getEntriesByType('resource').some(({ name }) => name.includes('space-panel')));
  await banner(page).waitFor();
  expect(await loaded()).toBe(false);
  await page.keyboard.press('b');
  const view = panel(page, '3D');
  await view.getByRole('img').waitFor();
  await page.getByText('Building the 3D maps').waitFor({ state: 'hidden' });
  for (const layer of ['Surface', 'Certified volume']) await button(view, layer).click();

  // A picture with more in it compresses less.
  const clip = await view.getByRole('img').boundingBox();
  const detail = async () => (await page.screenshot({ clip })).length;
  await page.waitForTimeout(1000);
  const empty = await detail();
  for (const layer of ['Surface', 'Certified volume', 'Corridors', 'Slice']) {
    await button(view, layer).click();
    await eventually(detail).toBeGreaterThan(empty + 1000);
    await button(view, layer).click();
    await eventually(detail).toBeLessThan(empty + 1000);
  }
});
