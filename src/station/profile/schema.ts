import * as z from 'zod';
import { isSimplePolygon } from '../../geometry/polygon';
import { angles, coordinate, name, number, triple } from './fields';
import { lidar, moreCameras, scans, sensors } from './sensor-schema';

export const PROFILE_VERSION = 2;

const topics = z.strictObject({
  depth: name("The main camera's depth image, or its organised point cloud."),
  cameraInfo: name("The depth camera's camera_info."),
  colour: name('Colour image.'),
  moreCameras,
  scans,
  odometry: name('Odometry.'),
  command: name('Where velocity commands go.'),
  battery: name('Battery state.'),
  teleop: name('A Twist topic to take operator input from, in place of the cockpit.'),
  goal: name('A PoseStamped topic to take goals from. The forward input is still the throttle.'),
});

const body = z.strictObject({
  radius: number(0.02, 3, 0.3, 'Radius of a circle about the turning axis that holds the whole rover, m.'),
  polygon: z
    .array(z.tuple([coordinate, coordinate]))
    .min(3)
    .max(32)
    .refine(isSimplePolygon, 'The corners must go once round an area, without repeating or crossing')
    .optional()
    .describe('Outline as [x, y] corners, x forward and y left, m. Used in place of the radius.'),
  round: z
    .boolean()
    .default(false)
    .describe('The rover fills that circle, so turning on the spot sweeps no new ground.'),
  height: number(0.05, 5, 0.45, 'Top of the rover above the floor, m.'),
  stepHeight: number(0.01, 1, 0.05, 'Anything lower than this counts as floor, m.'),
  frame: name('The tf frame on the turning axis.'),
  frameHeight: number(-2, 2, 0, 'Height of that frame above the floor, m.'),
});

const base = z.strictObject({
  maxSpeed: number(0.01, 5, 1, 'Fastest command, m/s.'),
  maxTurnRate: number(0.01, 6, 1.2, 'Fastest turn command, rad/s.'),
  acceleration: number(0.05, 100, 1.5, 'The base gains speed at least this quickly, m/s².'),
  braking: z
    .number()
    .min(0.05)
    .max(100)
    .optional()
    .describe(
      'The base slows at least this quickly, m/s². Left out, 1 is assumed, and speed is held to 0.5 m/s until a stop has shown it.',
    ),
  turnAcceleration: number(0.05, 100, 3, 'The base changes its turn rate at least this quickly, rad/s².'),
  deadTime: number(0, 1, 0.1, 'The base starts to obey a command at most this long after it arrives, s.'),
  commandTimeout: number(0, 5, 0.5, 'The base stops this long after its last command, s. 0 if it never does.'),
  commandType: z.enum(['twist', 'twist-stamped']).optional().describe('Message type of the command topic.'),
});

const camera = z.strictObject({
  mount: z
    .strictObject({
      position: triple.describe('[forward, left, up] from the body frame, m.'),
      rollPitchYaw: angles.default([0, 0, 0]).describe('Radians. Zero looks forward; positive pitch looks down.'),
    })
    .optional()
    .describe('Where the main camera is. Used in place of tf.'),
  noise: z
    .strictObject({
      constant: number(0, 1, 0.01, 'm.'),
      quadratic: number(0, 1, 0.005, 'm per m² of depth.'),
    })
    .prefault({})
    .describe('Bound on depth error: constant + quadratic × depth².'),
  maxRange: number(0.2, 20, 5, 'Nothing is certified beyond this depth, m.'),
  gapPixels: number(0, 64, 16, 'Gaps up to this long (at 640 wide) take the nearer of their ends. 0 turns this off.'),
  zeroIsFar: z
    .boolean()
    .default(false)
    .describe('Read 0 as out of range. Unsafe if 0 can also mean too close or dark.'),
  holesStand: z
    .boolean()
    .default(true)
    .describe('Whatever gives no reading stands on the floor, so a hole is free as far as the floor under it is seen.'),
  speckle: number(
    0,
    0.2,
    0.04,
    'A lone patch of readings up to this size removes no certified space, m. 0 turns this off.',
  ),
  maxTilt: number(0, 0.1, 0.053, 'Tilt from the mount that the floor in each frame corrects, rad. 0 trusts the mount.'),
  depthUnit: number(1e-5, 1, 0.001, 'Metres for each count of a 16-bit depth image.'),
  timingBound: number(0, 0.5, 0.005, 'Bound on the error between depth stamps and odometry stamps, s.'),
});

const floor = z.strictObject({
  dropOffs: z.boolean().default(true).describe('Free ground only where its floor is seen, and so stop at stairs.'),
  gap: number(0.1, 1, 0.25, 'The floor may go unseen for this far along the line of sight, m.'),
  check: z.boolean().default(true).describe('Refuse to arm if the floor in view is not where the mount puts it.'),
});

