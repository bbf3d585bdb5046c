import { outOfFrame, wrapAngle, type Vec2 } from '../../geometry/planar';
import { bearing, distance, type Path } from '../path';
import type { Sight } from '../sight';
import { PATH_SPACING } from './search';
import type { Terrain } from './terrain';
import type { Needs } from './types';
import { inView, lineOfSight, SKIN } from './visibility';

/** A cell beside a route that is not certified, or soon will not be. */
export interface Wanted {
  readonly place: Vec2;
  /** Twice the number of the section that it lies beside, and 1 more on the left. */
  readonly bank: number;
  /** The clearance that it leaves the route. */
  readonly room: number;
  /** The first point of the route that comes too near it. Infinity if it would only add room to spare. */
  readonly neededAt: number;
}

/** A stretch of route that lacks clearance, cut into sections. */
export interface Passage {
  readonly wanted: readonly Wanted[];
  /** For each section, the most clearance that any look could give it, or that is worth having. */
  readonly widest: readonly number[];
}

/** One look should open this many sections, each of so many of the route's points. */
const SECTIONS = { count: 5, points: 2 };
/** More room to spare than this, on each side, is of no use. */
export const SPARE = 0.08;
/** Ground with less clearance than this is wanted too, and with more if the rover must turn to see it. */
const LAPSING = 0.03;
/** Of each bank's cells, so many that are nearest to the rover are kept, and so many of the rest. */
const SAMPLE = { nearest: 4, others: 8 };

/** The first point of a route, within so many metres, that will lack a clearance. The rover may always leave where it is. */
export function firstGap(
  terrain: Terrain,
  route: Path,
  spare: number,
  within: number,
  needs: Needs,
): number | undefined {
  let reached = terrain.certified(...route[0]);
  for (let i = 1; i < route.length && i * PATH_SPACING <= within; i++) {
    const here = terrain.certified(...route[i]);
    if (here < Math.min(neededAt(i, needs) + spare, reached)) return i;
    reached = Math.max(reached, here);
  }
  return undefined;
}

/** The clearance that a route's point must have now, to have enough when the rover gets there. */
function neededAt(index: number, { toPass, loss }: Needs): number {
  return toPass + loss.perMetre * index * PATH_SPACING;
}

/** The passage that starts at a route's point `gap`. `yaw` is the rover's heading. */
export function passageAt(terrain: Terrain, route: Path, gap: number, needs: Needs, yaw: number): Passage {
  const { x, y, cell, columns, rows, clearances } = terrain.chart;
  const stretch = route.slice(gap, gap + SECTIONS.count * SECTIONS.points);
  const reach = needs.toTurn + SPARE;
  const span = (axis: number, origin: number, count: number): number[] => [
    Math.max(0, Math.floor((Math.min(...stretch.map((point) => point[axis])) - reach - origin) / cell)),
    Math.min(count - 1, Math.floor((Math.max(...stretch.map((point) => point[axis])) + reach - origin) / cell)),
  ];
  const [[i0, i1], [j0, j1]] = [span(0, x, columns), span(1, y, rows)];
  const turn = Math.abs(wrapAngle(bearing(route[0], route[gap]) - yaw));
  // A rover that looks behind itself may have to turn all the way back too.
  const lapsing = LAPSING + needs.loss.perRadian * turn * (1 + (turn / Math.PI) ** 2);
  const banks = Array.from({ length: 2 * SECTIONS.count }, (): Wanted[] => []);
  for (let j = j0; j <= j1; j++) {
    for (let i = i0; i <= i1; i++) {
      const clearance = clearances[i + j * columns];
      if (clearance > lapsing) continue;
      const place: Vec2 = [x + (i + 0.5) * cell, y + (j + 0.5) * cell];
      const rooms = stretch.map((point) => distance(point, place) + (clearance || -cell / 2));
      const room = Math.min(...rooms);
      if (room >= reach || terrain.hopedRoom(...place) < SKIN) continue;
      const beside = rooms.indexOf(room);
      const heading = bearing(route[gap + beside - 1], stretch[beside]);
      const isLeft = Math.sin(bearing(stretch[beside], place) - heading) > 0;
      const bank = 2 * Math.floor(beside / SECTIONS.points) + Number(isLeft);
      const needed = rooms.findIndex((one) => one < neededAt(gap, needs));
      banks[bank].push({ place, bank, room, neededAt: needed < 0 ? Infinity : gap + needed });
    }
  }
  const widest = Array.from({ length: Math.ceil(stretch.length / SECTIONS.points) }, (_, section) => {
    const points = stretch.slice(section * SECTIONS.points, (section + 1) * SECTIONS.points);
    return Math.min(reach, ...points.map((point) => terrain.hopedRoom(...point) - SKIN));
  });
  return { wanted: banks.flatMap((bank) => sample(bank, route[0])), widest };
}

/** The nearest cells are the ones that stay in the blind ring, so none of those may be left out. */
function sample(bank: readonly Wanted[], rover: Vec2): Wanted[] {
  const sorted = bank.toSorted((a, b) => distance(a.place, rover) - distance(b.place, rover));
  const stride = Math.ceil((sorted.length - SAMPLE.nearest) / SAMPLE.others);
  return sorted.filter((_, i) => i < SAMPLE.nearest || (i - SAMPLE.nearest) % stride === 0);
}

/** Whether a rover that just drives the route will have seen a piece of ground by the time that it needs it. */
export function seenInPassing(terrain: Terrain, route: Path, sights: readonly Sight[], wanted: Wanted): boolean {
  return route.slice(0, Math.min(route.length, wanted.neededAt) - 1).some((point, i) => {
    const pose = { x: point[0], y: point[1], yaw: bearing(point, route[Math.min(route.length - 1, i + 2)]) };
    return sights.some(
      (sight) =>
        inView(sight, pose, Math.cos(pose.yaw), Math.sin(pose.yaw), wanted.place) > 0.3 &&
        lineOfSight(terrain, outOfFrame(pose, sight.origin), wanted.place) > 0.3,
    );
  });
}
