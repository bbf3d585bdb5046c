import { AT_REST, wrapAngle, type Pose2, type Twist, type Vec2 } from '../geometry/planar';
import { face, follow, type Course } from './follow';
import { continueLooking, startLooking, type Looking } from './looking';
import type { Moment } from './moment';
import { after, distance, lengthOf, placeOf, type Path } from './path';
import { MAX_GOAL_DISTANCE, NEAR_GOAL } from './plan/plan';
import type { NoWay, Plan, RouteRequest } from './plan/types';
import type { Goal, GoalStatus, Look } from './types';

/** Seconds between plans: while the rover drives, and while it waits for the stick. */
const REPLAN = { driving: 0.4, waiting: 2 };
/** Held for this many seconds, the rover looks whatever the plan expected. */
const PATIENCE = 0.5;
/** After so many tries within so many metres of one place, the rover takes that place to be shut. Only the first few come before it is held. */
const TRIES = { most: 6, unheld: 2, metres: 0.5 };
/** Looks use up the certified room round them. So it first goes back this many metres and comes again, at most so often. */
const RUN_UP = { metres: 1.8, most: 2, afterTries: 4 };
/** It gives up when it has gone round so many such places. */
const MOST_BARRIERS = 2;
/** So many plans in a row must find no way, since one frame's false surface may be gone in the next. */
const REFUSALS = 3;
/** A search may lead the rover this many times the first route's length, and so many metres more. */
const WANDERING = { factor: 3, metres: 10 };
/** A route through a forgotten wall counts as this many metres longer, since the wall may be there after all. */
const WAY_ROUND = 15;

/** Goals closer than this, in metres and radians together, are one. */
const SAME_GOAL = 0.03;

const WHY: Record<NoWay | 'unseen' | 'wandering', string> = {
  'too-far': `The goal is more than ${MAX_GOAL_DISTANCE} m away. Choose a nearer one.`,
  'goal-blocked': 'There is no room for the rover at the goal.',
  shut: 'Every way there is blocked, or too narrow for the rover.',
  unseen: 'The way leads over ground that could not be certified from anywhere that the rover can reach.',
  wandering: 'The ways that looked open were shut.',
};

/** A drive to a goal. Plain data. */
export interface Journey {
  readonly goal: Goal;
  readonly kind: GoalStatus['kind'];
  /** The way to keep to while there is no course. */
  guide?: Path;
  course?: Course;
  /** The look that the latest plan calls for, and the one under way. */
  nextLook?: Look;
  looking?: Looking;
  /** The course has been driven, and only the goal's heading is left. */
  reached: boolean;
  ending?: { readonly state: 'arrived' | 'no-way'; readonly why?: string };
  /** Where the rover has been trying to get on, how often, and from which viewpoints. */
  obstruction?: { readonly place: Vec2; tries: number; readonly tried: Pose2[] };
  /** Where the rover is going back to for a run-up, and the route to take up again from there. */
  runUp?: { readonly place: Vec2; readonly route: Path };
  runUps: number;
  readonly barriers: Vec2[];
  refusals: number;
  /** Metres driven since the goal was set, or since the trail began, and the most before the journey is given up. */
  driven: number;
  mostDriven?: number;
  askedAt: number;
  drivenAt: number;
  askedHeld: boolean;
}

export function startJourney(goal: Goal, trail?: Path): Journey {
  const times = { askedAt: -Infinity, drivenAt: -Infinity };
  const kind = trail ? 'back' : 'there';
  return {
    goal,
    kind,
    guide: trail,
    reached: false,
    barriers: [],
    runUps: 0,
    driven: lengthOf(trail ?? []),
    refusals: 0,
    askedHeld: false,
    ...times,
  };
}

export function isSameGoal(a: Goal, b: Goal): boolean {
  const turned = a.yaw === undefined || b.yaw === undefined ? Number(a.yaw !== b.yaw) : wrapAngle(a.yaw - b.yaw);
  return distance(placeOf(a), placeOf(b)) + Math.abs(turned) < SAME_GOAL;
}

/** The next command, while the operator holds the throttle. */
export function continueJourney(journey: Journey, now: Moment): Twist {
  const { goal, course, nextLook } = journey;
  const { time, pose, top, base } = now;
  if (journey.ending) return AT_REST;
  journey.drivenAt = time;
  if (nextLook) {
    journey.looking = startLooking(nextLook, time);
    journey.nextLook = undefined;
    journey.obstruction?.tried.push(nextLook.viewpoint);
    if (journey.obstruction) journey.obstruction.tries++;
  }
  if (journey.looking) {
    if (journey.looking.stage === 'done') return AT_REST;
    const command = continueLooking(journey.looking, now);
    if (!command) journey.askedAt = -Infinity;
    return command ?? AT_REST;
  }
  if (!course || journey.refusals > 0) return AT_REST;
  journey.reached ||= now.heldFor > 0 && lengthOf(course.path) < NEAR_GOAL;
  const onward = journey.reached ? undefined : follow(course, pose, top, base);
  if (onward) return onward;
  if (journey.runUp) return endRunUp(journey, journey.runUp);
  journey.reached = true;
  const turn = goal.yaw === undefined || now.heldFor > 2 * PATIENCE ? undefined : face(goal.yaw, pose, top, base);
  if (!turn) journey.ending = { state: 'arrived' };
  return turn ?? AT_REST;
}

