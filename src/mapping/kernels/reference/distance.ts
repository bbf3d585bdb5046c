import type { Vec3 } from '../../../geometry/vec3';

/** From the centre of one cell to the nearest point of another, in cells. */
function distanceToCell(from: Vec3, to: Vec3): number {
  return Math.hypot(...from.map((index, axis) => Math.max(0, Math.abs(index - to[axis]) - 0.5)));
}

/** The distance transform at one cell, in cells. */
export function distanceToAny(from: Vec3, notFree: readonly Vec3[], cap: number): number {
  return notFree.reduce((least, cell) => Math.min(least, distanceToCell(from, cell)), cap);
}
