// The processor time of a whole station, threads and all, that drives and records with an 848 x 480 camera at 30 Hz.
// The station has a process to itself. The simulated rover and a cockpit that takes video and slices share this one.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { REAL_CAMERA } from '../src/sim/presets';
import { startStation } from '../src/station/station';
import { endWith, startCirclingRover } from './support/circling-rover';
import { driveCircles } from './support/cockpit';
import { report } from './support/figures';

/** Most code has been compiled by then. */
const WARM_UP_MS = 30_000;
const RUN_MS = Number(process.env.SUREFOOT_BENCH_SECONDS ?? 30) * 1000;
const SIZE = [848, 480] as const;
const CAMERA = { ...REAL_CAMERA, depthSize: SIZE, depthHz: 30, colourSize: SIZE, colourHz: 30 };

async function stationSide(url) {
  const station = await startStation({ source: { kind: 'rover', url }, clear: 1 });
  process.send(station.url);
  await sleep(WARM_UP_MS);
  const [before, bytes] = [process.cpuUsage(), station.status().recording.bytes];
  await sleep(RUN_MS);
  const { user, system } = process.cpuUsage(before);
  const { recording, mission } = station.status();
  const speed = mission.decision.sent.linear;
  await station.close();
  process.send({ cpuMs: (user + system) / 1000, speed, ...recording, bytes: recording.bytes - bytes }, () =>
    process.exit(),
  );
}

async function roverSide() {
  const home = mkdtempSync(join(tmpdir(), 'surefoot-bench-'));
  const rover = await startCirclingRover(CAMERA);
  const child = endWith(fork(import.meta.filename, [rover], { env: { ...process.env, SUREFOOT_HOME: home } }));
  const [url] = await once(child, 'message');
  const [{ survey }, [{ cpuMs, speed, bytes, fault, warning }]] = await Promise.all([
    driveCircles(url, WARM_UP_MS + RUN_MS),
    once(child, 'message'),
  ]);
  rmSync(home, { recursive: true });
  if (fault ?? warning) throw new Error(fault ?? warning);

  for (const role of ['depth', 'colour'])
    report(`${role} frames received`, survey.topics.find((topic) => topic.role === role)?.hz ?? 0, 'a second');
  report('commanded speed at the end', speed, 'm/s', { atLeast: 0.05 });
  report('log', (bytes / 1e6) * (60_000 / RUN_MS), 'MB/min');
  report('processor time', (100 * cpuMs) / RUN_MS, '% of core', { atMost: 40 });
  process.exit();
}

await (process.argv[2] ? stationSide(process.argv[2]) : roverSide());
