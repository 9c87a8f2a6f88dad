export * from "./cauchy.js";
export * from "./chains.js";
export * from "./generalized.js";
export * from "./plugin.js";
export * from "./reed-solomon.js";
