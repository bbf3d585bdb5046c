import type { Pose2, Vec2 } from '../geometry/planar';
import { DEFAULT_BRIDGE, type BridgeSettings } from './bridge/settings';
import {
  DEFAULT_CAMERA,
  DEFAULT_CAMERA_MOUNT,
  DEFAULT_LIDAR,
  type CameraSettings,
  type CameraSetup,
  type ImageSettings,
  type LidarSetup,
} from './sensor-settings';
import type { Solid } from './world/solids';
import type { Visitor } from './world/visitors';

/** The default profile's bounds. The simulator's errors are set as shares of them. */
export const DEPTH_ERROR_BOUND = { constant: 0.01, quadratic: 0.005 };
export const MOTION_BOUND = {
  translation: { perMetre: 0.02, perRadian: 0.005, perSecond: 0.0005 },
  rotation: { perMetre: 0.01, perRadian: 0.02, perSecond: 0.0005 },
};

export interface BaseSettings {
  readonly radius: number;
  /** The outline about the turning axis. Unless it is empty, it takes the place of `radius`. */
  readonly polygon: readonly Vec2[];
  readonly height: number;
  /** This and the next three may be Infinity, for a base that responds at once. */
  readonly acceleration: number;
  readonly braking: number;
  readonly turnAcceleration: number;
  /** How fast a turn is stopped, if not as fast as it is started. */
  readonly turnBraking?: number;
  /** Time constants of a first-order lag, within the rates above. */
  readonly lag: number;
  readonly turnLag: number;
  /** Seconds from a command's arrival, or its timeout, until the wheels begin to respond. */
  readonly deadTime: number;
  /** Radians that the nose dips for each m/s² of braking. It rises as much when speeding up. */
  readonly brakingPitch: number;
  /** Above 0 the base is car-like, and takes angular.z as its steering angle. */
  readonly wheelbase: number;
  /** If not, a TwistStamped times out from its arrival, as on a TurtleBot3. */
  readonly checksStamps: boolean;
  /** 0 obeys the last command for ever. */
  readonly commandTimeout: number;
  /** The rover runs examples/cmd_vel_watchdog.py. */
  readonly watchdog: boolean;
  readonly commandType: 'twist' | 'twist-stamped';
}

/** All drift is planar. Except for `parkedWander`, it arises only while the rover moves, as with wheel odometry. */
export interface OdometrySettings {
  readonly odometryHz: number;
  /** A steady error, as a share of `MOTION_BOUND`. Above 1 it breaks the default profile. The seed picks its direction. */
  readonly boundShare: number;
  /** The variance of a random error in x, y and yaw at each step. */
  readonly sigma2: number;
  /** Radians of error at each step. */
  readonly yawBias: number;
  /** Radians to the left that odometry adds for each metre forward, as with wheels of unequal size. */
  readonly yawPerMetre: number;
  /** Odometry overstates each distance, and each turn, by these shares. */
  readonly scaleError: number;
  readonly turnScaleError: number;
  /** Metres and radians a second by which the pose creeps while the rover is parked. The twist does not show it. */
  readonly parkedWander: readonly [translation: number, rotation: number];
  /** `world` reports the velocity along odometry's own axes, as some Gazebo plugins do. */
  readonly twistFrame: 'body' | 'world';
  /** Each reported pose is off by up to this many metres and radians, parked or not, as with visual odometry. */
  readonly jitter: number;
  /** `nan` arrives as `null` from ROS 1 and as a bare `NaN` from ROS 2. `huge` is 1e12. */
  readonly covariance: 'zero' | 'constant' | 'per-step' | 'absolute' | 'huge' | 'nan';
  /** Reports a zero position and a zero quaternion. */
  readonly trackingLost: boolean;
  /** The frame whose pose and twist are reported. */
  readonly odometryOf: 'base_link' | 'camera_link';
}

