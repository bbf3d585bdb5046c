import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src/geometry/random';
import { forEachIn, Lattice } from '../../../src/mapping/grid/lattice';
import { Window } from '../../../src/mapping/grid/window';
import { distanceToAny } from '../../../src/mapping/kernels/reference/distance';

/** A window that is free but for a few cells, and what brute force says of each cell. */
function scatteredWindow(random, lattice, max, capCells) {
  const { dimensions, edge, heap } = lattice;
  const window = new Window(lattice, { min: [0, 0, 0], max });
  const size = max.map((last, axis) => (axis < dimensions ? (last + 1) * edge : 1));
  const offsetOf = ([i, j, k]) => window.offsetOf({ x: 0, y: 0, z: 0 }) + i + window.columns * (j + window.rows * k);
  const randomCell = () => size.map((length) => Math.floor(random.uniform(0, length)));

  const marked = window.blank();
  forEachIn({ min: [0, 0, 0], max: size.map((length) => length - 1) }, (...cell) => {
    heap.u8[marked + offsetOf(cell)] = 1;
  });
  const notFree = Array.from({ length: Math.floor(2 ** random.uniform(0, 6)) }, randomCell);
  for (const cell of notFree) heap.u8[marked + offsetOf(cell)] = 0;

  function expected(cell) {
    const outside = size.slice(0, dimensions).flatMap((length, axis) => [cell.with(axis, -1), cell.with(axis, length)]);
    return Math.round((2 * distanceToAny(cell, [...notFree, ...outside], capCells)) ** 2);
  }
  return { window, marked, offsetOf, randomCell, expected };
}

const caps = fc.integer({ min: 2, max: 30 });

test.each([2, 3])('the distance transform in %i dimensions equals brute force', (dimensions) => {
  const blocks = fc.integer({ min: 0, max: 2 });
  fc.assert(
    fc.property(fc.integer(), blocks, blocks, blocks, caps, (seed, x, y, z, capCells) => {
      const lattice = new Lattice(dimensions, 1, capCells);
      const max = [x, y, dimensions === 3 ? z : 0];
      const { window, marked, offsetOf, randomCell, expected } = scatteredWindow(
        new Random(seed),
        lattice,
        max,
        capCells,
      );
      const distances = window.distances(marked);
      for (const cell of Array.from({ length: 200 }, randomCell))
        expect(lattice.heap.u16[distances / 2 + offsetOf(cell)]).toBe(expected(cell));
    }),
    { numRuns: 30 },
  );
});

test('distances worked out for a few blocks of a wide window equal brute force', () => {
  const blocks = fc.integer({ min: 3, max: 7 });
  fc.assert(
    fc.property(fc.integer(), blocks, blocks, blocks, caps, (seed, x, y, z, capCells) => {
      const random = new Random(seed);
      const lattice = new Lattice(3, 1, capCells);
      const { edge, heap } = lattice;
      const { window, marked, offsetOf, expected } = scatteredWindow(random, lattice, [x, y, z], capCells);
      const wanted = [];
      forEachIn(window.range, (i, j, k) => random.uniform(0, 1) < 0.08 && wanted.push({ x: i, y: j, z: k }));
      wanted.sort((a, b) => b.z - a.z);

      const [visited, found, truth] = [[], [], []];
      window.visitDistances(marked, wanted, (block, distances) => {
        visited.push(block);
        for (let n = 0; n < 30; n++) {
          const cell = [block.x, block.y, block.z].map((index) => index * edge + Math.floor(random.uniform(0, edge)));
          found.push(heap.u16[distances / 2 + offsetOf(cell) - window.offsetOf(block)]);
          truth.push(expected(cell));
        }
      });
      expect(visited).toEqual(wanted);
      expect(found).toEqual(truth);
    }),
    { numRuns: 40 },
  );
});

test('a cap beyond what 16 bits hold is cut to fit', () => {
  const lattice = new Lattice(2, 0.01, 4);
  const window = new Window(lattice, { min: [0, 0, 0], max: [24, 24, 0] });
  const marked = window.blank();
  const first = marked + window.offsetOf({ x: 0, y: 0, z: 0 });
  for (let row = 0; row < 400; row++)
    lattice.heap.u8.fill(1, first + row * window.columns, first + row * window.columns + 400);
  const distances = window.distances(marked);
  expect(lattice.maxDistance).toBeCloseTo(1.275);
  expect(lattice.heap.u16[distances / 2 + first - marked + 200 * window.columns + 200]).toBe(255 ** 2);
});
