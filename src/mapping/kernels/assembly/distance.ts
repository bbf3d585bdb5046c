import { FREE } from './block';

// Distances are in half cells. From a cell's centre to the nearest point of a cell k away is 2k − 1 of them along that
// axis, or 0 for k = 0, so squared distances add up by axis and the transform takes one pass along each.

/** Rows are taken this many at a time. A window's rows come in whole bands. */
const BAND = 4;
const MAX_STEPS = 144;
/** Points at k = 0 in a table of (2|k| − 1)², in every lane, up to the most that 16 bits hold. */
const COSTS = memory.data(16 * (2 * MAX_STEPS + 1), 16) + 16 * MAX_STEPS;
for (let k = -MAX_STEPS; k <= MAX_STEPS; k++) {
  const distance = max(0, 2 * abs(k) - 1);
  v128.store(COSTS + 16 * k, i16x8.splat(i16(min(distance * distance, 0xffff))));
}

// Both passes find, for each cell, the least of source[k away] + cost(k). They stop when the cost alone is the best so
// far, which is by the border at the latest. What they read beyond the border is farther than it, and so never wins.

function isAnyAbove(values: v128, limits: v128): bool {
  return v128.any_true(i16x8.sub_sat_u(values, limits));
}

function improve(best: v128, source: v128, cost: v128): v128 {
  return i16x8.min_u(best, i16x8.add_sat_u(source, cost));
}

function spreadAlongRows(source: usize, out: usize, count: i32): void {
  const end = source + 2 * count;
  do {
    let left = v128.load(source);
    let right = v128.load(source, 16);
    let before = source - 4;
    let after = source + 2;
    for (let costs = COSTS + 16; isAnyAbove(i16x8.max_u(left, right), v128.load(costs)); costs += 32) {
      left = improve(left, i16x8.min_u(v128.load(before, 2), v128.load(after)), v128.load(costs));
      left = improve(left, i16x8.min_u(v128.load(before), v128.load(after, 2)), v128.load(costs, 16));
      right = improve(right, i16x8.min_u(v128.load(before, 18), v128.load(after, 16)), v128.load(costs));
      right = improve(right, i16x8.min_u(v128.load(before, 16), v128.load(after, 18)), v128.load(costs, 16));
      before -= 4;
      after += 4;
    }
    v128.store(out, left);
    v128.store(out, right, 16);
    out += 32;
  } while ((source += 32) < end);
}

/** The least of each `BAND` rows, column by column. */
function bandMinima(source: usize, minima: usize, rowBytes: i32, bands: i32): void {
  for (let band = 0; band < bands; band++) {
    let at = source + band * BAND * rowBytes;
    let to = minima + band * rowBytes;
    const end = to + rowBytes;
    do {
      const upper = i16x8.min_u(v128.load(at), v128.load(at + rowBytes));
      v128.store(to, i16x8.min_u(upper, i16x8.min_u(v128.load(at + 2 * rowBytes), v128.load(at + 3 * rowBytes))));
      at += 16;
    } while ((to += 16) < end);
  }
}

/**
 * Works on eight columns of one band of rows. A band in which no cell is low enough to win is passed over whole.
 * Returns each column's greatest result.
 */
function spreadBand(source: usize, minima: usize, out: usize, rowBytes: i32): v128 {
  let first = v128.load(source);
  let second = v128.load(source + rowBytes);
  let third = v128.load(source + 2 * rowBytes);
  let fourth = v128.load(source + 3 * rowBytes);
  // Bands are taken outward, from each side in turn: 0, 1, −1, 2, −2 and so on.
  for (let band = 0; ; band = i32(band <= 0) - band) {
    const worst = i16x8.max_u(i16x8.max_u(first, second), i16x8.max_u(third, fourth));
    const leastCost = v128.load(COSTS + 16 * max(0, BAND * abs(band) - BAND + 1));
    if (!isAnyAbove(worst, leastCost)) break;
    if (!isAnyAbove(worst, i16x8.add_sat_u(v128.load(minima + band * rowBytes), leastCost))) continue;
    const at = source + BAND * band * rowBytes;
    const costs = COSTS + 16 * (BAND * band - 3);
    let row = v128.load(at);
    first = improve(first, row, v128.load(costs, 48));
    second = improve(second, row, v128.load(costs, 32));
    third = improve(third, row, v128.load(costs, 16));
    fourth = improve(fourth, row, v128.load(costs, 0));
    row = v128.load(at + rowBytes);
    first = improve(first, row, v128.load(costs, 64));
    second = improve(second, row, v128.load(costs, 48));
    third = improve(third, row, v128.load(costs, 32));
    fourth = improve(fourth, row, v128.load(costs, 16));
    row = v128.load(at + 2 * rowBytes);
    first = improve(first, row, v128.load(costs, 80));
    second = improve(second, row, v128.load(costs, 64));
    third = improve(third, row, v128.load(costs, 48));
    fourth = improve(fourth, row, v128.load(costs, 32));
    row = v128.load(at + 3 * rowBytes);
    first = improve(first, row, v128.load(costs, 96));
    second = improve(second, row, v128.load(costs, 80));
    third = improve(third, row, v128.load(costs, 64));
    fourth = improve(fourth, row, v128.load(costs, 48));
  }
  v128.store(out, first);
  v128.store(out + rowBytes, second);
  v128.store(out + 2 * rowBytes, third);
  v128.store(out + 3 * rowBytes, fourth);
  return i16x8.max_u(i16x8.max_u(first, second), i16x8.max_u(third, fourth));
}

