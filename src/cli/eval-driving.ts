import { Option, type Command } from 'commander';
import type { SearchRun } from '../eval/driving/adversary/search';
import { NEAR_MISS, type FaultRun, type FaultTrial } from '../eval/driving/fault-mission';
import { summariseFaults, summariseSearches, summariseTunnel } from '../eval/driving/summary';
import { DRIFTS, type TunnelRun, type TunnelTrial } from '../eval/driving/tunnel';
import { CAMERA_KIND_NAMES, rigSettings, SENSOR_NAMES, type Rig } from '../sim/rig';
import { defineFlatTrial } from './eval-flat';
import { printJson, printTable } from './output';
import { runSeeds, seeded, some, type SeedFlags } from './seeded';

/** Adds the closed-loop trials to `surefoot eval`. */
export function defineDrivingTrials(parent: Command): void {
  seeded(parent.command('tunnel'), 50)
    .description('Drive through a 1 m tunnel and reverse back by the map, with each map and each kind of drift.')
    .addOption(some('--drift <kinds...>', 'how odometry drifts', Object.keys(DRIFTS)))
    .addOption(some('--map <maps...>', 'the map that the filter uses', ['certified', 'baseline']))
    .option('--sensors <names>', `some of ${SENSOR_NAMES.join(', ')}, with commas between; a lidar frees ground`)
    .addOption(new Option('--camera <kind>', "the cameras' faults (default: clean)").choices(CAMERA_KIND_NAMES))
    .option('--sighted', 'the operator steers by where the rover truly is, and not by odometry')
    .action(tunnel);
  seeded(parent.command('faults'), 500)
    .description('Drive at random while the link, the clock and the station fail at random.')
    .addOption(some('--command-type <types...>', 'what the base takes', ['twist-stamped', 'twist']))
    .option('--ignore-stamps', 'a base that takes TwistStamped ignores the stamp, as a TurtleBot3 does')
    .option('--watchdog', 'the rover runs the example watchdog')
    .addOption(new Option('--camera <kind>', "the camera's faults").choices(CAMERA_KIND_NAMES).default('real'))
    .action(faults);
  seeded(parent.command('adversary'), 50)
    .description('Search for a stick sequence, link, body and base within the profile that ends in a collision.')
    .action(adversary);
  defineFlatTrial(parent.command('flat'));
}

async function tunnel(
  flags: SeedFlags & Rig & Pick<TunnelTrial, 'sighted'> & { drift: TunnelTrial['drift'][]; map: TunnelTrial['map'][] },
): Promise<void> {
  const { sensors, camera, sighted } = flags;
  // A wrong name is refused here, and not by each worker.
  rigSettings(flags);
  const runs = await runSeeds<TunnelRun>(
    flags.drift.flatMap((drift) => flags.map.map((map) => ({ drift, map, sensors, camera, sighted }))),
    flags,
  );
  const summary = summariseTunnel(runs);
  if (flags.json) return printJson({ summary, runs });
  printTable([
    ['Drift', 'Map', 'Runs', 'Far room', 'Far end', 'Crashed', 'Stopped', 'Home', 'Least gap m', 'Mean distance m'],
    ...summary.map((row) => [
      ...[row.drift, row.map, row.runs, row.farRoom, row.farEnd, row.crashed, row.stopped, row.home],
      ...[row.leastGap.toFixed(3), row.meanDistance.toFixed(1)],
    ]),
  ]);
}

type FaultFlags = SeedFlags &
  Pick<FaultTrial, 'camera' | 'ignoreStamps' | 'watchdog'> & { commandType: FaultTrial['commandType'][] };

async function faults(flags: FaultFlags): Promise<void> {
  const { camera, ignoreStamps, watchdog } = flags;
  const runs = await runSeeds<FaultRun>(
    flags.commandType.map((commandType) => ({ commandType, camera, ignoreStamps, watchdog })),
    flags,
  );
  const summary = summariseFaults(runs);
  if (flags.json) return printJson({ summary, runs });
  printTable([
    [
      'Checks stamps',
      'Base takes',
      'Missions',
      'Faults',
      'Collided',
      'Fell',
      `Within ${NEAR_MISS} m`,
      'Least gap m',
      'Mean distance m',
      'Attestations',
    ],
    ...summary.map((row) => [
      ...[row.checksStamps ? 'yes' : 'no', row.commandType, row.missions, row.faults],
      ...[row.collided.length, row.fell.length, row.nearMisses],
      ...[row.leastGap.toFixed(3), row.meanDistance.toFixed(1), row.attestations],
    ]),
  ]);
  for (const { commandType, collided, fell } of summary) {
    if (collided.length > 0) console.log(`Seeds that collided with ${commandType}: ${collided.join(', ')}`);
    if (fell.length > 0) console.log(`Seeds that fell with ${commandType}: ${fell.join(', ')}`);
  }
}

async function adversary(flags: SeedFlags): Promise<void> {
  const runs = await runSeeds<SearchRun>([{ adversary: true }], flags);
  const summary = summariseSearches(runs);
  if (flags.json) return printJson({ summary, runs });
  printTable([
    ['Searches', 'Attacks', 'Collided', 'Least gap m', 'Mean distance m'],
    [
      runs.length,
      summary.attacks,
      summary.collided.length,
      summary.leastGap.toFixed(3),
      summary.meanDistance.toFixed(1),
    ],
  ]);
  for (const { seed, collisions, best } of runs) {
    if (collisions > 0) console.log(`Seed ${seed} collided: ${JSON.stringify(best)}`);
  }
}
