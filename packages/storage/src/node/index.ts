export { buildAddon, type BuildAddonOptions } from "./addon.js";
export { nativeKernels, nodeKernels } from "./native.js";
export * from "./files/index.js";
