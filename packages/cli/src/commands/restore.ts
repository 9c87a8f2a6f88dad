import { Command } from "commander";
import { examples, type Run } from "../command.js";
import { counted, PROTECT_EXAMPLE, runOnShards, setOption } from "../output/shard-run.js";
import { warnOfIgnored, type FolderOptions } from "../output/shard-run.js";

interface RestoreFlags extends FolderOptions {
  readonly out: string;
  readonly force?: boolean;
}

async function restore(run: Run, folder: string, flags: RestoreFlags): Promise<void> {
  const { restoreFile } = await import("@paritykit/storage/node");
  const { out, set, force, json } = flags;
  await runOnShards(
    run,
    { label: "restore", json },
    (options) => restoreFile(folder, out, { ...options, set, force }),
    (result) => {
      warnOfIgnored(run, result);
      const { length, rebuiltStripes } = result;
      const lines = [`Restored ${counted(length, "byte")} to ${out}; the SHA-256 matches.`];
      if (rebuiltStripes > 0) {
        lines.push(`${counted(rebuiltStripes, "stripe")} needed decoding; run paritykit repair.`);
      }
      return lines;
    },
  );
}

export function restoreCommand(run: Run): Command {
  return new Command("restore")
    .description("get a protected file back from its shards")
    .argument("<dir>", "the folder of shards")
    .requiredOption("--out <file>", "where to put the file, once its SHA-256 has matched")
    .option("--force", "replace the output if it exists")
    .addOption(setOption())
    .option("--json", "print JSON")
    .addHelpText("after", examples(...PROTECT_EXAMPLE, "paritykit restore shards --out copy.txt"))
    .action((folder: string, flags: RestoreFlags) => restore(run, folder, flags));
}
