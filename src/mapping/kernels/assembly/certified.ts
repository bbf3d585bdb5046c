import {
  edge,
  FREE,
  HAS_BALL,
  isLayered,
  PAST_CORNERS,
  PAST_EDGES,
  PAST_FACES,
  ROW_SHARES,
  runAt,
  runOffset,
  runs,
} from './block';
import { all, countFrom, largestLane, plusTimes } from './simd';

// The hot loops are written `do … while`: from a `for` loop, V8 hoists nothing that the loop might not reach.

// The layout of a block, as ../../certified/certified-blocks.ts describes it.
const PENDING_VARIANCE = 64;
const PEAK = 128;
const LEAST = 132;
const VALUES = 144;

/** Two float32 roundings change a number by less than this share, so scaling by 1 ∓ it makes them err one way. */
const ROUNDING: f32 = 2.4e-7;
/** The same for the dozen roundings of an interpolation or a distance. */
const MANY_ROUNDINGS: f32 = 2e-6;

/** The pending sums at the eight corners, as float32 and rounded up: the lower four, then the upper four. */
const CORNERS = memory.data(64, 16);

function varianceOffset(): usize {
  return 32 * runs;
}

function present(at: usize, hasVariance: bool): v128 {
  return hasVariance ? f32x4.sub(v128.load(at), f32x4.sqrt(v128.load(at + varianceOffset()))) : v128.load(at);
}

function blend(from: v128, to: v128, share: v128): v128 {
  return plusTimes(f32x4.mul(from, f32x4.sub(all(1), share)), to, share);
}

/** Interpolates along x and z to four cells of the block's first row (`row` = 0) or of its last (1). */
function edgeRow(corners: usize, row: i32, alongX: v128, alongZ: v128): v128 {
  const at = corners + 8 * row;
  const lower = blend(v128.load32_splat(at), v128.load32_splat(at, 4), alongX);
  return blend(lower, blend(v128.load32_splat(at, 16), v128.load32_splat(at, 20), alongX), alongZ);
}

/** Fills `CORNERS`, and returns the most that any cell owes. */
function mostOwed(block: usize): f32 {
  for (let i = 0; i < 4; i++) {
    const first = f32x4.demote_f64x2_zero(v128.load(block + 32 * i));
    const second = f32x4.demote_f64x2_zero(v128.load(block + 32 * i, 16));
    v128.store(CORNERS + 16 * i, f32x4.mul(f32x4.shuffle(first, second, 0, 1, 4, 5), all(1 + MANY_ROUNDINGS)));
  }
  const distance = largestLane(f32x4.pmax(v128.load(CORNERS), v128.load(CORNERS, 16)));
  return distance + sqrt(largestLane(f32x4.pmax(v128.load(CORNERS, 32), v128.load(CORNERS, 48))));
}

/** Interpolates between a block's first and last rows. `shares` points at the row's entry of `ROW_SHARES`. */
function atRow(first: v128, last: v128, shares: usize): v128 {
  return plusTimes(f32x4.mul(first, v128.load(shares)), last, v128.load(shares, 16));
}

function shrunk(at: usize, shrink: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(at), shrink), all(1 - ROUNDING));
}

/** Settles four cells of each row in one layer, starting with those at `at`. */
function settleColumn(at: usize, alongX: v128, alongZ: v128): void {
  const first = edgeRow(CORNERS, 0, alongX, alongZ);
  const last = edgeRow(CORNERS, 1, alongX, alongZ);
  const rowBytes = 4 * edge;
  const end = ROW_SHARES + 32 * edge;
  let shares = ROW_SHARES;
  do {
    v128.store(at, f32x4.pmax(all(0), shrunk(at, atRow(first, last, shares))));
    at += rowBytes;
  } while ((shares += 32) < end);
}

