import * as classic from "@paritykit/codes-classic";
import { eiiPlugin } from "@paritykit/codes-eii";
import { mdsPlugin } from "@paritykit/codes-mds";
import {
  codeFromChecks,
  LinearSystem,
  PluginHost,
  Random,
  range,
  rank,
  weight,
} from "@paritykit/core";
import { fieldPlugin } from "@paritykit/field";
import { expect, test } from "vitest";

const host = new PluginHost([fieldPlugin, mdsPlugin, eiiPlugin, classic.classicPlugin]);
function* subsets(n, size, from = 0) {
  if (size === 0) yield [];
  else
    for (let at = from; at <= n - size; at++)
      for (const rest of subsets(n, size - 1, at + 1)) yield [at, ...rest];
}
function decodable(code, size) {
  const system = new LinearSystem(code.H);
  return [...subsets(code.n, size)].filter((erased) => system.factor(erased) === size).length;
}
const bch = (k) => ({ family: "bch", n: 15, k });
const rs = (k) => ({ family: "reed-solomon", n: 7, k });
const lrc = (k, localGroups, globalParities, field?) => ({
  family: "azure-lrc",
  k,
  localGroups,
  globalParities,
  field,
});
const tamoBarg = (n, k, locality, field?) => ({ family: "tamo-barg", n, k, locality, field });

test.each([
  [{ family: "single-parity", n: 5, field: 3 }, 5, 4, 2],
  [{ family: "repetition", n: 5, field: 9 }, 5, 1, 5],
  [{ family: "hamming", redundancy: 3, field: 3 }, 13, 10, 3],
  [{ family: "hamming", n: 13, extended: true }, 13, 8, 4],
  [bch(5), 15, 5, 7],
  [{ family: "bch", n: 11, k: 6, field: 3 }, 11, 6, 5],
  [{ family: "bch", n: 15, designedDistance: 5, field: 4 }, 15, 9, 5],
  [
    {
      family: "bch",
      n: 12,
      designedDistance: 4,
      firstRoot: 0,
      extensionField: { order: 16, polynomial: 25 },
    },
    12,
    7,
    4,
  ],
  [{ family: "reed-muller", order: 2, variables: 4 }, 16, 11, 4],
  [lrc(7, 2, 2), 11, 7, 4],
  [lrc(10, 2, 3, 13), 15, 10, 5],
  [tamoBarg(9, 4, 2, 13), 9, 4, 5],
  [tamoBarg(12, 6, 3), 12, 6, 6],
  [tamoBarg(15, 7, 4), 15, 7, 8],
  [tamoBarg(9, 3, 2, 9), 9, 3, 6],
  [tamoBarg(12, 7, 5), 12, 7, 5],
  [
    {
      family: "product",
      rowCode: { family: "hamming", n: 7 },
      columnCode: { family: "repetition", n: 2 },
    },
    14,
    4,
    6,
  ],
  [{ family: "shorten", code: bch(7), count: 3 }, 12, 4, 5],
  [{ family: "shorten", code: rs(4), positions: [1, 6] }, 5, 2, 4],
  [{ family: "puncture", code: bch(7), count: 1 }, 14, 7, 4],
  [{ family: "puncture", code: rs(4), positions: [0, 1, 2, 3] }, 3, 3, 1],
  [{ family: "puncture", code: rs(7), count: 1 }, 6, 6, 1],
  [{ family: "lift", field: 64, code: rs(4) }, 7, 4, 4],
  // The root 1 makes every weight even.
  [{ family: "binary-image", code: rs(5) }, 21, 15, 4],
])("%j is a [%i,%i,%i] code", (spec, n, k, d) => {
  const code = host.code(spec);
  expect([code.n, code.k, n - rank(code.H), code.distance]).toEqual([
    n,
    k,
    k,
    { atLeast: d, atMost: d },
  ]);
  expect(decodable(code, d - 1)).toBe([...subsets(n, d - 1)].length);
  const witness = code.distanceWitness();
  expect([weight(witness), code.isCodeword(witness)]).toEqual([d, true]);
  for (const seed of range(0, 4)) {
    const message = new Random(seed).vector(code.field, k);
    const word = code.encode(message);
    expect([code.isCodeword(word), code.messageOf(word)]).toEqual([true, message]);
  }
  expect(code.checkCounts).toEqual({ rows: code.H.rowCount, nonzeros: code.H.nonzeros });
  expect(host.code(JSON.parse(JSON.stringify(code))).H.equals(code.H)).toBe(true);
});

test.each([
  [63, 45, "1701317"],
  [31, 16, "107657"],
  [255, 239, "267543"],
])("BCH(%i,%i) has the published generator %s", (n, k, octal) => {
  const bits = [...parseInt(octal, 8).toString(2)].reverse().map(Number);
  expect(classic.bch({ n, k }).isCodeword(range(0, n).map((at) => bits[at] ?? 0))).toBe(true);
});

test("Azure LRC decodes the published share of four erasures", () => {
  expect(decodable(host.code(lrc(6, 2, 2)), 4)).toBe(180);
  expect(decodable(host.code(lrc(12, 2, 2)), 4)).toBe(1568);
});

