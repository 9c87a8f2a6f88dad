import { Random, type Decoder, type LinearCode } from "@paritykit/core";
import { z } from "zod";
import type { Chunk, ChunkFunction } from "../engine/runner.js";
import { Share } from "../engine/share.js";
import type { Subjects } from "../engine/task.js";
import type { ExperimentShard } from "../results/types.js";
import { toHistogram, type Histogram } from "./histogram.js";
import { createMeasure, type Measure } from "./measure.js";
import { orderSource } from "./orders.js";

export const ANETF_KIND = "anetf";

export const anetfSettingsSchema = z.strictObject({
  trials: z.int().min(1),
  seed: z.int().min(0),
  trackers: z.boolean(),
  /** One per code; n gives arrival by symbol. Stated, since a code rebuilt from H has no rows. */
  rowLengths: z.array(z.int().min(1)),
});

export type AnetfSettings = z.infer<typeof anetfSettingsSchema>;

/** The counts of one chunk, whose point is a code: an entry for each decoder. */
export type AnetfCounts = readonly {
  readonly failures: Histogram;
  readonly microseconds: number;
}[];

// Seeded results depend on these four numbers, so they must never change.
const ORDER_STREAM = 0;
const CODEWORD_STREAM = 1;
/** A few milliseconds for trackers, well above the cost of a message, and a second for decoding. */
const WORK_PER_CHUNK = 2 ** 22;
const MOST_TRIALS_PER_CHUNK = 2048;

type Size = Pick<LinearCode, "n" | "k">;

/** No decoder survives n − k + 1 erasures, so no order needs more. */
const orderLength = ({ n, k }: Size): number => n - k + 1;

function trialsPerChunk(code: Size): number {
  const trials = Math.ceil(WORK_PER_CHUNK / (code.n * orderLength(code)));
  return Math.min(trials, MOST_TRIALS_PER_CHUNK);
}

export const trialShare = (code: Size, shard?: ExperimentShard): Share =>
  new Share(trialsPerChunk(code), shard);

export function chunkCount(share: Share, trials: number): number {
  return Math.ceil(share.among(trials) / share.chunkSize);
}

/**
 * Takes the codes in turn, each at its own pace, so that all estimates sharpen together. `counted`
 * holds the trials of its share that each code has behind it.
 */
export function* interleavedChunks(
  shares: readonly Share[],
  trials: number,
  counted: readonly number[],
): Generator<Chunk> {
  const chunkCounts = shares.map((share) => chunkCount(share, trials));
  const issued = chunkCounts.map(() => 0);
  const rounds = chunkCounts.reduce((a, b) => Math.max(a, b));
  for (let round = 1; round <= rounds; round++) {
    for (const [point, count] of chunkCounts.entries()) {
      const share = shares[point];
      if (issued[point] / count >= round / rounds || counted[point] >= share.among(trials))
        continue;
      const from = counted[point] - issued[point] * share.chunkSize;
      const index = share.chunk(issued[point]++);
      if (from < share.chunkSize) yield from > 0 ? { point, index, from } : { point, index };
    }
  }
}

function countFailures(
  measure: Measure,
  orders: readonly Int32Array[],
  [from, to]: readonly [number, number],
  random: Random,
  counts: Int32Array,
): void {
  counts.fill(0);
  for (let trial = from; trial < to; trial++) counts[measure(orders[trial], random)]++;
}

function prepareCode(
  code: LinearCode,
  rowLength: number,
  decoders: readonly Decoder[],
  { trials, seed, trackers }: AnetfSettings,
): ChunkFunction<AnetfCounts> {
  const length = orderLength(code);
  const size = Math.min(trialsPerChunk(code), trials);
  const source = orderSource(code.n, length, rowLength, code.punctured);
  const measures = decoders.map((decoder) => createMeasure(decoder, code, trackers));
  const buffer = new Int32Array(size * length);
  const orders = Array.from({ length: size }, (_, trial) =>
    buffer.subarray(trial * length, (trial + 1) * length),
  );
  const counts = new Int32Array(length + 1);
  return ({ index, from = 0 }) => {
    const count = Math.min(size, trials - index * size);
    // The code's place in the list is left out of the seed, so its company cannot change its result.
    source.fill(new Random(seed, ORDER_STREAM, index), buffer, count);
    return measures.map((measure) => {
      const codewords = new Random(seed, CODEWORD_STREAM, index);
      const start = performance.now();
      countFailures(measure, orders, [from, count], codewords, counts);
      const microseconds = Math.round((performance.now() - start) * 1000);
      // Punctured positions are lost from the start, and are no erasures of the channel.
      const unsent = code.punctured.length;
      for (let early = 0; early < unsent; early++) counts[unsent] += counts[early];
      return { failures: toHistogram(counts.subarray(unsent)), microseconds };
    });
  };
}

/** Allocates for each code when its first chunk arrives. */
export function prepareAnetf(
  { codes, decoders }: Subjects,
  settings: AnetfSettings,
): ChunkFunction<AnetfCounts> {
  const prepared: (ReturnType<typeof prepareCode> | undefined)[] = [];
  return (chunk) => {
    const { point } = chunk;
    prepared[point] ??= prepareCode(codes[point], settings.rowLengths[point], decoders, settings);
    return prepared[point](chunk);
  };
}
