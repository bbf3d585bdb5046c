// What a standing rover's cameras would free, from a few of their frames.
import type { Intrinsics } from '../geometry/camera';
import type { Footprint, Vec2 } from '../geometry/planar';
import { sides } from '../geometry/polygon';
import { IDENTITY } from '../geometry/se3';
import type { Slice } from '../geometry/slice';
import type { Vec3 } from '../geometry/vec3';
import { blindRadius } from '../mapping/ground/blind-radius';
import { GroundMaps } from '../mapping/ground/ground-maps';
import { GroundView } from '../mapping/ground/view';
import type { Blocker, DepthFrame, GroundField } from '../mapping/types';
import { decodeDepth } from '../ros/depth/decode-depth';
import { sensorName } from '../ros/sensors';
import type { DepthCapture, Problem } from '../ros/types';
import { InputError } from '../runtime/errors';
import type { FloorCheck } from './mission/floor-check';
import { SensorRoster } from './mission/sensor-roster';
import { startCircle } from './mission/status';
import { changeProfile, DEFAULT_PROFILE } from './profile/load';
import type { Profile } from './profile/schema';
import { missionSettings, type MissionSettings } from './profile/mission-settings';

/** A stereo camera that reads less of its view than this is covered, too close to something, or facing the sky. */
const FEW_READINGS = 0.25;
/** The lane, and the body's outline, are followed in steps of this many metres. */
const STEP = 0.01;
/** The ground round the body that is pictured, in metres. */
const PICTURE = { x: -1.5, y: -1.5, cell: 0.05, columns: 110, rows: 60 };
/** The assumptions that a version 1 profile does without. */
const NEWER_KEYS = ['holesStand', 'speckle', 'maxTilt'] as const;

export interface CameraReport {
  readonly name: string;
  readonly intrinsics: Intrinsics;
  readonly encoding: string;
  /** In the body frame. */
  readonly position: Vec3;
  /** Radians below the horizontal. */
  readonly pitch: number;
  /** The share of pixels that hold a reading or say "out of range". */
  readonly readings?: number;
  readonly startCircle?: number;
  readonly floor?: Pick<FloorCheck, 'stated' | 'measured'>;
}

export interface CameraCheck {
  /** The camera that faces most nearly forward comes first. */
  readonly cameras: readonly CameraReport[];
  /** The metres that the body could go straight ahead, given the start circle, and what would stop it there. */
  readonly laneAhead?: number;
  readonly laneEndsAt?: Blocker;
  /** The newer assumptions that the profile does without, as the settings that would make them, and the lane if it did. */
  readonly forgone?: { readonly settings: readonly string[]; readonly laneAhead: number };
  /** The certified map round the body. */
  readonly picture?: Slice;
  readonly problems: readonly Problem[];
}

type Frame = DepthFrame & { readonly capture: DepthCapture };

/** The captures are of all cameras, oldest first. */
export function checkCameras(captures: readonly DepthCapture[], profile: Profile): CameraCheck {
  const problems: Problem[] = [];
  const frames = captures.flatMap((capture) => decode(capture, problems));
  const settings = missionSettings(profile);
  const { maps, roster, circle, ...lane } = mapFrames(frames, settings);
  const newest = new Map(captures.map((capture) => [sensorName(capture.topic), capture]));
  const cameras = [...newest]
    .toSorted(([, a], [, b]) => b.T_body_camera.R[2] - a.T_body_camera.R[2])
    .map(([name, { image, intrinsics, T_body_camera }], i): CameraReport => {
      const { R, t } = T_body_camera;
      const metres = frames.findLast(({ sensor }) => sensor === name)?.image.metres;
      const floor = roster.floorOf(name);
      return {
        name,
        intrinsics,
        encoding: image.kind === 'raw' ? image.encoding : image.format,
        position: t,
        pitch: Math.atan2(-R[8], Math.hypot(R[2], R[5])),
        readings: metres && metres.filter((z) => z > 0).length / metres.length,
        startCircle: i === 0 ? circle : undefined,
        floor: floor && { stated: floor.stated, measured: floor.measured },
      };
    });
  problems.push(
    ...roster.setUpProblems,
    ...cameras.flatMap((camera) => [...warnings(camera, cameras.length > 1, profile)]),
  );
  if (circle === undefined) return { cameras, problems };
  return { cameras, ...lane, forgone: forgone(frames, profile), picture: maps.slice('certified', PICTURE), problems };
}

