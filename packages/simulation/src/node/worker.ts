import { PluginHost } from "@paritykit/core";
import { workerData } from "node:worker_threads";
import { packError, type PackedError } from "../engine/error-transfer.js";
import type { Chunk, ChunkFunction } from "../engine/runner.js";
import type { Task } from "../engine/task.js";
import { prepareTask } from "../prepare-task.js";
import { loadPlugins } from "./load-plugins.js";

/** What a worker is started with. After that, each message to it is only a {@link Chunk}. */
export interface WorkerSetup {
  readonly plugins: readonly string[];
  /** The {@link Task}, as JSON text. */
  readonly task: string;
}

export type WorkerReply<Counts> = { readonly counts: Counts } | { readonly error: PackedError };

async function prepare({ plugins, task }: WorkerSetup): Promise<ChunkFunction<unknown>> {
  return prepareTask(JSON.parse(task) as Task, new PluginHost(await loadPlugins(plugins)));
}

let prepared: Promise<ChunkFunction<unknown>> | undefined;

export default async function runChunk(chunk: Chunk): Promise<WorkerReply<unknown>> {
  try {
    const compute = await (prepared ??= prepare(workerData as WorkerSetup));
    return { counts: compute(chunk) };
  } catch (error) {
    return { error: packError(error) };
  }
}
