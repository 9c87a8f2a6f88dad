import { createHost, eii, erase, gaussian, generalizedPeeling } from "paritykit";
import { generalizedSumProduct, peeling, Random, recursive, reedSolomon } from "paritykit";
import { assertConformance, decoderSuite } from "paritykit/testing";
import { expect, test } from "vitest";
import { firstFailure } from "../packages/core/src/index.js";
import { DualSum } from "../packages/decoders/src/generalized/dual-sum.js";
import { LocalSolver } from "../packages/decoders/src/generalized/local-solver.js";

const host = createHost();
const bch = (k) => ({ family: "bch", n: 15, k });
const layered = [
  eii({ capability: "(1,1,2,4,5,5,7)", rowLength: 7 }),
  eii({ capability: "((1,1,2),(1,1,2),(1,1,2),(1,2,7))", rowLength: 7 }),
  eii({ capability: "(((1,1,2),(1,2,3)),((1,2,2),(1,3,3)))", rowLength: 7 }),
  eii({ capability: "(((0,0,1),(1,1,3)),((0,2,2),(2,2,3)))", rowLength: 5, field: 7 }),
  host.code({ family: "eii", chain: [bch(11), bch(7)], counts: [3, 2] }),
];

test.each(layered)("generalized peeling lies between the other decoders on $name", (code) => {
  const trackers = [peeling, recursive, generalizedPeeling, gaussian].map((decoder) =>
    decoder().tracker(code),
  );
  const random = new Random(1);
  let gains = 0;
  for (let trial = 0; trial < 200; trial++) {
    const order = Int32Array.from(random.positions(code.n));
    const [single, layers, own, best] = trackers.map((tracker) => firstFailure(tracker, order));
    expect(own).toBeGreaterThanOrEqual(Math.max(single, layers));
    expect(own).toBeLessThanOrEqual(best);
    gains += Number(own > single);
  }
  expect(gains).toBeGreaterThan(50);
});

test.each(layered)("the generalized decoders conform on $name", (code) => {
  assertConformance(decoderSuite(generalizedPeeling(), code, { trials: 15 }));
  const soft = generalizedSumProduct({ iterations: 4, states: 512 });
  assertConformance(decoderSuite(soft, code, { trials: 4 }));
});

test("generalized peeling of a product code is decoding rows and columns in turn", () => {
  const rs = { family: "reed-solomon", n: 6, k: 4 };
  const code = host.code({ family: "product", rowCode: rs, columnCode: rs });
  const decoder = generalizedPeeling().prepare(code);
  const random = new Random(2);
  for (let trial = 0; trial < 100; trial++) {
    const erasures = random.positions(36, 14 + random.below(10));
    let left = erasures.toSorted((a, b) => a - b);
    for (let pass = 0; pass < 24; pass++) {
      const line = (position) => (pass % 2 ? position % 6 : Math.floor(position / 6));
      left = left.filter((a, _, all) => all.filter((b) => line(a) === line(b)).length > 2);
    }
    const sent = code.encode(random.vector(code.field, code.k));
    const result = decoder.decode(erase(sent, erasures));
    expect(result.erasures ?? []).toEqual([...left]);
    expect(result.codeword ?? result.symbols).toEqual(erase(sent, left).symbols);
  }
});

test.each([4, 5, 8, 9])("a component node over GF(%i) gives the exact marginals", (order) => {
  const code = reedSolomon({ n: Math.min(5, order - 1), k: order < 8 ? 1 : 2, field: order });
  const random = new Random(order);
  const incoming = new Float64Array(code.n * order).map(() => (1 + random.below(99)) ** 2);
  const total = (weights, position) =>
    weights.subarray(position * order, (position + 1) * order).reduce((a, b) => a + b);
  const expected = new Float64Array(incoming.length);
  for (let index = 0; index < order ** code.k; index++) {
    const word = code.encode([index % order, Math.floor(index / order)].slice(0, code.k));
    const all = word.reduce((product, value, at) => product * incoming[at * order + value], 1);
    word.forEach(
      (value, at) => (expected[at * order + value] += all / incoming[at * order + value]),
    );
  }
  const outgoing = new Float64Array(incoming.length + 3).fill(7);
  const sums = new Float64Array(code.n).map((_, position) => total(incoming, position));
  new DualSum(code.H).update(incoming, sums, outgoing, 3);
  expected.forEach((weight, at) => {
    expect(outgoing[at + 3]).toBeCloseTo(weight / total(expected, Math.floor(at / order)), 11);
  });
});

test.each([1, 49, 4096])("generalized sum-product with %i states mends weak errors", (states) => {
  const code = eii({ capability: "((1,1,2),(1,2,3))", rowLength: 5, field: 7 });
  const decoder = generalizedSumProduct({ states }).prepare(code);
  const sent = code.encode(new Random(3).vector(code.field, code.k));
  for (let wrong = 0; wrong < code.n; wrong++) {
    const probabilities = new Float64Array(code.n * 7).fill(1);
    sent.forEach((value, at) => {
      if (at === wrong) probabilities[at * 7 + ((value + 1) % 7)] = 5;
      else probabilities[at * 7 + value] = 1000;
    });
    expect(decoder.decode({ kind: "probabilities", probabilities }).codeword).toEqual(sent);
  }
});

test.each([generalizedPeeling(), generalizedSumProduct()])("$name wants components", (decoder) => {
  expect(() => decoder.prepare(reedSolomon({ n: 7, k: 3 }))).toThrow(/no component codes/);
});

test.each([
  eii({ capability: [...Array(14).fill(0), 2, 2, 2, 2, 2, 4], rowLength: 6, field: 16 }).H,
  reedSolomon({ n: 36, k: 20, field: 37 }).H,
  host.code({ family: "bch", n: 63, k: 39 }).H,
])("a long component, followed step by step, finds what elimination does (%#)", (checks) => {
  const solver = new LocalSolver(checks);
  const variables = Int32Array.from({ length: checks.columnCount }, (_, at) => at);
  const ambiguity = solver.follow(variables);
  const random = new Random(3);
  let partial = 0;
  for (let trial = 0; trial < 10; trial++) {
    const unknown = new Uint8Array(variables.length).fill(1);
    ambiguity.reset();
    for (const [step, variable] of random.positions(variables.length).entries()) {
      unknown[variable] = 0;
      if (step % (trial + 1) > 0) continue;
      const expected = solver.determined(variables, unknown);
      expect(ambiguity.determined(unknown)).toEqual(expected);
      partial += Number(expected.length > 0);
      if (trial % 2) for (const column of expected) unknown[column] = 0;
    }
  }
  expect(partial).toBeGreaterThan(20);
});
