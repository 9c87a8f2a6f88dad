import { InputError } from "@paritykit/core";
import { decodeText } from "@paritykit/formats";
import { stat } from "node:fs/promises";
import { readBytes } from "../input/files.js";

async function holdsResults(path: string): Promise<boolean> {
  try {
    // Reading a pipe or a device would wait for ever.
    if (!(await stat(path)).isFile()) return false;
    // By its mark and not by parsing, so that a damaged or newer file is spared too.
    return /^\s*\{[^]*"format"\s*:\s*"paritykit-results"/.test(decodeText(readBytes(path), path));
  } catch {
    return false;
  }
}

/** Results can take days to make again, so other output never replaces them. */
export async function requireNoResultsAt(path: string): Promise<void> {
  if (!(await holdsResults(path))) return;
  throw new InputError(path, "is a results file, which would be lost", "Give --out another name.");
}
