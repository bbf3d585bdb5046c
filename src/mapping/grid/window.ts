import { add, type Vec3 } from '../../geometry/vec3';
import type { Address } from '../kernels/kernels';
import type { Box } from '../types';
import type { BlockIndex, Lattice } from './lattice';

/** Cells of border, never free. A cell next to a block has neighbours two out. */
const BORDER = 2;
/** In 3D, the distance transform takes this many rows at a time. */
const BAND = 4;

/** A dense array of cells over a range of blocks, x fastest. Making one points the kernels at it. */
export class Window {
  readonly columns: number;
  readonly rows: number;
  readonly layers: number;
  readonly cells: number;
  /** Its first cell, counted from the map's origin. */
  readonly first: Vec3;

  constructor(
    private readonly lattice: Lattice,
    readonly range: Box,
  ) {
    const { min, max } = range;
    const { edge, dimensions, heap } = lattice;
    // The distance transform takes sheets in runs of 16 cells, which a wider border along x ensures.
    const border = [edge / 2, dimensions === 3 ? BAND : BORDER, BORDER];
    const start = (axis: number): number => (axis < dimensions ? min[axis] * edge - border[axis] : 0);
    const size = (axis: number): number =>
      axis < dimensions ? (max[axis] - min[axis] + 1) * edge + 2 * border[axis] : 1;
    this.first = [start(0), start(1), start(2)];
    [this.columns, this.rows, this.layers] = [size(0), size(1), size(2)];
    this.cells = this.columns * this.rows * this.layers;
    heap.kernels.setWindow(this.columns, this.columns * this.rows);
  }

  /** How many cells come before a block's first. */
  offsetOf({ x, y, z }: BlockIndex): number {
    const { first, lattice } = this;
    const row = y * lattice.edge - first[1] + this.rows * (z * lattice.edge - first[2]);
    return x * lattice.edge - first[0] + this.columns * row;
  }

  /** The cell at an offset, counted from the map's origin. */
  cellAt(offset: number): Vec3 {
    const row = Math.floor(offset / this.columns);
    return add(this.first, [offset % this.columns, row % this.rows, Math.floor(row / this.rows)]);
  }

  /** One byte a cell, none of them free. */
  blank(): Address {
    return this.lattice.heap.zeroedScratch('window', this.cells);
  }

  /** From each centre to the nearest point of a cell that is not free: squared, in half cells, 16 bits each. */
  distances(marked: Address): Address {
    const out = this.lattice.heap.scratch('distances', 2 * this.cells);
    const writeSheet = this.transform(marked);
    for (let sheet = this.cells / this.sheetCells - 1; sheet >= 0; sheet--)
      writeSheet(sheet, out + 2 * sheet * this.sheetCells, 0);
    return out;
  }

  /**
   * The same for some blocks, which must come from the highest down. Each is visited with the address of its first
   * cell's distance. In 3D only one layer of blocks is held at a time, which then stays in the processor's cache.
   */
  visitDistances<Block extends BlockIndex>(
    marked: Address,
    blocks: readonly Block[],
    visit: (block: Block, distances: Address) => void,
  ): void {
    const { heap, dimensions, edge } = this.lattice;
    if (dimensions === 2) {
      const distances = this.distances(marked);
      return blocks.forEach((block) => visit(block, distances + 2 * this.offsetOf(block)));
    }
    const { sheetCells, first } = this;
    const out = heap.scratch('distances', 2 * edge * sheetCells);
    const writeSheet = this.transform(marked);
    let sheet = this.layers - 1;
    for (let next = 0, end = 0; next < blocks.length; next = end) {
      while (end < blocks.length && blocks[end].z === blocks[next].z) end++;
      const layer = blocks.slice(next, end);
      const bottom = blocks[next].z * edge - first[2];
      for (const none = this.spansOf([]); sheet >= bottom + edge; sheet--) writeSheet(sheet, out, none);
      for (const spans = this.spansOf(layer); sheet >= bottom; sheet--)
        writeSheet(sheet, out + 2 * (sheet - bottom) * sheetCells, spans);
      for (const block of layer) visit(block, out + 2 * (this.offsetOf(block) - bottom * sheetCells));
    }
  }

  /** For each band of rows, the first column that some of the blocks fill, and the column after the last. */
  private spansOf(blocks: readonly BlockIndex[]): Address {
    const { heap, edge } = this.lattice;
    const spans = heap.zeroedScratch('spans', (8 * this.rows) / BAND);
    const { i32 } = heap;
    for (const { x, y } of blocks) {
      const [column, row] = [x * edge - this.first[0], y * edge - this.first[1]];
      for (let band = row / BAND; band < (row + edge) / BAND; band++) {
        const at = spans / 4 + 2 * band;
        i32[at] = Math.min(i32[at] || column, column);
        i32[at + 1] = Math.max(i32[at + 1], column + edge);
      }
    }
    return spans;
  }

  /** A sheet is a layer of cells in 3D, and a row in 2D. */
  private get sheetCells(): number {
    return this.lattice.dimensions === 3 ? this.columns * this.rows : this.columns;
  }

  /** Returns what writes a sheet's distances, which must be called for every sheet from the last down. */
  private transform(marked: Address): (sheet: number, out: Address, spans: Address) => void {
    const { heap, cap } = this.lattice;
    const { sheetCells, columns } = this;
    const upward = heap.scratch('upward counts', this.cells);
    const work = heap.zeroedScratch('distance sheets', 7 * sheetCells);
    heap.kernels.countUpward(marked, sheetCells, this.cells / sheetCells, upward);
    return (sheet, out, spans) =>
      heap.kernels.distanceSheet(upward + sheet * sheetCells, columns, sheetCells, cap, out, work, spans);
  }
}
