import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlockGaps } from '../../../src/mapping/grid/block-gaps';

test('a block is within a distance of the sources just when their faces are that near', () => {
  const range = { min: [-4, 2, -1], max: [5, 9, 4] };
  const [x, y, z] = range.min.map((min, axis) => fc.integer({ min, max: range.max[axis] }));
  const block = fc.record({ x, y, z });
  const widths = fc.integer({ min: 0, max: 90 }).map((tenths) => tenths / 10 + 0.001);
  const gap = (a, b) => Math.hypot(...['x', 'y', 'z'].map((axis) => Math.max(0, Math.abs(a[axis] - b[axis]) - 1)));
  fc.assert(
    fc.property(fc.array(block, { maxLength: 5 }), block, widths, (sources, asked, reach) => {
      expect(new BlockGaps(range, sources).isWithin(asked, reach)).toBe(
        sources.some((one) => gap(one, asked) <= reach),
      );
    }),
    { numRuns: 500 },
  );
});
