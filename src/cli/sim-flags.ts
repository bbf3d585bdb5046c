import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Pose2, Vec2 } from '../geometry/planar';
import { isSimplePolygon } from '../geometry/polygon';
import type { Vec3 } from '../geometry/vec3';
import { InputError } from '../runtime/errors';
import { DECK, POSTS } from '../sim/presets';
import { CAMERA_KIND_NAMES, rigSettings, SENSOR_NAMES, type Rig } from '../sim/rig';
import type { LidarSetup } from '../sim/sensor-settings';
import { DEFAULT_SIM, type SimSettings } from '../sim/settings';
import { integerIn, numberIn, numbers } from './flags';

const MAX_IMAGE_SIDE = 1920;
const MAX_CORNERS = 64;
const DEGREE = Math.PI / 180;

/** A flag with a setting's name gives that setting. */
export interface SimFlags extends Partial<SimSettings>, Rig {
  readonly mbit?: number;
  readonly ignoreStamps?: boolean;
  readonly cameraAt?: Vec3;
  readonly cameraPitch?: number;
  readonly deck?: boolean;
  readonly posts?: boolean;
  readonly lostBeam?: LidarSetup['noRange'];
  readonly lidarSpan?: number;
}

const choice = (flag: string, meaning: string, values: string[]): Option => new Option(flag, meaning).choices(values);

/** The flags that choose the simulated rover's sensors. */
export function rigOptions(defaultCamera: string): Option[] {
  return [
    new Option('--sensors <list>', `the simulated rover's, from ${SENSOR_NAMES.join(',')} (default: front)`),
    choice('--camera <kind>', `the simulated cameras' faults (default: ${defaultCamera})`, CAMERA_KIND_NAMES),
  ];
}

export function defineSimFlags(command: Command): void {
  const rate = numberIn(0.05, Infinity);
  command
    .addOption(choice('--dialect <name>', 'which ROS to speak', ['ros1', 'ros2']).default(DEFAULT_SIM.dialect))
    .option('--seed <n>', 'seed of the drift and the noise', integerIn(0, 2 ** 31), DEFAULT_SIM.seed)
    .option('--start <x,y,degrees>', "where the rover starts, in place of the scene's start", startPose)

    .optionsGroup('Body and base:')
    .option('--polygon <corners>', 'the outline, such as "0.3,0.2 -0.3,0.2 -0.3,-0.2 0.3,-0.2"', polygon)
    .addOption(
      choice('--command-type <type>', 'default: twist for ros1, else twist-stamped', ['twist', 'twist-stamped']),
    )
    .option('--command-timeout <s>', '0 obeys the last command for ever', numberIn(0, 5), DEFAULT_SIM.commandTimeout)
    .option('--ignore-stamps', 'time a TwistStamped out from its arrival, as a TurtleBot3 does')
    .option('--watchdog', 'run the example watchdog on the rover')
    .option('--acceleration <m/s²>', 'this and the next three may be Infinity', rate)
    .option('--braking <m/s²>', 'how hard it brakes', rate)
    .option('--turn-acceleration <rad/s²>', 'how fast a turn starts', rate)
    .option('--turn-braking <rad/s²>', 'how fast a turn stops', rate)
    .option('--lag <s>', 'time constant of the speed', numberIn(0, 5))
    .option('--turn-lag <s>', 'time constant of the turn rate', numberIn(0, 5))
    .option('--dead-time <s>', 'from a command until the wheels respond', numberIn(0, 2))
    .option('--braking-pitch <degrees>', 'dip of the nose for each m/s² of braking', degreesIn(0, 3))
    .option('--wheelbase <m>', 'a car-like base, which takes angular.z as its steering angle', numberIn(0.05, 5))
    .option('--frame-height <m>', "base_link's height above the floor", numberIn(0, 2))
    .option('--base-footprint', 'publish a base_footprint frame on the floor')

    .optionsGroup('Odometry:')
    .option(
      '--bound-share <x>',
      'steady drift, as a share of the motion bound',
      numberIn(0, 50),
      DEFAULT_SIM.boundShare,
    )
    .option('--sigma2 <v>', 'variance of random drift at each step', numberIn(0, 0.01))
    .option('--yaw-bias <rad>', 'yaw error at each step', numberIn(0, 0.1))
    .option('--yaw-per-metre <rad>', 'yaw error for each metre forward', numberIn(-1, 1))
    .option('--scale-error <x>', 'share by which distances are overstated', numberIn(-0.5, 0.5))
    .option('--jitter <m>', 'shake of the reported pose, also when parked', numberIn(0, 0.1))
    .option('--parked-wander <m/s,rad/s>', 'creep of the reported pose while parked', numbers(2, 0, 1))
    .addOption(choice('--twist-frame <frame>', "the axes of odometry's twist", ['body', 'world']))

    .optionsGroup('Sensors:');
  for (const option of rigOptions('clean')) command.addOption(option);
  command
    .option('--camera-at <x,y,z>', "the first camera's position", cameraPosition)
    .option('--camera-pitch <degrees>', 'how far the first camera looks down', degreesIn(-90, 90))
    .option('--mount-error <roll,pitch,yaw>', 'degrees by which each camera differs from tf', angles)
    .option('--depth-size <WxH>', `default: ${DEFAULT_SIM.depthSize.join('x')}`, imageSize)
    .option('--depth-hz <n>', 'depth images a second', numberIn(0.1, 90), DEFAULT_SIM.depthHz)
    .option('--colour-size <WxH>', `default: ${DEFAULT_SIM.colourSize.join('x')}`, imageSize)
    .option('--max-range <m>', "the cameras' range", numberIn(0.5, 60))
    .option('--speckles-per-second <n>', 'false near readings', numberIn(0, 10_000))
    .addOption(choice('--depth-encoding <name>', 'default: 32FC1, or 16UC1 if real', ['32FC1', '16UC1', 'mono16']))
    .option('--depth-unit <m>', 'one count of 16-bit depth', numberIn(1e-5, 0.1))
    .addOption(
      choice('--depth-output <form>', 'what a camera publishes', [
        ...['image', 'aligned-too', 'cloud', 'cloud-x-forward', 'unorganised-cloud'],
      ]),
    )
    .addOption(choice('--compressed-depth <codec>', 'offer a compressedDepth topic too', ['png', 'rvl']))
    .addOption(
      choice('--lost-beam <value>', "a lidar's beam with no range", [
        'rep117',
        'infinity',
        'zero',
        'nan',
        'max-plus-one',
      ]),
    )
    .option('--lidar-span <degrees>', "a lidar's field of view", degreesIn(10, 360))
    .option('--deck', 'give the rover a deck that a camera further back can see')
    .option('--posts', 'give the rover four posts that its lidar sees')

    .optionsGroup('Link:')
    .option('--mbit <n>', 'capacity of the link from the rover, in Mbit/s', numberIn(0.01, 10_000))
    .option('--delay <s>', 'delay of the link, each way', numberIn(0, 10))
    .option('--clock-offset <s>', "added to the rover's clock", numberIn(-1e9, 1e9));
}

