import { advance, outOfFrame, scaleTwist, type Footprint, type Pose2, type Twist, type Vec2 } from '../geometry/planar';
import { sides } from '../geometry/polygon';
import type { GroundField } from '../mapping/types';
import { decide, withinLimits, type Situation } from '../safety/decide';
import type { Decision, FilterSettings, Stick } from '../safety/types';
import { forecast } from './follow';
import { distance, mix } from './path';

/** The most that help adds to the asked curve, in radians per metre, and to the turn rate, in rad/s. */
export const MOST_BEND = { curvature: 2, turnRate: 0.6 };
/** A curve tighter than this, in radians per metre, is a deliberate turn, and is left alone. */
const DELIBERATE = 2.5;
/** A trial path keeps its curve for this many metres, and then runs straight. */
const CURVE_LENGTH = 0.3;
/** It is judged at points this far apart, over a length that grows with speed. */
const STEP = 0.05;
const HORIZON = { metres: 0.6, seconds: 0.6 };
/** With this much room beyond the margin, the rover is in the open. */
const COMFORT = 0.1;
/** A point at the margin costs 1. The tightest point of a path counts this many times more, and the whole bend costs this. */
const COST = { tightest: 8, bend: 1 };
/** A path is blocked where it is this far inside the margin. */
const NEARLY = 0.035;
/** A bend that ends in a blockage too must get this much further. A rover driven straight at a wall just stops. */
const WORTHWHILE = 0.25;
const BENDS_EACH_WAY = 10;
const PROBE_SPACING = 0.12;

/** The decision on the stick's command once it has been bent, unless it needs no help or help would be of no use. */
export function decideWithHelp(situation: Situation, stick: Stick, settings: FilterSettings): Decision | undefined {
  const { motion, field } = situation;
  const asked = withinLimits(stick, settings.base);
  const bent = steer(asked, motion.measured.linear, forecast(situation, settings.base), field, settings);
  if (bent === asked) return undefined;
  const decision = decide({ ...situation, stick: { ...stick, ...bent } }, settings);
  // A filter that stops the rover still lets it turn, and that turn must be the operator's own.
  return decision.sent.linear === 0 ? undefined : { ...decision, asked };
}

/**
 * The asked command, bent a little toward more certified room. It keeps its direction of travel and is never faster.
 * `from` is where the rover will be when the command takes hold, in the present body frame.
 */
function steer(asked: Twist, speed: number, from: Pose2, field: GroundField, settings: FilterSettings): Twist {
  const curvature = asked.angular / Math.abs(asked.linear);
  if (!(Math.abs(curvature) <= DELIBERATE)) return asked;
  const gapAt = gapOf(settings.footprint, field);
  const steps = Math.ceil((HORIZON.metres + HORIZON.seconds * Math.abs(asked.linear)) / STEP);
  // A door that is too narrow by a hair is still worth centring in: the rover sees more of it on the way.
  const least = Math.min(settings.margin, gapAt(from)) - NEARLY;

  const judge = (bend: number): { bend: number; cost: number; free: number } => {
    let [pose, cost, worst] = [from, COST.bend * (bend / MOST_BEND.curvature) ** 2, 0];
    for (let i = 0; i < steps; i++) {
      const angular = i * STEP < CURVE_LENGTH ? curvature + bend : 0;
      pose = advance(pose, { linear: Math.sign(asked.linear), angular }, STEP);
      const gap = gapAt(pose);
      const shortfall = (Math.max(0, settings.margin + COMFORT - Math.max(gap, least)) / COMFORT) ** 2;
      if (gap < least) return { bend, cost: cost + shortfall * (COST.tightest + steps - i), free: i * STEP };
      cost += shortfall;
      worst = Math.max(worst, shortfall);
    }
    return { bend, cost: cost + COST.tightest * worst, free: Infinity };
  };

  const straight = judge(0);
  if (straight.cost === 0) return asked;
  // The filter may be holding the rover far below the asked speed, and then a tighter curve is still a gentle turn.
  const most = Math.min(MOST_BEND.curvature, MOST_BEND.turnRate / Math.min(Math.abs(speed), Math.abs(asked.linear)));
  let best = straight;
  for (let i = -BENDS_EACH_WAY; i <= BENDS_EACH_WAY; i++) {
    const trial = judge(most * Math.sign(i) * (Math.abs(i) / BENDS_EACH_WAY) ** 1.5);
    if (trial.cost < best.cost && trial.free >= straight.free + WORTHWHILE) best = trial;
  }
  if (best.bend === 0) return asked;
  const added = best.bend * Math.abs(asked.linear);
  const bent = { linear: asked.linear, angular: asked.angular + added };
  return scaleTwist(bent, Math.min(1, MOST_BEND.turnRate / Math.abs(added)));
}

/** The room round the body at a pose. It is sampled: the filter has the last word. */
function gapOf(footprint: Footprint, field: GroundField): (pose: Pose2) => number {
  if (footprint.kind === 'circle') return ({ x, y }) => field.clearance(x, y) - footprint.radius;
  const probes = sides(footprint.vertices).flatMap(([a, b]): Vec2[] => {
    const count = Math.ceil(distance(a, b) / PROBE_SPACING);
    return Array.from({ length: count }, (_, i) => mix(a, b, i / count));
  });
  return (pose) => probes.reduce((gap, probe) => Math.min(gap, field.clearance(...outOfFrame(pose, probe))), Infinity);
}
