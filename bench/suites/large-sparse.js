// Time and peak memory of long LDPC codes, each measurement in a fresh process.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createHost, erase, gaussian, Random, rank } from "paritykit";
import { denseRank } from "../support/dense-rank.js";
import { inFreshProcess, medianTimes, peakMegabytes, rounded } from "../support/measure.js";

const [ROWS, COLUMNS, MESSAGE, CORE, LIFT] = [46, 68, 22, 4, 384];
/** Past this length the baseline takes too long, and most of a gigabyte. */
const LONGEST_DENSE = 30_000;

/** The shape of 5G's first base graph, with places of our own and seeded shifts. */
function shapedLike5G() {
  const random = new Random(1);
  let turn = 0;
  const base = Array.from({ length: ROWS }, (_, row) => {
    const blocks = new Array(COLUMNS).fill(-1);
    const inCore = row < CORE;
    const punctured = inCore || row % 5 === 0 ? [0, 1] : [row % 2];
    // Taken in turn, so that no column is left so light that it carries codewords of small weight.
    const [count, choices] = inCore ? [15, MESSAGE - 2] : [row < 20 ? 4 : 3, MESSAGE + CORE - 2];
    const others = Array.from({ length: count }, () => (7 * turn++) % choices);
    for (const column of [...punctured, ...others.map((other) => other + 2)]) {
      blocks[column] = random.below(LIFT);
    }
    // A dual diagonal beside one column of weight 3, then the identity.
    if (inCore) blocks[MESSAGE] = [1, 0, -1, 1][row];
    if (row > 0) blocks[MESSAGE + row] = 0;
    if (row < CORE - 1) blocks[MESSAGE + row + 1] = 0;
    return blocks;
  });
  return { family: "quasi-cyclic", base, lift: LIFT, puncturedBlocks: [0, 1] };
}

const specs = {
  "5G-shaped": shapedLike5G(),
  "PEG (3,6)": { family: "peg", n: 8000, k: 4000 },
  "Gallager (3,6)": { family: "gallager", n: 26_112, rowDegree: 6 },
  "long Gallager (3,6)": { family: "gallager", n: 100_002, rowDegree: 6 },
};

function timed(run) {
  const start = performance.now();
  const result = run();
  return [result, rounded(performance.now() - start)];
}

function firstUse(spec) {
  const random = new Random(1);
  const [code, build] = timed(() => createHost().code(spec));
  const [sent, encode] = timed(() => code.encode(random.vector(code.field, code.k)));
  ok(code.isCodeword(sent) && code.distance.atMost > 0);
  const received = erase(sent, random.positions(code.n, Math.floor(0.9 * (code.n - code.k))));
  const decoder = gaussian().prepare(code);
  const [result, decode] = timed(() => decoder.decode(received));
  deepStrictEqual(result.codeword, sent);
  return {
    n: code.n,
    nonzeros: code.H.nonzeros,
    "build (ms)": build,
    "first encode (ms)": encode,
    "first decode (ms)": decode,
    "peak MB": peakMegabytes(),
  };
}

function ranks(spec) {
  const { H } = createHost().code(spec);
  const { sparse } = medianTimes({ sparse: () => rank(H) }, 300);
  if (H.columnCount > LONGEST_DENSE) return { "rank (ms)": rounded(sparse) };
  const [expected, dense] = timed(() => denseRank(H));
  strictEqual(rank(H), expected);
  return { "rank (ms)": rounded(sparse), "dense rank (ms)": dense, ratio: rounded(dense / sparse) };
}

function infoCommand(spec) {
  const bin = fileURLToPath(new URL("../../entry/bin.js", import.meta.url));
  const [, time] = timed(() => execFileSync(process.execPath, [bin, "info", JSON.stringify(spec)]));
  return { "info command (ms)": time };
}

const [, , step, name] = process.argv;
if (step) {
  console.log(JSON.stringify({ firstUse, ranks }[step](specs[name])));
} else {
  const table = (row) =>
    console.table(Object.fromEntries(Object.keys(specs).map((name) => [name, row(name)])));
  table((name) => ({
    ...inFreshProcess(import.meta.url, "firstUse", name),
    ...infoCommand(specs[name]),
  }));
  table((name) => inFreshProcess(import.meta.url, "ranks", name));
}
