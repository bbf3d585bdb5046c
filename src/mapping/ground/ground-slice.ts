import { freeCode, SLICE_CODE, type Slice, type SliceGrid } from '../../geometry/slice';
import type { Box } from '../types';
import type { GroundPatch } from './snapshot';

/** A slice is read from the map in squares this wide, in metres, so that its extent does not set the memory it needs. */
const TILE = 12;

/**
 * Samples a ground map at the centres of a grid's cells. `readPatch` gives a patch that covers a box, if any is mapped,
 * and `lossAt` what a query takes from the patch's clearance, if anything.
 */
export function sliceGround(
  grid: SliceGrid,
  readPatch: (box: Box) => GroundPatch | undefined,
  lossAt?: (x: number, y: number) => number,
): Slice {
  const { x, y, cell, columns, rows } = grid;
  const codes = new Uint8Array(columns * rows);
  const tileCells = Math.ceil(TILE / cell);
  for (let row0 = 0; row0 < rows; row0 += tileCells) {
    for (let column0 = 0; column0 < columns; column0 += tileCells) {
      const [columnEnd, rowEnd] = [Math.min(columns, column0 + tileCells), Math.min(rows, row0 + tileCells)];
      const patch = readPatch({
        min: [x + column0 * cell, y + row0 * cell, 0],
        max: [x + columnEnd * cell, y + rowEnd * cell, 0],
      });
      if (!patch) continue;
      const { clearances, names } = patch;
      const across = new Int32Array(columnEnd - column0).map((_, i) =>
        Math.floor((x + (column0 + i + 0.5) * cell - patch.x) / patch.cell),
      );
      for (let row = row0; row < rowEnd; row++) {
        const atY = y + (row + 0.5) * cell;
        const first = patch.columns * Math.floor((atY - patch.y) / patch.cell);
        for (let column = column0; column < columnEnd; column++) {
          const at = first + across[column - column0];
          const loss = lossAt && clearances[at] > 0 ? lossAt(x + (column + 0.5) * cell, atY) : 0;
          codes[row * columns + column] = codeOf(clearances[at] - loss, names[at]);
        }
      }
    }
  }
  return { x, y, cell, columns, rows, codes };
}

function codeOf(clearance: number, name: number): number {
  const isAssumed = name === SLICE_CODE.assumed;
  if (clearance > 0) return freeCode(clearance, isAssumed);
  return isAssumed ? SLICE_CODE.lapsed : name;
}
