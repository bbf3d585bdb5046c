import { laneAhead } from '../../assist/sight';
import { confidenceOf } from '../../geometry/chi-squared';
import { composePlanar, outerRadius, toPlanar } from '../../geometry/planar';
import { blindRadius } from '../../mapping/ground/blind-radius';
import type { GroundField } from '../../mapping/types';
import type { Problem } from '../../ros/types';
import { baseFault } from '../../safety/base-watch';
import { isNeutral, hindrances, type Conditions } from '../../safety/gate';
import type { Motion } from '../../safety/motion';
import { lastCommandPath, posesAlong } from '../../safety/rollout';
import type { TrackerState } from '../../safety/tracker';
import type { GateReason } from '../../safety/types';
import type { MissionSettings } from '../profile/mission-settings';
import type { MissionStatus } from '../protocol/notices';
import type { SensorRoster } from './sensor-roster';
import type { MissionState } from './state';

/** Room in the start circle, beyond the blind ring, for the drift of driving out of it. */
const START_ALLOWANCE = 0.1;
/** When this share of the image reads 0, a lack of free space is probably the horizon's doing. */
const MANY_ZEROS = 0.15;
/** The bearings, in radians off the way that the rover was going, on which to look for a way round. */
const DETOURS = [-1.2, -0.9, -0.6, -0.3, 0.3, 0.6, 0.9, 1.2];

const BLOCKERS: Partial<Record<GateReason, string>> = {
  'emergency-stop': 'The emergency stop is latched',
  'link-lost': 'The link to the rover is down',
  'tracking-lost': 'Odometry has lost tracking',
  'stale-odometry': 'No fresh odometry',
  'stale-depth': 'No fresh depth in the map',
  'set-up': 'The floor is not where the camera mount puts it',
};

const UNTRUSTED_LIDAR = 'There is no depth camera, and the lidar is not allowed to free ground (lidar.certifies)';

export function armingBlockers(
  now: Conditions,
  hasOnlyUntrustedLidar = false,
  setUp: readonly Problem[] = [],
): string[] {
  const blockers = hindrances(now).flatMap((reason) => {
    if (reason === 'set-up' && setUp.length > 0) return setUp.map(({ message }) => message.replace(/\.$/, ''));
    return reason === 'stale-depth' && hasOnlyUntrustedLidar ? UNTRUSTED_LIDAR : (BLOCKERS[reason] ?? []);
  });
  const pushed = now.stick?.deadman && !isNeutral(now.stick) && now.inputAge < 1;
  return pushed ? [...blockers, 'The stick is not at rest'] : blockers;
}

export function describe(
  state: MissionState,
  roster: SensorRoster,
  tracker: Readonly<TrackerState> | undefined,
  now: Conditions,
  motion: Motion,
  field: GroundField,
  settings: MissionSettings,
): Omit<MissionStatus, 'assist'> {
  const { decision, armed, emergencyStop, attested, map, link, contradictions } = state;
  const { camera, sensors, lidar } = roster.status(state.time);
  const pose = tracker && toPlanar(tracker.T_map_body);
  const blind = camera && blindRadius(camera.intrinsics, camera.T_body_camera, settings.ground, roster.blindAhead);
  const known = (age: number): number | undefined => (Number.isFinite(age) ? age : undefined);
  const path = posesAlong(lastCommandPath(decision.sent, motion, settings.filter.base));
  return {
    decision,
    armed,
    emergencyStop,
    attested,
    map,
    camera,
    sensors,
    lidar,
    link,
    contradictions,
    pose,
    T_map_body: tracker?.T_map_body,
    deadman: now.stick?.deadman === true && decision.reason !== 'stale-input',
    armingBlockers: armed ? [] : armingBlockers(now, lidar?.certifies === false && !camera, roster.setUpProblems),
    setUpProblems: roster.setUpProblems,
    startCircle: blind === undefined ? undefined : startCircle(blind, settings),
    startLane: laneAhead(roster.sights(settings.ground), settings.filter.footprint, settings.filter.margin),
    advice: advise(state, field, lidar?.certifies ? 0 : (blind ?? Infinity), settings),
    measured: motion.measured,
    baseFault: baseFault(state.baseWatch),
    parked: tracker?.T_odom_parked !== undefined,
    predicted: pose ? path.map((ahead) => composePlanar(pose, ahead)) : [],
    ages: { odometry: known(now.odometryAge), depth: known(now.depthAge), input: known(now.inputAge) },
    drift: describeDrift(settings, tracker?.covarianceUnknown ?? false),
  };
}

/** Rounded up to 5 cm. Absent if the camera never sees the whole height of the rover. */
export function startCircle(blind: number, { filter }: MissionSettings): number | undefined {
  const radius = Math.max(blind, outerRadius(filter.footprint) + filter.margin) + START_ALLOWANCE;
  return Number.isFinite(radius) ? Math.ceil(radius * 20) / 20 : undefined;
}

/** Turning shows the camera only what lies beyond its blind ring. */
function advise(
  { decision, zeroFraction, footprintClear }: MissionState,
  field: GroundField,
  blind: number,
  { filter, ground }: MissionSettings,
): MissionStatus['advice'] {
  const { blockedAt, reason } = decision;
  if (!blockedAt) return undefined;
  if (reason === 'drop-off' || reason === 'no-reading') return undefined;
  if (reason === 'obstacle') return field.isSeenNow?.(...blockedAt) === false ? 'remembered' : 'steer-away';
  if (!footprintClear && decision.asked.angular !== 0 && filter.footprint.kind === 'circle') return 'attest';
  const zerosBlock = zeroFraction > MANY_ZEROS && !ground.floor?.holesStand;
  if (reason === 'never-seen' && blockedAt[0] > 0 && zerosBlock) return 'zero-depth';
  if (Math.hypot(...blockedAt) > blind) return 'turn-to-look';
  const room = outerRadius(filter.footprint) + filter.margin;
  const gear = decision.asked.linear < 0 ? -1 : 1;
  const hasRoom = (bearing: number): boolean =>
    field.clearance(gear * room * Math.cos(bearing), room * Math.sin(bearing)) >= room;
  return DETOURS.some(hasRoom) ? 'steer-away' : 'attest';
}

function describeDrift({ tracker: { drift, source, fallbackBound } }: MissionSettings, unknown: boolean): string {
  const { translation, rotation } = (unknown && fallbackBound) || drift.motionBound;
  const percent = (share: number): string => `${Number((share * 100).toPrecision(3))}%`;
  const bound = `Motion bound ${percent(translation.perMetre)} of distance, ${percent(rotation.perRadian)} of turn`;
  if (source.covariance === 'none') return bound;
  if (unknown) return `${bound}; the covariance is unknown`;
  const covariance =
    source.covariance === 'fixed' ? `Σ = ${source.sigma2.toExponential()}` : `${source.covariance} covariance`;
  return `${bound}; ${covariance}, ${drift.accumulate} at ${percent(confidenceOf(drift.kappa))}`;
}
