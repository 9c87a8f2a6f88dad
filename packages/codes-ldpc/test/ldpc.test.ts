import { createHash } from "node:crypto";
import { addChecks, gallager, ldpcPlugin, peg, pegChain, quasiCyclic } from "@paritykit/codes-ldpc";
import { mdsPlugin, reedSolomon } from "@paritykit/codes-mds";
import { codeFromChecks, LimitError, PluginHost, Random, range } from "@paritykit/core";
import { rank, SparseMatrix } from "@paritykit/core";
import { fieldPlugin, galoisField } from "@paritykit/field";
import { describe, expect, test } from "vitest";
import { denseRank } from "../../core/test/reference.js";

const host = new PluginHost([fieldPlugin, mdsPlugin, ldpcPlugin]);
const supports = (H) => range(0, H.rowCount).map((row) => [...H.row(row).columns]);
const degrees = (H) => supports(H).map(({ length }) => length);
const tally = (values) => values.reduce((all, at) => ({ ...all, [at]: (all[at] ?? 0) + 1 }), {});
const trueDimension = ({ field, n, H }) => n - denseRank(field, H.toDense());
const ones = (rows, columns) => range(0, rows).map(() => range(0, columns).map(() => 1));

/** The shortest cycle: for each edge, the shortest way round without it. */
function girth(H) {
  const neighbours = [
    ...supports(H.transpose()).map((rows) => rows.map((row) => H.columnCount + row)),
    ...supports(H),
  ];
  let least = Infinity;
  for (const column of range(0, H.columnCount)) {
    for (const check of neighbours[column]) {
      const distances = new Map([[column, 0]]);
      for (const [node, distance] of distances) {
        if (distance + 2 >= least) break;
        for (const next of neighbours[node]) {
          if (distances.has(next) || (node === column && next === check)) continue;
          distances.set(next, distance + 1);
        }
      }
      least = Math.min(least, (distances.get(check) ?? Infinity) + 1);
    }
  }
  return least;
}

/** Whether edge growth could pick the nodes of `group`, in some order, after the `earlier` groups. */
function couldGrow(earlier, nodeCount, group, chosen = []) {
  if (chosen.length === group.length) return true;
  let [reached, rest] = [new Set(chosen), []];
  for (;;) {
    rest = range(0, nodeCount).filter((node) => !reached.has(node));
    const touched = earlier.filter((nodes) => nodes.some((node) => reached.has(node)));
    const wider = new Set([...reached, ...touched.flat()]);
    if (wider.size === reached.size || wider.size === nodeCount) break;
    reached = wider;
  }
  const used = tally(earlier.flat());
  const least = Math.min(...rest.map((node) => used[node] ?? 0));
  return group
    .filter((node) => rest.includes(node) && (used[node] ?? 0) === least)
    .some((node) => couldGrow(earlier, nodeCount, group, [...chosen, node]));
}

describe("peg", () => {
  test.each([{ columnDegree: 3 }, { degreeDistribution: { 1: 0.05, 2: 0.55, 3: 0.2, 5: 0.2 } }])(
    "puts each edge on a farthest check of least degree: %j",
    (options) => {
      const columns = supports(peg({ n: 160, checks: 100, ...options }).H.transpose()).reverse();
      const stray = columns.filter((rows, at) => !couldGrow(columns.slice(0, at), 100, rows));
      expect(stray).toEqual([]);
    },
  );

  test("reaches girth 8 at length 1008, as the published PEG code of that size does", () => {
    const { H } = peg({ n: 1008, k: 504 });
    expect(girth(H)).toBe(8);
    expect(tally(degrees(H.transpose()))).toEqual({ 3: 1008 });
    expect(Object.keys(tally(degrees(H)))).toEqual(["5", "6", "7"]);
  });

  test("follows a distribution from either perspective", () => {
    const counts = (options) => tally(degrees(peg({ k: 50, ...options }).H.transpose()));
    const degreeDistribution = { 2: 0.5, 3: 0.3, 8: 0.2 };
    expect(counts({ n: 101, degreeDistribution })).toEqual({ 2: 51, 3: 30, 8: 20 });
    // 200, 120 and 80 of 400 edges.
    const byEdge = counts({ n: 150, degreeDistribution, perspective: "edge" });
    expect(byEdge).toEqual({ 2: 100, 3: 40, 8: 10 });
  });

  test.each([2, 3, 4, 9, 256])("has exactly the dimension asked for over GF(%i)", (field) => {
    for (const columnDegree of [2, 3, 4]) {
      for (const k of [1, 2, 11, 18, 24]) {
        const code = peg({ n: 24, k, field, columnDegree, seed: k });
        expect([code.k, trueDimension(code)]).toEqual([k, k]);
        const message = new Random(k).vector(code.field, k);
        expect(code.isCodeword(code.encode(message))).toBe(true);
      }
    }
  });

  test("given checks, has that many rows and the dimension that follows", () => {
    const code = peg({ n: 40, checks: 20, columnDegree: 2 });
    expect([code.H.rowCount, code.k]).toEqual([20, 21]);
  });
});