export function settingsOf(flags: SimFlags): Partial<SimSettings> {
  const {
    sensors,
    camera = 'clean',
    mbit,
    ignoreStamps,
    cameraAt,
    cameraPitch,
    deck,
    posts,
    lostBeam,
    lidarSpan,
    ...named
  } = flags;
  const { cameras = [], lidars = [], ...faults } = rigSettings({ sensors, camera });
  if (lidars.length === 0 && (lostBeam ?? lidarSpan) !== undefined) {
    throw new InputError('--lost-beam and --lidar-span need a lidar. Add one, as with --sensors front,lidar.');
  }
  if (cameras.length === 0 && (cameraAt ?? cameraPitch) !== undefined) {
    throw new InputError('--camera-at and --camera-pitch need a camera among --sensors.');
  }
  return {
    ...faults,
    ...named,
    bitsPerSecond: mbit && mbit * 1e6,
    checksStamps: !ignoreStamps,
    parts: [...(deck ? [DECK] : []), ...(posts ? POSTS : [])],
    cameras: cameras.map((setup, i) => {
      const rollPitchYaw: Vec3 = [0, cameraPitch ?? 0, setup.rollPitchYaw?.[2] ?? 0];
      return i > 0 ? setup : { ...setup, ...(cameraAt && { position: cameraAt }), rollPitchYaw };
    }),
    lidars: lidars.map((setup) => ({
      ...setup,
      ...(lostBeam && { noRange: lostBeam }),
      // One lidar is turned to face ahead, so that what it misses is behind.
      ...(lidarSpan && { span: lidarSpan, angleMin: -lidarSpan / 2 }),
      ...(lidarSpan && lidars.length === 1 && { rollPitchYaw: [0, 0, 0] as const }),
    })),
  };
}

function degreesIn(min: number, max: number): (text: string) => number {
  return (text) => numberIn(min, max)(text) * DEGREE;
}

function angles(text: string): number[] {
  return numbers(3, -45, 45)(text).map((degrees) => degrees * DEGREE);
}

function cameraPosition(text: string): number[] {
  const position = numbers(3, -5, 5)(text);
  if (position[2] < 0.05) throw new InvalidArgumentError('The camera must be at least 0.05 m above the floor.');
  return position;
}

function startPose(text: string): Pose2 {
  const [x, y, degrees] = numbers(3, -360, 360)(text);
  return { x, y, yaw: degrees * DEGREE };
}

function polygon(text: string): Vec2[] {
  const pairs = text
    .trim()
    .replace(/\s*,\s*/g, ',')
    .split(/\s+/);
  const corners = pairs.map(numbers(2, -3, 3)).map(([x, y]): Vec2 => [x, y]);
  if (corners.length > MAX_CORNERS || !isSimplePolygon(corners)) {
    throw new InvalidArgumentError(`Give 3 to ${MAX_CORNERS} corners in order round the body, with spaces between.`);
  }
  return corners;
}

function imageSize(text: string): [number, number] {
  const sides = text.split('x');
  if (sides.length !== 2) throw new InvalidArgumentError('Give a width and a height, such as 848x480.');
  const side = integerIn(16, MAX_IMAGE_SIDE);
  return [side(sides[0]), side(sides[1])];
}
