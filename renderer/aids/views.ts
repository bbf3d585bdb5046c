import { intoFrame, outerRadius, outOfFrame, type Vec2 } from '../../src/geometry/planar';
import { transformPoint } from '../../src/geometry/se3';
import { SLICE_CODE } from '../../src/geometry/slice';
import type { Palette } from '../map/palette';
import { codeAt } from '../map/slices';
import { toScreen, type Viewport } from '../map/viewport';
import type { Size } from '../ui/canvas';
import { projectFloor } from '../video/floor';
import type { FloorMarks } from '../video/paint-floor';
import type { View } from './paint';

/** A picture from a camera, and the map of what it shows. */
type Shot = Pick<FloorMarks, 'camera' | 'pose' | 'floorZ' | 'footprint' | 'slices'>;

const SIGHT_STEP = 0.04;
/** Toward the horizon one pixel is many metres, so a click there means only "that way". */
const FURTHEST_CLICK = 10;
/** A goal that was put on a wall stands this far before it, beside the rover's own size. */
const STAND_OFF = 0.2;

export function mapView(viewport: Viewport, palette: Palette): View {
  return {
    project: (line_map) => line_map.map((point) => toScreen(viewport, point)),
    isHidden: () => false,
    weight: 1,
    halo: `${palette.halo}90`,
  };
}

export function videoView(shot: Shot, size: Size): View {
  const { camera, pose, floorZ } = shot;
  return {
    project: (line_map, height = 0) =>
      projectFloor(
        line_map.map((point) => intoFrame(pose, point)),
        floorZ + height,
        camera,
      ).map(([u, v]) => [u * size.width, v * size.height]),
    isHidden: (p_map) => rangeOfWall(shot, intoFrame(pose, p_map)) !== undefined,
    weight: 1.5,
    halo: '#00000060',
  };
}

/**
 * The place in the map frame that a point of the picture shows, given in shares of its width and height. A point on a
 * wall means the floor before that wall, not the room behind it. There is no place above the horizon.
 */
export function placeInVideo(shot: Shot, [u, v]: Vec2): Vec2 | undefined {
  const { intrinsics, T_body_camera } = shot.camera;
  const { fx, fy, cx, cy, width, height } = intrinsics;
  const eye = T_body_camera.t;
  const through = transformPoint(T_body_camera, [(u * width - 0.5 - cx) / fx, (v * height - 0.5 - cy) / fy, 1]);
  const [x, y, z] = through.map((value, axis) => value - eye[axis]);
  if (z >= 0 || u < 0 || u > 1 || v < 0 || v > 1) return undefined;

  const level = Math.hypot(x, y) || 1;
  const at = (range: number): Vec2 => [eye[0] + (range * x) / level, eye[1] + (range * y) / level];
  const range = Math.min(FURTHEST_CLICK, (Math.hypot(x, y) * (shot.floorZ - eye[2])) / z);
  const wall = rangeOfWall(shot, at(range));
  return outOfFrame(
    shot.pose,
    at(wall === undefined ? range : Math.max(0, wall - outerRadius(shot.footprint) - STAND_OFF)),
  );
}

/** From the camera to the first obstacle on the way to a place, if there is one. */
function rangeOfWall({ camera, pose, slices }: Shot, p_body: Vec2): number | undefined {
  const [eyeX, eyeY] = outOfFrame(pose, [camera.T_body_camera.t[0], camera.T_body_camera.t[1]]);
  const [x, y] = outOfFrame(pose, p_body);
  const length = Math.hypot(x - eyeX, y - eyeY);
  for (let range = 0; range < Math.min(length, FURTHEST_CLICK); range += SIGHT_STEP) {
    const along = range / length;
    if (codeAt(slices, eyeX + along * (x - eyeX), eyeY + along * (y - eyeY)) === SLICE_CODE.obstacle) return range;
  }
  return undefined;
}
