import type {
  ErrorRateResult,
  FirstFailureResult,
  Interval,
  Simulation,
} from "@paritykit/simulation";
import { codeLabels, formatTable } from "./table.js";

type Column<Row> = readonly [head: string, cell: (row: Row) => string, align?: "left"];

function rate(value: number | null): string {
  if (value === null || Number.isNaN(value)) return "-";
  return value === 0 ? "0" : value.toExponential(2);
}

const range = ([low, high]: Interval): string => `[${rate(low)}, ${rate(high)}]`;

/** The code has a column only if there are several, which keeps the table narrow. */
function tabulate<Row extends { codeIndex: number }>(
  { codes }: Simulation<unknown>,
  rows: readonly Row[],
  given: readonly Column<Row>[],
): string {
  const labels = codeLabels(codes);
  const code: Column<Row> = ["code", ({ codeIndex }) => labels[codeIndex], "left"];
  const columns = codes.length > 1 ? [code, ...given] : given;
  return formatTable(
    [columns.map(([head]) => head), ...rows.map((row) => columns.map(([, cell]) => cell(row)))],
    columns.map(([, , align]) => align ?? "right"),
  );
}

function title({ codes, channel }: Simulation<unknown>): string {
  const subject = codes.length === 1 ? `${codeLabels(codes)[0]}, ` : "";
  return formatTable([[`${subject}channel ${channel.name}, at = ${channel.parameter}`]]);
}

export function errorRateTable(state: Simulation): string {
  const { codes, results } = state;
  const columns: Column<ErrorRateResult>[] = [
    ["at", ({ at }) => String(at)],
    ["decoder", ({ decoder }) => decoder, "left"],
    ["frames", ({ frames }) => String(frames)],
    ["errors", ({ frameErrors }) => String(frameErrors)],
    ["FER", ({ fer }) => rate(fer)],
    ["95% interval", ({ ferInterval }) => range(ferInterval), "left"],
  ];
  if (codes.some(({ field }) => field.order > 2)) columns.push(["SER", ({ ser }) => rate(ser)]);
  if (results.some(({ ber }) => ber !== null)) columns.push(["BER", ({ ber }) => rate(ber)]);
  columns.push(["miscorrected", ({ miscorrections }) => String(miscorrections)]);
  if (results.some(({ meanIterations }) => meanIterations !== null)) {
    columns.push(["iterations", ({ meanIterations }) => meanIterations?.toFixed(2) ?? "-"]);
  }
  columns.push(["seconds", ({ seconds }) => seconds.toFixed(2)]);
  return title(state) + tabulate(state, results, columns);
}

export function firstFailureTable(state: Simulation<FirstFailureResult>): string {
  const columns: Column<FirstFailureResult>[] = [
    ["at", ({ at }) => String(at)],
    ["decoder", ({ decoder }) => decoder, "left"],
    ["trials", ({ frames }) => String(frames)],
    ["FER", ({ fer }) => rate(fer)],
    ["95% interval", ({ ferInterval }) => range(ferInterval), "left"],
  ];
  if (state.results.some(({ reason }) => reason !== undefined)) {
    columns.push(["too few samples", ({ reason = "" }) => reason, "left"]);
  }
  return title(state) + tabulate(state, state.results, columns);
}

/** What `--json` prints. */
export function simulationSummary(state: Simulation<unknown>): object {
  const { seed, channel, codewords, stop, results, differences } = state;
  return { seed, channel: channel.name, codewords, stop, results, differences };
}

/** Empty for a single decoder. */
export function differenceTable(state: Simulation): string {
  if (state.differences.length === 0) return "";
  const table = tabulate(state, state.differences, [
    ["at", ({ at }) => String(at)],
    ["first", ({ first }) => first, "left"],
    ["second", ({ second }) => second, "left"],
    ["frames", ({ frames }) => String(frames)],
    ["only first", ({ onlyFirst }) => String(onlyFirst)],
    ["only second", ({ onlySecond }) => String(onlySecond)],
    ["FER difference", ({ difference }) => rate(difference)],
    ["95% interval", ({ interval }) => range(interval), "left"],
  ]);
  return `\nErrors of two decoders on the same frames\n${table}`;
}
