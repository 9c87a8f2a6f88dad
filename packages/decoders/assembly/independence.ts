// AssemblyScript. Finds the first dependent column of an erasure order, over GF(2) to GF(256), with
// a byte per symbol and 16 symbols per instruction.
//
// H is in systematic form. Erasing a unit column only strikes out its row, so just the other
// ("dense") columns are eliminated, with pivots taken from the rows that survive the whole order.
// When a column has no such pivot, the order is cut from its end until one comes back.

const LANES = 16;
/** Columns of up to this many bytes, over GF(16) or less, fit two registers. */
const NARROW = 32;
/** Systematic forms of a narrow H. The best of 32 leaves 12 dense columns of 22 in 84, not 16. */
const FORMS = 32;
/** Past this length, the forms outgrow the cache, and few erasures meet a unit column anyway. */
const LONGEST_WITH_FORMS = 256;
const MAX_RANK = 1024;

/** Per scalar, 32 bytes: its products with 0 … 15, then with 0, 16, … 240. */
export const products = memory.data(256 * 32, LANES);
/** Per element, a byte. */
export const inverses = memory.data(256, LANES);
/** Per pair a, b of GF(16) or less, 16 bytes: the products of b / a with 0 … 15. */
export const ratioProducts = memory.data(16 * 16 * 16, LANES);
/** The erased positions, as i32. */
export const order = memory.data(4 * MAX_RANK, LANES);
/** Per position and form, a byte: 1 for a unit column. Only read when there are several forms. */
export const unitFlags = memory.data(LONGEST_WITH_FORMS * FORMS, LANES);
/** Per row, a byte of ones unless it is struck out. */
const surviving = memory.data(MAX_RANK + LANES, LANES);
/** Copies of the dense columns of the order. */
const work: usize = (__heap_base + 63) & -64;

export let formCount: usize = 1;
/** Bytes per column. */
export let stride: usize = 0;
/** Per form and position, its column. */
export let columns: usize = 0;
/** Per form and position, an i32: the row of its 1 for a unit column, `stride` for a dense one. */
export let unitRows: usize = 0;
let length: usize = 0;
let narrow = false;

/** Lays out memory, for the caller to fill in. Returns false if the code does not fit. */
export function allocate(n: usize, rank: usize, fieldOrder: i32): bool {
  if (rank > usize(MAX_RANK)) return false;
  length = n;
  stride = max<usize>(NARROW, (rank + LANES - 1) & -LANES);
  narrow = stride == NARROW && fieldOrder <= LANES;
  formCount = narrow && n <= usize(LONGEST_WITH_FORMS) ? FORMS : 1;
  columns = work + (rank + 2) * stride;
  unitRows = columns + formCount * n * stride;
  return memory.grow(i32((unitRows + 4 * formCount * n) >> 16) + 1 - memory.size()) >= 0;
}

/** How many of the first `count` positions of the order are independent. `count` ≤ rank. */
export function independentCount(count: i32): i32 {
  return narrow ? countNarrow(count, formCount > 1 ? bestForm(count) : 0) : countWide(count);
}

function positionAt(index: i32): usize {
  return load<u32>(order + 4 * index);
}

/** Bit i is set if byte i of the 32 is 0. */
function zeroLanes(low: v128, high: v128): i32 {
  const zero = i8x16.splat(0);
  return i8x16.bitmask(i8x16.eq(low, zero)) | (i8x16.bitmask(i8x16.eq(high, zero)) << LANES);
}

/** The form in which the most erased columns are unit columns. */
function bestForm(count: i32): usize {
  let low = i8x16.splat(0);
  let high = low;
  for (let index = 0; index < count; index++) {
    const flags = unitFlags + positionAt(index) * FORMS;
    low = i8x16.add(low, v128.load(flags));
    high = i8x16.add(high, v128.load(flags, LANES));
  }
  let most = i8x16.max_u(low, high);
  most = i8x16.max_u(most, v128.shuffle<u64>(most, most, 1, 0));
  most = i8x16.max_u(most, i64x2.shr_u(most, 32));
  most = i8x16.max_u(most, i64x2.shr_u(most, 16));
  most = i8x16.max_u(most, i64x2.shr_u(most, 8));
  most = i8x16.swizzle(most, i8x16.splat(0));
  return ctz(zeroLanes(v128.xor(low, most), v128.xor(high, most)));
}

