import { eii } from "@paritykit/codes-eii";
import { codeFromChecks, erase, Random, range, SparseMatrix } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import fc from "fast-check";
import { ascending } from "./oracles.js";

export const pick = (random, items) => items[random.below(items.length)];

/** Runs `check` on a code from `makeCode` for each of `numRuns` seeds. */
export function forCodes(makeCode, numRuns, check) {
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    const random = new Random(seed);
    check(makeCode(random), random);
  });
  fc.assert(property, { numRuns });
}

export const fromDense = (order, rows) =>
  codeFromChecks(SparseMatrix.fromDense(galoisField(order), rows));

/** `count` capability vectors of one shape, each at least the one before in every entry. */
function capabilityChain(random, shape, count, rowLength) {
  if (shape.length === 0) {
    const most = pick(random, [2, 3, rowLength, rowLength + 2]);
    return ascending(range(0, count).map(() => Math.min(rowLength, random.below(most + 1))));
  }
  // Dealing one chain in turns gives vectors that share it; in runs, vectors with little in common.
  const [width, ...inner] = shape;
  const parts = capabilityChain(random, inner, count * width, rowLength);
  const inTurns = random.below(2) === 0;
  return range(0, count).map((index) =>
    range(0, width).map((at) => parts[inTurns ? at * count + index : index * width + at]),
  );
}

/** One to five layers over Reed–Solomon rows, some without parities and some all parity. */
export function capabilityCode(random) {
  const field = pick(random, [4, 7, 8, 9, 256]);
  const depth = random.below(5);
  const widest = Math.min(field - 1, [1, 7, 4, 3, 2][depth]);
  const shape = range(0, depth).map(() => 2 + random.below(widest - 1));
  const rowLength = 2 + random.below(Math.min(field - 2, [20, 20, 6, 4, 4][depth]));
  const [capability] = capabilityChain(random, shape, 1, rowLength);
  const zeroRowChecks = pick(random, ["reed-solomon", "identity"]);
  return eii({ capability, rowLength, field, zeroRowChecks });
}

/** Neither of (1,1,3) and (0,2,2) contains the other. */
export const withoutSharedChain = () =>
  eii({ capability: "(((0,0,1),(1,1,3)),((0,2,2),(2,2,3)))", rowLength: 7 });

const randomRows = (random, order, count, n, percent) =>
  range(0, count).map(() =>
    range(0, n).map(() => (random.below(100) < percent ? 1 + random.below(order - 1) : 0)),
  );

/** Two or three layers over random nested matrices; in the small fields often with m ≥ q. */
export function chainCode(random) {
  const order = pick(random, [2, 2, 3, 4, 8, 9]);
  const n = 7 + random.below(pick(random, [4, 16]));
  const rows = randomRows(random, order, 9, n, 55);
  const few = random.below(3);
  const chain = [few, few + 3, few + 7].map((count) =>
    codeFromChecks(
      SparseMatrix.fromDense(galoisField(order), [Array(n).fill(0), ...rows.slice(0, count)]),
    ),
  );
  if (order >= 8 && n < 11 && random.below(3) > 0) {
    const middle = [
      [2, 1, 0],
      [1, 1, 1],
    ].map((counts) => eii({ chain, counts }));
    return eii({ chain: middle, counts: [1 + random.below(2), 1] });
  }
  // Over a small field, the later sums need levels of a few checks, to make up an extension's symbol.
  const small = order <= 4;
  const counts = [1 + random.below(3), random.below(small ? 2 : 3), 1, small ? 0 : random.below(2)];
  try {
    return eii({ chain, counts });
  } catch (error) {
    if (!small || error.name !== "InputError") throw error;
    return chainCode(random);
  }
}

/** Any H: with empty rows and columns, checks of degree 1, and more rows than columns. */
export function matrixCode(random) {
  const order = pick(random, [2, 2, 3, 4, 7, 9, 16, 256, 1024]);
  const [count, n] = [1 + random.below(pick(random, [12, 40, 80])), 1 + random.below(60)];
  return fromDense(order, randomRows(random, order, count, n, pick(random, [4, 10, 30, 90])));
}

/** An H with up to `degree` nonzeros in each column. */
export function sparseCode(random, order, rowCount, n, degree) {
  const rows = range(0, rowCount).map(() => Array(n).fill(0));
  for (let column = 0; column < n; column++) {
    for (let entry = 0; entry < degree; entry++) {
      rows[random.below(rowCount)][column] = 1 + random.below(order - 1);
    }
  }
  return fromDense(order, rows);
}

/** All positions, scattered or in bursts that wipe out rows and blocks. */
export function erasureOrder({ n }, random) {
  const scattered = random.positions(n);
  if (random.below(2) === 0) return scattered;
  const run = (start) => range(0, 1 + random.below(8)).map((step) => (start + step) % n);
  return [...new Set(scattered.flatMap(run))];
}

/** A random codeword, and it with the erasures, where junk is left that a decoder must ignore. */
export function transmit(code, erasures, random) {
  const sent = code.encode(random.vector(code.field, code.k));
  const { symbols } = erase(sent, erasures);
  for (const position of erasures) symbols[position] = random.below(code.field.order);
  return { sent, received: { kind: "erasures", symbols, erasures: [...erasures] } };
}
