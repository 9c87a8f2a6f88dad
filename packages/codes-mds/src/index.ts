export { cauchy, type CauchyOptions } from "./cauchy.js";
export {
  cauchyChain,
  generalizedReedSolomonChain,
  reedSolomonChain,
  type ChainOptions,
} from "./chains.js";
export { generalizedReedSolomon, type GeneralizedReedSolomonOptions } from "./generalized.js";
export { mdsPlugin } from "./plugin.js";
export {
  extendedReedSolomon,
  reedSolomon,
  type ExtendedReedSolomonOptions,
  type ReedSolomonOptions,
} from "./reed-solomon.js";
export { backblaze, isalCauchy, isalVandermonde, type ShardCounts } from "./storage-matrices.js";
