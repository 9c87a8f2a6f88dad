import { InputError } from "@paritykit/core";
import { existsSync, realpathSync } from "node:fs";

/** The file that `path` leads to, through any link, and a name beside it to write to first. */
export function replacementFor(path: string): { target: string; partial: string } {
  const target = existsSync(path) ? realpathSync(path) : path;
  return { target, partial: `${target}.${process.pid}.partial` };
}

/** The refusal for a write that failed with the system's error `code`. */
export function unwritable(path: string, code: string): InputError {
  const remedy = "Name a file in a folder that exists, may be written to, and has room.";
  return new InputError(path, `cannot be written (${code})`, remedy);
}
