export * from "./belief/index.js";
export { algebraic } from "./algebraic/algebraic.js";
export { gaussian } from "./gaussian.js";
export { hybrid, type HybridOptions } from "./hybrid.js";
export { peeling } from "./peeling.js";
export { decodersPlugin } from "./plugin.js";
export type { RecursiveStep } from "./recursive/node.js";
export { recursive, type RecursiveOptions } from "./recursive/recursive.js";
