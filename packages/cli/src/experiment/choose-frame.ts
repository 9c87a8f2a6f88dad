import { InputError } from "@paritykit/core";
import type { ErrorRateResult, Results, Simulation } from "@paritykit/simulation";

/** What the user says about the frame to replay. */
export interface FrameChoice {
  readonly frame?: number;
  /** From 1. */
  readonly code?: number;
  readonly at?: number;
  readonly decoder?: string;
}

const SHOWN = 8;

function describe(rows: readonly ErrorRateResult[], codeCount: number): string {
  const flags = rows.map(
    ({ codeIndex, at, decoder }) =>
      `${codeCount > 1 ? `--code ${codeIndex + 1} ` : ""}--at ${at} --decoder ${decoder}`,
  );
  return flags.slice(0, SHOWN).join("; ") + (flags.length > SHOWN ? "; …" : "");
}

/** The row and frame that `choice` means. What it leaves out must follow from the failed frames. */
export function chooseFrame(
  path: string,
  results: Extract<Results, { kind: Simulation["kind"] }>,
  { frame, code, at, decoder }: FrameChoice,
): { row: ErrorRateResult; frame: number } {
  const all = results.results.filter((row) => row.method === "monte-carlo");
  if (all.length === 0) {
    throw new InputError(
      path,
      "holds no decoded frames",
      "Give results that were counted frame by frame.",
    );
  }
  if (code !== undefined && code > results.codes.length) {
    throw new InputError(
      "--code",
      `${code} is not in ${path}`,
      `Give 1 to ${results.codes.length}.`,
    );
  }
  if (at !== undefined && !results.at.includes(at)) {
    throw new InputError(
      "--at",
      `${at} is not in ${path}`,
      `Give one of ${results.at.join(", ")}.`,
    );
  }
  // Another decoder may be tried on a frame of the run.
  const tookPart = results.decoders.some(({ name }) => name === decoder);
  const rows = all.filter(
    (row) =>
      (code === undefined || row.codeIndex === code - 1) &&
      (at === undefined || row.at === at) &&
      (!tookPart || row.decoder === decoder),
  );
  const failed = rows.filter(({ failedFrames }) =>
    frame === undefined ? failedFrames.length > 0 : failedFrames.includes(frame),
  );
  if (frame === undefined) {
    if (failed.length > 0) return { row: failed[0], frame: failed[0].failedFrames[0] };
    throw new InputError(path, "has no failed frame there", "Name any frame with --frame N.");
  }
  const candidates = failed.length > 0 ? failed : rows;
  const [row] = candidates;
  const samePoint = candidates.every(
    (other) => other.codeIndex === row.codeIndex && other.at === row.at,
  );
  if (candidates.length === 1 || (samePoint && decoder !== undefined)) return { row, frame };
  const remedy = `Add one of: ${describe(candidates, results.codes.length)}.`;
  throw new InputError("--frame", `${frame} may mean ${candidates.length} rows of ${path}`, remedy);
}
