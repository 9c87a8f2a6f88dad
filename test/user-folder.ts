import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** A scratch project that has the built package and a copy of the examples. */
export function userFolder() {
  const folder = mkdtempSync(join(tmpdir(), "paritykit-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/paritykit"), "junction");
  symlinkSync(join(root, "node_modules/rxjs"), join(folder, "node_modules/rxjs"), "junction");
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  cpSync(join(root, "examples"), join(folder, "examples"), { recursive: true });
  return folder;
}

/** What a program prints. Rejects unless it exits with 0. */
export async function output(cwd, program, ...args) {
  return (await promisify(execFile)(program, args, { cwd })).stdout;
}

export const runExample = (name, ...args) =>
  output(root, process.execPath, join("examples", name), ...args);
