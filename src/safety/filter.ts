import { AT_REST, isAtRest, outerRadius, scaleTwist, type Twist, type Vec2 } from '../geometry/planar';
import type { GroundField } from '../mapping/types';
import { Envelope } from './envelope';
import { Margin } from './margin';
import { ordersInFlight, type Motion } from './motion';
import { newGround } from './outline';
import { typicalPaths, untilTakeover } from './rollout';
import { firstBlocked } from './sweep';
import type { Decision, FilterSettings } from './types';

/** A command slowed below this is a stop: the rover would otherwise creep toward a wall for ever. */
const SLOWEST: Twist = { linear: 0.02, angular: 0.05 };
/** The search for the fastest safe fraction ends within this share of the command. */
const SEARCH_PRECISION = 0.016;
/** The share of the asked turn rate that is kept when the rover may not advance. */
const REDUCED_TURN = 0.5;
/** An obstacle no deeper than this inside the footprint may be the map's rounding of one beside it. */
const INSIDE = 0.03;

/** Where a command goes wrong, if it does. */
type Check = (command: Twist) => Vec2 | undefined;

/** The fastest fraction of `asked` that would be safe even if no later command ever arrived. */
export function filterCommand(asked: Twist, motion: Motion, field: GroundField, settings: FilterSettings): Decision {
  const { footprint, base } = settings;
  const margin = new Margin(field, footprint, settings.margin);
  const clearance = margin.gap;
  if (isAtRest(asked)) return { state: 'clear', asked, sent: asked, clearance };

  const inFlight = ordersInFlight(motion, base);
  const before = untilTakeover(inFlight, motion, base);
  const mayNotTurn = asked.angular !== 0 && !mayTurn(motion, field, settings);
  const anyway = mayNotTurn ? margin.tightest : margin.firstBreach(before.arcs);
  const tooClose: Check = (command) =>
    typicalPaths(before, command, base).reduce((breach, path) => breach ?? margin.firstBreach(path), anyway);
  const envelope = new Envelope(inFlight, motion, base);
  const room = field.clearance(0, 0) - outerRadius(footprint);
  const unsafe: Check = (command) => {
    if (envelope.longest(command) < room) return undefined;
    const regions = envelope.branches(command).flatMap((reach) => newGround(footprint, reach));
    return firstBlocked(regions, field, footprint);
  };
  const blockage: Check = (command) => tooClose(command) ?? unsafe(command);

  const blocked = blockage(asked);
  if (!blocked) return { state: 'clear', asked, sent: asked, clearance };

  const { kind, x, y } = field.nearestBlocker(...blocked);
  const held = (state: Decision['state'], sent: Twist): Decision => ({
    state,
    reason: kind,
    asked,
    sent,
    clearance,
    blockedAt: [x, y],
  });
  // The margin is quick to check and mostly what binds, so the proof is mostly needed only once.
  let fraction = fastestFraction(asked, 1, tooClose);
  if (fraction > 0 && unsafe(scaleTwist(asked, fraction))) fraction = fastestFraction(asked, fraction, blockage);
  if (fraction > 0) return held('slowed', scaleTwist(asked, fraction));

  const turn = { linear: 0, angular: asked.angular * REDUCED_TURN };
  return held('stopped', isAtRest(turn) || blockage(turn) ? AT_REST : turn);
}

/** A rover that does not fill its circle swings its corners through the rest of it. */
function mayTurn({ footprintClear }: Motion, field: GroundField, { footprint, round }: FilterSettings): boolean {
  if (round || footprint.kind === 'polygon') return true;
  if (footprintClear !== undefined) return footprintClear;
  if (field.clearance(0, 0) >= footprint.radius - INSIDE) return true;
  return field.nearestBlocker(0, 0).kind !== 'obstacle';
}

/** Below `failed`. Safety need not be monotonic in speed: whatever this returns has itself passed the check. */
function fastestFraction(asked: Twist, failed: number, check: Check): number {
  let passed = asked.linear === 0 ? SLOWEST.angular / Math.abs(asked.angular) : SLOWEST.linear / Math.abs(asked.linear);
  if (passed >= failed || check(scaleTwist(asked, passed))) return 0;
  while (failed - passed > SEARCH_PRECISION) {
    const middle = (passed + failed) / 2;
    if (check(scaleTwist(asked, middle))) failed = middle;
    else passed = middle;
  }
  return passed;
}
