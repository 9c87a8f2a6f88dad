import type { Kernel } from "./kernel.js";
import { plainKernel } from "./plain.js";
import { wasmKernel } from "./wasm.js";

/** The kernels that run here without Node, fastest first. The first is the default. */
export function availableKernels(): Kernel[] {
  return [wasmKernel(), plainKernel()].filter((kernel) => kernel !== undefined);
}
