import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Bench } from "tinybench";

/** The median time of each of the named functions, in milliseconds. */
export function medianTimes(functions, time = 1000) {
  const bench = new Bench({ time, iterations: 5, warmupIterations: 2, throws: true });
  for (const [name, run] of Object.entries(functions)) bench.add(name, run);
  bench.runSync();
  return Object.fromEntries(bench.tasks.map(({ name, result }) => [name, result.latency.p50]));
}

/** The JSON that a script prints, run in a fresh process so that its peak memory is its own. */
export function inFreshProcess(url, ...args) {
  const argv = [fileURLToPath(url), ...args.map(String)];
  return JSON.parse(execFileSync(process.execPath, argv, { encoding: "utf8" }));
}

/** The most memory that this process has held, Node's own included. */
export const peakMegabytes = () => Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);

/** Three significant digits. */
export const rounded = (value) => Number(value.toPrecision(3));
