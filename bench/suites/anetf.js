// Gaussian ANETF beside plain incremental elimination: one thread, the same erasure orders.
import { deepStrictEqual } from "node:assert";
import { compareDecoders, eii, gaussian, peeling, recursive } from "paritykit";
import { lastValueFrom } from "rxjs";
import { rounded } from "../support/measure.js";
import { plainElimination } from "../support/plain-elimination.js";

const code = eii({ capability: "(((0,0,1),(1,1,3)),((1,1,3),(2,3,6)))", rowLength: 7 });
const decoders = [plainElimination, gaussian(), recursive(), peeling()];
const { results } = await lastValueFrom(
  compareDecoders({ codes: [code], decoders, trials: 1_000_000, seed: 1 }),
);
const [baseline, tuned] = results;
deepStrictEqual(tuned.failureCounts, baseline.failureCounts);

console.log(code.name);
console.table(
  results.map(({ decoder, anetf, seconds, trials }) => ({
    decoder,
    ANETF: Number(anetf.toFixed(3)),
    "ns per trial": rounded((1e9 * seconds) / trials),
    "times the baseline": rounded(baseline.seconds / seconds),
  })),
);
