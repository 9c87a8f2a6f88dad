import type { LinearCode } from "@paritykit/core";
import type { AnetfResult, Arrival } from "@paritykit/simulation";
import { Option, type Command } from "commander";
import { codeCommand, examples, wholeNumber, type CodeOptions, type Run } from "../command.js";
import { jsonLine, print, warn } from "../io.js";

interface CompareOptions extends CodeOptions {
  readonly decoders?: string;
  readonly trials: number;
  readonly seed: number;
  readonly arrival: Arrival;
  readonly threads?: number;
  readonly json?: boolean;
}

async function resultTable(
  codes: readonly LinearCode[],
  results: readonly AnetfResult[],
): Promise<string> {
  const { codeLabels, formatTable } = await import("../output/table.js");
  const labels = codeLabels(codes);
  const rowsPerCode = results.length / codes.length;
  const rows = results.map(({ decoder, anetf, standardError, trials, seconds }, row) => [
    labels[Math.floor(row / rowsPerCode)],
    decoder,
    anetf.toFixed(3),
    Number.isNaN(standardError) ? "-" : standardError.toFixed(3),
    String(trials),
    seconds.toFixed(3),
  ]);
  const head = ["code", "decoder", "ANETF", "std. error", "trials", "seconds"];
  return formatTable([head, ...rows], ["left", "left", "right", "right", "right", "right"]);
}

async function compare(run: Run, codeArguments: string[], options: CompareOptions): Promise<void> {
  const { compareDecoders } = await import("@paritykit/simulation");
  const { lastValueFrom, tap } = await import("rxjs");
  const { loadCodes, withCodePlaces } = await import("../input/code-argument.js");
  const { loadDecoders } = await import("../input/decoder-option.js");
  const { startProgress } = await import("../output/progress.js");
  const { loadHostAndRunner } = await import("../input/plugin-option.js");
  const { host, codes } = await loadCodes(run, codeArguments, options);
  const decoders = loadDecoders(host, options.decoders, codes, (message) => {
    warn(run, message);
  });
  const { trials, seed, arrival } = options;
  const { runner } = await loadHostAndRunner(options);
  const estimates = withCodePlaces(codes, () =>
    compareDecoders({ codes, decoders, trials, seed, arrival, runner }),
  );
  const bar = await startProgress(run, "comparing");
  const { results } = await lastValueFrom(
    estimates.pipe(
      tap({
        next: ({ progress }) => {
          bar.update(progress);
        },
        finalize: () => {
          bar.stop();
        },
      }),
    ),
  );
  const text = options.json
    ? jsonLine({ seed, arrival, results })
    : await resultTable(codes, results);
  await print(run.stdout, text);
}

export function compareCommand(run: Run): Command {
  const arrival = new Option("--arrival <model>", "each erasure hits a uniform symbol, or row");
  return codeCommand("compare", "<code...>")
    .description("estimate each decoder's average number of erasures to failure (ANETF)")
    .option(
      "--decoders <list>",
      "such as hybrid,peeling (default: recursive,gaussian,peeling)",
      (list: string, earlier?: string) => (earlier === undefined ? list : `${earlier},${list}`),
    )
    .option("--trials <n>", "erasure orders for each code", wholeNumber(1), 100_000)
    .option("--seed <s>", "the same seed gives the same counts", wholeNumber(0), 1)
    .addOption(arrival.choices(["symbol", "row"]).default("symbol"))
    .option("--threads <n>", "worker threads (default: all cores)", wholeNumber(1, 1024))
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      examples(
        "paritykit compare '((1,1,2),(1,2,3),(1,2,3),(1,2,3))' --row-length 7",
        "paritykit compare '(1,1,2)' '(0,1,3)' --row-length 7 --decoders recursive,hybrid --json",
      ),
    )
    .action((codeArguments: string[], options: CompareOptions) =>
      compare(run, codeArguments, options),
    );
}
