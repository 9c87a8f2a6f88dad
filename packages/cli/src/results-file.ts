import { InputError } from "@paritykit/core";
import { decodeText } from "@paritykit/formats";
import { readResults, type Results } from "@paritykit/simulation";
import { existsSync, linkSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { defer, tap, type MonoTypeOperatorFunction } from "rxjs";
import { readBytes } from "./input/files.js";
import { replacementFor, unwritable } from "./output/replacement.js";

/** Options of {@link saveResults}. */
export interface SaveResultsOptions {
  /** Allows replacing a file that is already there, as resuming must. False by default. */
  readonly force?: boolean;
}

const MILLISECONDS_BETWEEN_SAVES = 1000;
/** A large file on a slow disk is saved less often, so that saving takes a twentieth of the time. */
const PAUSE_PER_SAVING_TIME = 20;

/** Reads and checks a results file. */
export function loadResults(path: string): Results {
  return readResults(decodeText(readBytes(path), path), path);
}

const taken = (path: string): InputError =>
  new InputError(path, "already exists", "Name another file, or set force.");

/** Unlike a rename, a link fails if another run has taken the name meanwhile. */
function claim(partial: string, path: string): void {
  try {
    linkSync(partial, path);
  } catch {
    if (existsSync(path)) throw taken(path);
    // Some file systems have no links.
    renameSync(partial, path);
  }
}

/** Synchronous, so that the last save is over when unsubscribing returns. */
function writeWhole(path: string, text: string, force: boolean): void {
  try {
    if (existsSync(path) && !statSync(path).isFile()) {
      throw new InputError(path, "is not a plain file", "Name a file to keep the results in.");
    }
    const { target, partial } = replacementFor(path);
    try {
      writeFileSync(partial, text, { flush: true });
      if (force) renameSync(partial, target);
      else claim(partial, path);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw unwritable(path, code);
  }
}

/**
 * An operator for `simulate` and `compareDecoders` that keeps a results file up to date: about once a
 * second, and when the run ends, fails or is cancelled. The file is always whole.
 *
 * @example
 * await lastValueFrom(simulate(options).pipe(saveResults("curve.json")));
 */
export function saveResults<State extends Results>(
  path: string,
  { force = false }: SaveResultsOptions = {},
): MonoTypeOperatorFunction<State> {
  return (states) =>
    defer(() => {
      let ours = force;
      let due = -Infinity;
      let unsaved: State | undefined;
      const save = (): void => {
        const state = unsaved;
        if (!state) return;
        unsaved = undefined;
        const start = performance.now();
        writeWhole(path, `${JSON.stringify(state)}\n`, ours);
        ours = true;
        const pause = PAUSE_PER_SAVING_TIME * (performance.now() - start);
        due = start + Math.max(MILLISECONDS_BETWEEN_SAVES, pause);
      };
      const next = (state: State): void => {
        unsaved = state;
        if (state.done || performance.now() >= due) save();
      };
      return states.pipe(tap({ next, error: save, complete: save, unsubscribe: save }));
    });
}
