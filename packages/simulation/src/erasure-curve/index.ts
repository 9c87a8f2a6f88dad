export { mdsBound, type CodeSize } from "./mds-bound.js";
export { erasureCurve } from "./erasure-curve.js";
export type { ErasureCurveOptions, ErasureCurvePoint } from "./erasure-curve.js";
export { simulateFirstFailures, type FirstFailureOptions } from "./first-failures.js";
