import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { expect, onTestFinished } from "vitest";
import { main } from "../src/main.js";

/** H is [1 1 1 1; 1 2 4 3] modulo 5, so its words can be checked by hand. */
export const SMALL = "{family: reed-solomon, field: 5, n: 4, k: 2}";

function capture() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _, done) {
      chunks.push(chunk);
      done();
    },
  });
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

/** Runs the command line in this process. `stdin` is text or bytes; `streams` replaces any stream. */
export async function run(argv, stdin = "", streams = {}) {
  const [stdout, stderr] = [capture(), capture()];
  const exitCode = await main(argv, {
    stdin: Readable.from([Buffer.from(stdin)]),
    stdout: stdout.stream,
    stderr: stderr.stream,
    ...streams,
  });
  return { exitCode, stdout: stdout.text(), stderr: stderr.text() };
}

/** The output of a run that must succeed. */
export async function printed(argv, stdin = "") {
  const { exitCode, stdout, stderr } = await run(argv, stdin);
  expect(exitCode, stderr).toBe(0);
  return stdout;
}

/** The one document that a run with `--json` prints. */
export async function json(argv, stdin = "") {
  return JSON.parse(await printed([...argv, "--json"], stdin));
}

/** The message of a run that must be refused: exit code 2, no output, one line and so no stack. */
export async function refusal(argv, stdin = "") {
  const { exitCode, stdout, stderr } = await run(argv, stdin);
  expect({ exitCode, stdout }, stderr).toEqual({ exitCode: 2, stdout: "" });
  expect(stderr).toMatch(/^paritykit: [^\n]+\n$/);
  return stderr.slice("paritykit: ".length, -1);
}

/** An empty folder that is removed after the test. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), "paritykit-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The path of a new file with this text or these bytes. */
export function tempFile(name, content) {
  const path = join(tempFolder(), name);
  writeFileSync(path, content);
  return path;
}
