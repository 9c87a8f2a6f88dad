import { ParitykitError, parseWith } from "@paritykit/core";
import { availableParallelism } from "node:os";
import { z } from "zod";
import { unpackError } from "../engine/error-transfer.js";
import { localRunner } from "../engine/local-runner.js";
import type { Job, Runner, RunnerSession } from "../engine/runner.js";
import { locatePlugins } from "./load-plugins.js";
import type { Program, WorkerReply, WorkerSetup } from "./worker.js";

/** Options of {@link threadRunner}. */
export interface ThreadRunnerOptions {
  /** From 1 to 1024; by default one per core. With 1, the calling thread does the work. */
  readonly threads?: number;
  /** The modules that define the codes and decoders; see {@link loadPlugins}. */
  readonly plugins: readonly (string | URL)[];
}

const optionsSchema = z.strictObject({
  threads: z.int().min(1).max(1024).optional(),
  plugins: z.array(z.union([z.string(), z.instanceof(URL)])),
});

/** Workers need the built file, even when this one is run from source. */
const WORKER_URL = new URL("../../dist/node/worker.js", import.meta.url).href;
/** Chunks handed to a worker ahead of time, so that it need not wait for the calling thread. */
const CHUNKS_PER_WORKER = 4;
/** Results are taken in order, so without spare chunks one slow worker would stall the rest. */
const CHUNKS_UNDER_WAY_PER_WORKER = 16;

function workerDied(cause: unknown): ParitykitError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new ParitykitError(
    `A worker thread died (${reason}). A plugin may have crashed or run out of memory; ` +
      "run on one thread to see where.",
    { cause },
  );
}

async function openPool<Counts>(
  job: Job<Counts>,
  threads: number,
  setup: Omit<WorkerSetup, "task">,
): Promise<RunnerSession<Counts>> {
  const workerData: WorkerSetup = { ...setup, task: JSON.stringify(job.toTask()) };
  const { Piscina } = await import("piscina");
  const workers = Math.min(threads, job.maxChunks);
  const pool = new Piscina({
    filename: WORKER_URL,
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: CHUNKS_PER_WORKER,
    recordTiming: false,
    workerData,
  });
  // A worker that dies between chunks has no promise to reject, so the pool reports it here.
  let crash: ParitykitError | undefined;
  pool.on("error", (error) => (crash ??= workerDied(error)));
  return {
    capacity: workers * CHUNKS_UNDER_WAY_PER_WORKER,
    async run(chunk) {
      if (crash) throw crash;
      const reply = (await pool.run(chunk).catch((error: unknown) => {
        throw (crash ??= workerDied(error));
      })) as WorkerReply<Counts>;
      if ("error" in reply) throw unpackError(reply.error);
      return reply.counts;
    },
    close: () => pool.destroy(),
  };
}

/**
 * Runs experiments on worker threads, with the same counts as on one. Each run starts its own
 * workers, which build the codes and decoders again from their specs, and ends them when it ends.
 */
export function threadRunner(options: ThreadRunnerOptions, program?: Program): Runner {
  const { threads = availableParallelism(), plugins } = parseWith(
    "options",
    optionsSchema,
    options,
  );
  const setup = { plugins: locatePlugins(plugins), program };
  return threads === 1 ? localRunner : { open: (job) => openPool(job, threads, setup) };
}
