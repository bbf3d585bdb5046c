import { Random } from '../../geometry/random';
import { REAL_CAMERA } from '../../sim/presets';
import type { CameraKind } from '../../sim/rig';
import type { SimSettings } from '../../sim/settings';
import { loadScene, startingAt, type Scene } from '../../sim/world/scene';
import { SIM_PROFILE } from './sim-profile';
import { Drive } from './drive';
import { FAULTS, FaultSchedule } from './faults';
import { RecklessDriver } from './reckless-driver';

const MISSION_SECONDS = 30;
/** The hall is left out: there is too little in it to hit. */
const SCENES = ['office', 'tunnel'];
/** Every fifth mission starts at one of these, in the `stairs` scene: facing the stairs, or the open hatch. */
const NEAR_DROP_OFF = [
  { x: 1.6, y: 0, yaw: 0 },
  { x: 0.5, y: -0.9, yaw: -Math.PI / 2 },
];
/** With the real camera the body also pitches, by up to this many radians for each m/s². */
const MOST_BRAKING_PITCH = 0.01;
/** A mission in which the rover comes this close has put the filter to the test. */
export const NEAR_MISS = 0.25;

export interface FaultTrial {
  readonly commandType: SimSettings['commandType'];
  /** Whether a base that takes TwistStamped ignores the stamp. */
  readonly ignoreStamps?: boolean;
  readonly watchdog?: boolean;
  readonly camera?: CameraKind;
  readonly seed: number;
}

export interface FaultRun extends Pick<FaultTrial, 'commandType' | 'seed'> {
  readonly scene: string;
  readonly checksStamps: boolean;
  readonly collisions: number;
  readonly falls: number;
  /** To an obstacle or a drop-off. */
  readonly leastGap: number;
  readonly distance: number;
  readonly attestations: number;
  /** With none, the mission is the same without the watchdog. */
  readonly watchdogStops: number;
  readonly faults: readonly string[];
}

/** Random driving under random faults, with the default profile. The seed also picks the scene, drift, clock and delay. */
export function runFaultMission(trial: FaultTrial): FaultRun {
  const random = new Random(trial.seed);
  const fork = (): Random => new Random(random.uniform(0, 2 ** 31) | 0);
  const { commandType, ignoreStamps, camera = 'real', ...settings } = trial;
  const checksStamps = commandType === 'twist-stamped' && !ignoreStamps;
  const scene = sceneFor(trial.seed);
  const drive = new Drive(scene, SIM_PROFILE, {
    ...(camera === 'real' && realCamera(new Random(~trial.seed))),
    ...settings,
    commandType,
    checksStamps,
    dialect: random.uniform() < 0.5 ? 'ros1' : 'ros2',
    boundShare: random.uniform(0, 0.9),
    clockOffset: random.uniform(-600, 600),
    delay: random.uniform(0, 0.04),
  }).begin();
  const victim = { drive, cockpitSilent: false };
  const schedules = Object.values(FAULTS).map((family) => new FaultSchedule(family, victim, fork()));
  const driver = new RecklessDriver(drive, fork());

  for (const end = drive.time + MISSION_SECONDS; drive.time < end;) {
    for (const schedule of schedules) schedule.run();
    drive.steer(victim.cockpitSilent ? undefined : driver.stick());
  }
  const { collisions, falls, distance, ...truth } = drive.rover.truth;
  const leastGap = Math.min(truth.leastGap, truth.leastEdgeGap);
  const faults = schedules.flatMap(({ history }) => history);
  const { attestations } = driver;
  return {
    commandType,
    seed: trial.seed,
    scene: scene.name,
    checksStamps,
    collisions,
    falls,
    leastGap,
    distance,
    attestations,
    watchdogStops: drive.rover.base.watchdogStops,
    faults,
  };
}

function sceneFor(seed: number): Scene {
  if (seed % 5 > 0) return loadScene(SCENES[seed % SCENES.length]);
  return startingAt(loadScene('stairs'), NEAR_DROP_OFF[(seed / 5) % NEAR_DROP_OFF.length]);
}

/** The seed picks which way the mount is off, between roll and pitch. */
function realCamera(random: Random): Partial<SimSettings> {
  const [off, way] = [Math.hypot(...REAL_CAMERA.mountError), random.uniform(0, 2 * Math.PI)];
  const mountError = [off * Math.cos(way), off * Math.sin(way), 0] as const;
  return { ...REAL_CAMERA, mountError, brakingPitch: random.uniform(0, MOST_BRAKING_PITCH) };
}
