export { minSum, sumProduct, type MinSumOptions } from "./decoders.js";
export type { SoftResult } from "./engine.js";
export type { BeliefGraph, Schedule } from "./graph.js";
export type { ScheduleName } from "./plain-engine.js";
export { beliefPropagation, prepareSoftOutput } from "./propagation.js";
export type { BeliefPropagationOptions, IterationOptions } from "./propagation.js";
export type { SoftOutputDecoder } from "./propagation.js";
export { minSumRule, sumProductRule, type CheckRule, type MinSumCorrection } from "./rules.js";
