// Latency of a live station that is recording, with 848 x 480 depth and a cockpit taking video and slices.
// The station has a process to itself. The simulated rover and the cockpit share this one, and the same cores.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RoverLink } from '../src/ros/link/rover-link';
import { LIDAR, REAR_CAMERA } from '../src/sim/presets';
import { Mission } from '../src/station/mission/mission';
import { changeProfile, DEFAULT_PROFILE } from '../src/station/profile/load';
import { startStation } from '../src/station/station';
import { endWith, startCirclingRover } from './support/circling-rover';
import { driveCircles, nowMs } from './support/cockpit';
import { percentile, report } from './support/figures';

const WARM_UP_MS = 10_000;
const RUN_MS = 30_000;

const ALL_ROUND = { ...REAR_CAMERA, ...LIDAR, depthHz: 15 };
const lidar = { certifies: true };
const { moving } = DEFAULT_PROFILE.map.frameRate;

/** `depthRate` and `scanRate` are what the map should get each second. */
const RIGS = {
  'one camera at 30 Hz': { sim: { depthHz: 30 }, profile: {}, depthRate: moving },
  'two cameras at 15 Hz and a certifying lidar at 10 Hz': {
    sim: ALL_ROUND,
    profile: { lidar },
    depthRate: 2 * moving,
    scanRate: 10,
  },
  'the same, with every frame mapped': {
    sim: ALL_ROUND,
    profile: { lidar, map: { frameRate: { moving: 15 } } },
    depthRate: 30,
    scanRate: 10,
  },
};

async function stationSide(url, rig) {
  const [arrived, mapped, published] = [new Map(), { depth: [], scan: [] }, new Map()];
  const keyOf = ({ topic, stamp }) => `${topic} ${stamp}`;
  const note = (kind, reading) => mapped[kind].push([arrived.get(keyOf(reading)), nowMs()]);
  let running;
  const { handle } = Mission.prototype;
  Mission.prototype.handle = function (input, result) {
    if (input.type === 'depth' || input.type === 'scan') arrived.set(keyOf(input[input.type]), nowMs());
    const output = handle.call(this, input, result);
    if (input.type === 'mapped' && running.depth) note('depth', running.depth);
    if (input.type === 'mapped') running.scans?.forEach((scan) => note('scan', scan));
    running = output.job ?? running;
    return output;
  };
  const { send } = RoverLink.prototype;
  RoverLink.prototype.send = function (twist, decidedAt) {
    send.call(this, twist, decidedAt);
    if (!published.has(twist.angular)) published.set(twist.angular, nowMs());
  };
  const profile = changeProfile(DEFAULT_PROFILE, RIGS[rig].profile);
  const station = await startStation({ source: { kind: 'rover', url }, profile, clear: 1 });
  process.send(station.url);
  await once(process, 'message');
  await station.close();
  process.send({ mapped, published: [...published] }, () => process.exit());
}

async function roverSide(rig) {
  console.log(rig);
  const { depthRate, scanRate } = RIGS[rig];
  const home = mkdtempSync(join(tmpdir(), 'surefoot-bench-'));
  const rover = await startCirclingRover({
    depthSize: [848, 480],
    ...RIGS[rig].sim,
    depthEncoding: '16UC1',
    colourSize: [320, 180],
  });
  const child = endWith(fork(import.meta.filename, [rover, rig], { env: { ...process.env, SUREFOOT_HOME: home } }));
  const [url] = await once(child, 'message');
  const from = nowMs() + WARM_UP_MS;
  const { inputs } = await driveCircles(url, WARM_UP_MS + RUN_MS);
  child.send('stop');
  const [{ mapped, published }] = await once(child, 'message');
  rmSync(home, { recursive: true });

  const delays = (spans) =>
    spans.flatMap(([start, end]) => (start >= from && start < from + RUN_MS ? end - start : []));
  const [depth, scans] = [delays(mapped.depth), delays(mapped.scan)];
  const input = delays(published.map(([angular, at]) => [inputs.get(angular), at]));
  report('depth frames mapped', depth.length / (RUN_MS / 1000), 'a second', { atLeast: 0.95 * depthRate });
  report('depth arrival to filter use, median', percentile(depth, 0.5), 'ms');
  report('depth arrival to filter use, 99th percentile', percentile(depth, 0.99), 'ms', { atMost: 50 });
  if (scanRate) {
    report('scans mapped', scans.length / (RUN_MS / 1000), 'a second', { atLeast: 0.95 * scanRate });
    report('scan arrival to filter use, 99th percentile', percentile(scans, 0.99), 'ms');
  }
  report(`operator input to cmd_vel, median of ${input.length}`, percentile(input, 0.5), 'ms');
  report('operator input to cmd_vel, 99th percentile', percentile(input, 0.99), 'ms', { atMost: 10 });
}

if (process.argv[2]) await stationSide(process.argv[2], process.argv[3]);
else for (const rig of Object.keys(RIGS)) await roverSide(rig);
process.exit();
