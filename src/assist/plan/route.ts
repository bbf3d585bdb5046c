import type { Vec2 } from '../../geometry/planar';
import { distance, type Path } from '../path';
import { PATH_SPACING, Search, type Cost } from './search';
import type { Terrain } from './terrain';
import type { Needs } from './types';

/** A route ends this near to a target that the rover cannot stand on. */
export const GOAL_TOLERANCE = 0.5;
/** What it costs to end a metre short. A target with a wider tolerance is less sure, and worth less of a detour. */
const SHORTFALL_COST = 40;
/** With this much room beyond its need, the rover has no wish for more. */
const COMFORT = 0.3;
/** What is added to the cost of a metre: with no room to spare, off certified ground, and on ground never seen. */
const COST = { tight: 3, uncertified: 3, neverSeen: 6 };
/**
 * A metre through a wall that only the uncertified map still holds. After enough drift, no door on that map lines up with
 * the rooms in view. Crossing one wall costs about as much as 15 m of known ground, or 6 m of ground never seen.
 */
const FORGOTTEN_WALL_COST = 150;
/** The cost of uncertified ground sets in this far above the clearance that is needed, and is whole this far below it. */
const RAMP = { above: 0.12, below: 0.02 };
/** A rover that is already too near a surface has this far to get clear of it. */
const ESCAPE = 0.4;

/** The cheapest way through all that may be free. It keeps to the middle, and prefers ground that is known. */
export function findRoute(
  terrain: Terrain,
  start: Vec2,
  target: Vec2,
  needs: Needs,
  tolerance = GOAL_TOLERANCE,
): Vec2[] | undefined {
  const cost = routeCost(terrain, start, needs);
  const search = new Search(terrain.nodes, start, cost);
  let best: { node: number; total: number; short: number } | undefined;
  for (const { node, place, total, rank } of search.reach(target)) {
    if (best && rank >= best.total) break;
    const short = distance(place, target);
    const ended = total + SHORTFALL_COST * (GOAL_TOLERANCE / tolerance) ** 2 * short;
    if (short <= tolerance && ended < (best?.total ?? Infinity)) best = { node, total: ended, short };
    if (best && best.short < 0.75 * terrain.nodes.cell) break;
  }
  if (!best) return undefined;
  return search.pathTo(best.node, best.short < terrain.nodes.cell && cost(...target) < Infinity ? target : undefined);
}

export function crossesWall(terrain: Terrain, route: Path): boolean {
  return route.some((point) => terrain.room(...point) < PATH_SPACING / 2);
}

function routeCost(terrain: Terrain, start: Vec2, { toPass, toTurn }: Needs): Cost {
  const toEscape = Math.min(toPass, terrain.hopedRoom(...start) - 0.01);
  const tightness = (room: number): number => Math.max(0, (toTurn + COMFORT - room) / COMFORT) ** 2;
  return (x, y) => {
    const hoped = terrain.hopedRoom(x, y);
    if (hoped < toPass && (hoped < toEscape || distance(start, [x, y]) > ESCAPE)) {
      return terrain.roomIfMisplaced(x, y) < toPass ? Infinity : FORGOTTEN_WALL_COST;
    }
    const uncertified =
      Math.min(1, Math.max(0, (toPass + RAMP.above - terrain.certified(x, y)) / (RAMP.above + RAMP.below))) ** 2;
    return (
      1 +
      (COST.tight * (tightness(hoped) + tightness(terrain.room(x, y)))) / 2 +
      COST.uncertified * uncertified +
      (terrain.neverSeen(x, y) ? COST.neverSeen : 0)
    );
  };
}
