import { ParitykitError } from "@paritykit/core";
import type { PackedError } from "../engine/error-transfer.js";
import type { Chunk } from "../engine/runner.js";
import type { WorkerReply, WorkerSetup } from "./worker.js";

/** Threads that work on one task. A call rejects only if a thread has died, or after closing. */
export interface TaskPool {
  /** Builds the codes and decoders in one thread, and says what went wrong, if anything. */
  check(): Promise<PackedError | undefined>;
  run<Counts>(chunk: Chunk): Promise<WorkerReply<Counts>>;
  close(): Promise<void>;
}

/** Workers need the built file, even when this one is run from source. */
const WORKER_URL = new URL("../../dist/node/worker.js", import.meta.url).href;
/** Chunks handed to a worker ahead of time, so that it need not wait for the calling thread. */
const CHUNKS_PER_WORKER = 4;

function workerDied(cause: unknown): ParitykitError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new ParitykitError(
    `A worker thread died (${reason}). A plugin may have crashed or run out of memory; ` +
      "run on one thread to see where.",
    { cause },
  );
}

export async function openTaskPool(threads: number, workerData: WorkerSetup): Promise<TaskPool> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    filename: WORKER_URL,
    minThreads: threads,
    maxThreads: threads,
    concurrentTasksPerWorker: CHUNKS_PER_WORKER,
    recordTiming: false,
    workerData,
  });
  // A worker that dies between chunks has no promise to reject, so the pool reports it here.
  let crash: Error | undefined;
  pool.on("error", (error) => (crash ??= workerDied(error)));
  const call = async <Reply>(name: string, chunk?: Chunk): Promise<Reply> => {
    if (crash) throw crash;
    return (await pool.run(chunk, { name }).catch((error: unknown) => {
      throw (crash ??= workerDied(error));
    })) as Reply;
  };
  return {
    check: () => call("check"),
    run: (chunk) => call("default", chunk),
    close() {
      // Piscina would start new threads for a late call.
      crash ??= new Error("The run was cancelled.");
      return pool.destroy();
    },
  };
}
