export * from "./cauchy.js";
export * from "./chains.js";
export * from "./generalized.js";
export * from "./plugin.js";
export * from "./reed-solomon.js";
export { backblaze, isalCauchy, isalVandermonde, type ShardCounts } from "./storage-matrices.js";
