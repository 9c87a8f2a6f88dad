// Runs one strip of a tape, whose format src/kernels/tape.ts defines. The memory is the caller's.

const XOR: u32 = 0;
const MAP_ADD: u32 = 2;
const CHECK: u32 = 3;
const TABLE_BYTES: usize = 48;

/** Entry `index` of a list of 32-bit words. */
function word(list: usize, index: usize): usize {
  return load<u32>(list + (index << 2));
}

function xorPass(pointers: usize, target: usize, inputs: usize, end: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 128) {
    let a = i32x4.splat(0),
      b = a,
      c = a,
      d = a,
      e = a,
      f = a,
      g = a,
      h = a;
    for (let input = inputs; input < end; input += 4) {
      const from = word(pointers, load<u32>(input)) + at;
      a = v128.xor(a, v128.load(from));
      b = v128.xor(b, v128.load(from, 16));
      c = v128.xor(c, v128.load(from, 32));
      d = v128.xor(d, v128.load(from, 48));
      e = v128.xor(e, v128.load(from, 64));
      f = v128.xor(f, v128.load(from, 80));
      g = v128.xor(g, v128.load(from, 96));
      h = v128.xor(h, v128.load(from, 112));
    }
    const to = target + at;
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
    v128.store(to, e, 64);
    v128.store(to, f, 80);
    v128.store(to, g, 96);
    v128.store(to, h, 112);
  }
}

function addImage(sum: v128, table: usize, low: v128, high: v128): v128 {
  const image = v128.xor(
    v128.swizzle(v128.load(table), low),
    v128.swizzle(v128.load(table, 16), high),
  );
  return v128.xor(sum, image);
}

/** Inlined for each constant `count`, which removes the tests of it and keeps the sums in registers. */
function mapPass(count: usize, pass: usize, pointers: usize, tables: usize, length: usize): void {
  const adds = load<u32>(pass) == MAP_ADD;
  const outputs = pass + 12;
  const inputs = outputs + 4 * count;
  const end = inputs + 4 * word(pass, 2);
  // Read from the identity's table, since a constant would be built again in every round.
  const nibble = v128.load8_splat(tables + TABLE_BYTES, 15);
  for (let at: usize = 0; at < length; at += 32) {
    let a0 = i32x4.splat(0),
      a1 = a0,
      b0 = a0,
      b1 = a0,
      c0 = a0,
      c1 = a0,
      d0 = a0,
      d1 = a0;
    for (let input = inputs, maps = end; input < end; input += 4, maps += 4 * count) {
      const from = word(pointers, load<u32>(input)) + at;
      const first = v128.load(from),
        second = v128.load(from, 16);
      const low0 = v128.and(first, nibble),
        high0 = v128.and(i16x8.shr_u(first, 4), nibble);
      const low1 = v128.and(second, nibble),
        high1 = v128.and(i16x8.shr_u(second, 4), nibble);
      let table = tables + TABLE_BYTES * load<u32>(maps);
      a0 = inline.always(addImage(a0, table, low0, high0));
      a1 = inline.always(addImage(a1, table, low1, high1));
      if (count > 1) {
        table = tables + TABLE_BYTES * load<u32>(maps, 4);
        b0 = inline.always(addImage(b0, table, low0, high0));
        b1 = inline.always(addImage(b1, table, low1, high1));
      }
      if (count > 2) {
        table = tables + TABLE_BYTES * load<u32>(maps, 8);
        c0 = inline.always(addImage(c0, table, low0, high0));
        c1 = inline.always(addImage(c1, table, low1, high1));
      }
      if (count > 3) {
        table = tables + TABLE_BYTES * load<u32>(maps, 12);
        d0 = inline.always(addImage(d0, table, low0, high0));
        d1 = inline.always(addImage(d1, table, low1, high1));
      }
    }
    inline.always(put(word(pointers, word(outputs, 0)) + at, a0, a1, adds));
    if (count > 1) inline.always(put(word(pointers, word(outputs, 1)) + at, b0, b1, adds));
    if (count > 2) inline.always(put(word(pointers, word(outputs, 2)) + at, c0, c1, adds));
    if (count > 3) inline.always(put(word(pointers, word(outputs, 3)) + at, d0, d1, adds));
  }
}

function put(to: usize, first: v128, second: v128, adds: bool): void {
  v128.store(to, adds ? v128.xor(first, v128.load(to)) : first);
  v128.store(to, adds ? v128.xor(second, v128.load(to, 16)) : second, 16);
}

function isZero(from: usize, length: usize): bool {
  let any = i32x4.splat(0);
  for (const end = from + length; from < end; from += 32) {
    any = v128.or(any, v128.or(v128.load(from), v128.load(from, 16)));
  }
  return !v128.any_true(any);
}

/**
 * `regions` holds three lists of `regionCount` words: where each region starts, a mask that is 0 if
 * it holds only the current strip, and room for the pointers. `length` is a multiple of 128.
 */
export function runStrip(
  tape: usize,
  tapeEnd: usize,
  tables: usize,
  regions: usize,
  regionCount: usize,
  offset: usize,
  length: usize,
): bool {
  const pointers = regions + 8 * regionCount;
  for (let region: usize = 0; region < regionCount; region++) {
    const moved = offset & word(regions, regionCount + region);
    store<u32>(pointers + 4 * region, word(regions, region) + moved);
  }
  while (tape < tapeEnd) {
    const kind = load<u32>(tape),
      outputCount = word(tape, 1),
      inputCount = word(tape, 2);
    const inputs = tape + 12 + 4 * outputCount;
    let end = inputs + 4 * inputCount;
    if (kind == XOR) {
      xorPass(pointers, word(pointers, word(tape, 3)), inputs, end, length);
    } else if (kind == CHECK) {
      for (let input: usize = 0; input < inputCount; input++) {
        if (!isZero(word(pointers, word(inputs, input)), length)) return false;
      }
    } else {
      if (outputCount == 1) inline.always(mapPass(1, tape, pointers, tables, length));
      else if (outputCount == 2) inline.always(mapPass(2, tape, pointers, tables, length));
      else if (outputCount == 3) inline.always(mapPass(3, tape, pointers, tables, length));
      else inline.always(mapPass(4, tape, pointers, tables, length));
      end += 4 * inputCount * outputCount;
    }
    tape = end;
  }
  return true;
}
