import { gallager } from "@paritykit/codes-ldpc";
import { codeFromChecks, Random, range, SparseMatrix } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { expect, test } from "vitest";
import { degreeDistributions, ensembleThreshold, girth } from "../src/index.js";
import { protographThreshold, shortCycles, tannerGraphDot } from "../src/index.js";
import { cyclesByWalking, fromRows, randomCode } from "./reference.js";

const full = (rows, n, options?) => fromRows(Array(rows).fill(Array(n).fill(1)), 2, options);

test("girth and cycle counts equal those found by walking", () => {
  const random = new Random(1);
  const girths = new Set();
  for (let trial = 0; trial < 300; trial++) {
    const [rows, n] = [1 + random.below(7), 1 + random.below(8)];
    const code = randomCode(random, 3, rows, n, 0.25 + 0.25 * random.float());
    const counts = cyclesByWalking(code);
    expect(girth(code)).toBe(Math.min(...Object.keys(counts).map(Number)));
    expect(shortCycles(code)).toEqual({
      four: BigInt(counts[4] ?? 0),
      six: BigInt(counts[6] ?? 0),
    });
    girths.add(girth(code));
  }
  expect([...girths]).toEqual(expect.arrayContaining([4, 6, Infinity]));
});

test("a ring is one cycle", () => {
  const rows = range(0, 20000).map((at) => ({ columns: [at, (at + 1) % 20000] }));
  expect(girth(codeFromChecks(SparseMatrix.fromRows(galoisField(2), 20000, rows)))).toBe(40000);
});

test("cycle counts stay exact past 2^53", () => {
  const triples = (n) => (n * (n - 1n) * (n - 2n)) / 6n;
  const six = 6n * triples(23n) * triples(20011n);
  expect(six).toBeGreaterThan(2n ** 53n);
  expect(shortCycles(full(23, 20011)).six).toBe(six);
});

test.each([
  [3, 6, 0.4294],
  [4, 8, 0.3834],
  [3, 4, 0.6474],
  [2, 4, 1 / 3],
])("the (%i,%i) ensemble has its published threshold", (columnDegree, rowDegree, threshold) => {
  const code = gallager({ n: 20 * rowDegree, columnDegree, rowDegree });
  expect(degreeDistributions(code).variable).toEqual([{ degree: columnDegree, count: code.n }]);
  const found = ensembleThreshold(code);
  expect(found).toBeCloseTo(threshold, 4);
  const { atLeast, atMost } = protographThreshold(code);
  expect(atLeast).toBeLessThanOrEqual(found);
  expect(atMost).toBeGreaterThanOrEqual(found);
  expect(atMost - atLeast).toBeLessThan(2e-4);
});

test("puncturing a share s of a regular ensemble moves its threshold to (ε − s) / (1 − s)", () => {
  const expected = (0.42944 - 1 / 6) / (5 / 6);
  expect(ensembleThreshold(full(3, 6, { punctured: [0] }))).toBeCloseTo(expected, 4);
  expect(ensembleThreshold(full(3, 6, { punctured: [0, 1, 2] }))).toBe(0);
  expect(protographThreshold(full(3, 6, { punctured: [0, 1] })).atLeast).toBe(0);
});

test("degree-1 nodes ruin the unstructured ensemble, and not every protograph", () => {
  const core = Array(3).fill([1, 1, 1, 1, 1, 1, 0]);
  const extended = fromRows([...core, [1, 1, 1, 0, 0, 0, 1]]);
  expect(ensembleThreshold(extended)).toBe(0);
  expect(protographThreshold(extended).atLeast).toBeGreaterThan(0.44);
  expect(protographThreshold(full(1, 4)).atLeast).toBe(0);
  expect(ensembleThreshold(full(1, 1))).toBe(1);
});

test("DOT lists the entries of H, and keeps a name as text", () => {
  const code = fromRows([[2, 0, 1]], 3, { name: '"];\\N &lt;\n', punctured: [1] });
  const dot = [...tannerGraphDot(code)].join("");
  expect(dot).toContain(String.raw`label="\"];\\N &amp;lt; ";`);
  expect(dot).toContain("v1 [style=dashed]");
  expect(dot.match(/c.* -- .*/g)).toEqual(["c0 -- v0 [label=2];", "c0 -- v2 [label=1];"]);
});