const drift = z.strictObject({
  motionBound: z
    .strictObject({
      translation: z
        .strictObject({
          constant: number(0, 1, 0, 'm in any span, however short: the jitter of the position.'),
          perMetre: number(0, 10, 0.02, 'm per metre driven.'),
          perRadian: number(0, 10, 0.005, 'm per radian turned.'),
          perSecond: number(0, 10, 0.0005, 'm per second in motion.'),
        })
        .prefault({}),
      rotation: z
        .strictObject({
          constant: number(0, 1, 0, 'rad in any span, however short: the jitter of the heading.'),
          perMetre: number(0, 10, 0.01, 'rad per metre driven.'),
          perRadian: number(0, 10, 0.02, 'rad per radian turned.'),
          perSecond: number(0, 10, 0.0005, 'rad per second in motion.'),
        })
        .prefault({}),
    })
    .prefault({})
    .describe('Hard bound on odometry error, bias included. `surefoot calibrate` measures it.'),
  covariance: z
    .enum(['none', 'fixed', 'per-step', 'absolute'])
    .default('none')
    .describe(
      "Step covariance on top of the motion bound: none, fixed (sigma2), or the message's, per-step or absolute.",
    ),
  sigma2: number(0, 1, 1e-6, 'With `fixed`: each odometry step has covariance sigma2 × I.'),
  correlation: number(0, 1, 0.99, 'With `absolute`: assumed correlation between successive poses.'),
  accumulate: z
    .enum(['worst-case', 'independent'])
    .default('worst-case')
    .describe('How step covariances add up. `independent` keeps more space but does not cover bias.'),
  confidence: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe('Per point and step (or span). Default: 0.97 for worst-case, 0.999 for independent.'),
  kappa: z.number().positive().max(1000).optional().describe('The χ²₃ quantile itself, in place of the confidence.'),
  parked: z
    .strictObject({ translation: number(0, 0.5, 0.02, 'm.'), rotation: number(0, 0.5, 0.02, 'rad.') })
    .prefault({})
    .describe('While parked, odometry may wander this far and be ignored.'),
});

const map = z.strictObject({
  cell: number(0.01, 0.2, 0.025, 'Width of a ground map cell, m.'),
  voxel: number(0.01, 0.5, 0.05, 'Edge of a 3D map cell, m.'),
  maxDistance: number(0.2, 4, 2, 'Clearance is capped here, m.'),
  baselineBudgetMb: number(1, 2000, 128, 'Memory for each uncertified map; its farthest parts go first, MB.'),
  margin: number(0, 1, 0.04, 'Comfort distance that the filter keeps beyond the footprint, m.'),
  frameRate: z
    .strictObject({
      moving: number(2, 120, 10, 'While the rover moves or is asked to.'),
      parked: number(2, 120, 2, 'While it stands still.'),
    })
    .prefault({})
    .describe('The most depth frames a second, from each camera, that are mapped and logged.'),
});

const assist = z.strictObject({
  steer: z
    .boolean()
    .optional()
    .describe(
      'Bend commands a little toward free space. If left out, it is on only for the simulator, in the cockpit.',
    ),
  squeeze: number(
    0,
    1,
    0.03,
    'How much of `map.margin` Go there and Look may give up when it holds them below 0.15 m/s, m.',
  ),
});

export const profileSchema = z.strictObject({
  version: z.literal(PROFILE_VERSION).describe('Version of this format.'),
  name: z.string().min(1).max(64).default('default').describe('Shown in the cockpit.'),
  topics: topics.prefault({}).describe('Topics left out are discovered.'),
  body: body
    .refine(({ stepHeight, height }) => stepHeight < height, 'stepHeight must be below height')
    .prefault({})
    .describe("The rover's shape."),
  base: base.prefault({}).describe('How the base follows commands. Add `braking`, in m/s², once it is measured.'),
  camera: camera.prefault({}).describe('The depth cameras.'),
  lidar: lidar.prefault({}).describe('The lidars. They always remove certified space where they measure a surface.'),
  sensors,
  floor: floor.prefault({}).describe('What the cameras must see of the floor.'),
  drift: drift.prefault({}).describe('How wrong odometry may be.'),
  map: map.prefault({}).describe('Map detail and memory.'),
  assist: assist.prefault({}).describe('Driving aids. `steer: true` starts with steering help on.'),
});

/** Everything that Surefoot assumes about one rover, with defaults filled in. */
export type Profile = z.output<typeof profileSchema>;

type DeepPartial<T> = T extends readonly unknown[] ? T : T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
export type ProfileChanges = DeepPartial<Profile>;
