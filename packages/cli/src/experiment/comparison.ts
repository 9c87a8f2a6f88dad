import { compareDecoders, type CompareOptions, type Comparison } from "@paritykit/simulation";
import type { Run } from "../command.js";
import { codeLabels, formatTable } from "../output/table.js";
import { progressDisplay, type Experiment } from "./session.js";

function table({ codes, results }: Comparison): string {
  const labels = codeLabels(codes);
  const fixed = (value: number): string => (Number.isNaN(value) ? "-" : value.toFixed(3));
  const rows = results.map(({ codeIndex, decoder, anetf, standardError, trials, seconds }) => [
    labels[codeIndex],
    decoder,
    fixed(anetf),
    fixed(standardError),
    String(trials),
    fixed(seconds),
  ]);
  const head = ["code", "decoder", "ANETF", "std. error", "trials", "seconds"];
  return formatTable([head, ...rows], ["left", "left", "right", "right", "right", "right"]);
}

export function comparison(
  run: Run,
  options: CompareOptions,
  placeOf: (place: string) => string,
): Experiment<Comparison> {
  return {
    start: (how) => compareDecoders({ ...options, ...how }),
    placeOf,
    display: () => progressDisplay(run, "comparing"),
    table,
    summary: ({ seed, arrival, results }) => ({ seed, arrival, results }),
  };
}
