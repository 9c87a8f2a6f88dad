import { PluginHost, type Plugin } from "@paritykit/core";
import { workerData } from "node:worker_threads";
import { packError, type PackedError } from "../engine/error-transfer.js";
import type { Chunk, ChunkFunction } from "../engine/runner.js";
import type { Task } from "../engine/task.js";
import { prepareTask } from "../prepare-task.js";
import { loadModules, type PluginModule } from "./load-plugins.js";

/** The running copy of paritykit, as URLs. */
export interface Program {
  /** The module whose default export lists the built-in plugins. */
  readonly builtins: string;
  /** The folder of entry points that plugins import. */
  readonly entries: string;
}

/** What a worker is started with. After that, each message to it is only a {@link Chunk}. */
export interface WorkerSetup {
  readonly plugins: readonly PluginModule[];
  readonly program?: Program;
  /** The {@link Task}, as JSON text. */
  readonly task: string;
}

export type WorkerReply<Counts> = { readonly counts: Counts } | { readonly error: PackedError };

async function prepare({ plugins, program, task }: WorkerSetup): Promise<ChunkFunction<unknown>> {
  const builtins = program
    ? ((await import(program.builtins)) as { default: Plugin[] }).default
    : [];
  const loaded = await loadModules(plugins, program?.entries);
  return prepareTask(JSON.parse(task) as Task, new PluginHost([...builtins, ...loaded]));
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

export function check(): Promise<PackedError | undefined> {
  return (prepared ??= prepare(workerData as WorkerSetup)).then(() => undefined, packError);
}