export interface RosSettings {
  readonly dialect: 'ros1' | 'ros2';
  /** Seconds added to the rover's clock. Changing it makes the clock jump. */
  readonly clockOffset: number;
  /** Rover seconds for each of ours. The rover's whole world keeps this pace, as under a slow physics engine. */
  readonly clockRate: number;
  readonly leadingSlashes: boolean;
  /** How high base_link is above the floor. Only a base_footprint frame tells the station so. */
  readonly frameHeight: number;
  readonly baseFootprint: boolean;
  /** Which /tf_static messages are never published. */
  readonly missingStatic: 'none' | 'mount' | 'optical';
  /** Topics that are listed and never publish. */
  readonly silentTopics: readonly string[];
  readonly rosapi: boolean;
  /** Whether `cbor` subscriptions deliver anything. */
  readonly cbor: boolean;
  /** Longer JSON goes out in fragments, and longer CBOR is dropped. */
  readonly maxMessageSize: number;
}

export interface NetworkSettings {
  /**
   * `cut` closes every connection and refuses new ones. `stalled` holds all bytes, and delivers them on recovery.
   * `half-open` holds those of the connections open at that moment, while new ones work.
   */
  readonly link: 'up' | 'cut' | 'stalled' | 'half-open';
  /** From the rover, shared between all connections. */
  readonly bitsPerSecond: number;
  /** Seconds, each way. */
  readonly delay: number;
}

/** Everything about the simulated rover, faults included. All but the seed and the start may change while it runs. */
export interface SimSettings
  extends BaseSettings, OdometrySettings, CameraSettings, ImageSettings, RosSettings, BridgeSettings, NetworkSettings {
  readonly seed: number;
  /** Where the rover starts, if not where the scene says. */
  readonly start?: Pose2;
  /** Solids on top of the scene's, such as someone who has stepped in. */
  readonly visitors: readonly Visitor[];
  /** Parts of the rover that its own sensors see, in the body frame. */
  readonly parts: readonly Solid[];
  /** Each camera takes the keys that it leaves out from these settings. Each needs a name of its own. */
  readonly cameras: readonly Partial<CameraSetup>[];
  /** Each lidar takes the keys that it leaves out from `DEFAULT_LIDAR`. Each needs a name and a topic of its own. */
  readonly lidars: readonly Partial<LidarSetup>[];
}

/** A healthy rover that the default profile describes. */
export const DEFAULT_SIM: SimSettings = {
  seed: 1,
  visitors: [],
  parts: [],

  radius: 0.3,
  polygon: [],
  height: 0.45,
  acceleration: 1.5,
  braking: 1,
  turnAcceleration: 3,
  lag: 0,
  turnLag: 0,
  deadTime: 0,
  brakingPitch: 0,
  wheelbase: 0,
  checksStamps: true,
  commandTimeout: 0.5,
  watchdog: false,
  commandType: 'twist-stamped',

  odometryHz: 30,
  boundShare: 0.25,
  sigma2: 0,
  yawBias: 0,
  yawPerMetre: 0,
  scaleError: 0,
  turnScaleError: 0,
  parkedWander: [0, 0],
  twistFrame: 'body',
  jitter: 0,
  covariance: 'zero',
  trackingLost: false,
  odometryOf: 'base_link',

  ...DEFAULT_CAMERA,
  cameras: [{}],
  lidars: [],

  dialect: 'ros2',
  clockOffset: 0,
  clockRate: 1,
  leadingSlashes: false,
  frameHeight: 0,
  baseFootprint: false,
  missingStatic: 'none',
  silentTopics: [],
  rosapi: true,
  cbor: true,
  maxMessageSize: 10_000_000,

  ...DEFAULT_BRIDGE,

  link: 'up',
  bitsPerSecond: Infinity,
  delay: 0,
};

export function cameraSetups(settings: SimSettings): CameraSetup[] {
  return settings.cameras.map((camera) => ({ ...settings, ...DEFAULT_CAMERA_MOUNT, ...camera }));
}

export function lidarSetups({ lidars }: SimSettings): LidarSetup[] {
  return lidars.map((lidar) => ({ ...DEFAULT_LIDAR, ...lidar }));
}

/** Changes that are `undefined` change nothing. */
export function changeSettings(settings: SimSettings, changes: Partial<SimSettings>): SimSettings {
  return { ...settings, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}
