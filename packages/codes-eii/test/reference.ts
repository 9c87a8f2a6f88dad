// The definitions, written plainly and apart from the package, for the tests to compare with.
import { Random, range } from "@paritykit/core";
import fc from "fast-check";
import { expect } from "vitest";

export const seeds = fc.nat().map((seed) => new Random(seed));
export const weightOf = (word) => [...word].filter(Boolean).length;
export const pick = (random, choices) => choices[random.below(choices.length)];

export function rankOf(field, matrix) {
  const pivots = [];
  for (const given of matrix) {
    const row = [...given];
    for (const [column, pivot] of pivots) {
      if (row[column] === 0) continue;
      const factor = field.divide(row[column], pivot[column]);
      for (let at = column; at < row.length; at++)
        row[at] = field.subtract(row[at], field.multiply(factor, pivot[at]));
    }
    const column = row.findIndex(Boolean);
    if (column >= 0) pivots.push([column, row]);
  }
  return pivots.length;
}

export const areIndependent = (field, H, columns) =>
  rankOf(
    field,
    columns.map((column) => H.map((row) => row[column])),
  ) === columns.length;

export const satisfies = (field, H, word) =>
  H.every(
    (row) =>
      row.reduce((sum, entry, at) => field.add(sum, field.multiply(entry, word[at])), 0) === 0,
  );

/** The size of the smallest dependent set of columns. */
export function bruteDistance(field, H, n) {
  let least = Infinity;
  const extend = (columns, from) => {
    for (let next = from; next < n && columns.length + 1 < least; next++) {
      if (areIndependent(field, H, [...columns, next])) extend([...columns, next], next + 1);
      else least = columns.length + 1;
    }
  };
  extend([], 0);
  return least;
}

/** Σ_j α^(r·j) c_j lies in K_(m−1−r), as dense rows, given the checks of K_0 … K_(m−1). */
export function layerDefinition(field, blockChecks, alpha = field.primitiveElement) {
  const m = blockChecks.length;
  return range(0, m).flatMap((r) =>
    blockChecks[m - 1 - r].map((row) =>
      range(0, m).flatMap((j) =>
        row.map((entry) => field.multiply(field.power(alpha, r * j), entry)),
      ),
    ),
  );
}

export function definition(field, capability, rowLength, alpha = field.primitiveElement) {
  if (typeof capability === "number")
    return range(0, capability).map((r) =>
      range(0, rowLength).map((j) => field.power(alpha, r * j)),
    );
  return layerDefinition(
    field,
    capability.map((entry) => definition(field, entry, rowLength, alpha)),
    alpha,
  );
}

/** Random block counts and a row length, all below q, for at most `longest` symbols. */
export function randomShape(random, order, layers, longest) {
  const sizes = range(0, layers).map(() => (2 ** layers <= longest ? 2 : 1));
  for (let step = 0; step < 3 * layers; step++) {
    const axis = random.below(layers);
    const grown = sizes.reduce((product, size, at) => product * (size + Number(at === axis)), 1);
    if (sizes[axis] + 1 < order && grown <= longest) sizes[axis]++;
  }
  return { shape: sizes.slice(1), rowLength: sizes[0] };
}

/** Entries from 0 to the row length, sorted along every axis, which is what makes the codes nest. */
export function randomCapability(random, shape, rowLength) {
  const size = shape.reduce((product, blocks) => product * blocks, 1);
  const flat = range(0, size).map(() => random.below(rowLength + 1));
  let stride = size;
  for (const blocks of shape) {
    stride /= blocks;
    for (const start of range(0, size).filter((at) => Math.floor(at / stride) % blocks === 0)) {
      const line = range(0, blocks).map((block) => start + block * stride);
      const sorted = line.map((at) => flat[at]).sort((a, b) => a - b);
      line.forEach((at, block) => (flat[at] = sorted[block]));
    }
  }
  const nest = (depth) =>
    depth === shape.length ? flat.shift() : range(0, shape[depth]).map(() => nest(depth + 1));
  return nest(0);
}

/** H, its counts, the encoder, the syndrome and the witness all describe the code with `checks`. */
export function expectCodeOf(code, checks, random) {
  const { field, n, k } = code;
  const counts = { ...code.checkCounts };
  const H = code.H.toDense();
  expect(counts).toEqual({ rows: H.length, nonzeros: weightOf(H.flat()) });
  expect([H, checks, [...H, ...checks]].map((rows) => rankOf(field, rows))).toEqual([
    n - k,
    n - k,
    n - k,
  ]);
  // Twice, as the encoder reuses its buffers.
  for (const message of [random.vector(field, k), random.vector(field, k)]) {
    const word = code.encode(message);
    expect(satisfies(field, checks, word)).toBe(true);
    expect(code.isCodeword(word)).toBe(true);
    expect(code.messageOf(word)).toEqual(message);
  }
  const noise = random.vector(field, n);
  expect(code.syndrome(noise)).toEqual(code.H.multiply(noise));
  const witness = code.distanceWitness();
  if (k === 0) expect(witness).toBeUndefined();
  else
    expect([weightOf(witness), satisfies(field, checks, witness)]).toEqual([
      code.distance.atMost,
      true,
    ]);
}

/** The couplings complete a codeword whose blocks are lost in a random order, as a decoder asks. */
export function expectCouplingHolds(code, random) {
  const { field, blocks } = code;
  const { blockCount, blockLength, chain, counts } = blocks;
  const levelOf = counts.flatMap((count, level) => range(0, count).map(() => level));
  const coupling = blocks.createCoupling();
  for (let round = 0; round < 2; round++) {
    const sent = code.encode(random.vector(field, code.k));
    const blockOf = (block) => sent.subarray(block * blockLength, (block + 1) * blockLength);
    const unknown = random.positions(blockCount, random.below(blockCount - counts[0] + 1));
    const word = Uint16Array.from([0, ...sent]);
    for (const block of unknown)
      word.set(random.vector(field, blockLength), 1 + block * blockLength);
    coupling.begin(word, 1, unknown);
    unknown.forEach((block, done) => {
      const level = 1 + random.below(levelOf[blockCount - unknown.length + done]);
      const offset = new Uint16Array(blockLength);
      coupling.offsetOf(block, level, offset);
      expect(
        chain[level].isCodeword(
          blockOf(block).map((symbol, at) => field.subtract(symbol, offset[at])),
        ),
      ).toBe(true);
      word.set(blockOf(block), 1 + block * blockLength);
      coupling.markKnown(block);
    });
  }
}
