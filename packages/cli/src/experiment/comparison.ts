import { exactRecursiveAnetf } from "@paritykit/codes-eii";
import type { LinearCode } from "@paritykit/core";
import {
  compareDecoders,
  type AnetfResult,
  type CompareOptions,
  type Comparison,
} from "@paritykit/simulation";
import type { Run } from "../command.js";
import { codeLabels, formatTable } from "../output/table.js";
import { progressDisplay, type Experiment } from "./session.js";

type Row = AnetfResult & { readonly exactAnetf?: number };

type CodeOf = (codeIndex: number) => LinearCode | undefined;

/** The results, with the exact value where there is one. */
function withExact(codeOf: CodeOf, { arrival, results }: Comparison): Row[] {
  return results.map((result) => {
    const code = arrival === "symbol" && result.decoder === "recursive" && codeOf(result.codeIndex);
    return code ? { ...result, exactAnetf: exactRecursiveAnetf(code) } : result;
  });
}

function table({ codes }: Comparison, results: readonly Row[]): string {
  const labels = codeLabels(codes);
  const fixed = (value = NaN): string => (Number.isNaN(value) ? "-" : value.toFixed(3));
  const anyExact = results.some(({ exactAnetf }) => exactAnetf !== undefined);
  const rows = results.map((row) => [
    labels[row.codeIndex],
    row.decoder,
    fixed(row.anetf),
    fixed(row.standardError),
    ...(anyExact ? [fixed(row.exactAnetf)] : []),
    String(row.trials),
    fixed(row.seconds),
  ]);
  const figures = ["ANETF", "std. error", ...(anyExact ? ["exact"] : []), "trials", "seconds"];
  const head = ["code", "decoder", ...figures];
  return formatTable([head, ...rows], ["left", "left", ...figures.map(() => "right" as const)]);
}

export function comparisonOutput(
  codeOf: CodeOf,
): Pick<Experiment<Comparison>, "table" | "summary"> {
  return {
    table: (state) => table(state, withExact(codeOf, state)),
    summary: (state) => ({
      seed: state.seed,
      arrival: state.arrival,
      results: withExact(codeOf, state),
    }),
  };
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
    ...comparisonOutput((index) => options.codes[index]),
  };
}