/**
 * Goes on with the first pass outward from the eight columns at `x`, beside a span, until some column is so low that
 * none farther off could win in the span. What is left there from other bands then does no harm.
 */
function spreadBeside(source: usize, minima: usize, across: usize, columns: i32, x: i32, step: i32): void {
  let least = i16x8.splat(-1);
  for (let off = 8; x >= 0 && x < columns && off < MAX_STEPS; x += step, off += 8) {
    const worst = spreadBand(source + 2 * x, minima + 2 * x, across + 2 * x, 2 * columns);
    least = improve(least, worst, v128.load(COSTS + 16 * off));
    if (!i16x8.all_true(i16x8.sub_sat_u(least, v128.load(COSTS + 16 * off, 16)))) return;
  }
}

/** One band's distances from column `first` to `end`, which are multiples of 8. */
function spreadSpan(source: usize, minima: usize, across: usize, out: usize, columns: i32, first: i32, end: i32): void {
  const rowBytes = 2 * columns;
  for (let at = 2 * first; at < 2 * end; at += 16) spreadBand(source + at, minima + at, across + at, rowBytes);
  spreadBeside(source, minima, across, columns, first - 8, -8);
  spreadBeside(source, minima, across, columns, end, 8);
  for (let at = 2 * first; at < BAND * rowBytes; at += rowBytes) spreadAlongRows(across + at, out + at, end - first);
}

export function countUpward(window: usize, sheetCells: i32, sheets: i32, out: usize): void {
  const one = i8x16.splat(1);
  const free = i8x16.splat(i8(FREE));
  memory.fill(out, 0, sheetCells);
  for (let i = sheetCells; i < sheets * sheetCells; i += 16) {
    const isFree = i8x16.eq(v128.and(v128.load(window + i), free), free);
    v128.store(out + i, v128.and(i8x16.add_sat_u(v128.load(out + i - sheetCells), one), isFree));
  }
}

export function distanceSheet(
  upward: usize,
  columns: i32,
  sheetCells: i32,
  cap: i32,
  out: usize,
  work: usize,
  spans: usize,
): void {
  const downward = work;
  const minima = work + sheetCells;
  const squares = work + 2 * sheetCells;
  const across = work + 4 * sheetCells;
  const one = i8x16.splat(1);
  for (let i = 0; i < sheetCells; i += 16) {
    const count = i8x16.min_u(v128.load(upward + i), i8x16.add_sat_u(v128.load(downward + i), one));
    const distance = i8x16.min_u(i8x16.add_sat_u(count, i8x16.sub_sat_u(count, one)), i8x16.splat(i8(cap)));
    v128.store(downward + i, count);
    v128.store(squares + 2 * i, i16x8.extmul_low_i8x16_u(distance, distance));
    v128.store(squares + 2 * i, i16x8.extmul_high_i8x16_u(distance, distance), 16);
  }
  if (sheetCells == columns) return spreadAlongRows(squares, out, sheetCells);
  const bands = sheetCells / columns / BAND;
  bandMinima(squares, minima, 2 * columns, bands);
  for (let band = 0; band < bands; band++) {
    const first = spans ? load<i32>(spans + 8 * band) & ~7 : 0;
    const end = spans ? (load<i32>(spans + 8 * band, 4) + 7) & ~7 : columns;
    const at = 2 * BAND * band * columns;
    if (end > first) spreadSpan(squares + at, minima + at / BAND, across, out + at, columns, first, end);
  }
}
