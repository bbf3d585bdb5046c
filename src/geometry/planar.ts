import type { Pose } from './se3';

export type Vec2 = readonly [x: number, y: number];

/** A pose on the floor. */
export interface Pose2 {
  readonly x: number;
  readonly y: number;
  readonly yaw: number;
}

/** A ground rover's velocity: m/s forward and rad/s to the left. */
export interface Twist {
  readonly linear: number;
  readonly angular: number;
}

/** The body's outline on the floor, about its turning axis. A polygon is simple and counter-clockwise. */
export type Footprint = { kind: 'circle'; radius: number } | { kind: 'polygon'; vertices: readonly Vec2[] };

export const AT_REST: Twist = { linear: 0, angular: 0 };

export function isAtRest({ linear, angular }: Twist): boolean {
  return linear === 0 && angular === 0;
}

export function sameTwist(a: Twist, b: Twist): boolean {
  return a.linear === b.linear && a.angular === b.angular;
}

export function scaleTwist({ linear, angular }: Twist, factor: number): Twist {
  return { linear: linear * factor, angular: angular * factor };
}

export function toPlanar({ R, t }: Pose): Pose2 {
  return { x: t[0], y: t[1], yaw: Math.atan2(R[3], R[0]) };
}

export function fromPlanar({ x, y, yaw }: Pose2): Pose {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return { R: [cos, -sin, 0, sin, cos, 0, 0, 0, 1], t: [x, y, 0] };
}

/** A point given relative to a pose, in the frame that the pose itself is given in. */
export function outOfFrame({ x, y, yaw }: Pose2, [ahead, left]: Vec2): Vec2 {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return [x + cos * ahead - sin * left, y + sin * ahead + cos * left];
}

export function intoFrame({ x, y, yaw }: Pose2, [px, py]: Vec2): Vec2 {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return [cos * (px - x) + sin * (py - y), cos * (py - y) - sin * (px - x)];
}

/** The same as `outOfFrame`, for a pose. */
export function composePlanar(body: Pose2, ahead: Pose2): Pose2 {
  const [x, y] = outOfFrame(body, [ahead.x, ahead.y]);
  return { x, y, yaw: wrapAngle(body.yaw + ahead.yaw) };
}

/** The same angle in [-π, π]. */
export function wrapAngle(angle: number): number {
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

/** Where a constant twist leads: an exact arc. */
export function advance({ x, y, yaw }: Pose2, { linear, angular }: Twist, seconds: number): Pose2 {
  const half = (angular * seconds) / 2;
  const chord = linear * seconds * (half === 0 ? 1 : Math.sin(half) / half);
  return { x: x + chord * Math.cos(yaw + half), y: y + chord * Math.sin(yaw + half), yaw: yaw + 2 * half };
}

/** The radius of the smallest circle about the turning axis that holds the footprint. */
export function outerRadius(footprint: Footprint): number {
  return footprint.kind === 'circle' ? footprint.radius : Math.max(...footprint.vertices.map((v) => Math.hypot(...v)));
}

/** How far a body-frame point lies inside the footprint; negative outside. */
export function depthInside(footprint: Footprint, x: number, y: number): number {
  if (footprint.kind === 'circle') return footprint.radius - Math.sqrt(x * x + y * y);
  const { vertices } = footprint;
  let nearestSquared = Infinity;
  let inside = false;
  for (let i = 0, previous = vertices.length - 1; i < vertices.length; previous = i++) {
    const ax = vertices[previous][0];
    const ay = vertices[previous][1];
    const ex = vertices[i][0] - ax;
    const ey = vertices[i][1] - ay;
    const along = Math.min(1, Math.max(0, ((x - ax) * ex + (y - ay) * ey) / (ex * ex + ey * ey)));
    nearestSquared = Math.min(nearestSquared, (x - ax - along * ex) ** 2 + (y - ay - along * ey) ** 2);
    if (ay > y !== vertices[i][1] > y && x < ax + ((y - ay) * ex) / ey) inside = !inside;
  }
  return (inside ? 1 : -1) * Math.sqrt(nearestSquared);
}
