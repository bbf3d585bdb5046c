import { depthInside, outOfFrame, type Footprint, type Pose2, type Vec2 } from '../../src/geometry/planar';
import { invert, transformPoint } from '../../src/geometry/se3';
import { SLICE_CODE, type Slice } from '../../src/geometry/slice';
import type { Vec3 } from '../../src/geometry/vec3';
import type { MissionStatus } from '../../src/station/protocol/notices';
import { codeAt } from '../map/slices';
import { bearingOf, halfViewOf } from '../station/sensors';

export type Camera = NonNullable<MissionStatus['camera']>;

/** Where free floor ends along one bearing, in the body frame, and the slice code of what ends it. */
export interface Edge {
  readonly point: Vec2;
  readonly code: number;
}

const RAYS = 96;
const RAY_STEP = 0.025;
const RAY_REACH = 12;
/** Free floor that ends this many metres short of a drop-off is drawn as its brink. */
const BRINK = [0.05, 0.1, 0.15, 0.2];
/** Beyond the camera's own view, since the rays start at the turning axis and not at the camera. */
const SPREAD_MARGIN = 0.15;
/** Lines are cut this far in front of the camera, where projection is still well behaved. */
const NEAR_PLANE = 0.02;

/** The free floor in line of sight, ray by ray. Free space round a corner would be drawn over the wall that hides it. */
export function visibleEdge(slices: readonly Slice[], pose: Pose2, footprint: Footprint, camera: Camera): Edge[] {
  const [facing, spread] = [bearingOf(camera), halfViewOf(camera) + SPREAD_MARGIN];
  return Array.from({ length: RAYS + 1 }, (_, ray) => {
    const bearing = facing + spread * ((2 * ray) / RAYS - 1);
    const [cos, sin] = [Math.cos(bearing), Math.sin(bearing)];
    const [stepX, stepY] = outOfFrame({ x: 0, y: 0, yaw: pose.yaw }, [cos, sin]);
    let range = 0;
    while (depthInside(footprint, range * cos, range * sin) > 0) range += RAY_STEP;
    const codeHere = (beyond = 0): number =>
      codeAt(slices, pose.x + (range + beyond) * stepX, pose.y + (range + beyond) * stepY);
    while (range < RAY_REACH && codeHere() >= SLICE_CODE.free) range += RAY_STEP;
    const isBrink =
      codeHere() !== SLICE_CODE.obstacle && BRINK.some((beyond) => codeHere(beyond) === SLICE_CODE.dropOff);
    return { point: [range * cos, range * sin], code: isBrink ? SLICE_CODE.dropOff : codeHere() };
  });
}

/** A line on the floor as the camera sees it, in shares of the picture's width and height. */
export function projectFloor(
  points_body: readonly Vec2[],
  floorZ: number,
  { intrinsics, T_body_camera }: Camera,
): Vec2[] {
  const { fx, fy, cx, cy, width, height } = intrinsics;
  const T_camera_body = invert(T_body_camera);
  const points_camera = points_body.map(([x, y]) => transformPoint(T_camera_body, [x, y, floorZ]));
  return inFront(points_camera).map(([x, y, z]) => [
    ((fx * x) / z + cx + 0.5) / width,
    ((fy * y) / z + cy + 0.5) / height,
  ]);
}

function inFront(points_camera: readonly Vec3[]): Vec3[] {
  return points_camera.flatMap((to, i): Vec3[] => {
    const from = points_camera[Math.max(0, i - 1)];
    const kept = to[2] >= NEAR_PLANE ? [to] : [];
    if (from[2] >= NEAR_PLANE === to[2] >= NEAR_PLANE) return kept;
    const along = (NEAR_PLANE - from[2]) / (to[2] - from[2]);
    return [[from[0] + along * (to[0] - from[0]), from[1] + along * (to[1] - from[1]), NEAR_PLANE], ...kept];
  });
}