function settleColumnWithVariance(at: usize, alongX: v128, alongZ: v128): void {
  const first = edgeRow(CORNERS, 0, alongX, alongZ);
  const last = edgeRow(CORNERS, 1, alongX, alongZ);
  const firstAdded = edgeRow(CORNERS + PENDING_VARIANCE / 2, 0, alongX, alongZ);
  const lastAdded = edgeRow(CORNERS + PENDING_VARIANCE / 2, 1, alongX, alongZ);
  const variances = varianceOffset();
  const rowBytes = 4 * edge;
  const end = ROW_SHARES + 32 * edge;
  let shares = ROW_SHARES;
  do {
    const value = f32x4.pmax(all(0), shrunk(at, atRow(first, last, shares)));
    const sum = f32x4.add(v128.load(at + variances), atRow(firstAdded, lastAdded, shares));
    const variance = f32x4.mul(sum, all(1 + ROUNDING));
    const alive = f32x4.gt(f32x4.mul(value, value), variance);
    v128.store(at + variances, v128.and(variance, alive));
    v128.store(at, v128.and(value, alive));
    at += rowBytes;
  } while ((shares += 32) < end);
}

const SINK = memory.data(4);

/** Asks for all of a block's cache lines at once, which is quicker than waiting for each in its turn. */
function fetch(block: usize, hasVariance: bool): void {
  const end = block + VALUES + (varianceOffset() << i32(hasVariance));
  let sum = 0;
  let at = block + VALUES;
  do sum |= load<i32>(at) | load<i32>(at, 64) | load<i32>(at, 128) | load<i32>(at, 192);
  while ((at += 256) < end);
  store<i32>(SINK, sum);
}

export function settleBlock(block: usize, hasVariance: bool): void {
  if (mostOwed(block) == 0) return;
  fetch(block, hasVariance);
  for (let at = 0; at < PEAK; at += 16) v128.store(block + at, all(0));
  store<f32>(block, 0, LEAST);
  const layers = isLayered ? edge : 1;
  for (let z = 0; z < layers; z++) {
    const alongZ = v128.load(ROW_SHARES + 32 * z, 16);
    for (let x = 0; x < edge; x += 4) {
      const at = block + VALUES + 4 * (z * edge * edge + x);
      const alongX = f32x4.div(countFrom(x), all(f32(edge - 1)));
      if (hasVariance) settleColumnWithVariance(at, alongX, alongZ);
      else settleColumn(at, alongX, alongZ);
    }
  }
}

/** In each 16-bit lane, `bits` if that of eight values is above the threshold. */
function bitsAbove(left: v128, right: v128, threshold: f32, bits: i32): v128 {
  const above = i16x8.narrow_i32x4_s(f32x4.gt(left, all(threshold)), f32x4.gt(right, all(threshold)));
  return v128.and(above, i16x8.splat(i16(bits)));
}

export function gradeBlock(block: usize, hasVariance: bool, cell: f32, window: usize): void {
  const count = runs;
  let run = 0;
  // Most of a 3D map lies so deep in free space that its cells need not be read.
  if (load<f32>(block, LEAST) - mostOwed(block) > cell) {
    const wholly = i8x16.splat(i8(FREE | HAS_BALL | PAST_FACES | PAST_EDGES | PAST_CORNERS));
    do v128.store64_lane(window + runOffset(run), wholly, 0);
    while (++run < count);
    return;
  }
  settleBlock(block, hasVariance);
  const pastEdges = PAST_EDGES | (i32(!isLayered) * FREE);
  let peak = all(0);
  do {
    peak = f32x4.pmax(peak, f32x4.pmax(v128.load(block + VALUES + 32 * run), v128.load(block + VALUES + 32 * run, 16)));
    const left = present(block + VALUES + 32 * run, hasVariance);
    const right = present(block + VALUES + 32 * run + 16, hasVariance);
    const near = v128.or(bitsAbove(left, right, 0, HAS_BALL), bitsAbove(left, right, 0.5 * cell, PAST_FACES));
    const edges = bitsAbove(left, right, 0.707107 * cell, pastEdges);
    const grades = v128.or(near, v128.or(edges, bitsAbove(left, right, 0.866026 * cell, PAST_CORNERS | FREE)));
    v128.store64_lane(window + runOffset(run), i8x16.narrow_i16x8_u(grades, grades), 0);
  } while (++run < count);
  if (isLayered) store<f32>(block, largestLane(peak), PEAK);
}