export function journeyRequest(
  journey: Journey,
  time: number,
  heldFor: number,
): Omit<RouteRequest, 'id' | 'sights'> | undefined {
  const { goal, course, guide, looking, barriers, obstruction, refusals, runUp } = journey;
  if (journey.ending || journey.reached || (looking && looking.stage !== 'done')) return undefined;
  const isBusy = time - journey.drivenAt < REPLAN.driving || refusals > 0;
  if (time - journey.askedAt < (isBusy ? REPLAN.driving : REPLAN.waiting)) return undefined;
  journey.askedAt = time;
  const held = (journey.askedHeld = course !== undefined && heldFor > PATIENCE);
  const tried = [...(obstruction?.tried ?? [])];
  return {
    kind: 'route',
    goal: runUp?.place ?? placeOf(goal),
    driven: runUp ? 0 : journey.driven,
    guide: course?.path ?? guide,
    barriers: [...barriers],
    tried,
    held,
  };
}

/** `lately` holds the places that the rover has passed, the latest last. */
export function adoptRoute(
  journey: Journey,
  { route, throughWall, narrow, noWay, gap, look }: Plan,
  lately: Path,
): void {
  if (journey.askedAt === -Infinity) return;
  if (journey.ending || journey.reached || (journey.looking && journey.looking.stage !== 'done')) return;
  if (!route) {
    journey.nextLook = undefined;
    if (++journey.refusals < REFUSALS && noWay !== 'too-far') return;
    if (journey.runUp) return void endRunUp(journey, journey.runUp);
    return giveUp(journey, journey.barriers.length > 0 ? 'unseen' : (noWay ?? 'shut'));
  }
  const pivoting = journey.looking ? true : (journey.course?.pivoting ?? true);
  Object.assign(journey, {
    course: { path: route, reverse: false, narrow, pivoting },
    looking: undefined,
    refusals: 0,
  });
  journey.mostDriven ??=
    journey.driven + WANDERING.factor * (lengthOf(route) + (throughWall ? WAY_ROUND : 0)) + WANDERING.metres;
  journey.nextLook = look;
  if (journey.driven > journey.mostDriven) return giveUp(journey, journey.barriers.length > 0 ? 'unseen' : 'wandering');
  if (!gap || !(look || journey.askedHeld)) return;

  if (!journey.obstruction || distance(journey.obstruction.place, gap) > TRIES.metres) {
    journey.obstruction = { place: gap, tries: 0, tried: [] };
  }
  if (!look) journey.obstruction.tries++;
  const [beyond] = after(route, distance(route[0], gap) + TRIES.metres);
  if (journey.askedHeld && journey.obstruction.tries >= RUN_UP.afterTries) {
    if (journey.runUp) return void endRunUp(journey, journey.runUp);
    const place = runUpStart(lately, gap, beyond);
    if (place && journey.runUps < RUN_UP.most) {
      journey.runUps++;
      journey.runUp = { place, route };
      return planAgain(journey, [route[0], place]);
    }
  }
  if (journey.obstruction.tries < (journey.askedHeld ? TRIES.most : TRIES.unheld)) return;
  journey.nextLook = undefined;
  // Ground that could not be seen may yet be passed, so only the filter's word shuts a way.
  if (!journey.askedHeld) return;
  if (journey.barriers.length >= MOST_BARRIERS) return giveUp(journey, 'unseen');
  journey.barriers.push(beyond);
  journey.obstruction = undefined;
}

/** Absent if the rover came from the far side, as it has when it is on its way out again. */
function runUpStart(lately: Path, gap: Vec2, beyond: Vec2): Vec2 | undefined {
  const place = lately.findLast((passed) => distance(passed, gap) > RUN_UP.metres);
  return place && distance(place, gap) < distance(place, beyond) ? place : undefined;
}

function endRunUp(journey: Journey, { place, route }: NonNullable<Journey['runUp']>): Twist {
  journey.runUp = undefined;
  planAgain(journey, [place, ...route]);
  return AT_REST;
}

/** The rover waits for a plan along a new guide. One that is under way was for the old. */
function planAgain(journey: Journey, guide: Path): void {
  journey.course = journey.nextLook = journey.obstruction = undefined;
  Object.assign(journey, { guide, reached: false, refusals: 0, askedAt: -Infinity });
}

function giveUp(journey: Journey, why: keyof typeof WHY): void {
  journey.ending = { state: 'no-way', why: WHY[why] };
  journey.course = journey.looking = journey.nextLook = undefined;
}

export function describeJourney({ goal, kind, course, looking, ending, runUp }: Journey, driven: boolean): GoalStatus {
  const route = ending ? [] : [...(course?.path ?? []), ...(runUp?.route ?? [])];
  const going = looking || runUp ? 'looking' : 'driving';
  return {
    ...goal,
    kind,
    route,
    metres: lengthOf(route),
    state: !course ? 'planning' : driven ? going : 'ready',
    ...ending,
  };
}
