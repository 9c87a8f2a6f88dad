import { InputError, show, type PluginHost } from "@paritykit/core";
import { ANETF_KIND, anetfSettingsSchema, prepareAnetf } from "./anetf/chunks.js";
import type { ChunkFunction } from "./engine/runner.js";
import { rebuildSubjects, type Subjects, type Task } from "./engine/task.js";

const experiments = new Map<
  string,
  (subjects: Subjects, settings: unknown) => ChunkFunction<unknown>
>([
  [ANETF_KIND, (subjects, settings) => prepareAnetf(subjects, anetfSettingsSchema.parse(settings))],
]);

/** The worker's side of any runner: rebuilds the codes and decoders of `task`, once. */
export function prepareTask(task: Task, host: PluginHost): ChunkFunction<unknown> {
  const prepare = experiments.get(task.kind);
  if (prepare) return prepare(rebuildSubjects(task, host), task.settings);
  const problem = `${show(task.kind)} is not a known experiment`;
  throw new InputError("task.kind", problem, "Run the same release of paritykit everywhere.");
}
