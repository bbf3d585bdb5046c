import type { Box } from '../types';
import type { BlockIndex } from './lattice';

const FAR = 2 ** 29;

/** How far each block of a range lies from the nearest of some sources, face to face, in block widths. */
export class BlockGaps {
  private readonly columns: number;
  private readonly rows: number;
  /** The squared gap to the nearest source of the same y. A query adds that axis. */
  private readonly squares: Int32Array;

  constructor(
    private readonly range: Box,
    sources: readonly BlockIndex[],
  ) {
    const [columns, rows, layers] = range.max.map((last, axis) => (last - range.min[axis] + 1) | 0);
    [this.columns, this.rows] = [columns, rows];
    const sheet = columns * rows;
    const alongX = new Int32Array(sheet * layers).fill(FAR);
    for (const source of sources) lowerLine(alongX, this.offsetOf(source), 1, columns, 0);
    this.squares = alongX.slice();
    for (let at = 0; at < alongX.length; at++) {
      if (alongX[at] < FAR) lowerLine(this.squares, at, sheet, layers, alongX[at]);
    }
  }

  isWithin(block: BlockIndex, widths: number): boolean {
    const { squares, columns, rows } = this;
    const at = this.offsetOf(block);
    const y = (block.y - this.range.min[1]) | 0;
    const reach = (widths + 1) | 0;
    for (let other = Math.max(0, y - reach); other <= Math.min(y + reach, rows - 1); other++) {
      if (squares[at + (other - y) * columns] + squaredGap(other - y) <= widths * widths) return true;
    }
    return false;
  }

  private offsetOf({ x, y, z }: BlockIndex): number {
    const { min } = this.range;
    return (x - min[0] + this.columns * (y - min[1] + this.rows * (z - min[2]))) | 0;
  }
}

/** Lowers each entry on the line through `at` to `square` plus its squared gap from there. */
function lowerLine(squares: Int32Array, at: number, stride: number, length: number, square: number): void {
  const index = ((at / stride) | 0) % length;
  for (let other = 0, to = at - index * stride; other < length; other++, to += stride) {
    squares[to] = Math.min(squares[to], square + squaredGap(other - index));
  }
}

function squaredGap(blocksApart: number): number {
  const gap = Math.max(0, Math.abs(blocksApart) - 1);
  return gap * gap;
}
