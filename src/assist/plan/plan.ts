import { outerRadius, type Pose2, type Vec2 } from '../../geometry/planar';
import type { MotionBound } from '../../mapping/types';
import type { AssistSettings } from '../manoeuvre';
import { after, bearing, distance, lengthOf, placeOf, progressAlong, resample, type Path } from '../path';
import { extentOf } from '../sight';
import type { Look } from '../types';
import { crossesWall, findRoute, GOAL_TOLERANCE } from './route';
import { PATH_SPACING } from './search';
import { Terrain } from './terrain';
import type { ChartReader, LookRequest, Needs, Plan, PlanRequest, RouteRequest } from './types';
import { findLook, LOOK_RANGE } from './viewpoint';
import { lineOfSight } from './visibility';
import { firstGap, passageAt, seenInPassing } from './wanted';

/** A goal further off than this, in metres, is refused. It bounds the work of one plan. */
export const MAX_GOAL_DISTANCE = 25;
/** A rover that is held within this many metres of its goal has arrived. */
export const NEAR_GOAL = 0.25;
/** So many metres of a route are planned again as the rover drives. */
const NEAR_PART = 3.5;
/** A search covers the rover, its target and this much round them: first a little, and more if there is no way. */
const SURROUNDS = [4, 12];
/** The rover decides whether to look when certified space ends within this many metres of route. */
const FORESIGHT = 1;
/** Clearance beyond the rover's need that a route must have once the rover is held, and that is narrow. */
const SPARE = { held: 0.04, narrow: 0.06 };
/** A moving rover counts on this share of the squeeze before it stops to look. The rest is for its steering error. */
const SQUEEZE_SHARE = 0.5;
/** A way that is this many times as long as the one wanted is another way. */
const DETOUR = 1.5;
/** Drift may have moved a goal behind a wall, so the tolerance grows with the way driven: at this many times the loss nearby, up to so many metres. */
const DRIFTED = { losses: 2, most: 1.5 };
/** The ground that decides whether the rover fits lies about this many metres from it. */
const LEVER = 0.65;

export function needsOf({ footprint, margin, squeeze }: AssistSettings, { translation, rotation }: MotionBound): Needs {
  const { left, right } = extentOf(footprint);
  const loss = {
    perMetre: translation.perMetre + LEVER * rotation.perMetre,
    perRadian: translation.perRadian + LEVER * rotation.perRadian,
  };
  return { toPass: Math.max(left, -right) + margin, toTurn: outerRadius(footprint) + margin, margin, squeeze, loss };
}

/** Answers a question from the maps as they are, with the body at `pose`. The same maps give the same answer. */
export function plan(request: PlanRequest, pose: Pose2, read: ChartReader, needs: Needs): Plan {
  const planner = new Planner(pose, read, needs);
  return { id: request.id, ...(request.kind === 'route' ? planner.route(request) : planner.look(request)) };
}

type Answer = Omit<Plan, 'id'>;

class Planner {
  private readonly here: Vec2;

  constructor(
    private readonly pose: Pose2,
    private readonly read: ChartReader,
    private readonly needs: Needs,
  ) {
    this.here = placeOf(pose);
  }

  route(request: RouteRequest): Answer {
    // Once a way has been given up, the far side of a wall is more likely the wrong side.
    const drifted = request.barriers.length > 0 ? 0 : DRIFTED.losses * this.needs.loss.perMetre * request.driven;
    const tolerance = Math.min(DRIFTED.most, GOAL_TOLERANCE + drifted);
    const found = this.alongGuide(request, tolerance) ?? this.afresh(request, tolerance);
    if (!('terrain' in found)) return found;
    const { terrain, route } = found;
    const { held, sights, goal } = request;
    if (drifted < this.needs.toPass && this.isInside(terrain, goal)) return { noWay: 'goal-blocked' };
    const gap = firstGap(
      terrain,
      route,
      held ? SPARE.held : -SQUEEZE_SHARE * this.needs.squeeze,
      FORESIGHT,
      this.needs,
    );
    const narrow =
      firstGap(terrain, route, SPARE.narrow, FORESIGHT, this.needs) !== undefined ||
      terrain.certified(...this.here) < this.needs.toPass + SPARE.narrow;
    // A goal beside a wall is not worth a look: the rover ends as near to it as it can.
    const isAtEnd = gap !== undefined && lengthOf(route.slice(gap)) < NEAR_GOAL;
    const throughWall = crossesWall(terrain, route);
    if (!held && (gap === undefined || isAtEnd)) return { route, throughWall, narrow };
    const at = gap ?? 1;
    const { wanted } = passageAt(terrain, route, at, this.needs, this.pose.yaw);
    const isMissed = wanted.some((one) => one.neededAt < at + 3 && !seenInPassing(terrain, route, sights, one));
    return {
      route,
      throughWall,
      narrow,
      gap: route[at],
      look: held || isMissed ? this.lookAlong(terrain, route, at, request) : undefined,
    };
  }

