import { describe, expect, test } from 'vitest';
import { backProject } from '../../../src/geometry/camera';
import { isotropicCovariance } from '../../../src/geometry/covariance';
import { Random } from '../../../src/geometry/random';
import { IDENTITY, invert, transformPoint } from '../../../src/geometry/se3';
import { FULL_SCALE, TRUNCATION_CELLS } from '../../../src/mapping/baseline/tsdf-blocks';
import { forEachIn } from '../../../src/mapping/grid/lattice';
import { Window } from '../../../src/mapping/grid/window';
import { distanceToAny } from '../../../src/mapping/kernels/reference/distance';
import { truncatedDistance } from '../../../src/mapping/kernels/reference/tsdf';
import { BaselineEsdf } from '../../../src/mapping/volume/baseline-esdf';
import { CertifiedEsdf } from '../../../src/mapping/volume/certified-esdf';
import { clutteredFrame } from '../support/frames';
import { KINECT, NO_DRIFT, VOLUME } from '../support/settings';
import { camera } from '../support/world';

const CELL = 0.1;
const CELLS = { min: [0, -16, 0], max: [31, 15, 15] };
const BLOCKS = { min: [0, -2, 0], max: [3, 1, 1] };
const centreOf = (index) => index.map((i) => (i + 0.5) * CELL);

function eachCell(visit) {
  const results = [];
  forEachIn(CELLS, (...index) => results.push(visit(index)));
  return results;
}