test("gallager is regular, in bands that each cover every position once", () => {
  const code = gallager({ n: 60, columnDegree: 3, rowDegree: 5 });
  expect(tally(degrees(code.H))).toEqual({ 5: 36 });
  const bands = [0, 1, 2].map((band) => supports(code.H).slice(12 * band, 12 * band + 12));
  expect(bands[0].flat()).toEqual(range(0, 60));
  for (const band of bands) expect(new Set(band.flat()).size).toBe(60);
  expect(code.k).toBe(trueDimension(code));
  expect(code.k).toBeGreaterThanOrEqual(60 - 36 + 2);
});

describe("quasi-cyclic", () => {
  test("builds Tanner's [155,64] code of girth 8", () => {
    const base = [1, 5, 25].map((first) => [1, 2, 4, 8, 16].map((factor) => first * factor));
    const code = quasiCyclic({ base, lift: 31 });
    expect([code.n, code.k, girth(code.H)]).toEqual([155, 64, 8]);
  });

  test("shifts to the right, adds circulants and keeps punctured blocks", () => {
    const code = quasiCyclic({ base: [[1, -1, [0, 5]]], lift: 3, puncturedBlocks: [2] });
    expect(supports(code.H).map(String)).toEqual(["1,6,8", "2,6,7", "0,7,8"]);
    expect(code.punctured).toEqual([6, 7, 8]);
  });

  test("lifts a protograph to its degrees, without short cycles, and stays quasi-cyclic", () => {
    expect(girth(quasiCyclic({ protograph: ones(3, 6), lift: 64 }).H)).toBeGreaterThanOrEqual(8);
    const protograph = [
      [3, 1, 0, 2],
      [1, 2, 2, 1],
    ];
    for (const seed of range(0, 5)) {
      const code = quasiCyclic({ protograph, lift: 32, field: 9, seed });
      const blocks = supports(code.H).map((row) => tally(row.map((column) => column >> 5)));
      const counts = blocks.map((row) => range(0, 4).map((block) => row[block] ?? 0));
      expect(counts).toEqual(range(0, 64).map((row) => protograph[row >> 5]));
      expect(girth(code.H)).toBe(6);
      expect(new Set(code.H.values).size).toBeGreaterThan(1);
      const word = code.encode(new Random(seed).vector(code.field, code.k));
      expect(code.isCodeword(word.map((_, at) => word[(at & ~31) + ((at + 1) & 31)]))).toBe(true);
    }
  });
});

describe("chains", () => {
  test.each([2, 5, 16])("pegChain nests, with exact dimensions, over GF(%i)", (field) => {
    const parities = [0, 10, 14, 14, 25, 39, 40];
    const chain = pegChain({ n: 40, parities, field, seed: 3 });
    expect(chain.map(trueDimension)).toEqual(parities.map((count) => 40 - count));
    expect(chain.map(({ k }) => k)).toEqual(chain.map(trueDimension));
    chain.slice(1).forEach((code, level) => expect(code.H.startsWith(chain[level].H)).toBe(true));
  });

  test("added checks are grown edge by edge, and shorter runs begin longer ones", () => {
    const code = peg({ n: 200, k: 150, field: 4 });
    const [few, many] = [5, 100].map((count) => addChecks({ code, count, rowDegree: 4 }));
    expect(many.H.startsWith(few.H)).toBe(true);
    expect(rank(many.H)).toBe(150);
    const rows = supports(many.H);
    expect(degrees(many.H).slice(50)).toEqual(range(0, 100).map(() => 4));
    for (const at of range(50, 70)) expect(couldGrow(rows.slice(0, at), 200, rows[at])).toBe(true);
  });

  test("any code can be cut down to zero, by checks of any degree", () => {
    const free = codeFromChecks(SparseMatrix.fromRows(galoisField(2), 8, []), { punctured: [1] });
    for (const code of [free, reedSolomon({ n: 8, k: 5 }), gallager({ n: 8, rowDegree: 4 })]) {
      for (const rowDegree of [1, 2, 4, 8, undefined]) {
        const zero = addChecks({ code, k: 0, rowDegree });
        expect([trueDimension(zero), zero.H.rowCount]).toEqual([0, code.H.rowCount + code.k]);
        expect(zero.punctured).toEqual(code.punctured);
      }
    }
  });
});

test("distance bounds hold, and use the graph and the enclosing code", () => {
  // Too many codewords to try, so that the bound comes from the overlap of columns.
  const code = peg({ n: 36, k: 18, field: 4 });
  expect([girth(code.H), code.distance.atLeast]).toEqual([6, 4]);
  for (const seed of range(0, 10)) {
    const { H, n, distance } = gallager({ n: 24, columnDegree: 3, rowDegree: 6, field: 3, seed });
    expect(distance.atLeast).toBeLessThanOrEqual(Math.min(3, distance.atMost));
    const pairs = range(0, n).flatMap((a) => range(0, a).map((b) => rank(H.selectColumns([a, b]))));
    expect(distance.atLeast).toBe(pairs.includes(1) ? 2 : 3);
  }
  expect(addChecks({ code: reedSolomon({ n: 30, k: 20 }), k: 18 }).distance.atLeast).toBe(11);
});

