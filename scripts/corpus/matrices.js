import assert from "node:assert/strict";
import { createHost, girth, rank, SparseMatrix } from "paritykit";
import { loadCode } from "paritykit/node";
import { codeOf, entries, optionsFor, refusals } from "./index.js";

/** The index gives this rank among the quirks, since the file does not tell its polynomial. */
const rankOf = (entry) => Number(entry.rank || /rank is (\d+)/.exec(entry.quirks)[1]);

async function checkFigures(entry) {
  const { n, k, field, H } = await codeOf(entry.name);
  assert.deepEqual(
    { field: field.name, n, rows: H.rowCount, nonzeros: H.nonzeros, rank: n - k },
    {
      field: /GF\(\d+\)/.exec(entry.field)[0],
      n: Number(entry.n),
      rows: Number(entry.rows),
      nonzeros: Number(entry.nonzeros),
      rank: rankOf(entry),
    },
  );
}

/** Column c of the block for h holds the bits of h·α^c, lowest first. */
function binaryImage(H, binary) {
  const { field } = H;
  const bits = [...Array(field.degree).keys()];
  const rows = H.toDense().flatMap((row) =>
    bits.map((bit) => row.flatMap((h) => bits.map((c) => (field.multiply(h, 1 << c) >> bit) & 1))),
  );
  return SparseMatrix.fromDense(binary, rows);
}

const matrixOf = async (name) => (await codeOf(name)).H;

/** Yields `[title, check]` for each matrix file, and for the matrices known to be equal. */
export function* matrixChecks() {
  const all = entries("matrices");
  yield ["the index lists matrices", () => assert.ok(all.length > 0)];
  for (const entry of all) {
    const { name, path } = entry;
    const refused = (options, message) =>
      assert.rejects(loadCode(path, options), { name: "InputError", message });
    if (refusals.has(name)) {
      // A large field or a lift would make any table of numbers look like a matrix.
      const tries = [{}, { field: 65536 }, { lift: 32 }];
      yield [
        `${name} is refused with the cause`,
        () => Promise.all(tries.map((options) => refused(options, refusals.get(name)))),
      ];
      continue;
    }
    yield [`${name} has its n, rank and nonzeros`, () => checkFigures(entry)];
    yield [
      `${name} has girth ${entry.girth}`,
      async () =>
        assert.equal(
          girth(await codeOf(name)),
          entry.girth === "inf" ? Infinity : Number(entry.girth),
        ),
    ];
    for (const option of Object.keys(optionsFor(entry))) {
      yield [`${name} asks for ${option}`, () => refused({}, new RegExp(`et ${option}: `))];
    }
  }
  for (const pair of [
    ["LDPC_N16_K8_GF64_exp.alist", "KN_N96_K48_GF64.txt"],
    ["wifi_648_r56.base.txt", "WIFI_540_648.alist"],
  ]) {
    yield [
      pair.join(" equals "),
      async () => assert.ok((await matrixOf(pair[0])).equals(await matrixOf(pair[1]))),
    ];
  }
  yield [
    "5G_bg2.csv at Z = 256 equals 5G_BG2_iLS1.txt",
    async () => {
      const { H } = await loadCode(all.find(({ name }) => name === "5G_bg2.csv").path, {
        lift: 256,
      });
      assert.ok(H.equals(await matrixOf("5G_BG2_iLS1.txt")));
    },
  ];
  yield [
    "LDPC_N96_K48.txt is the binary image of KN_N96_K48_GF64.txt",
    async () => {
      const image = await matrixOf("LDPC_N96_K48.txt");
      assert.ok(binaryImage(await matrixOf("KN_N96_K48_GF64.txt"), image.field).equals(image));
    },
  ];
  yield [
    "AR4JA_4096_8192.qc sends its first 8192 positions",
    async () => {
      const { punctured } = await codeOf("AR4JA_4096_8192.qc");
      assert.deepEqual(
        punctured,
        Array.from({ length: 2048 }, (_, at) => 8192 + at),
      );
    },
  ];
  yield [
    "bch (63,45) has the row space of BCH_N63_K45.txt, up to reversal",
    async () => {
      const theirs = await matrixOf("BCH_N63_K45.txt");
      const { H } = createHost().code({ family: "bch", n: 63, k: 45 });
      const reversed = H.selectColumns([...Array(63).keys()].reverse());
      assert.deepEqual([rank(H), rank(theirs)], [18, 18]);
      assert.ok([H, reversed].some((ours) => rank(SparseMatrix.stack([ours, theirs])) === 18));
    },
  ];
}
