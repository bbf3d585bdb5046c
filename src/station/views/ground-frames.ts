import { deflateSync } from 'node:zlib';
import type { Pose } from '../../geometry/se3';
import type { Slice, SliceGrid } from '../../geometry/slice';
import type { Box } from '../../mapping/types';
import type { MapEngine } from '../mission/map-engine';
import type { Frame } from '../protocol/frames';
import { scanFrame } from './scan-frame';

export type SliceDetail = 'near' | 'far';

/** Seconds between slices. */
export const SLICE_PERIOD = { near: 0.15, far: 1 };

/** The near slice reaches this many cells each way: 4 m of the default map. */
const NEAR_CELLS = 160;
/** The far slice takes coarser cells until it is no wider than this. */
const FAR_CELLS = 400;

/** Both ground maps as a cockpit draws them. The scans go with the near slices. Each is cut only when it is asked for. */
export function* groundFrames(
  { maps, newestScans }: Pick<MapEngine, 'maps' | 'newestScans'>,
  T_map_body: Pose,
  cell: number,
  detail: SliceDetail,
): Generator<Frame> {
  const bounds = maps?.bounds();
  const grid = detail === 'near' ? gridAround(T_map_body, cell) : bounds && gridOver(bounds, cell);
  if (!maps || !grid) return;
  for (const kind of ['certified', 'baseline'] as const) yield sliceFrame(`${kind}-${detail}`, maps.slice(kind, grid));
  if (detail === 'near') yield scanFrame(newestScans.values());
}

export function sliceFrame(
  stream: Extract<Frame['header'], { grid: SliceGrid }>['stream'],
  { codes, ...grid }: Slice,
): Frame {
  return { header: { stream, grid }, payload: deflateSync(codes, { level: 1 }) };
}

/** Grids lie on whole cells, so that the picture does not shimmer as the rover moves. */
function gridAround({ t: [x, y] }: Pose, cell: number): SliceGrid {
  const corner = (centre: number): number => (Math.round(centre / cell) - NEAR_CELLS) * cell;
  return { x: corner(x), y: corner(y), cell, columns: 2 * NEAR_CELLS, rows: 2 * NEAR_CELLS };
}

export function gridOver({ min, max }: Box, finest: number): SliceGrid {
  const cell = finest * Math.max(1, Math.ceil(Math.max(max[0] - min[0], max[1] - min[1]) / finest / FAR_CELLS));
  const [x, y] = [Math.floor(min[0] / cell) * cell, Math.floor(min[1] / cell) * cell];
  return { x, y, cell, columns: Math.ceil((max[0] - x) / cell), rows: Math.ceil((max[1] - y) / cell) };
}