// Stored specs and published results rest on these: a change needs a new spec version.
const pinned = [
  { family: "gallager", n: 96, rowDegree: 6, seed: 1 },
  { family: "gallager", n: 96, rowDegree: 6, field: 9 },
  { family: "peg", n: 504, k: 252 },
  { family: "peg", n: 96, checks: 48, columnDegree: 2, field: 64, seed: 2 },
  { family: "peg", n: 96, k: 60, degreeDistribution: { 2: 0.3, 5: 0.7 }, perspective: "edge" },
  { family: "quasi-cyclic", protograph: ones(3, 5), lift: 20, field: 4, puncturedBlocks: [1] },
  { family: "quasi-cyclic", base: [[0, [1, 3], -1]], lift: 5 },
  { family: "add-checks", code: { family: "peg", n: 200, k: 150 }, count: 30, seed: 5 },
  { family: "add-checks", code: { family: "reed-solomon", n: 15, k: 12 }, k: 4 },
];

test("seeded matrices are the same in every release", () => {
  const digest = (spec) =>
    createHash("sha256").update(host.code(spec).H.toDense().join(";")).digest("hex").slice(0, 12);
  expect(pinned.map(digest)).toMatchInlineSnapshot(`
    [
      "a296e1da60cb",
      "e67b9ab10f4b",
      "7a3a938e5880",
      "c26e24445371",
      "aeb30600cfe0",
      "58f62915a584",
      "e5b8e7ef43f3",
      "673db9b476a5",
      "3ef44f6e7337",
    ]
  `);
});

test.each(pinned)("a $family code is rebuilt by its spec", (spec) => {
  const code = host.code(spec);
  const again = host.code(JSON.parse(JSON.stringify(code)));
  expect(again.H.equals(code.H)).toBe(true);
  expect([again.spec, again.punctured]).toEqual([code.spec, code.punctured]);
  if (!spec.base) expect(host.code({ ...spec, seed: 99 }).H.equals(code.H)).toBe(false);
});

const small = { family: "peg", n: 20, k: 10 };
const lifted = { family: "quasi-cyclic", lift: 4 };
test.each([
  [{ family: "peg", n: 20 }, "spec.k: is missing"],
  [{ ...small, checks: 10 }, "spec.checks: is given beside k"],
  [{ ...small, k: 21 }, "spec.k: 21 is not allowed"],
  [{ ...small, k: 18 }, "spec.columnDegree: a column of degree 3 does not fit in 2 rows"],
  [{ ...small, k: 17 }, "spec.columnDegree: none of 64 matrices"],
  [{ ...small, perspective: "edge" }, "spec.perspective: is given without"],
  [{ ...small, degreeDistribution: { 2: 0.5 } }, "spec.degreeDistribution: adds up to 0.5"],
  [{ ...small, degreeDistribution: { x: 1 } }, 'spec.degreeDistribution: "x" is not a degree'],
  [{ ...small, degreeDistribution: { 2: 2, 3: -1 } }, "spec.degreeDistribution.2: 2 is not"],
  [{ family: "gallager", n: 20, rowDegree: 6 }, "Use 18 or 24"],
  [lifted, "spec.base: is missing"],
  [{ ...lifted, base: [[0, 1], [0]] }, "spec.base[1]: has 1 entries"],
  [{ ...lifted, base: [[0, 1]], seed: 1 }, "spec.seed: is given beside base"],
  [{ ...lifted, base: [[0, 1]], puncturedBlocks: [2] }, "spec.puncturedBlocks[0]: 2 is not"],
  [{ ...lifted, protograph: [[1, 5]] }, "spec.protograph[0][1]: 5 is not allowed"],
  [{ family: "add-checks", code: small, k: 11 }, "spec.k: 11 is not allowed"],
  [{ family: "add-checks", code: { ...small, n: 0 }, k: 1 }, "spec.code.n: 0 is not allowed"],
])("refuses %j", (spec, message) => {
  expect(() => host.code(spec)).toThrow(message);
});

test("refuses a falling chain, and at once what would take too long", () => {
  expect(() => pegChain({ n: 20, parities: [8, 6] })).toThrow("parities[1]: 6 is not allowed");
  expect(() => peg({ n: 10 ** 6, k: 10 ** 5 })).toThrow(LimitError);
  expect(() => gallager({ n: 10 ** 9, rowDegree: 10 })).toThrow(LimitError);
  expect(() => quasiCyclic({ protograph: ones(100, 200), lift: 1000 })).toThrow(LimitError);
});