test.each([
  [6, 2, 2, 16],
  [6, 2, 2, 31],
  [9, 3, 3, undefined],
  [6, 2, 3, 256],
  [8, 2, 3, 256],
  [6, 3, 2, 49],
  [4, 2, 4, 256],
])("LRC(%i,%i,%i) over %s is maximally recoverable", (k, l, r, field) => {
  const code = host.code(lrc(k, l, r, field));
  const groupOf = (at) => (at < k ? Math.floor(at / (k / l)) : at - k);
  const hitsAll = (erased) =>
    range(0, l).every((group) => erased.some((at) => groupOf(at) === group));
  expect(code.name).toBe(`LRC(${k},${l},${r})`);
  expect(decodable(code, l + r)).toBe([...subsets(code.n, l + r)].filter(hitsAll).length);
});

test("an unproven LRC says so, and Tamo–Barg shows its local checks", () => {
  expect(host.code(lrc(10, 2, 3, 13)).name).toBe("Pyramid(10,2,3)");
  expect([...host.code(tamoBarg(12, 6, 3)).H.row(1).columns]).toEqual([4, 5, 6, 7]);
});

test.each([
  [{ family: "shorten", count: 2 }, bch, [11, 7], undefined],
  [{ family: "puncture", count: 1 }, bch, [11, 7], undefined],
  [{ family: "lift" }, bch, [11, 7], 16],
  [{ family: "binary-image" }, rs, [6, 4], undefined],
])("%j of a chain is a chain for EII", (outer, inner, dimensions, field) => {
  const chain = dimensions.map((k) => ({ ...outer, code: inner(k) }));
  const code = host.code({ family: "eii", field, chain, counts: [2, 2] });
  const [weak, strong] = chain.map((spec) => host.code({ ...spec, field }).k);
  expect(code.n - rank(code.H)).toBe(2 * weak + 2 * strong);
});

test("lifting cures a field that is too small for EII", () => {
  const chain = [bch(15), { family: "single-parity", n: 15 }];
  expect(() => host.code({ family: "eii", chain, counts: [2, 2] })).toThrow("family lift");
  const lifted = chain.map((code) => ({ family: "lift", code }));
  expect(host.code({ family: "eii", field: 8, chain: lifted, counts: [2, 2] }).k).toBe(58);
});

test("unsent positions carry through", () => {
  const code = codeFromChecks(host.code({ ...rs(2), n: 3 }).H, { punctured: [1] });
  expect(classic.shorten({ code, count: 1 }).punctured).toEqual([0]);
  expect(classic.puncture({ code, positions: [1] }).punctured).toEqual([]);
  expect(classic.lift({ code, field: 16 }).punctured).toEqual([1]);
  expect(classic.binaryImage({ code }).punctured).toEqual([2, 3]);
  expect(classic.productCode({ rowCode: code, columnCode: code }).punctured).toEqual([
    1, 3, 4, 5, 7,
  ]);
});

test("chains are nested, or refused", () => {
  expect(classic.bchChain({ n: 63, designedDistances: [3, 5, 7] }).map(({ k }) => k)).toEqual([
    57, 51, 45,
  ]);
  expect(classic.reedMullerChain({ variables: 5, orders: [3, 2, 1] }).map(({ k }) => k)).toEqual([
    26, 16, 6,
  ]);
  expect(() => classic.bchChain({ n: 15, designedDistances: [5, 3] })).toThrow(
    "designedDistances[1]",
  );
});

test.each([
  [{ family: "bch", n: 63, k: 44 }, /39 .* and 45/],
  [{ family: "bch", n: 15, designedDistance: 16 }, "15 or less"],
  [{ family: "hamming", n: 8, extended: true, field: 3 }, "spec.extended"],
  [{ family: "reed-muller", order: 1, variables: 40 }, "spec.variables"],
  [{ family: "repetition", n: 1e9 }, "past the limit"],
  [tamoBarg(10, 4, 2), "9 and 12"],
  [tamoBarg(9, 4, 2, 8), "Use GF(16)"],
  [lrc(12, 2, 2, 4), "too small"],
  [{ family: "lift", field: 16, code: rs(4) }, "does not contain"],
  [{ family: "shorten", code: bch(8), count: 1 }, "spec.code.k"],
  [{ family: "puncture", code: bch(7), positions: [15] }, "spec.positions[0]"],
])("%j is refused", (spec, message) => {
  expect(() => host.code(spec)).toThrow(message);
});

test.each([
  [12, 2, 13],
  [12, 3, 13],
  [12, 3, 16],
  [15, 2, 16],
  [12, 2, 27],
  [10, 1, 11],
])(
  "Tamo–Barg of length %i and locality %i over GF(%i) is optimal at every k",
  (n, locality, field) => {
    for (const k of range(1, n - n / (locality + 1) + 1)) {
      const code = classic.tamoBarg({ n, k, locality, field });
      const d = n - k - Math.ceil(k / locality) + 2;
      const witness = code.distanceWitness();
      expect([rank(code.H), weight(witness), code.isCodeword(witness)]).toEqual([n - k, d, true]);
      expect(decodable(code, d - 1)).toBe([...subsets(n, d - 1)].length);
    }
  },
);

test("BCH dimensions of length 63 are the published ones", () => {
  const dimensions = range(2, 64).map(
    (designedDistance) => classic.bch({ n: 63, designedDistance }).k,
  );
  expect([...new Set(dimensions)]).toEqual([57, 51, 45, 39, 36, 30, 24, 18, 16, 10, 7, 1]);
});
