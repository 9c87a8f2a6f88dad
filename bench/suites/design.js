// Exhaustive searches of [84,62] codes, and the exact ANETF beside sampling it to ±0.01.
import { strictEqual } from "node:assert";
import { compareDecoders, designEii, eii, exactRecursiveAnetf, recursive } from "paritykit";
import { lastValueFrom } from "rxjs";
import { rounded } from "../support/measure.js";

async function timed(work) {
  const start = performance.now();
  const value = await work();
  return [value, (performance.now() - start) / 1000];
}

const searches = [];
for (const [shape, best] of [
  [[12], "20.1519"],
  [[4, 3], "17.5247"],
]) {
  const size = { n: 84, k: 62, rowLength: 7 };
  const [{ results, candidates }, seconds] = await timed(() => designEii({ ...size, shape }));
  strictEqual(results[0].recursiveAnetf.toFixed(4), best);
  searches.push({ shape: shape.join("x"), candidates, best, seconds: rounded(seconds) });
}
console.table(searches);

const repeat = (count, entry) => Array(count).fill(entry);
const block = (ones) => [...repeat(ones, 1), ...repeat(18 - ones, 2), 3, 4];
const codes = [
  eii({ capability: "(((0,0,1),(1,1,3)),((1,1,3),(2,3,6)))", rowLength: 7 }),
  eii({ capability: [...repeat(6, block(14)), ...repeat(4, block(10))], rowLength: 20 }),
  eii({ capability: [1, 2, 3, 4].flatMap((u) => repeat(240 >> (u - 1), u)), rowLength: 9 }),
];
const rows = [];
for (const code of codes) {
  const [exact, seconds] = await timed(() => exactRecursiveAnetf(code));
  const options = { codes: [code], decoders: [recursive()], trials: 50_000, seed: 1 };
  const [sampled] = (await lastValueFrom(compareDecoders(options))).results;
  const samplingSeconds = sampled.seconds * (sampled.standardError / 0.01) ** 2;
  rows.push({
    code: `${code.layers} layers [${code.n},${code.k}]`,
    exact: exact.toFixed(4),
    sampled: `${sampled.anetf.toFixed(2)} ± ${sampled.standardError.toFixed(2)}`,
    "ms, exact": rounded(1000 * seconds),
    "ms, sampling scaled to ±0.01": rounded(1000 * samplingSeconds),
  });
}
console.table(rows);