  /** A look at whatever uncertified ground is in the operator's way, unless a surface shuts that way in any case. */
  look(request: LookRequest): Answer {
    const { here, needs } = this;
    const terrain = this.survey([here], LOOK_RANGE + needs.toTurn, []);
    const straight = resample([here, request.toward], PATH_SPACING);
    const eased = findRoute(terrain, here, request.toward, needs);
    const ways = [
      eased && lengthOf(eased) < DETOUR * lengthOf(straight) ? [eased] : [],
      straight.slice(1, 6).every((point) => terrain.hopedRoom(...point) > needs.toPass + SPARE.held) ? [straight] : [],
    ];
    for (const way of ways.flat()) {
      const gap = firstGap(terrain, way, SPARE.held, FORESIGHT, needs);
      const look = gap === undefined ? undefined : this.lookAlong(terrain, way, gap, request);
      if (look) return { look };
    }
    return {};
  }

  private alongGuide(
    { guide, goal, barriers }: RouteRequest,
    tolerance: number,
  ): { terrain: Terrain; route: Path } | undefined {
    if (!guide) return undefined;
    const ahead = after(guide, progressAlong(guide, this.here, NEAR_PART));
    const rest = after(ahead, NEAR_PART);
    // A route may end short of its goal, and the next must not end short of that.
    const target = rest.length > 1 ? rest[0] : goal;
    const near = [...ahead.slice(0, ahead.length - rest.length + 1), target];
    const terrain = this.survey([this.here, ...near], LOOK_RANGE + this.needs.toTurn, barriers);
    const route = findRoute(terrain, this.here, target, this.needs, tolerance);
    if (!route || lengthOf(route) > DETOUR * lengthOf([this.here, ...near]) + GOAL_TOLERANCE) return undefined;
    return { terrain, route: [...route, ...rest.slice(1)] };
  }

  private afresh(
    { goal, guide, barriers }: RouteRequest,
    tolerance: number,
  ): { terrain: Terrain; route: Path } | Answer {
    if (distance(this.here, goal) > MAX_GOAL_DISTANCE) return { noWay: guide ? 'shut' : 'too-far' };
    for (const surround of SURROUNDS) {
      const terrain = this.survey([this.here, goal], surround, barriers);
      if (!this.hasRoomNear(terrain, goal, tolerance)) return { noWay: 'goal-blocked' };
      const route = findRoute(terrain, this.here, goal, this.needs, tolerance);
      if (route && (surround === SURROUNDS.at(-1) || !crossesWall(terrain, route))) return { terrain, route };
    }
    return { noWay: 'shut' };
  }

  /** Whether a place lies just behind a surface, as one inside a wall or a cupboard does. */
  private isInside(terrain: Terrain, place: Vec2): boolean {
    const isTight = terrain.neverSeen(...place) && terrain.hopedRoom(...place) < this.needs.toPass;
    return isTight && lineOfSight(terrain, this.here, place) === 0;
  }

  private hasRoomNear(terrain: Terrain, [x, y]: Vec2, tolerance: number): boolean {
    const steps = Math.floor(tolerance / terrain.nodes.cell);
    const offsets = Array.from({ length: 2 * steps + 1 }, (_, i) => (i - steps) * terrain.nodes.cell);
    const fits = (dx: number, dy: number): boolean =>
      Math.hypot(dx, dy) <= tolerance && terrain.hopedRoom(x + dx, y + dy) >= this.needs.toPass;
    return offsets.some((dx) => offsets.some((dy) => fits(dx, dy)));
  }

  private lookAlong(terrain: Terrain, route: Path, gap: number, request: PlanRequest): Look | undefined {
    const { sights, tried } = request;
    const isShut = request.kind === 'route' && request.held;
    const passage = passageAt(terrain, route, gap, this.needs, this.pose.yaw);
    if (passage.wanted.length === 0) return undefined;
    const [x, y] = route[Math.min(route.length - 1, gap + 3)];
    const onward = { x, y, yaw: bearing(route[gap - 1], route[Math.min(route.length - 1, gap + 7)]) };
    return findLook(terrain, { ...passage, pose: this.pose, onward, sights, tried, isShut }, this.needs);
  }

  private survey(places: Path, surround: number, barriers: readonly Vec2[]): Terrain {
    const [xs, ys] = [places.map(([x]) => x), places.map(([, y]) => y)];
    const chart = this.read({
      min: [Math.min(...xs) - surround, Math.min(...ys) - surround, 0],
      max: [Math.max(...xs) + surround, Math.max(...ys) + surround, 0],
    });
    return new Terrain(chart, this.needs, barriers);
  }
}
