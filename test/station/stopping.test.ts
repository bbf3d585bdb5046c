import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openCockpit, rig, serveProcess, testRover, testStation, until } from '../support/station';

/** This base obeys its last command for ever, so only the station's zeros can stop it. */
const STUBBORN = { commandTimeout: 0 };
const isZero = ({ twist }) => twist.linear === 0 && twist.angular === 0;

async function expectZerosThenSilence(sim) {
  await until(() => isZero(sim.commands().at(-1)) && sim.truth().velocity.angular === 0);
  let count;
  do {
    count = sim.commands().length;
    await sleep(600);
  } while (
    sim.commands().length > count &&
    sim.commands().length - sim.commands().findLastIndex((c) => !isZero(c)) < 100
  );
  const zeros = sim.commands().slice(sim.commands().findLastIndex((command) => !isZero(command)) + 1);
  expect(sim.commands()).toHaveLength(count);
  expect(zeros.length).toBeGreaterThan(1);
  expect(zeros.at(-1).stamp - zeros[0].stamp).toBeLessThan(1.1);
}

describe('a turning rover gets zeros, then silence', () => {
  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('when the station gets %s', async (signal) => {
    const sim = await testRover(STUBBORN);
    const { child, url } = await serveProcess('--rover', sim.url, '--no-record');
    const cockpit = await openCockpit(url);
    await cockpit.arm();
    await cockpit.drive(0, 0.5);
    child.kill(signal);
    expect((await once(child, 'exit'))[0]).toBe(0);
    await expectZerosThenSilence(sim);
  });

  it('when the cockpit crashes, and it is disarmed', async () => {
    const { sim, station, cockpit } = await rig(STUBBORN);
    await cockpit.arm();
    await cockpit.drive(0, 0.5);
    cockpit.socket.terminate();
    await expectZerosThenSilence(sim);
    expect(station.status().mission.armed).toBe(false);
  });

  it('when the cockpit freezes, and it waits for neutral', async () => {
    const { sim, cockpit } = await rig(STUBBORN);
    await cockpit.arm();
    await cockpit.drive(0, 0.5);
    cockpit.stick = undefined;
    await expectZerosThenSilence(sim);
    cockpit.push(0, 0.5);
    await until(() => cockpit.mission.decision.reason === 'not-neutral');
  });

  it('when the map worker dies, and it drives again on a new one', async () => {
    const workers = [];
    const note = (worker) => workers.push(worker);
    const sim = await testRover(STUBBORN);
    process.on('worker', note);
    onTestFinished(() => void process.off('worker', note));
    const station = await testStation({ source: { kind: 'rover', url: sim.url } });
    const cockpit = await openCockpit(station.url);
    await cockpit.arm();
    await cockpit.drive(0, 0.5);

    await workers[0].terminate();
    expect(station.status().mission).toMatchObject({ armed: false, attested: false, decision: { state: 'stopped' } });
    await expectZerosThenSilence(sim);
    cockpit.push(0);
    await cockpit.arm();
    await cockpit.drive(0.3);
  });
});

it('a station that is frozen with the stick held sends no motion when it thaws', async () => {
  const sim = await testRover();
  const { child, url } = await serveProcess('--rover', sim.url, '--no-record');
  const cockpit = await openCockpit(url);
  await cockpit.arm();
  await cockpit.drive(0, 0.5);
  child.kill('SIGSTOP');
  await sleep(800);
  const frozenAt = sim.commands().at(-1).stamp;
  child.kill('SIGCONT');
  await until(() => cockpit.mission.decision.reason === 'not-neutral');
  // The freeze may fall between a command's stamp and its writing. The base then refuses it as old.
  const fresh = () => sim.commands().filter(({ stamp }) => stamp > frozenAt + 0.4);
  await until(() => fresh().length > 0);
  expect(fresh().filter((command) => !isZero(command))).toEqual([]);
  await cockpit.drive(0, 0.5);
});
