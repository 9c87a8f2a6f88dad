export { addChecks, type AddChecksOptions } from "./add-checks.js";
export type { DegreeDistribution } from "./degrees.js";
export { gallager, type GallagerOptions } from "./gallager.js";
export { pegChain, type PegChainOptions } from "./peg-chain.js";
export { peg, type PegOptions } from "./peg.js";
export { ldpcPlugin } from "./plugin.js";
export { quasiCyclic, type QuasiCyclicOptions } from "./quasi-cyclic.js";
