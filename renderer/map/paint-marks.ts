import { intoFrame, outerRadius, outOfFrame, type Footprint, type Pose2, type Vec2 } from '../../src/geometry/planar';
import type { Decision } from '../../src/station/protocol/notices';
import { strokeWithHalo, trace } from '../ui/canvas';
import type { Palette } from './palette';
import { outlineOf, placed } from './shapes';
import { roundLength, toScreen, type Viewport } from './viewport';

/** What is drawn over the cells. */
export interface Marks {
  readonly pose: Pose2;
  readonly footprint: Footprint;
  readonly trail: readonly Vec2[];
  readonly predicted: readonly Pose2[];
  readonly state: Decision['state'];
  /** In the body frame. */
  readonly blockedAt?: Vec2;
  /** In the simulator's world frame. */
  readonly truth?: { readonly walls: readonly (readonly Vec2[])[]; readonly pose: Pose2 };
}

const CROSS_PX = 6;
const SCALE_BAR = { mostPx: 110, insetPx: 14 };

export function paintMarks(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  marks: Marks,
  palette: Palette,
): void {
  const { pose, footprint, trail, predicted, blockedAt, truth } = marks;
  const line = (lines_map: readonly (readonly Vec2[])[], colour: string, width: number): void => {
    context.beginPath();
    for (const points of lines_map)
      trace(
        context,
        points.map((point) => toScreen(viewport, point)),
      );
    strokeWithHalo(context, { colour, halo: `${palette.halo}90`, width });
  };
  const fill = (colour: string): void => {
    context.fillStyle = colour;
    context.fill();
  };

  // Drift parts the two frames, so the walls are drawn where they truly lie relative to the rover.
  if (truth) {
    const walls_body = truth.walls.map((wall) => [...wall, wall[0]].map((corner) => intoFrame(truth.pose, corner)));
    line(
      walls_body.map((wall) => placed(pose, wall)),
      palette.trueWall,
      1.5,
    );
  }
  if (trail.length > 1) line([trail], palette.trail, 1.5);

  const outline = outlineOf(footprint);
  const rest = predicted.at(-1);
  if (rest) {
    line([placed(rest, outline)], palette.state[marks.state], 1);
    line([predicted.map(({ x, y }) => [x, y])], palette.state[marks.state], 3);
  }
  line([placed(pose, outline)], palette.ink, 2);
  fill(`${palette.halo}b0`);
  line([placed(pose, arrow(footprint))], palette.ink, 1);
  fill(palette.ink);

  if (blockedAt) {
    const [x, y] = outOfFrame(pose, blockedAt);
    const arm = CROSS_PX / viewport.pixelsPerMetre;
    const strokes = [arm, -arm].map((side) =>
      placed({ x, y, yaw: viewport.up }, [
        [-arm, -side],
        [arm, side],
      ]),
    );
    line(strokes, palette.state.stopped, 3.5);
  }
}

function arrow(footprint: Footprint): Vec2[] {
  const size = outerRadius(footprint) / 2;
  const corners = [
    [1.1, 0],
    [-0.8, 0.75],
    [-0.4, 0],
    [-0.8, -0.75],
    [1.1, 0],
  ];
  return corners.map(([x, y]) => [x * size, y * size]);
}

export function paintScaleBar(
  context: CanvasRenderingContext2D,
  { pixelsPerMetre, height }: Viewport,
  palette: Palette,
): void {
  const length = roundLength(SCALE_BAR.mostPx / pixelsPerMetre);
  const [left, right, bottom] = [
    SCALE_BAR.insetPx,
    SCALE_BAR.insetPx + length * pixelsPerMetre,
    height - SCALE_BAR.insetPx,
  ];
  context.beginPath();
  trace(context, [
    [left, bottom - 5],
    [left, bottom],
    [right, bottom],
    [right, bottom - 5],
  ]);
  strokeWithHalo(context, { colour: palette.ink, halo: palette.halo, width: 1.5 });

  const label = length < 1 ? `${Math.round(length * 100)} cm` : `${length} m`;
  Object.assign(context, {
    font: '600 12px Inter, sans-serif',
    textAlign: 'center',
    fillStyle: palette.ink,
    strokeStyle: palette.halo,
    lineWidth: 3,
  });
  context.strokeText(label, (left + right) / 2, bottom - 6);
  context.fillText(label, (left + right) / 2, bottom - 6);
}
