import { advance, outOfFrame, type Footprint, type Pose2, type Twist, type Vec2 } from '../../src/geometry/planar';

const CIRCLE_SIDES = 48;
/** A slow rover stops short of the nearest floor in view, so its curve is drawn on for this many metres. */
const ONWARD = { metres: 1.5, points: 16, mostTurn: Math.PI / 2 };

/** A closed line in the body frame. */
export function outlineOf(footprint: Footprint): Vec2[] {
  if (footprint.kind === 'polygon') return [...footprint.vertices, footprint.vertices[0]];
  return Array.from({ length: CIRCLE_SIDES + 1 }, (_, i) => {
    const angle = (2 * Math.PI * i) / CIRCLE_SIDES;
    return [footprint.radius * Math.cos(angle), footprint.radius * Math.sin(angle)];
  });
}

export function placed(pose: Pose2, points_body: readonly Vec2[]): Vec2[] {
  return points_body.map((point) => outOfFrame(pose, point));
}

/** Where a command would lead if it were kept up. */
export function onwardFrom(from: Pose2, twist: Twist): Pose2[] {
  if (twist.linear === 0) return [];
  const seconds = Math.min(ONWARD.metres / Math.abs(twist.linear), ONWARD.mostTurn / Math.abs(twist.angular));
  return Array.from({ length: ONWARD.points + 1 }, (_, i) => advance(from, twist, (seconds * i) / ONWARD.points));
}
