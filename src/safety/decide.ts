import { AT_REST, isAtRest, scaleTwist, type Twist } from '../geometry/planar';
import type { GroundField } from '../mapping/types';
import { filterCommand } from './filter';
import type { Motion } from './motion';
import type { BaseLimits, Decision, FilterSettings, GateReason, SpeedCap, Stick } from './types';

/** The most that the override sends. It ignores the map, so a collision must be harmless. */
export const CREEP: Twist = { linear: 0.1, angular: 0.3 };
/** Up to this delay between rover and operator the full speed is allowed. Beyond it, speed falls in proportion. */
const COMFORTABLE_DELAY = 0.15;

export interface Situation {
  readonly stick?: Stick;
  readonly shut?: GateReason;
  readonly motion: Motion;
  /** Seconds that data and commands spend on the link. */
  readonly transitDelay: number;
  /** The station is steering, so the delay does not hamper a turn as it would the operator's. */
  readonly steersItself?: boolean;
  readonly field: GroundField;
  readonly caps?: readonly SpeedCap[];
}

/** Gate, then override, then the speed limits, then the filter. */
export function decide(situation: Situation, settings: FilterSettings): Decision {
  const { stick, shut, motion, field, caps = [] } = situation;
  const asked = withinLimits(stick ?? AT_REST, settings.base);
  const filter = (command: Twist): Decision => ({ ...filterCommand(command, motion, field, settings), asked });

  if (shut) return { ...filter(AT_REST), state: 'stopped', reason: shut };
  if (stick?.override) return { ...filter(AT_REST), state: 'slowed', reason: 'override', sent: limit(asked, CREEP) };

  const [cap] = [delayCap(situation, settings.base), ...caps].sort(
    (a, b) => shareAllowed(asked, a) - shareAllowed(asked, b),
  );
  const decision = filter(limit(asked, cap));
  if (shareAllowed(asked, cap) === 1 || decision.state !== 'clear') return decision;
  return { ...decision, state: isAtRest(decision.sent) ? 'stopped' : 'slowed', reason: cap.reason };
}

function delayCap({ transitDelay, steersItself }: Situation, { maxSpeed, maxTurnRate }: BaseLimits): SpeedCap {
  const share = Math.min(1, COMFORTABLE_DELAY / transitDelay);
  return { reason: 'link-delay', linear: share * maxSpeed, angular: (steersItself ? 1 : share) * maxTurnRate };
}

export function withinLimits(twist: Twist, { maxSpeed, maxTurnRate }: BaseLimits): Twist {
  return limit(twist, { linear: maxSpeed, angular: maxTurnRate });
}

/** Scales both parts alike, so that the curve stays the one asked for. */
function limit(twist: Twist, top: Twist): Twist {
  return scaleTwist(twist, shareAllowed(twist, top));
}

function shareAllowed({ linear, angular }: Twist, top: Twist): number {
  const share = (speed: number, most: number): number => (Math.abs(speed) > most ? most / Math.abs(speed) : 1);
  return Math.min(share(linear, top.linear), share(angular, top.angular));
}
