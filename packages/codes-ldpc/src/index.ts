export * from "./add-checks.js";
export type { DegreeDistribution } from "./degrees.js";
export * from "./gallager.js";
export * from "./peg-chain.js";
export * from "./peg.js";
export { ldpcPlugin } from "./plugin.js";
export * from "./quasi-cyclic.js";
