import type { Vec3 } from '../../geometry/vec3';
import type { StepDrift } from '../drift/step-drift';
import { spreadAt } from '../drift/step-error';
import type { DriftSettings } from '../types';
import { DROP_OFF, SCANNED } from './layers';
import { SightedCells } from './sighted-cells';

/** A sighting is forgotten once it could be this far from where it was seen, or lies this far from the body, m. */
const FORGET = { radius: 0.5, distance: 15 };
/** Something seen again is taken for the same thing if it is within its radius, and within this, m. */
const SAME_THING = 0.15;
const SAVED_NUMBERS = 6;

/** Something that a sensor saw occupied, or saw fall away. It lies within `radius` of a cell's centre in the map. */
export interface Sighting {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  /** The bits of layers.ts. */
  readonly seen: number;
  /** How many depth frames ago it was last seen. */
  readonly age: number;
}

interface Entry extends Sighting {
  radius: number;
  age: number;
  /** Under `independent` drift, the part of the radius that adds up as a variance. */
  variance: number;
}

/** What the memory must know of a sensor, at the moment of one frame or scan. */
export interface Observer {
  /** How far a point measured in the cell at (x, y) may be from where it truly is. */
  errorAt(x: number, y: number): number;
  /** Whether the sensor would have measured this, unless something hid it. */
  covers(sighting: Sighting): boolean;
  /** Whether the sighting's place, all its radius round, is now known to be free of it. */
  findsFree(sighting: Sighting): boolean;
}

/**
 * The memory of what was seen. Certified space forgets an obstacle as soon as it is out of view, since that ground is
 * simply not free. Any weaker source of free space would then free it, so each is held to this memory (keep-out.ts).
 */
export class Sightings {
  private entries: Entry[] = [];
  private readonly cells: SightedCells;

  constructor(
    private readonly cell: number,
    private readonly accumulate: DriftSettings['accumulate'],
  ) {
    this.cells = new SightedCells(cell);
  }

  get all(): readonly Sighting[] {
    return this.entries;
  }

  /** Widens every sighting by the drift of a step that ended with the body at `p_map`. */
  widen({ motion, spread }: StepDrift, p_map: Vec3): void {
    for (const entry of this.entries) {
      const r = Math.sqrt((entry.x - p_map[0]) ** 2 + (entry.y - p_map[1]) ** 2) + entry.radius;
      const variance = spreadAt(spread, r);
      entry.radius += motion.translation + motion.rotation * r;
      if (variance === 0) continue;
      entry.radius += Math.sqrt(entry.variance + variance) - Math.sqrt(entry.variance);
      if (this.accumulate === 'independent') entry.variance += variance;
    }
  }

  /** Counts a depth frame. */
  age(): void {
    for (const entry of this.entries) entry.age++;
  }

  /** Empty cells for a sensor at (x, y) to fill, and hand to `update`. They last until the next call. */
  begin(x: number, y: number): SightedCells {
    return this.cells.begin(x, y);
  }

  /** Takes in what a sensor saw, and forgets what it found free or saw afresh. The body is at `p_map`. */
  update(cells: SightedCells, observer: Observer, p_map: Vec3): void {
    const { cell } = this;
    const merged = new Map<number, Entry>();
    const keyOf = (i: number, j: number): number => ((i & 0x7fff) << 15) | (j & 0x7fff);
    this.entries = this.entries.filter((entry) => {
      const { x, y, radius, seen } = entry;
      if (radius > FORGET.radius || (x - p_map[0]) ** 2 + (y - p_map[1]) ** 2 > FORGET.distance ** 2) return false;
      const i = Math.floor(x / cell);
      const j = Math.floor(y / cell);
      const here = cells.around(i, j, 0);
      if (observer.covers(entry)) {
        const near = isSameKind(here, seen) ? here : cells.around(i, j, Math.ceil(Math.min(radius, SAME_THING) / cell));
        if (isSameKind(near, seen)) return false;
      } else if (here & seen) {
        // Seen again in part, as a wall is in the blind ring. One sighting stands for both.
        merged.set(keyOf(i, j), join(entry, merged.get(keyOf(i, j))));
        return false;
      }
      return !observer.findsFree(entry);
    });
    cells.forEach((i, j, bits) => {
      const x = (i + 0.5) * cell;
      const y = (j + 0.5) * cell;
      // Noise scatters one surface's points over neighbouring cells, so its heights are gathered from them.
      const seen = bits & DROP_OFF ? bits : cells.around(i, j, 1) & ~DROP_OFF;
      const fresh = { x, y, radius: cell * Math.SQRT1_2 + observer.errorAt(x, y), seen, age: 0, variance: 0 };
      this.entries.push(join(fresh, merged.size > 0 ? merged.get(keyOf(i, j)) : undefined));
    });
  }

  /** For when the pose is lost, and nothing can be placed any more. */
  forgetAll(): void {
    this.entries = [];
  }

  save(): Int32Array {
    const numbers = this.entries.flatMap(({ x, y, radius, seen, age, variance }) => [
      x,
      y,
      radius,
      seen,
      age,
      variance,
    ]);
    return new Int32Array(Float64Array.from(numbers).buffer);
  }

  restore(saved: Int32Array): void {
    const numbers = new Float64Array(saved.buffer);
    for (let at = 0; at < numbers.length; at += SAVED_NUMBERS) {
      const [x, y, radius, seen, age, variance] = numbers.subarray(at, at + SAVED_NUMBERS);
      this.entries.push({ x, y, radius, seen: seen | 0, age: age | 0, variance });
    }
  }
}

/** A drop-off is renewed only by a drop-off, and a camera's obstacle or a scan's by either of those. */
function isSameKind(fresh: number, old: number): boolean {
  return old & DROP_OFF ? (fresh & DROP_OFF) !== 0 : fresh >= SCANNED;
}

/** One sighting that holds two of the same cell, whatever drift comes later. */
function join(one: Entry, other: Entry | undefined): Entry {
  if (!other) return one;
  const [radius, variance] = [Math.max(one.radius, other.radius), Math.min(one.variance, other.variance)];
  return { x: one.x, y: one.y, radius, seen: one.seen | other.seen, age: Math.min(one.age, other.age), variance };
}
