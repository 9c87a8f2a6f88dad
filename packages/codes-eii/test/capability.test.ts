import { reedSolomon } from "@paritykit/codes-mds";
import { InputError, LimitError, PluginHost, Random } from "@paritykit/core";
import { fieldPlugin } from "@paritykit/field";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { eii, eiiPlugin, formatCapability, parseCapability } from "../src/index.js";
import { randomCapability, randomShape, seeds } from "./reference.js";

const host = new PluginHost([fieldPlugin, eiiPlugin]);
const build = (capability, options) => eii({ capability, rowLength: 7, ...options });

test.each([
  " ( (1, 1, 2) ,\t(1, 2, 3) )\r\n",
  "[[1,1,2],[1,2,3]]",
  "([1,1,2,],[1,2,3,],),",
  "((1 1 2) (1 2 3))",
  "\uFEFF((1.0,1,2),(1,2,3.000000000000000000e+00))",
])("%j is the clean vector", (text) => {
  expect(parseCapability(text)).toEqual([
    [1, 1, 2],
    [1, 2, 3],
  ]);
  expect(build(text).spec).toEqual(
    build([
      [1, 1, 2],
      [1, 2, 3],
    ]).spec,
  );
});

test.each([
  ["((1,1,2),(1,2))", /column 10: the vector is ragged/],
  ["((1,1,2),3)", /column 10: the vector is ragged/],
  ["(1,(1,2))", /column 4: the vector is ragged/],
  ["((1,1,2),(1,2,3)", /column 1: this "\(" is never closed/],
  ["(1,1,2))", /column 8: "\)" closes nothing/],
  ["(1,1,2]", /column 7: "\]" closes the "\(" of column 1/],
  ["(1,2),(1,3)", /column 7: .* follows a complete vector/],
  ["(1,3,2)", /column 6: the codes are not nested: 2 follows 3/],
  ["((1,1,3),(0,2,2))", /column 10: the codes are not nested/],
  ["(1,2,8)", /column 6: 8 is more than the row length, 7/],
  ["(-1,2)", /column 2: -1 is not a number of parities/],
  ["(1,2.5)", /column 4: 2.5 is not/],
  ["(1,,2)", /column 4: expected a number/],
  ["(1,2 3)", /column 6: a comma is missing/],
  ["(1,x)", /column 4: .* "x"/],
  ["()", /column 1: this list is empty/],
  ["", /column 1: .* the end/],
  [
    [
      [1, 2],
      [1, 9],
    ],
    /^capability\[1\]\[1\]: 9 is more/,
  ],
  [[1, "2"], /^capability\[1\]: "2" is not/],
  [[1, null], /^capability\[1\]: null is not/],
  [undefined, /^capability: is missing/],
])("%j is refused at its place", (capability, message) => {
  expect(() => build(capability)).toThrow(InputError);
  expect(() => build(capability)).toThrow(message);
});

test.each([
  [{ rowLength: 0 }, /^rowLength: 0/],
  [{ field: 4 }, /^rowLength: 7 is more than 5/],
  [{ field: 8, rowLength: 9 }, /^field: GF\(8\) is too small/],
  [{ alpha: 1 }, /^alpha: 1 does not have 7/],
  [{ zeroRowChecks: "Identity" }, /^zeroRowChecks: "Identity"/],
  [{ counts: [1, 1] }, /^counts: is given without chain/],
])("the options %j are refused", (options, message) => {
  expect(() => build("(2,3)", options)).toThrow(message);
});

test("an option left undefined counts as left out", () => {
  expect(build("(1,2)", { chain: undefined, counts: undefined }).k).toBe(11);
});

test("the code keeps its own copy of the vector", () => {
  const capability = [1, 2];
  const code = build(capability);
  capability[1] = 5;
  expect([code.capability, code.spec.capability]).toEqual([[1, 2], "(1,2)"]);
});

test("printing and parsing are inverse", () => {
  fc.assert(
    fc.property(seeds, fc.integer({ min: 1, max: 5 }), (random, layers) => {
      const { shape, rowLength } = randomShape(random, 256, layers, 200);
      const capability = randomCapability(random, shape, rowLength);
      expect(parseCapability(formatCapability(capability))).toEqual(capability);
    }),
  );
});

test("any text gives a code or an InputError", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."((()))[],,, 01129.-e"), maxLength: 12 });
  fc.assert(
    fc.property(texts, (text) => {
      let code;
      try {
        code = build(`(${text})`);
      } catch (error) {
        return error instanceof InputError;
      }
      return code.H.rowCount === code.n - code.k;
    }),
    { numRuns: 1000 },
  );
});

describe("limits", () => {
  const deep = (depth) => `${"(".repeat(depth)}1${")".repeat(depth)}`;

  test("nesting stops at 32, as text, lists or chains", () => {
    expect(build(deep(32)).encode([1, 0, 0, 0, 0, 0])).toEqual(Uint16Array.of(1, 0, 0, 0, 0, 0, 1));
    const circular = [];
    circular.push(circular);
    for (const capability of [
      deep(33),
      deep(10_000),
      JSON.parse(deep(10_000).replaceAll("(", "[").replaceAll(")", "]")),
      circular,
    ]) {
      expect(() => build(capability)).toThrow(LimitError);
      expect(() => host.code({ family: "eii", capability, rowLength: 7 })).toThrow(LimitError);
    }
    let code = reedSolomon({ n: 3, k: 2 });
    for (let depth = 0; depth < 32; depth++) code = eii({ chain: [code], counts: [1] });
    expect(() => eii({ chain: [code], counts: [1] })).toThrow(LimitError);
  });

  test("length stops at 2^20", () => {
    expect(build(new Array(1024).fill(1), { rowLength: 1024 }).n).toBe(2 ** 20);
    expect(() => build(new Array(1025).fill(1), { rowLength: 1024 })).toThrow(LimitError);
    expect(() => build("1", { rowLength: 1e9 })).toThrow(LimitError);
  });

  test("blocks that need a field past 65536 are refused", () => {
    const capability = [...new Array(70_000).fill(0), 2, 2];
    expect(() => build(capability)).toThrow(LimitError);
    expect(() => build(capability)).toThrow(/^capability: 70002 blocks need GF/);
  });

  test("a code whose H is past the limit still encodes", () => {
    const code = build([0, ...new Array(399).fill(2)], { rowLength: 400 });
    expect(code.checkCounts.nonzeros).toBe(399 * 400 * 800);
    expect(() => code.H).toThrow(LimitError);
    expect(code.isCodeword(code.encode(new Random(1).vector(code.field, code.k)))).toBe(true);
  });

  test("rows whose own H is past the limit still nest", () => {
    expect(build([2000, 3000], { rowLength: 60_000 }).k).toBe(115_000);
  });
});
