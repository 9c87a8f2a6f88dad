import { createRequire } from "node:module";

/** The version of paritykit. */
export const release = (createRequire(import.meta.url)("../package.json") as { version: string })
  .version;