function countNarrow(count: i32, form: usize): i32 {
  const formColumns = columns + form * length * NARROW;
  const formRows = unitRows + form * length * 4;
  const start = work;
  let end = start;
  let struck: u64 = 0;
  for (let index = 0; index < count; index++) {
    // Both kinds of column take the same steps, because a branch here cannot be predicted.
    const position = positionAt(index);
    const row = load<u32>(formRows + 4 * position);
    const source = formColumns + position * NARROW;
    v128.store(end, v128.load(source));
    v128.store(end, v128.load(source, LANES), LANES);
    struck |= u64(1) << row;
    end += row & NARROW;
  }
  let low = v128.load(start);
  let high = v128.load(start, LANES);
  for (let column = start; column < end; column += NARROW) {
    const nonzeros = ~zeroLanes(low, high);
    while ((nonzeros & ~i32(struck)) == 0) {
      const row = load<u32>(formRows + 4 * positionAt(--count));
      struck &= ~(u64(1) << row);
      end -= row & NARROW;
      if (end == column) return count;
    }
    const pivot = ctz(nonzeros & ~i32(struck));
    const tables = ratioProducts + (usize(load<u8>(column + pivot)) << 8);
    // The next pivot waits for the next column, so that one goes first and stays in registers.
    const next = column + NARROW;
    const nextTable = v128.load(tables + (usize(load<u8>(next + pivot)) << 4));
    const nextLow = v128.xor(v128.load(next), i8x16.swizzle(nextTable, low));
    const nextHigh = v128.xor(v128.load(next, LANES), i8x16.swizzle(nextTable, high));
    v128.store(next, nextLow);
    v128.store(next, nextHigh, LANES);
    for (let later = next + NARROW; later < end; later += NARROW) {
      const table = v128.load(tables + (usize(load<u8>(later + pivot)) << 4));
      v128.store(later, v128.xor(v128.load(later), i8x16.swizzle(table, low)));
      v128.store(later, v128.xor(v128.load(later, LANES), i8x16.swizzle(table, high)), LANES);
    }
    low = nextLow;
    high = nextHigh;
  }
  return count;
}

function countWide(count: i32): i32 {
  const size = stride;
  memory.fill(surviving, 0xff, size);
  let end = work;
  for (let index = 0; index < count; index++) {
    const position = positionAt(index);
    const row = usize(load<u32>(unitRows + 4 * position));
    store<u8>(surviving + row, 0);
    if (row != size) continue;
    const source = columns + position * size;
    for (let at: usize = 0; at < size; at += LANES) v128.store(end + at, v128.load(source + at));
    end += size;
  }
  for (let column = work; column < end; column += size) {
    let pivot = firstSurvivingNonzero(column);
    while (pivot == size) {
      const row = usize(load<u32>(unitRows + 4 * positionAt(--count)));
      store<u8>(surviving + row, 0xff);
      if (row == size) end -= size;
      else if (load<u8>(column + row) != 0) pivot = row;
      if (end == column) return count;
    }
    const inverse = products + (usize(load<u8>(inverses + load<u8>(column + pivot))) << 5);
    for (let later = column + size; later < end; later += size) {
      const value = load<u8>(later + pivot);
      if (value == 0) continue;
      const scalar = load<u8>(inverse + (value & 15)) ^ load<u8>(inverse + (value >> 4), LANES);
      addScaled(later, column, scalar);
    }
  }
  return count;
}

/** A row, or `stride` if there is none. */
function firstSurvivingNonzero(column: usize): usize {
  for (let row: usize = 0; row < stride; row += LANES) {
    const symbols = v128.and(v128.load(column + row), v128.load(surviving + row));
    const nonzeros = i8x16.bitmask(i8x16.ne(symbols, i8x16.splat(0)));
    if (nonzeros != 0) return row + ctz(nonzeros);
  }
  return stride;
}

function addScaled(target: usize, source: usize, scalar: usize): void {
  const lowTable = v128.load(products + (scalar << 5));
  const highTable = v128.load(products + (scalar << 5), LANES);
  const nibble = i8x16.splat(15);
  for (const end = target + stride; target < end; target += LANES, source += LANES) {
    const symbols = v128.load(source);
    const low = i8x16.swizzle(lowTable, v128.and(symbols, nibble));
    const high = i8x16.swizzle(highTable, v128.and(i16x8.shr_u(symbols, 4), nibble));
    v128.store(target, v128.xor(v128.load(target), v128.xor(low, high)));
  }
}
