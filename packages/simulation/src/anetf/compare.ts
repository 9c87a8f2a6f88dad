import { InputError, parseWith, requireSupport, rowLengthOf } from "@paritykit/core";
import type { Decoder, LinearCode } from "@paritykit/core";
import { defer, tap, type Observable } from "rxjs";
import { z } from "zod";
import { localRunner } from "../engine/local-runner.js";
import { experimentOptions } from "../engine/options.js";
import { snapshots } from "../engine/snapshots.js";
import { runChunks, type FinishedChunk } from "../engine/run-chunks.js";
import type { Job, Runner } from "../engine/runner.js";
import { describeTask, type Subjects } from "../engine/task.js";
import { describeExperiment } from "../results/records.js";
import { resumable } from "../results/same-experiment.js";
import type { AnetfResult, Comparison, Results, ExperimentShard } from "../results/types.js";
import { ANETF_KIND, chunkCount, interleavedChunks, prepareAnetf, trialShare } from "./chunks.js";
import type { AnetfCounts, AnetfSettings } from "./chunks.js";
import { anetfOf, Tally } from "./histogram.js";
import type { Arrival } from "./orders.js";

/** Options of {@link compareDecoders}. */
export interface CompareOptions {
  /** Each needs k ≥ 1. */
  readonly codes: readonly LinearCode[];
  /** Each must decode erasures on every code. */
  readonly decoders: readonly Decoder[];
  /** Erasure orders per code. */
  readonly trials: number;
  /** A whole number from 0 to 2⁵³ − 1. */
  readonly seed: number;
  /** `"symbol"` by default. */
  readonly arrival?: Arrival;
  /** False decodes real words even where a decoder has a tracker. True by default. */
  readonly trackers?: boolean;
  /** Runs only this share of the trials, for {@link mergeResults}. */
  readonly shard?: ExperimentShard;
  /** Where the work is done: by default in the calling thread. */
  readonly runner?: Runner;
  /** Earlier results of the same experiment, to go on from. `trials` may be larger. */
  readonly resume?: Results;
}

const optionsSchema = z.strictObject({
  ...experimentOptions,
  trials: z.int().min(1),
  arrival: z.enum(["symbol", "row"]).default("symbol"),
  trackers: z.boolean().default(true),
});

function requireMeasurable({ codes, decoders }: Subjects, arrival: Arrival): void {
  for (const [index, code] of codes.entries()) {
    if (code.k === 0) {
      const problem = `${code.name} has k = 0, so it survives every erasure and has no ANETF`;
      throw new InputError(`codes[${index}]`, problem, "Give a code with k of 1 or more.");
    }
    const unsent = code.punctured.length;
    if (unsent > code.n - code.k) {
      const problem = `${code.name} has ${unsent} punctured positions, so it fails with no erasure`;
      throw new InputError(`codes[${index}]`, problem, `Puncture ${code.n - code.k} at most.`);
    }
    if (unsent > 0 && arrival === "row" && rowLengthOf(code) < code.n) {
      const problem = `${code.name} has punctured positions, which arrival by row does not allow`;
      throw new InputError(`codes[${index}]`, problem, "Use arrival by symbol.");
    }
    for (const decoder of decoders) requireSupport(decoder, code, "erasures");
  }
}

/** The sum of the chunks so far. */
class Totals {
  readonly #trialsDue: number;
  readonly #cells;

  constructor({ codes, decoders }: Subjects, trialsDue: number, earlier: readonly AnetfResult[]) {
    this.#trialsDue = trialsDue * decoders.length;
    this.#cells = codes.map((code, codeIndex) =>
      decoders.map(({ name }) => ({
        names: { code: code.name, codeIndex, decoder: name },
        failures: new Tally(),
        microseconds: 0,
      })),
    );
    const cells = this.#cells.flat();
    for (const [index, { failureCounts, seconds }] of earlier.entries()) {
      cells[index].failures.add(failureCounts);
      cells[index].microseconds = Math.round(seconds * 1e6);
    }
  }

  add({ chunk, counts }: FinishedChunk<AnetfCounts>): void {
    for (const [decoder, cell] of this.#cells[chunk.point].entries()) {
      cell.failures.add(counts[decoder].failures);
      cell.microseconds += counts[decoder].microseconds;
    }
  }

  comparison(done: boolean): Pick<Comparison, "done" | "progress" | "results"> {
    const results = this.#cells
      .flat()
      .map(({ names, failures, microseconds }) => anetfOf(names, failures, microseconds));
    const counted = results.reduce((sum, { trials }) => sum + trials, 0);
    return { done, progress: this.#trialsDue === 0 ? 1 : counted / this.#trialsDue, results };
  }
}

/**
 * Estimates the average number of erasures to failure (ANETF) of each decoder on each code, with all
 * decoders on the same erasure orders. Bad options throw at once. Each subscription is a run of its
 * own, which emits up to ten estimates a second and then the final one; unsubscribing cancels it.
 */
export function compareDecoders(options: CompareOptions): Observable<Comparison> {
  const { codes, decoders, arrival, runner, resume, shard, ...rest } = parseWith(
    "options",
    optionsSchema,
    options,
  );
  const subjects = { codes, decoders };
  requireMeasurable(subjects, arrival);
  const rowLengths = codes.map((code) => (arrival === "row" ? rowLengthOf(code) : code.n));
  const settings: AnetfSettings = { ...rest, rowLengths };
  const shares = codes.map((code) => trialShare(code, shard));
  const due = shares.map((share) => share.among(settings.trials));
  const chunkCounts = shares.map((share) => chunkCount(share, settings.trials));
  const job: Job<AnetfCounts> = {
    maxChunks: Math.max(
      1,
      chunkCounts.reduce((a, b) => a + b),
    ),
    prepare: () => prepareAnetf(subjects, settings),
    toTask: () => describeTask(ANETF_KIND, subjects, settings),
  };
  const head = {
    ...describeExperiment("compare", subjects, rest.seed, shard),
    trials: rest.trials,
    arrival,
  };
  const stored = resume === undefined ? undefined : resumable(resume, head);
  const earlier = stored?.results ?? [];
  const counted = codes.map((_, index) => earlier.at(index * decoders.length)?.trials ?? 0);
  if (counted.some((trials, index) => trials > due[index])) {
    const before = shard ? stored?.trials : Math.max(...counted);
    const problem = `${head.trials} is fewer than the ${String(before)} of the run to resume`;
    throw new InputError("trials", problem, "Ask for as many or more.");
  }
  return defer(() => {
    const totals = new Totals(
      subjects,
      due.reduce((a, b) => a + b),
      earlier,
    );
    const chunks = interleavedChunks(shares, settings.trials, counted);
    const steps = runChunks(job, chunks, runner ?? localRunner).pipe(
      tap((finished) => {
        totals.add(finished);
      }),
    );
    return snapshots(steps, (done) => ({ ...head, ...totals.comparison(done) }));
  });
}