describe.each(['worst-case', 'independent'])('certified blocks under %s drift', (accumulate) => {
  const frame = clutteredFrame(new Random(3), camera(160, 120), { faults: 0 });
  const [SIGMA2, STEPS] = [4e-6, 9];

  function drifted() {
    const mapper = new CertifiedEsdf({ ...VOLUME, voxel: CELL, drift: { ...NO_DRIFT, accumulate } }, IDENTITY);
    mapper.integrate(frame);
    const { blocks } = mapper.field;
    const fresh = eachCell((index) => blocks.valueAt(...index));
    for (let k = 0; k < STEPS; k++)
      mapper.move({ T_map_body: IDENTITY, duration: 1, covariance: isotropicCovariance(SIGMA2) });
    return { mapper, blocks, fresh };
  }

  test('lose the exact drift, and no more than interpolating across a block adds to it', () => {
    const { blocks, fresh } = drifted();
    const driftAt = (rSquared) =>
      Math.sqrt(NO_DRIFT.kappa * SIGMA2 * (1 + rSquared)) * (accumulate === 'independent' ? Math.sqrt(STEPS) : STEPS);
    const left = eachCell((index) => index).flatMap((index, i) =>
      blocks.valueAt(...index) > 0 ? { index, loss: fresh[i] - blocks.valueAt(...index) } : [],
    );
    expect(left.length).toBeGreaterThan(500);
    for (const { index, loss } of left) {
      const rSquared = Math.hypot(...centreOf(index)) ** 2;
      expect(loss).toBeGreaterThan(driftAt(rSquared) - 1e-12);
      expect(loss).toBeLessThan(driftAt(rSquared + (3 * (7 * CELL) ** 2) / 4));
    }
  });

  test('settle to what a query of the unsettled block gives, rounded down', () => {
    const { mapper, blocks } = drifted();
    const window = new Window(mapper.lattice, BLOCKS);
    const settled = blocks.readClearances(window);
    const losses = eachCell((index) => {
      const [i, j, k] = index.map((value, axis) => value - window.first[axis]);
      return blocks.valueAt(...index) - settled[i + window.columns * (j + window.rows * k)];
    });
    expect(Math.min(...losses)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...losses)).toBeLessThan(2e-6);
  });

  test('come out the same when those deep in free space are graded without being read', () => {
    const clear = { ...frame, image: { ...frame.image, metres: new Float32Array(160 * 120).fill(3) } };
    const blind = { ...frame, image: { ...frame.image, metres: new Float32Array(160 * 120).fill(NaN) } };
    const stranger = { ...frame, image: { ...frame.image, metres: blind.image.metres.with(160 * 60 + 80, 1.5) } };
    // Grades count only where something is carved, so this frame carves beside old ground that it does not see.
    const partial = {
      ...frame,
      image: { ...frame.image, metres: clear.image.metres.map((z, i) => (i % 160 < 60 ? z : NaN)) },
    };
    const LEAST = 33;
    let deep = 0;
    const [lazy, eager] = [false, true].map((readsAll) => {
      const mapper = new CertifiedEsdf({ ...VOLUME, voxel: 0.04, drift: { ...NO_DRIFT, accumulate } }, IDENTITY);
      return [clear, partial, blind, clear, stranger, blind, blind].flatMap((next) => {
        const { f32 } = mapper.lattice.heap;
        for (const { address } of mapper.field.blocks.all) {
          if (readsAll) f32[address / 4 + LEAST] = 0;
          else deep += Number(f32[address / 4 + LEAST] > 0.1);
        }
        mapper.integrate(next);
        // Settling rounds down, so both must do it equally often.
        for (const { address } of mapper.field.blocks.all)
          mapper.lattice.heap.kernels.settleBlock(address, accumulate === 'independent');
        mapper.move({ T_map_body: IDENTITY, duration: 1, covariance: isotropicCovariance(1e-4) });
        return [mapper.freeVolume(), mapper.clearance([2.2, 0, 0.5])];
      });
    });
    expect(deep).toBeGreaterThan(20);
    expect(lazy).toEqual(eager);
  });

  test('fall to their distance from the cells of measured points, and no further', () => {
    const { mapper, blocks } = drifted();
    const before = eachCell((index) => blocks.valueAt(...index));
    // With nothing else in the image, nothing is carved.
    const metres = new Float32Array(160 * 120).fill(-Infinity);
    const occupied = [
      [80, 50, 1.1],
      [71, 60, 1.3],
      [159, 119, 0.05],
    ].map(([u, v, z]) => {
      metres[160 * v + u] = z;
      return transformPoint(frame.T_body_camera, backProject(frame.intrinsics, u, v, z)).map((x) =>
        Math.floor(x / CELL),
      );
    });
    expect(mapper.integrate({ ...frame, image: { ...frame.image, metres } }).contradictions).toBeGreaterThan(0);
    const most = eachCell((index) => CELL * distanceToAny(index, occupied, Infinity));
    eachCell((index) => blocks.valueAt(...index)).forEach((value, i) => {
      expect(value).toBeLessThanOrEqual(most[i]);
      expect(value).toBeGreaterThan(Math.min(most[i], before[i]) - 1e-5);
    });
  });
});

test('the TSDF is the mean of what the reference makes of each image', () => {
  const frames = [1, 2, 3].map((seed) => clutteredFrame(new Random(seed), camera(161, 119), { faults: 200 }));
  const mapper = new BaselineEsdf({ ...VOLUME, voxel: CELL }, IDENTITY);
  frames.forEach((frame) => mapper.integrate(frame));
  const { heap, cellsPerBlock } = mapper.lattice;
  const wrong = [];
  const weights = eachCell((index) => {
    const samples = frames.flatMap((frame) => {
      const p_camera = transformPoint(invert(frame.T_body_camera), centreOf(index));
      return truncatedDistance(p_camera, frame, KINECT.maxRange, TRUNCATION_CELLS * CELL) ?? [];
    });
    const at = mapper.blocks.meanIndex(...index);
    const [mean, weight] = at === undefined ? [0, 0] : [heap.i16[at] / FULL_SCALE, heap.i16[at + cellsPerBlock]];
    const expected = samples.reduce((sum, sample) => sum + sample / weight, 0);
    if (weight !== samples.length || !(Math.abs(mean - expected) < 1e-4)) wrong.push(index);
    return weight;
  });
  expect(wrong).toEqual([]);
  expect(weights.filter((weight) => weight === 3).length).toBeGreaterThan(200);
});
