export * from "./channels/index.js";
export * from "./erasure-curve/index.js";
export { compareDecoders } from "./anetf/compare.js";
export type { AnetfResult, CompareOptions, Comparison } from "./anetf/compare.js";
export type { Arrival } from "./anetf/orders.js";
export type { Chunk, ChunkFunction, Job, Runner, RunnerSession } from "./engine/runner.js";
export type { Task } from "./engine/task.js";
