import { intoFrame, type Footprint, type Pose2, type Vec2 } from '../../src/geometry/planar';
import { SLICE_CODE, type Slice } from '../../src/geometry/slice';
import type { Decision, GroundMapKind } from '../../src/station/protocol/notices';
import { PALETTES } from '../map/palette';
import { outlineOf, placed } from '../map/shapes';
import { strokeWithHalo, trace, type Size } from '../ui/canvas';
import { projectFloor, visibleEdge, type Camera, type Edge } from './floor';

/** What is drawn on the floor of the video. */
export interface FloorMarks {
  readonly camera: Camera;
  /** Of the body when the picture was taken. */
  readonly pose: Pose2;
  readonly floorZ: number;
  readonly footprint: Footprint;
  readonly map: GroundMapKind;
  readonly slices: readonly Slice[];
  /** The stopping path, and the curve that leads on from it. */
  readonly predicted: readonly Pose2[];
  readonly onward: readonly Pose2[];
  readonly state: Decision['state'];
}

const HALO = '#00000048';
const TINT: Record<GroundMapKind, string> = { certified: '#2fe0c040', baseline: '#9db4ff40' };
/** Solid, dashed and dotted, as the map is solid, hatched and dotted. A drop-off is a broad, striped band. */
const EDGE_STYLES = [
  { code: SLICE_CODE.obstacle, colour: '#ff9d85', dash: [] },
  { code: SLICE_CODE.lapsed, colour: '#ffc53d', dash: [10, 8] },
  { code: SLICE_CODE.neverSeen, colour: '#ffffff', dash: [0.1, 8] },
  { code: SLICE_CODE.noReading, colour: '#b9c6d6', dash: [4, 7] },
  { code: SLICE_CODE.dropOff, colour: PALETTES.dark.dropOff[0], dash: [], width: 10 },
  { code: SLICE_CODE.dropOff, colour: PALETTES.dark.dropOff[1], dash: [7, 15], width: 7 },
];

export function paintFloor(context: CanvasRenderingContext2D, { width, height }: Size, marks: FloorMarks): void {
  const { camera, pose, footprint } = marks;
  const begin = (lines_body: readonly (readonly Vec2[])[]): void => {
    context.beginPath();
    for (const line of lines_body) {
      trace(
        context,
        projectFloor(line, marks.floorZ, camera).map(([u, v]) => [u * width, v * height]),
      );
    }
  };

  const edge = visibleEdge(marks.slices, pose, footprint, camera);
  begin([[[0, 0], ...edge.map(({ point }) => point), [0, 0]]]);
  context.fillStyle = TINT[marks.map];
  context.fill();
  for (const { code, ...style } of EDGE_STYLES) {
    begin(runsOf(edge, code));
    strokeWithHalo(context, { width: 3, ...style, halo: HALO });
  }

  const outline = outlineOf(footprint);
  const sides = [Math.min, Math.max].map((extreme) => extreme(...outline.map(([, y]) => y)));
  const seen = (at: Pose2, points: readonly Vec2[]): Vec2[] =>
    placed(at, points).map((point) => intoFrame(pose, point));
  const rails = (path: readonly Pose2[]): Vec2[][] => sides.map((side) => path.flatMap((at) => seen(at, [[0, side]])));
  const colour = PALETTES.dark.state[marks.state];
  const [right, left] = rails([...marks.predicted, ...marks.onward]);
  begin([[...right, ...left.toReversed()]]);
  context.fillStyle = `${colour}30`;
  context.fill();
  begin([right, left]);
  strokeWithHalo(context, { colour, halo: HALO, width: 2.5 });
  begin([...rails(marks.predicted), ...marks.predicted.slice(-1).map((rest) => seen(rest, outline))]);
  strokeWithHalo(context, { colour, halo: HALO, width: 4 });
}

/** The unbroken stretches of the edge that end on one kind of space. */
function runsOf(edge: readonly Edge[], code: number): Vec2[][] {
  const runs: Vec2[][] = [];
  edge.forEach(({ point, code: here }, i) => {
    if (here !== code) return;
    if (edge[i - 1]?.code !== code) runs.push([edge[Math.max(0, i - 1)].point]);
    runs.at(-1)?.push(point);
  });
  return runs;
}
