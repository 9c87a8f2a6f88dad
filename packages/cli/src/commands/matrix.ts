import type { LinearCode } from "@paritykit/core";
import type { MatrixFormat } from "@paritykit/formats";
import { Option, type Command } from "commander";
import { codeCommand, examples, type CodeOptions, type Run } from "../command.js";
import { jsonLine, printPieces } from "../io.js";

interface MatrixOptions extends CodeOptions {
  readonly format: MatrixFormat;
  readonly json?: boolean;
}

const FORMATS: readonly MatrixFormat[] = ["dense", "alist", "mtx"];

/** A spec of the `matrix` family, a row at a time. */
function* writeSpec({ field, n, H, informationPositions }: LinearCode): Generator<string> {
  const head = jsonLine({ family: "matrix", field: field.spec, n, informationPositions });
  yield head.replace(/}\n$/, ',"rows":[');
  for (let index = 0; index < H.rowCount; index++) {
    const { columns, values } = H.row(index);
    yield `${index > 0 ? "," : ""}{"columns":[${columns.join()}],"values":[${values.join()}]}`;
  }
  yield "]}\n";
}

async function matrix(run: Run, argument: string, options: MatrixOptions): Promise<void> {
  const { loadCode } = await import("../input/code-argument.js");
  const { writeMatrix } = await import("@paritykit/formats");
  const { code } = await loadCode(argument, options);
  const pieces = options.json ? writeSpec(code) : writeMatrix(code.H, options.format);
  await printPieces(run.stdout, pieces);
}

export function matrixCommand(run: Run): Command {
  return codeCommand("matrix")
    .description("print the parity-check matrix H")
    .addOption(new Option("--format <format>", "the file format").choices(FORMATS).default("dense"))
    .addOption(new Option("--json", "print H as a spec of the matrix family").conflicts("format"))
    .addHelpText(
      "after",
      examples(
        "paritykit matrix '(1,1,2)' --row-length 7",
        "paritykit matrix '{family: reed-solomon, n: 7, k: 3}' --format alist",
      ),
    )
    .action((argument: string, options: MatrixOptions) => matrix(run, argument, options));
}
