import { InputError } from "@paritykit/core";
import type { ErrorRateResult, StopRules } from "../results/types.js";

const DEFAULT_ERRORS = 100;
const DEFAULT_FRAMES = 1_000_000;

/** The rules in force. Some rule always ends a point at which no error ever comes. */
export function completeRules(given: StopRules, earlier?: StopRules): StopRules {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  if (set.length === 0) return earlier ?? { minErrors: DEFAULT_ERRORS, maxFrames: DEFAULT_FRAMES };
  const rules: StopRules = Object.fromEntries(set);
  const bounded = rules.maxFrames !== undefined || rules.maxSeconds !== undefined;
  return bounded ? rules : { ...rules, maxFrames: DEFAULT_FRAMES };
}

/** Refuses rules under which an unbroken run would have stopped before the `rows` did. */
export function requireNotPassed(
  rules: StopRules,
  earlier: StopRules,
  rows: readonly ErrorRateResult[],
): void {
  const { minErrors = Infinity, maxFrames = Infinity, relativeWidth = 0 } = rules;
  for (const { decoder, at, frames, frameErrors } of rows) {
    const refuse = (rule: keyof StopRules): never => {
      const problem =
        `${String(rules[rule])} is looser than the rules of the run to resume, ` +
        `where ${decoder} has ${frameErrors} errors in ${frames} frames at ${at}`;
      throw new InputError(`stop.${rule}`, problem, "Keep the rules or tighten them.");
    };
    if (frames > maxFrames) refuse("maxFrames");
    if (frameErrors >= minErrors && minErrors !== earlier.minErrors) refuse("minErrors");
    if (frameErrors > 0 && relativeWidth > (earlier.relativeWidth ?? 0)) refuse("relativeWidth");
  }
}
