import { InputError } from "@paritykit/core";
import { simulateFirstFailures } from "@paritykit/simulation";
import type { FirstFailureResult, SimulateOptions, Simulation } from "@paritykit/simulation";
import type { Run } from "../command.js";
import { firstFailureTable, simulationSummary } from "../output/error-rate-table.js";
import { DEFAULT_TRIALS } from "./options.js";
import { progressDisplay, type Experiment } from "./session.js";

/** An error-rate experiment by either method. */
export interface MethodOptions extends SimulateOptions {
  readonly method?: "monte-carlo" | "first-failure";
  readonly trials?: number;
}

/** The first-failure method, which refuses the options that are about frames. */
export function firstFailures(
  run: Run,
  { stop = {}, codewords, trials = DEFAULT_TRIALS, ...options }: Omit<MethodOptions, "method">,
  placeOf: (place: string) => string,
): Experiment<Simulation<FirstFailureResult>> {
  const rule = Object.entries(stop).find(([, value]) => value !== undefined)?.[0];
  if (rule !== undefined || codewords === "zero") {
    const place = placeOf(rule === undefined ? "codewords" : `stop.${rule}`);
    const remedy = `Leave it out; ${placeOf("trials")} sets the length of the run.`;
    throw new InputError(place, "does not apply to the first-failure method", remedy);
  }
  return {
    start: (how) => simulateFirstFailures({ ...options, trials, ...how }),
    placeOf,
    display: () => progressDisplay(run, "simulating"),
    table: firstFailureTable,
    summary: simulationSummary,
  };
}