/** Both the old clearance and the fresh one are sound, so a rounding that picks the lesser does no harm. */
function keepLarger(at: usize, squared: v128, metresPerUnit: v128, variances: usize): v128 {
  const fresh = f32x4.mul(f32x4.sqrt(f32x4.convert_i32x4_s(squared)), metresPerUnit);
  let value = v128.load(at);
  if (variances) {
    const lead = f32x4.sub(value, fresh);
    const variance = v128.load(at + variances);
    const isLarger = f32x4.lt(f32x4.mul(lead, f32x4.pmax(lead, f32x4.sub(fresh, value))), variance);
    value = v128.bitselect(fresh, value, isLarger);
    v128.store(at + variances, v128.andnot(variance, isLarger));
  } else value = f32x4.pmax(value, fresh);
  v128.store(at, value);
  return value;
}

export function fuseBlock(block: usize, hasVariance: bool, cell: f32, distances: usize): bool {
  settleBlock(block, hasVariance);
  const metresPerUnit = all((cell / 2) * (1 - MANY_ROUNDINGS));
  const variances = hasVariance ? varianceOffset() : 0;
  const count = runs;
  let peak = all(0);
  let least = i16x8.splat(-1);
  let run = 0;
  do {
    const at = block + VALUES + 32 * run;
    const squared = v128.load(distances + 2 * runOffset(run));
    const left = keepLarger(at, i32x4.extend_low_i16x8_u(squared), metresPerUnit, variances);
    const right = keepLarger(at + 16, i32x4.extend_high_i16x8_u(squared), metresPerUnit, variances);
    peak = f32x4.pmax(peak, f32x4.pmax(left, right));
    least = i16x8.min_u(least, squared);
  } while (++run < count);
  store<f32>(block, largestLane(peak), PEAK);
  // Only a 3D map keeps this, since a flat block may be lowered from outside the kernels.
  if (isLayered) {
    const squares = f32x4.convert_i32x4_s(
      i32x4.min_u(i32x4.extend_low_i16x8_u(least), i32x4.extend_high_i16x8_u(least)),
    );
    store<f32>(block, sqrt(-largestLane(f32x4.neg(squares))) * f32x4.extract_lane(metresPerUnit, 0), LEAST);
  }
  return v128.any_true(peak);
}

/** From cell centres to the nearest point of a cell `offset` cells away, squared, along one axis. */
function gapSquared(offset: v128): v128 {
  const gap = f32x4.pmax(all(0), f32x4.sub(f32x4.abs(offset), all(0.5)));
  return f32x4.mul(gap, gap);
}

export function lowerBlock(block: usize, hasVariance: bool, cell: f32, x: f32, y: f32, z: f32): void {
  settleBlock(block, hasVariance);
  store<f32>(block, 0, LEAST);
  const peakCells = load<f32>(block, PEAK) / cell;
  for (let run = 0; run < runs; run++) {
    const across = f32x4.add(gapSquared(all(runAt(run, 1) - y)), gapSquared(all(runAt(run, 2) - z)));
    if (f32x4.extract_lane(across, 0) > peakCells * peakCells) continue;
    for (let first = 0; first < 8; first += 4) {
      const at = block + VALUES + 32 * run + 4 * first;
      const along = gapSquared(f32x4.add(all(runAt(run, 0) + f32(first) - x), f32x4(0, 1, 2, 3)));
      let most = f32x4.mul(f32x4.sqrt(f32x4.add(across, along)), all(cell));
      if (hasVariance) most = f32x4.add(most, f32x4.sqrt(v128.load(at + varianceOffset())));
      v128.store(at, f32x4.pmin(v128.load(at), f32x4.mul(most, all(1 - MANY_ROUNDINGS))));
    }
  }
}

export function readBlock(block: usize, hasVariance: bool, window: usize): void {
  for (let run = 0; run < runs; run++) {
    for (let x = 0; x < 8; x += 4) {
      const value = present(block + VALUES + 32 * run + 4 * x, hasVariance);
      v128.store(window + 4 * (runOffset(run) + x), f32x4.pmax(all(0), value));
    }
  }
}

export function countFree(block: usize, hasVariance: bool): i32 {
  let count = 0;
  for (let at = block + VALUES; at < block + VALUES + 32 * runs; at += 16) {
    count += popcnt(i32x4.bitmask(f32x4.gt(present(at, hasVariance), all(0))));
  }
  return count;
}
