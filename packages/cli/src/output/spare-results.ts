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

/** Catches the hope for a plot or table before the run, and not when the file fails to open. */
export function requireResultsName(path: string): void {
  const ending = /\.(csv|svg|html?|png|pdf)$/i.exec(path)?.[0];
  if (ending === undefined) return;
  const remedy = "End it in .json; paritykit report turns that file into CSV, SVG or HTML.";
  throw new InputError(path, `ends in ${ending}, but a results file is JSON`, remedy);
}
