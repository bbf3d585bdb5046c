import type { Vec2 } from '../geometry/planar';
import { distance } from './path';

const SPACING = 0.25;
/** Two kilometres. Beyond that the oldest part is forgotten. */
const MAX_POINTS = 8000;
const LATELY_POINTS = 60;

/** Adds a place to the way that the rover came. Coming back to an earlier place cuts out the loop since. */
export function extendTrail(trail: Vec2[], here: Vec2): void {
  if (trail.length > 0 && distance(trail[trail.length - 1], here) < SPACING) return;
  const revisited = trail.findIndex((point) => distance(point, here) < SPACING);
  if (revisited >= 0) trail.length = revisited + 1;
  else trail.push(here);
  if (trail.length > MAX_POINTS) trail.shift();
}

/** Adds a place to the last few metres of the way that the rover came. */
export function extendLately(lately: Vec2[], here: Vec2): void {
  if (lately.length > 0 && distance(lately[lately.length - 1], here) < SPACING) return;
  if (lately.push(here) > LATELY_POINTS) lately.shift();
}
