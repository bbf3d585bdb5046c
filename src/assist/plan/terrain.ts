import type { Vec2 } from '../../geometry/planar';
import { SLICE_CODE, type SliceGrid } from '../../geometry/slice';
import type { GroundChart } from '../../mapping/ground/snapshot';
import { NearestPoints } from './nearest-points';
import type { Needs } from './types';

/** Routes are searched on nodes this far apart, or further where that would make too many. */
const NODE_SPACING = 0.05;
const MAX_NODES = 120_000;
/** A sighting with no more than this radius is taken to be where it is drawn. */
const FRESH = 0.06;
/** The uncertified map's obstacles count only where no sighting lies within about this distance. */
const SUPERSEDED = 0.2;
/** However old a wall is, it is not so doubted that a route could pass through it unnoticed. */
const LEAST_ROOM = 0.12;

/** What the planner knows of a rectangle of ground. It is a guide to what may be free, and proves nothing. */
export class Terrain {
  /** A node is at the centre of each of these cells. */
  readonly nodes: SliceGrid;
  private readonly drawn: NearestPoints;
  private readonly doubted: NearestPoints;
  private readonly remembered: NearestPoints;

  constructor(
    readonly chart: GroundChart,
    needs: Needs,
    barriers: readonly Vec2[] = [],
  ) {
    const { x, y, cell, columns, rows } = chart;
    const spacing = Math.max(NODE_SPACING, cell * Math.sqrt((columns * rows) / MAX_NODES));
    const count = (cells: number): number => Math.floor((cells * cell) / spacing);
    this.nodes = { x, y, cell: spacing, columns: count(columns), rows: count(rows) };
    const { sighted, forgotten } = this.surfaces(needs.toPass - LEAST_ROOM);
    const remembered = [...barriers.flatMap((barrier) => [...barrier, 0]), ...sighted];
    const points = [...remembered, ...forgotten];
    this.drawn = new NearestPoints(this.nodes, points, false);
    this.doubted = new NearestPoints(this.nodes, points, true);
    this.remembered = forgotten.length > 0 ? new NearestPoints(this.nodes, remembered, true) : this.doubted;
  }

  /** The distance to the nearest surface, as the map draws it. */
  room(x: number, y: number): number {
    return this.drawn.distance(x, y);
  }

  /** The same, if each surface has been misplaced in the rover's favour. Drift draws an old jamb across an open door. */
  hopedRoom(x: number, y: number): number {
    return this.doubted.distance(x, y);
  }

  /** The same again, without the surfaces that were seen so long ago that they could be anywhere nearby. */
  roomIfMisplaced(x: number, y: number): number {
    return this.remembered.distance(x, y);
  }

  /** The certified clearance, roughly. */
  certified(x: number, y: number): number {
    const { clearances, cell, columns, rows } = this.chart;
    const column = (x - this.chart.x) / cell - 0.5;
    const row = (y - this.chart.y) / cell - 0.5;
    if (!(column >= 0 && row >= 0 && column < columns - 1 && row < rows - 1)) return 0;
    const u = column % 1;
    const v = row % 1;
    const at = (column | 0) + (row | 0) * columns;
    const lower = clearances[at] * (1 - u) + clearances[at + 1] * u;
    return lower * (1 - v) + (clearances[at + columns] * (1 - u) + clearances[at + columns + 1] * u) * v;
  }

  neverSeen(x: number, y: number): boolean {
    const name = this.chart.names[cellAt(this.chart, x, y)];
    return name === SLICE_CODE.neverSeen || name === SLICE_CODE.noReading;
  }

  /** x, y and doubt for each: the sightings, and where those have been forgotten, the uncertified map's obstacles. */
  private surfaces(mostDoubt: number): { sighted: number[]; forgotten: number[] } {
    const { chart } = this;
    const { cell, columns, rows, names, clearances } = chart;
    const coarse = { ...chart, cell: SUPERSEDED, columns: Math.ceil((columns * cell) / SUPERSEDED) };
    const superseded = new Uint8Array(coarse.columns * Math.ceil((rows * cell) / SUPERSEDED));
    const sighted: number[] = [];
    const forgotten: number[] = [];
    for (const { x, y, radius } of chart.sightings) {
      const at = cellAt(chart, x, y);
      if (at < 0 || clearances[at] > cell) continue;
      sighted.push(x, y, Math.max(0, Math.min(mostDoubt, radius - FRESH)));
      const middle = cellAt(coarse, x, y);
      for (let row = middle - coarse.columns; row <= middle + coarse.columns; row += coarse.columns) {
        superseded[row - 1] = superseded[row] = superseded[row + 1] = 1;
      }
    }
    for (let at = 0; at < names.length; at++) {
      if ((names[at] !== SLICE_CODE.obstacle && names[at] !== SLICE_CODE.dropOff) || clearances[at] > 0) continue;
      const x = chart.x + ((at % columns) + 0.5) * cell;
      const y = chart.y + (Math.floor(at / columns) + 0.5) * cell;
      if (!superseded[cellAt(coarse, x, y)]) forgotten.push(x, y, Math.max(0, mostDoubt));
    }
    return { sighted, forgotten };
  }
}

/** −1 outside the grid. */
function cellAt(grid: SliceGrid, x: number, y: number): number {
  const i = Math.floor((x - grid.x) / grid.cell);
  const j = Math.floor((y - grid.y) / grid.cell);
  return i >= 0 && j >= 0 && i < grid.columns && j < grid.rows ? i + j * grid.columns : -1;
}
