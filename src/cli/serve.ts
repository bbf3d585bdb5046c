import { spawn } from 'node:child_process';
import { Option, type Command } from 'commander';
import { openReplay } from '../review/replay/open-replay';
import { InputError, messageOf } from '../runtime/errors';
import { readBytes } from '../runtime/text-file';
import type { Rig } from '../sim/rig';
import { sceneNames } from '../sim/world/scene';
import type { Source } from '../station/open-session';
import { changeProfile } from '../station/profile/load';
import { recordingInWords } from '../station/protocol/recording';
import { startStation, type Station, type StationOptions } from '../station/station';
import { findProfile } from '../station/store';
import { integerIn, numberIn, numbers } from './flags';
import { printJson, warn } from './output';
import { rigOptions } from './sim-flags';
import { TerminalReport } from './terminal-report';

interface Flags extends Rig {
  rover?: string;
  sim?: string | true;
  log?: string;
  profile?: string;
  port: number;
  host: string;
  allowHost?: string[];
  tlsCert?: string;
  tlsKey?: string;
  open: boolean;
  record?: string | false;
  radius?: number;
  height?: number;
  clear?: number;
  clearLane?: [length: number, width: number];
  teleopTopic?: string;
  goalTopic?: string;
  arm?: boolean;
  json?: boolean;
}

const MAX_PEM_BYTES = 2 ** 20;
const MIN_TOKEN_LENGTH = 16;
/** A second of zeros, and time to finish the log. */
const QUIT_DEADLINE_MS = 8000;
const REPORT_MS = 250;
/** How often the log's size, rate and time left are told. */
const RECORDING_REPORT_MS = 60_000;

export function define(command: Command): void {
  command
    .description("Run the station and print the cockpit's address.")
    .addOption(
      new Option('--rover <url>', "the rover's rosbridge, such as ws://rover.local:9090").conflicts(['sim', 'log']),
    )
    .addOption(
      new Option('--sim [scene]', `drive the simulated rover: ${sceneNames().join(', ')} or a file`).conflicts('log'),
    )
    .option('--log <path>', 'replay a log or dataset folder')
    .option('--profile <file>', 'a profile file, or the name of a saved or shipped one')
    .option('--port <n>', "the cockpit's port; 0 takes any", integerIn(0, 65535), 0)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--allow-host <name...>', 'further names by which the station may be reached')
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate')
    .option('--tls-key <file>', "the certificate's PEM key")
    .option('--no-open', 'do not open a browser')
    .option('--record <dir>', 'where mission logs go (default: ~/.surefoot/missions)')
    .option('--no-record', 'record nothing')
    .option('--radius <m>', "the body's radius", numberIn(0.02, 3))
    .option('--height <m>', "the body's height", numberIn(0.05, 5))
    .option('--clear <m>', 'attest that a circle of this radius round the rover is clear', numberIn(0.01, 10))
    .addOption(
      new Option('--clear-lane <length,width>', "attest that a lane, from the rover's tail forward, is clear")
        .argParser(numbers(2, 0.01, 10))
        .conflicts('clear'),
    )
    .option('--teleop-topic <topic>', 'take operator input from a Twist topic, whose flow is the deadman')
    .option('--goal-topic <topic>', 'take goals from a PoseStamped topic; forward input is the throttle')
    .option('--arm', 'arm at the start, for the teleop topic')
    .option('--json', 'print the address as JSON')
    .action(run);
  for (const option of rigOptions('real')) command.addOption(option);
}

async function run(flags: Flags): Promise<void> {
  const options = stationOptions(flags);
  const station = await startStation({ ...options, openLog: openReplay });
  quitSafely(station);
  if (flags.json) printJson({ url: station.url });
  else console.log(`Cockpit: ${station.url}`);
  if (flags.open) openBrowser(station.url);
  const report = new TerminalReport({ clear: flags.clear, teleop: options.profile?.topics.teleop });
  setInterval(() => report.news(station.status()).forEach((line) => warn(line)), REPORT_MS);
  setInterval(recordingReporter(station), REPORT_MS);
}

function stationOptions(flags: Flags): StationOptions {
  const { radius, height, teleopTopic, goalTopic, tlsCert, tlsKey, port, host, record, clear, clearLane, arm } = flags;
  const stored = findProfile(flags.profile);
  const circular = radius === undefined ? stored : { ...stored, body: { ...stored.body, polygon: undefined } };
  const profile = changeProfile(
    circular,
    { body: { radius, height }, topics: { teleop: teleopTopic, goal: goalTopic } },
    'flags',
  );
  const token = process.env.SUREFOOT_TOKEN;
  const source = sourceOf(flags);

  if (arm && !profile.topics.teleop) throw new InputError('--arm needs --teleop-topic. Otherwise, arm in the cockpit.');
  if ((arm || clear || clearLane) && (!source || source.kind === 'log'))
    throw new InputError('--arm, --clear and --clear-lane need --rover or --sim.');
  if (!tlsCert !== !tlsKey) throw new InputError('--tls-cert and --tls-key go together. Give both.');
  if (token !== undefined && token.length < MIN_TOKEN_LENGTH) {
    throw new InputError(`SUREFOOT_TOKEN is too short. Give it ${MIN_TOKEN_LENGTH} characters or more, or unset it.`);
  }
  const tls =
    tlsCert && tlsKey ? { cert: readBytes(tlsCert, MAX_PEM_BYTES), key: readBytes(tlsKey, MAX_PEM_BYTES) } : undefined;
  return { source, profile, port, host, allowHosts: flags.allowHost, token, tls, record, clear, clearLane, arm, warn };
}

function sourceOf({ rover, sim, log, sensors, camera }: Flags): Source | undefined {
  if (sim === undefined && (sensors ?? camera) !== undefined)
    throw new InputError('--sensors and --camera need --sim.');
  if (rover !== undefined) return { kind: 'rover', url: rover };
  if (sim !== undefined) return { kind: 'sim', scene: sim === true ? undefined : sim, sensors, camera };
  return log === undefined ? undefined : { kind: 'log', path: log };
}

/** However the process is asked to end, or fails, the rover gets its zeros first. */
function quitSafely(station: Station): void {
  const quit = (code: number): void => {
    setTimeout(() => process.exit(code), QUIT_DEADLINE_MS);
    void station.close().finally(() => process.exit(code));
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']) process.on(signal, () => quit(0));
  // A closed terminal or pipe must not end a drive by way of a failed write.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  process.on('uncaughtException', (error) => {
    warn(`surefoot: stopping the rover after an internal error: ${messageOf(error)}`);
    quit(1);
  });
}

function recordingReporter(station: Station): () => void {
  let told = { path: '', atMs: 0 };
  return () => {
    const recording = station.status()?.recording;
    if (recording?.bytesPerSecond === undefined) return;
    if (recording.path === told.path && performance.now() - told.atMs < RECORDING_REPORT_MS) return;
    told = { path: recording.path, atMs: performance.now() };
    warn(`Recorded ${recordingInWords(recording).join(', ')} on the disk.`);
  };
}

function openBrowser(url: string): void {
  const openers: Partial<Record<string, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => warn('No browser could be opened. Open the address above yourself.'))
    .unref();
}
