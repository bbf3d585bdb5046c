import type { AssistSettings } from '../../assist/manoeuvre';
import { cameraMount } from '../../geometry/camera';
import { kappaOf } from '../../geometry/chi-squared';
import type { Footprint } from '../../geometry/planar';
import { signedArea } from '../../geometry/polygon';
import type { Pose } from '../../geometry/se3';
import { fromRollPitchYaw } from '../../geometry/so3';
import type { Vec3 } from '../../geometry/vec3';
import type { TimelineSettings } from '../../mapping/pose-timeline';
import type { DriftSettings, GroundSettings, MapSettings, MotionBound } from '../../mapping/types';
import { sensorName } from '../../ros/sensors';
import type { RoverSettings } from '../../ros/types';
import type { BaseLimits, FilterSettings } from '../../safety/types';
import type { Profile } from './schema';
import { floorSettings } from './sensor-settings';

/** One draw must cover a whole span under `independent`, so it asks for more. */
export const DEFAULT_CONFIDENCE = { 'worst-case': 0.97, independent: 0.999 };

const NO_ERROR = { constant: 0, perMetre: 0, perRadian: 0, perSecond: 0 };
export const NO_MOTION_BOUND: MotionBound = { translation: NO_ERROR, rotation: NO_ERROR };

/** Someone else's log may be of a drone or a hand-held camera, so only what no base could do counts as a pose jump. */
export const ANY_VEHICLE = { maxSpeed: 5, maxTurnRate: 6 };

/** In m/s², for a profile that does not state its braking. */
const ASSUMED_BRAKING = 1;

export function baseLimits({ base }: Profile): BaseLimits {
  return { ...base, braking: base.braking ?? ASSUMED_BRAKING };
}

/** Whether the motion bound allows for any drift. Its constants alone do not. */
export function boundsDrift({ drift: { motionBound } }: Profile): boolean {
  return Object.values(motionBound).some(({ perMetre, perRadian, perSecond }) => perMetre + perRadian + perSecond > 0);
}

export function footprintOf({ body: { polygon, radius } }: Profile): Footprint {
  if (!polygon) return { kind: 'circle', radius };
  return { kind: 'polygon', vertices: signedArea(polygon) > 0 ? polygon : polygon.toReversed() };
}

export function driftSettings({ drift: { motionBound, accumulate, confidence, kappa } }: Profile): DriftSettings {
  return { motionBound, accumulate, kappa: kappa ?? kappaOf(confidence ?? DEFAULT_CONFIDENCE[accumulate]) };
}

export function mapSettings(profile: Profile): MapSettings {
  const { voxel, maxDistance, baselineBudgetMb } = profile.map;
  const { noise, maxRange, gapPixels, zeroIsFar } = profile.camera;
  const depth = { noise, maxRange, gapPixels, zeroIsFar };
  return { voxel, maxDistance, baselineBudgetMb, depth, drift: driftSettings(profile) };
}

export function groundSettings(profile: Profile): GroundSettings {
  const { height, stepHeight, frameHeight } = profile.body;
  const band = { bottom: stepHeight - frameHeight, top: height - frameHeight };
  const map = mapSettings(profile);
  return {
    ...map,
    depth: { ...map.depth, speckle: profile.camera.speckle },
    floor: floorSettings(profile),
    voxel: profile.map.cell,
    band,
    footprint: footprintOf(profile),
    lidar: profile.lidar,
  };
}

export function filterSettings(profile: Profile): FilterSettings {
  return {
    footprint: footprintOf(profile),
    round: profile.body.round,
    base: baseLimits(profile),
    margin: profile.map.margin,
  };
}

export function assistSettings(profile: Profile): AssistSettings {
  return { ...filterSettings(profile), squeeze: Math.min(profile.assist.squeeze, profile.map.margin) };
}

export function roverSettings({ topics, base, body, camera, lidar, sensors }: Profile): RoverSettings {
  return {
    topics,
    commandType: base.commandType,
    baseFrame: body.frame,
    depthUnit: camera.depthUnit,
    T_body_camera: camera.mount && cameraMount(camera.mount.position, camera.mount.rollPitchYaw),
    T_body_lidar: lidar.mount && housingPose(lidar.mount),
    mounts: new Map(sensors.flatMap(({ topic, mount }) => (mount ? [[sensorName(topic), housingPose(mount)]] : []))),
  };
}

function housingPose({ position, rollPitchYaw }: { position: Vec3; rollPitchYaw: Vec3 }): Pose {
  return { R: fromRollPitchYaw(rollPitchYaw), t: position };
}

export function timelineSettings(profile: Profile): TimelineSettings {
  const { acceleration, braking, turnAcceleration } = baseLimits(profile);
  const { timingBound } = profile.camera;
  return {
    drift: driftSettings(profile),
    timingBound,
    acceleration: Math.max(acceleration, braking),
    turnAcceleration,
  };
}
