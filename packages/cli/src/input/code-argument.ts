import { InputError, show, type LinearCode, type PluginHost } from "@paritykit/core";
import { existsSync } from "node:fs";
import type { CodeOptions } from "../command.js";
import { readText } from "./files.js";
import { loadHost } from "./plugin-option.js";
import { parseSpecText } from "./spec-text.js";

/** A spec, and the user's name for each path inside it. */
interface Source {
  readonly spec: object;
  readonly placeOf: (path: string) => string;
}

type Kind = "file" | "inline" | "capability";

function kindOf(argument: string): Kind {
  const text = argument.trim();
  if (/^\d+$/.test(text)) return "capability";
  if (existsSync(argument)) return "file";
  if (text.startsWith("{")) return "inline";
  if (/^[([]|^\d[\d\s,()[\]]*$/.test(text)) return "capability";
  throw new InputError(
    "CODE",
    `there is no file ${show(argument)}`,
    "Give a spec file, an inline spec in braces, or a capability vector in parentheses.",
  );
}

async function sourceOf(argument: string, kind: Kind, options: CodeOptions): Promise<Source> {
  if (kind === "capability") {
    const { rowLength } = options;
    if (rowLength === undefined) {
      const problem = `is missing, and the capability vector ${show(argument)} needs it`;
      throw new InputError("--row-length", problem, "Add it, as in --row-length 7.");
    }
    return {
      spec: { family: "eii", capability: argument, rowLength },
      placeOf: (path) =>
        path.startsWith("capability") ? path : path === "rowLength" ? "--row-length" : "capability",
    };
  }
  const name = kind === "file" ? argument : "inline spec";
  return {
    spec: await parseSpecText(name, kind === "file" ? await readText(argument) : argument),
    placeOf: (path) => (path === "" ? name : `${name}, ${path}`),
  };
}

function build(host: PluginHost, { spec, placeOf }: Source, field?: number): LinearCode {
  if (!("family" in spec)) {
    const names = host.codeFamilies.map(({ name }) => name).join(", ");
    throw new InputError(placeOf("family"), "is missing", `Give one of ${names}.`);
  }
  const fromOption = field !== undefined && !("field" in spec);
  let code: LinearCode;
  try {
    code = host.code(fromOption ? { ...spec, field } : spec);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const path = error.place.replace(/^spec\.?/, "");
    throw error.at(fromOption && path === "field" ? "--field" : placeOf(path));
  }
  if (field === undefined || code.field.order === field) return code;
  const problem = `${field} differs from ${code.field.name}, which the spec names`;
  throw new InputError("--field", problem, "Leave it out, or change the spec.");
}

/** Builds the code of each CODE argument, with the host that built them. */
export async function loadCodes(
  codeArguments: readonly string[],
  options: CodeOptions,
): Promise<{ host: PluginHost; codes: LinearCode[] }> {
  const kinds = codeArguments.map(kindOf);
  if (options.rowLength !== undefined && !kinds.includes("capability")) {
    const problem = `${options.rowLength} is given, but no CODE is a capability vector`;
    throw new InputError("--row-length", problem, "Leave it out; a spec has its own rowLength.");
  }
  const host = await loadHost(options);
  const codes: LinearCode[] = [];
  for (const [index, argument] of codeArguments.entries()) {
    try {
      codes.push(build(host, await sourceOf(argument, kinds[index], options), options.field));
    } catch (error) {
      if (!(error instanceof InputError) || codeArguments.length === 1) throw error;
      throw error.at(`CODE ${index + 1}, ${error.place}`);
    }
  }
  return { host, codes };
}

/** Runs `start`, and words an error at the library's `codes[i]` in terms of the command line. */
export function withCodePlaces<Result>(codes: readonly LinearCode[], start: () => Result): Result {
  try {
    return start();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const name = (_: string, index: string): string =>
      codes.length === 1 ? "CODE" : `CODE ${Number(index) + 1}`;
    throw error.at(error.place.replace(/^codes\[(\d+)\]/, name));
  }
}

/** {@link loadCodes} for one argument. */
export async function loadCode(
  argument: string,
  options: CodeOptions,
): Promise<{ host: PluginHost; code: LinearCode }> {
  const { host, codes } = await loadCodes([argument], options);
  return { host, code: codes[0] };
}
