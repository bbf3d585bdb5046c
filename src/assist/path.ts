import type { Vec2 } from '../geometry/planar';

export type Path = readonly Vec2[];

export function distance(a: Vec2, b: Vec2): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function bearing(from: Vec2, to: Vec2): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

export function placeOf({ x, y }: { readonly x: number; readonly y: number }): Vec2 {
  return [x, y];
}

export function mix(a: Vec2, b: Vec2, share: number): Vec2 {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

export function lengthOf(path: Path): number {
  return path.reduce((sum, point, i) => sum + (i > 0 ? distance(path[i - 1], point) : 0), 0);
}

/** What is left of a path after so many metres. It holds at least the end. */
export function after(path: Path, metres: number): Vec2[] {
  for (let i = 1, left = metres; i < path.length; i++) {
    const step = distance(path[i - 1], path[i]);
    if (left < step) return [mix(path[i - 1], path[i], left / step), ...path.slice(i)];
    left -= step;
  }
  return path.slice(-1);
}

/** How far along a path, within its first `within` metres, it comes nearest to a point. */
export function progressAlong(path: Path, point: Vec2, within: number): number {
  let [nearest, progress] = [Infinity, 0];
  for (let i = 1, start = 0; i < path.length && start < within; i++) {
    const [a, b] = [path[i - 1], path[i]];
    const step = distance(a, b);
    const along = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / (step * step || 1);
    const share = Math.min(1, Math.max(0, along));
    const gap = distance(point, mix(a, b, share));
    if (gap < nearest) [nearest, progress] = [gap, start + share * step];
    start += step;
  }
  return progress;
}

/** The same path in equal steps no longer than `spacing`. */
export function resample(path: Path, spacing: number): Vec2[] {
  const length = lengthOf(path);
  const steps = Math.max(1, Math.ceil(length / spacing));
  const points = [path[0]];
  for (let i = 1, start = 0; i < path.length; i++) {
    const step = distance(path[i - 1], path[i]);
    for (let at; points.length < steps && (at = (points.length * length) / steps) < start + step;) {
      points.push(mix(path[i - 1], path[i], (at - start) / step));
    }
    start += step;
  }
  return [...points, path[path.length - 1]];
}

export function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}
