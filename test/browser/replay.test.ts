import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { approachFiles, folderOf } from '../support/datasets';
import { mcapBytes } from '../support/logs';
import { scratchFolder } from '../support/scratch';
import { ROVER_TOPICS, ScriptedBridge } from '../support/scripted-bridge';
import { openCockpit, until } from '../support/station';
import {
  arm,
  bannerSays,
  browserRig,
  button,
  driveToStop,
  eventually,
  expectAccessible,
  freshStation,
  keys,
  openPage,
  panel,
  pixelsOf,
  wallAt,
} from './support';

const LONG = { timeout: 300_000 };

async function drop(page, name, bytes) {
  await page.evaluate(
    ([fileName, content]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(content)], fileName));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, [...bytes]],
  );
}

test('records a drive, opens it, jumps to its stop, and asks what if', LONG, async () => {
  const record = scratchFolder();
  const rig = await browserRig({ visitors: [wallAt(1.6)] }, { record });
  const { sim, station, page, mission } = rig;
  const replay = () => station.status()?.replay;
  await arm(rig);
  // A stop's event is made when the rover is first held, and it may creep on after that.
  let stoppedAt;
  const watcher = Object.assign(await openCockpit(station.url), { stick: undefined });
  watcher.socket.on('message', () => {
    if (watcher.events.splice(0).some(({ message }) => message.includes('obstacle'))) stoppedAt = mission().pose.x;
  });
  await driveToStop(rig, keys(page, 'KeyW'), 'obstacle');
  await until(() => stoppedAt);
  watcher.socket.close();
  await page.keyboard.press('x');
  await until(() => !mission().armed);
  await button(page, 'Open').click();
  await button(page, 'Close the session').click();
  await until(() => !station.session);

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, /^Choose a log/).click()]);
  const [name] = readdirSync(record);
  // The log is whole once it ends as it began, with MCAP's magic bytes.
  await until(() => readFileSync(join(record, name)).subarray(-8).includes('MCAP'));
  const sentToRover = sim.commands().length;
  await chooser.setFiles(join(record, name));
  await button(page, /^Stop at .*obstacle/)
    .last()
    .click();
  await bannerSays(page, /Stopped.*Obstacle ahead/s);
  expect(Math.abs(mission().pose.x - stoppedAt)).toBeLessThan(0.15);
  await eventually(() => pixelsOf(page, 'Video')).toBeGreaterThan(0);
  await page
    .getByRole('figure')
    .filter({ hasText: /Nearest 0\.\d\d/ })
    .waitFor();

  const { position } = replay();
  await button(page, 'Step back').click();
  await until(() => replay().position < position);
  await page.getByRole('slider', { name: 'Position' }).press('Home');
  await until(() => replay().position < 0.5);
  await page.getByLabel('Replay speed').selectOption('4');
  await button(page, 'Play').click();
  await until(() => replay().speed === 4 && replay().position > 1);

  await button(page, 'What if…').click();
  await page.getByLabel('Rover radius').fill('0.5');
  await button(page, 'Replay so').click();
  await page.getByText(/Decisions differ.*timeline\.$/).waitFor();
  await button(page, 'Next difference').click();
  await bannerSays(page, 'As recorded');
  await button(page, 'Back to recorded').click();
  await until(() => !replay().whatIf);

  await button(page, 'Open').click();
  await button(page, 'Close the session').click();
  await button(page.getByRole('list', { name: 'Recent logs' }), name).click();
  await panel(page, 'Replay').getByRole('slider').waitFor();
  expect(sim.commands()).toHaveLength(sentToRover);
});

test('a dataset folder plays, with depth as its video, and maps in 3D', LONG, async () => {
  const page = await openPage((await freshStation()).url);
  await page.getByLabel('File or folder').fill(folderOf(approachFiles(30)));
  await page.keyboard.press('Enter');
  await page.getByRole('slider', { name: 'Position' }).press('End');
  await page.getByText('Depth: near is bright').waitFor();
  await button(page, '3D').click();
  await panel(page, '3D').getByRole('img').waitFor();
  await page.getByText('Building the 3D maps').waitFor({ state: 'hidden' });
});

test('a damaged file is refused, and names from a rover or a log stay text', LONG, async () => {
  const names = ['/<script>window.ran=1</script>', '/<img src=x onerror=window.ran=1>', '=1+1'];
  const bridge = await ScriptedBridge.start({
    ...ROVER_TOPICS,
    ...Object.fromEntries(names.map((name) => [name, name])),
  });
  const page = await openPage((await freshStation({ source: { kind: 'rover', url: bridge.url } })).url);
  const expectNoMarkup = async () =>
    expect(
      await page.evaluate(() => [window.ran, document.querySelectorAll('body script, img[src=x]').length]),
    ).toEqual([undefined, 0]);

  await button(page, 'Rover').click();
  await page.getByText(/\d+ not used/).click();
  for (const name of names) await page.getByText(name).first().waitFor();
  await expectNoMarkup();

  await drop(page, 'damaged.mcap', Buffer.from('<script>window.ran=1</script>'));
  await page.getByRole('alert').getByText('damaged.mcap').waitFor();
  await drop(
    page,
    'names.mcap',
    await mcapBytes(names.map((topic, i) => ({ topic, timeNs: BigInt(i) * 10n ** 9n, text: topic }))),
  );
  await page.getByRole('banner').getByText('names.mcap').waitFor();
  await page.getByRole('alert').getByText(/depth/i).first().waitFor();
  await expectNoMarkup();
});

test('lists the recorded missions, and deletes one only when that is confirmed', LONG, async () => {
  const sample = readFileSync(join(import.meta.dirname, '../fixtures/mission-v1.mcap'));
  const record = folderOf({ 'a <b>.mcap': sample, 'older.mcap': sample });
  const { station, page } = await browserRig({}, { record });
  await page
    .locator('[data-reading=Recording]')
    .filter({ hasText: /MB\/min · \d+ \w+ left/ })
    .waitFor();
  await button(page, 'Open').click();
  const rows = page.getByRole('list', { name: 'Recorded missions' }).getByRole('listitem');
  await rows.filter({ hasText: 'Being recorded' }).waitFor();
  expect(await rows.last().innerText()).toMatch(/a <b>.mcap\s+0\.\d MB/);

  await button(page, 'Delete older.mcap').click();
  await button(page, 'Keep').click();
  await button(page, 'Delete a <b>.mcap').click();
  await expectAccessible(page, 'the missions');

  await button(page, 'Delete for good').click();
  await eventually(() => rows.count()).toBe(2);
  expect(readdirSync(record)).toEqual([basename(station.status().recording.path), 'older.mcap']);
});
