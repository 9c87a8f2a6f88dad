import type { Factory } from "@paritykit/core";
import { Command } from "commander";
import { examples, pluginOption, type PluginOptions, type Run } from "../command.js";
import { jsonLine, print } from "../io.js";

interface ListOptions extends PluginOptions {
  readonly json?: boolean;
}

async function list(run: Run, options: ListOptions): Promise<void> {
  const { loadHost } = await import("../input/plugin-option.js");
  const { inputSchema, optionRows } = await import("../output/schema-options.js");
  const { codeFamilies, decoders, channels } = await loadHost(options);
  const { nodeKernels } = await import("@paritykit/storage/node");
  const kernels = nodeKernels().map(({ name }) => name);
  if (options.json) {
    const describe = (factories: readonly Factory<unknown>[]): object[] =>
      factories.map(({ name, summary, schema }) => ({
        name,
        summary,
        options: inputSchema(schema),
      }));
    const installed = {
      codeFamilies: describe(codeFamilies),
      decoders: describe(decoders),
      channels: describe(channels),
      kernels: kernels.map((name) => ({ name })),
    };
    return print(run.stdout, jsonLine(installed));
  }
  const { formatTable } = await import("../output/table.js");
  const entry = ({ name, summary, schema }: Factory<unknown>): string => {
    const rows = optionRows(inputSchema(schema)).map((row) => ["  ", ...row]);
    return `  ${name}${summary && `: ${summary}`}\n${rows.length > 0 ? formatTable(rows) : ""}`;
  };
  const sections = [
    "Code families, as in {family: NAME, field: Q, option: value}\n",
    ...codeFamilies.map(entry),
    "Decoders, as in NAME or NAME:option=value\n",
    ...decoders.map(entry),
    "Channels, written as decoders are\n",
    ...channels.map(entry),
    `Storage kernels, fastest first\n\n  ${kernels.join(", ")}\n`,
  ];
  return print(run.stdout, sections.join("\n"));
}

export function listCommand(run: Run): Command {
  return new Command("list")
    .description(
      "list the code families, decoders and channels with their options, and the kernels",
    )
    .addOption(pluginOption())
    .option("--json", "print JSON, with the options as JSON Schema")
    .addHelpText("after", examples("paritykit list", "paritykit list --json"))
    .action((options: ListOptions) => list(run, options));
}
