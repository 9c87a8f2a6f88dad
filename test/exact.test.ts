import { bch } from "@paritykit/codes-classic";
import { eii, exactRecursiveAnetf, exactRecursiveFer } from "@paritykit/codes-eii";
import { exactRecursiveUnsupportedReason } from "@paritykit/codes-eii";
import { reedSolomon } from "@paritykit/codes-mds";
import { recursive } from "@paritykit/decoders";
import { mdsBound } from "@paritykit/simulation";
import { expect, test } from "vitest";

/** For each size, how many patterns there are and how many the real decoder's tracker fails on. */
function tryAllPatterns(code) {
  const tracker = recursive().tracker(code);
  const sizes = Array.from({ length: code.n + 1 }, () => ({ all: 0, failed: 0 }));
  for (let pattern = 0; pattern < 2 ** code.n; pattern++) {
    tracker.reset();
    let size = 0;
    let corrected = true;
    for (let position = 0; position < code.n; position++) {
      if (!((pattern >> position) & 1)) continue;
      size++;
      corrected &&= tracker.erase(position);
    }
    sizes[size].all++;
    if (!corrected) sizes[size].failed++;
  }
  return sizes;
}

const vector = (capability, rowLength, field = 8) => eii({ capability, rowLength, field });

test.each([
  ["the whole space", vector("(0,0)", 3)],
  ["one row", vector("3", 7)],
  ["two layers", vector("(0,1,2,4)", 4)],
  ["a field smaller than the layer", vector("(0,0,2,2,2)", 3, 4)],
  ["three layers", vector("((0,1),(1,1),(1,3))", 3)],
  ["a layer of one block", vector("(((0,1)),((1,2)))", 3)],
  ["inner codes in no one chain", vector("(((0,0),(0,2)),((1,1),(1,2)))", 2)],
  ["crossing inner codes", vector("(((0,1),(0,2)),((1,1),(2,2)))", 2)],
  ["five layers", vector("((((0,0),(0,1)),((0,0),(1,1))),(((0,1),(0,1)),((0,1),(1,1))))", 1)],
  [
    "layered codes between trivial ones",
    eii({
      chain: [reedSolomon({ field: 8, n: 4, k: 4 }), vector("(0,1)", 2), vector("(1,2)", 2)],
      counts: [1, 1, 1, 1],
    }),
  ],
])("equals brute force for %s", (_name, code) => {
  const sizes = tryAllPatterns(code);
  const anetf = sizes.reduce((sum, { all, failed }) => sum + 1 - failed / all, 0);
  expect(exactRecursiveAnetf(code)).toBeCloseTo(anetf, 11);
  for (const at of [1e-30, 0.01, 0.5, 0.99, 1]) {
    const terms = sizes.map(
      ({ failed }, size) => failed * at ** size * (1 - at) ** (code.n - size),
    );
    expect(exactRecursiveFer(code, at) / terms.reduce((a, b) => a + b)).toBeCloseTo(1, 11);
  }
  expect(exactRecursiveFer(code, 0)).toBe(0);
});

test("the paper's [420,339] code", () => {
  const [a, b, c] = ["(1,1,1,1,2)", "(1,1,1,2,2)", "(1,1,1,2,3)"];
  const code = vector(`((${[a, a, b, b]}),(${[a, a, b, c]}),(${[a, b, b, c]}))`, 7);
  expect(exactRecursiveAnetf(code)).toBeCloseTo(41.9964, 4);
});

test("long codes that are MDS have the values of MDS codes", () => {
  const row = reedSolomon({ field: 8192, n: 5000, k: 4000 });
  const column = eii({ capability: [...Array(2700).fill(0), ...Array(300).fill(1)], rowLength: 1 });
  for (const [code, at] of [
    [row, 0.07],
    [column, 0.01],
  ]) {
    expect(exactRecursiveAnetf(code)).toBeCloseTo(code.n - code.k + 1, 8);
    expect(mdsBound(code, at)).toBeLessThan(1e-150);
    expect(exactRecursiveFer(code, at) / mdsBound(code, at)).toBeCloseTo(1, 9);
  }
});

test("other codes get a reason and no value", () => {
  const component = bch({ n: 15, k: 7 });
  const code = eii({ chain: [component], counts: [2] });
  expect(exactRecursiveUnsupportedReason(code)).toContain(component.name);
  expect([exactRecursiveAnetf(code), exactRecursiveFer(code, 0.1)]).toEqual([undefined, undefined]);
  expect(exactRecursiveUnsupportedReason(vector("(3,3)", 3))).toContain("k = 0");
  expect(() => exactRecursiveFer(code, 1.5)).toThrow("1.5 is not a probability");
});