function decode(capture: DepthCapture, problems: Problem[]): Frame[] {
  const { topic, image, intrinsics, T_body_camera } = capture;
  try {
    return [{ image: decodeDepth(image), intrinsics, T_body_camera, sensor: sensorName(topic), capture }];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `A depth image cannot be decoded: ${error.message}`;
    if (problems.length === 0)
      problems.push({ severity: 'error', message, tip: 'Name the raw depth topic in the profile.' });
    return [];
  }
}

/** The frames go in twice: to measure the start circle, and then to see what they add to it. */
function mapFrames(
  frames: readonly Frame[],
  settings: MissionSettings,
): { maps: GroundMaps; roster: SensorRoster; circle?: number; laneAhead: number; laneEndsAt: Blocker } {
  const { ground, sensors } = settings;
  const roster = new SensorRoster(sensors);
  const maps = new GroundMaps(ground, IDENTITY);
  const integrate = (frame: Frame): void => {
    const { floor } = maps.integrate({ ...frame, settings: sensors.camera(frame.sensor ?? '') });
    roster.hearDepth({ ...frame.capture, frame: 0 }, 0);
    if (floor) roster.sawFloor(frame.capture.topic, floor);
  };
  frames.forEach(integrate);
  const { camera } = roster.status(0);
  const circle =
    camera && startCircle(blindRadius(camera.intrinsics, camera.T_body_camera, ground, roster.blindAhead), settings);
  if (circle !== undefined) maps.attest(circle);
  frames.forEach(integrate);
  const field = new GroundView(maps.snapshot('certified', 2 * ground.depth.maxRange), ground.drift);
  return { maps, roster, circle, ...laneOf(field, ground.footprint) };
}

function laneOf(field: GroundField, footprint: Footprint): { laneAhead: number; laneEndsAt: Blocker } {
  const [points, needed]: [Vec2[], number] =
    footprint.kind === 'circle' ? [[[0, 0]], footprint.radius] : [sides(footprint.vertices).flatMap(pointsAlong), STEP];
  for (let steps = 0; ; steps++) {
    const ahead = (steps + 1) * STEP;
    const held = points.find(([x, y]) => field.clearance(x + ahead, y) < needed);
    if (held) return { laneAhead: steps / (1 / STEP), laneEndsAt: field.nearestBlocker(held[0] + ahead, held[1]).kind };
  }
}

function pointsAlong([[x0, y0], [x1, y1]]: [Vec2, Vec2]): Vec2[] {
  const count = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / STEP);
  return Array.from({ length: count }, (_, i) => [x0 + ((x1 - x0) * i) / count, y0 + ((y1 - y0) * i) / count]);
}

function forgone(frames: readonly Frame[], profile: Profile): CameraCheck['forgone'] {
  const defaults = NEWER_KEYS.filter((key) => !profile.camera[key]).map((key) => [key, DEFAULT_PROFILE.camera[key]]);
  if (defaults.length === 0) return undefined;
  const newer = changeProfile(profile, { camera: Object.fromEntries(defaults) });
  const { laneAhead } = mapFrames(frames, missionSettings(newer));
  return { settings: defaults.map(([key, value]) => `camera.${key}: ${value}`), laneAhead };
}

function* warnings(
  { name, readings, floor }: CameraReport,
  isOneOfSeveral: boolean,
  profile: Profile,
): Iterable<Problem> {
  const warning = (message: string, tip: string): Problem => ({
    severity: 'warning',
    message: isOneOfSeveral ? `${name}: ${message}` : message,
    tip,
  });
  if (readings !== undefined && readings < FEW_READINGS) {
    yield warning(
      `Only ${Math.round(100 * readings)}% of the depth image holds a reading, and the rest frees nothing.`,
      'Uncover the camera, and face it at a scene within its range.',
    );
  } else if (floor && !floor.measured) {
    const effect = profile.floor.dropOffs ? ' It frees no ground until it sees the floor.' : '';
    yield warning(
      `The camera sees no floor, so its height, tilt and depth unit are unchecked.${effect}`,
      'Face it at open floor, and run this again.',
    );
  }
}
