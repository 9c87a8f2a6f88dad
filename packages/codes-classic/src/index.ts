export type { BchOptions } from "./bch-definition.js";
export { bch, bchChain, type BchChainOptions } from "./bch.js";
export { classicPlugin } from "./plugin.js";
