export * from "./channels/index.js";
export * from "./erasure-curve/index.js";
export { compareDecoders } from "./anetf/compare.js";
export type { CompareOptions } from "./anetf/compare.js";
export type { Arrival } from "./anetf/orders.js";
export type { Chunk, ChunkFunction, Job, Runner, RunnerSession } from "./engine/runner.js";
export type { Task } from "./engine/task.js";
export { readResults } from "./results/read-results.js";
export type * from "./results/types.js";
