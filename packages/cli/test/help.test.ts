import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { printed, run, tempFolder } from "./run.js";

const overview = (await run(["--help"])).stdout;
const commands = [...overview.matchAll(/^ {2}([a-z][\w-]*)/gm)]
  .map(([, name]) => name)
  .filter((name) => name !== "help");
const manual = readFileSync(new URL("../../../docs/cli.md", import.meta.url), "utf8");

/** Runs a pipeline of `echo` and `paritykit`, with words in single quotes, perhaps into a file. */
async function runExample(line) {
  const [pipeline, file] = line.split(" > ");
  let text = "";
  for (const stage of pipeline.split(" | ")) {
    const words = [...stage.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
    const [program, ...argv] = words;
    expect(["echo", "paritykit"]).toContain(program);
    text = program === "echo" ? `${argv.join(" ")}\n` : await printed(argv, text);
  }
  if (file) writeFileSync(file, text);
  return text;
}

test("--help lists the commands", () => {
  const expected = ["info", "matrix", "encode", "decode", "compare", "list"];
  expect(commands).toEqual(expect.arrayContaining(expected));
});

test("--version is that of the package", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url)));
  expect(await printed(["--version"])).toBe(`${version}\n`);
});

test("no command gives the help on standard error", async () => {
  expect(await run([])).toEqual({ exitCode: 2, stdout: "", stderr: overview });
});

describe.each(["", ...commands])("paritykit %s --help", (name) => {
  const help = () => printed(name ? [name, "--help"] : ["--help"]);

  // Building needs a compiler and changes the installation, so .ci/run does it before the tests.
  test.skipIf(name === "build-addon")("has examples, and all of them run", async () => {
    const lines = [...(await help()).matchAll(/^ {2}\$ (.+)$/gm)].map(([, line]) => line);
    expect(lines.length).toBeGreaterThan(0);
    const home = process.cwd();
    process.chdir(tempFolder());
    onTestFinished(() => process.chdir(home));
    for (const line of lines) expect(await runExample(line), line).not.toBe("");
  });

  test.runIf(name)("has only options that the manual names", async () => {
    const options = [...(await help()).matchAll(/^ {2}(--[\w-]+)/gm)].map(([, option]) => option);
    expect(manual).toContain(`\n## ${name}\n`);
    expect(options.filter((option) => !new RegExp(`${option}(?![\\w-])`).test(manual))).toEqual([]);
  });
});
