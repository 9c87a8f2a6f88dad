import type { ShardFileOptions, ShardReadResult } from "@paritykit/storage/node";
import { Option } from "commander";
import { exitCodes, type Run } from "../command.js";
import { jsonLine, print, printable, warn } from "../io.js";
import { startProgress } from "./progress.js";

/** The options of the commands that read a folder of shards. */
export interface FolderOptions {
  readonly set?: string;
  readonly json?: boolean;
}

export const setOption = (): Option =>
  new Option("--set <id>", "which set to use, if the folder holds the shards of several files");

/** Example lines that leave a folder of shards. */
export const PROTECT_EXAMPLE = [
  "echo 'worth keeping' > notes.txt",
  "paritykit protect notes.txt --code '((1,1,2),(1,2,3))' --row-length 7 --out shards",
];

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

export const readLine = (result: ShardReadResult): string =>
  `Read ${counted(result.shardsRead, "shard")}, ${counted(result.bytesRead, "byte")} ` +
  `(and ${result.headerBytesRead} bytes of headers).`;

const IGNORED = {
  foreign: "belongs to another set",
  temporary: "is unfinished, and may be deleted once no other run is at work",
  unreadable: "cannot be read",
  unknown: "is not a shard, or is damaged beyond recognition",
};
const MOST_WARNINGS = 10;

export function warnOfIgnored(run: Run, { ignored }: ShardReadResult): void {
  for (const { file, reason } of ignored.slice(0, MOST_WARNINGS)) {
    warn(run, `ignored ${file}, which ${IGNORED[reason]}`);
  }
  const more = ignored.length - MOST_WARNINGS;
  if (more > 0) warn(run, `ignored ${counted(more, "more file")}; --json lists all`);
}

/** Runs `work` with progress, stops it cleanly on Ctrl-C, and prints its result. */
export async function runOnShards<Result extends object>(
  run: Run,
  { label, json }: { readonly label: string; readonly json?: boolean },
  work: (options: ShardFileOptions) => Promise<Result>,
  describe: (result: Result) => readonly string[],
): Promise<void> {
  const { RestoreError } = await import("@paritykit/storage/node");
  const progress = await startProgress(run, label);
  const controller = new AbortController();
  const interrupt = (): void => {
    controller.abort();
  };
  process.once("SIGINT", interrupt);
  let result: Result;
  try {
    result = await work({
      signal: controller.signal,
      onProgress({ phase, fraction }) {
        // Hashing is about a quarter of the work of protecting.
        if (phase === "hashing") progress.update(fraction / 4);
        else progress.update(phase === "protecting" ? (1 + 3 * fraction) / 4 : fraction);
      },
    }).finally(() => {
      process.off("SIGINT", interrupt);
      progress.stop();
    });
  } catch (error) {
    if (error instanceof RestoreError) {
      warn(run, error.message);
      run.exitCode = exitCodes.notRecovered;
      if (json) await print(run.stdout, jsonLine({ error: error.message }));
    } else if (controller.signal.aborted) run.exitCode = exitCodes.interrupted;
    else throw error;
    return;
  }
  const lines = describe(result).map((line) => `${printable(line)}\n`);
  await print(run.stdout, json ? jsonLine(result) : lines.join(""));
}
