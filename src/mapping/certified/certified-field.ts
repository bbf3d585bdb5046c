import type { Pose } from '../../geometry/se3';
import { add, scale, type Vec3 } from '../../geometry/vec3';
import type { CarvedBlock } from '../depth/carving';
import { driftOf } from '../drift/step-drift';
import { clearanceAmong } from '../grid/between-centres';
import { BlockGaps } from '../grid/block-gaps';
import type { Block } from '../grid/block-store';
import { boxAround, rangeOf, type BlockIndex, type Lattice } from '../grid/lattice';
import { Window } from '../grid/window';
import type { Address } from '../kernels/kernels';
import type { Box, DriftSettings, FrameReport, OdometryStep } from '../types';
import { CertifiedBlocks } from './certified-blocks';
import { findIntrusions, type Measurements, type OccupiedCell } from './intrusions';

type CarveMore = (marksOf: (block: BlockIndex) => Address) => CarvedBlock[];

/** A distance field that never overstates, on either lattice. docs/mapping.md says why each stage keeps it so. */
export class CertifiedField {
  readonly blocks: CertifiedBlocks;

  constructor(
    private readonly lattice: Lattice,
    private readonly drift: DriftSettings,
  ) {
    this.blocks = new CertifiedBlocks(lattice, drift.accumulate === 'independent');
  }

  move(T_map_previous: Pose, step: OdometryStep): void {
    const drift = driftOf(T_map_previous, step, this.drift);
    if (drift) this.blocks.deflate(drift, step.T_map_body.t);
  }

  /** `carveMore` is called once the field has given way to the frame, with where each block's marks are in a window. */
  integrate(carved: readonly CarvedBlock[], measurements: Measurements, carveMore?: CarveMore): FrameReport {
    const { lattice, blocks } = this;
    const { view, depth } = measurements;
    for (const { x, y, z } of carved) blocks.ensure(x, y, z);
    // The order in which distances are worked out.
    if (lattice.dimensions === 3) blocks.sort((a, b) => b.z - a.z || a.y - b.y || a.x - b.x);
    // Nothing farther than the cap from the view can change.
    const near = blocks.within(lattice.rangeOver(view.frustumBox(depth.settings.maxRange), lattice.maxDistance));
    const range = rangeOf(near);
    if (!range) return { contradictions: 0, worstContradiction: 0, zeroFraction: depth.zeroFraction };

    const window = new Window(lattice, range);
    const free = window.blank();
    for (const block of near) this.grade(block, window, free);

    const { cells, ...report } = findIntrusions(lattice, blocks, window, free, measurements);
    for (const block of this.lower(near, cells)) this.grade(block, window, free);

    const more = carveMore?.((block) => free + window.offsetOf(block)) ?? [];
    const seen = [...carved, ...more];
    this.fuse(seen, lattice.dimensions === 3 ? this.reaching(seen, near, range) : near, window, free);
    return { ...report, zeroFraction: depth.zeroFraction };
  }

  /** Adds carved cells. They join this field's own ground, and what `other` certifies round them. */
  join(carved: readonly CarvedBlock[], other: CertifiedField): void {
    const { lattice, blocks } = this;
    const carvedRange = rangeOf(carved);
    if (!carvedRange) return;
    for (const { x, y, z } of carved) blocks.ensure(x, y, z);
    const window = new Window(lattice, lattice.rangeOver(lattice.boxOf(carvedRange), lattice.cell));
    const near = blocks.within(window.range);
    const free = window.blank();
    for (const block of other.blocks.within(window.range)) other.grade(block, window, free);
    const others = lattice.heap.i32.slice(free / 4, (free + window.cells) / 4);
    for (const block of near) this.grade(block, window, free);
    for (let i = 0, { i32 } = lattice.heap; i < others.length; i++) i32[free / 4 + i] |= others[i];
    this.fuse(carved, near, window, free);
  }

  /** Keeps every ball out of some cells, which are counted from the map's origin. */
  remove(indices: readonly Vec3[]): void {
    const { lattice, blocks } = this;
    const cells = indices.map((index) => ({ index, centre: scale(add(index, [0.5, 0.5, 0.5]), lattice.cell) }));
    const range = lattice.rangeOver(boxAround(cells.map(({ centre }) => centre)), lattice.maxDistance + lattice.cell);
    this.lower(blocks.within(range), cells);
  }

  clearance(p_map: Vec3): number {
    return clearanceAmong(this.lattice, this.blocks, p_map);
  }

  /** A ball that reaches no carved block still meets what held it before, so only the blocks of the others can gain. */
  private reaching(carved: readonly CarvedBlock[], near: readonly Block[], range: Box): Block[] {
    const gaps = new BlockGaps(range, carved);
    // Read in a loop of their own, these wait for memory together.
    const peaks = near.map((block) => this.blocks.peakOf(block));
    return near.filter((block, i) => gaps.isWithin(block, peaks[i] / this.lattice.blockSize));
  }

  /** Raises each value of the `near` blocks to its distance from the nearest cell that is neither carved nor `free`. */
  private fuse(carved: readonly CarvedBlock[], near: readonly Block[], window: Window, free: Address): void {
    const { blocks } = this;
    const { heap, cell } = this.lattice;
    for (const block of carved) heap.kernels.stampMask(block.mask, free + window.offsetOf(block));
    const empty = new Set<Block>();
    window.visitDistances(free, near, (block, distances) => {
      if (!heap.kernels.fuseBlock(block.address, blocks.hasVariance, cell, distances)) empty.add(block);
    });
    if (empty.size > 0) blocks.drop((block) => empty.has(block));
  }

  /** Marks in the window the cells that are still wholly certified. */
  private grade(block: Block, window: Window, free: Address): void {
    const { heap, cell } = this.lattice;
    heap.kernels.gradeBlock(block.address, this.blocks.hasVariance, cell, free + window.offsetOf(block));
  }

  /** Keeps the blocks' balls out of some cells, and returns the blocks that were near enough to matter. */
  private lower(among: readonly Block[], occupied: readonly Pick<OccupiedCell, 'index' | 'centre'>[]): Block[] {
    const { lattice, blocks } = this;
    const { heap, cell, edge } = lattice;
    if (occupied.length === 0) return [];
    return among.filter((block) => {
      const reach = blocks.peakOf(block) + cell;
      let lowered = false;
      for (const { index, centre } of occupied) {
        if (lattice.distanceTo(block, centre) > reach) continue;
        const [x, y, z] = [index[0] - block.x * edge, index[1] - block.y * edge, index[2] - block.z * edge];
        heap.kernels.lowerBlock(block.address, blocks.hasVariance, cell, x, y, z);
        lowered = true;
      }
      return lowered;
    });
  }
}
