import {
  codeFromChecks,
  InputError,
  type Field,
  type LinearCode,
  type PluginHost,
} from "@paritykit/core";
import { galoisField, toField } from "@paritykit/field";
import { fileNameOf } from "../file-family.js";
import type { OptionName, ReadMatrixOptions } from "../read/options.js";
import { isBinaryMatrix, readMatrixAs } from "../read/read-matrix.js";
import type { Spelling } from "../read/reading.js";
import { decodeText } from "../text/decode-text.js";
import { parseSpecText } from "./spec-text.js";

/** A spec, and the user's name for each path inside it. */
export interface SpecSource {
  readonly spec: object;
  readonly placeOf: (path: string) => string;
}

/** Gives the bytes of a file that a spec names. */
export type ReadFile = (path: string) => Uint8Array;

const COMMENT = /(?:#|%|\/\/).*/g;
const FAMILY_KEY = /(?:^[ \t]*|[{,]\s*)["']?family["']?\s*:/m;
const KEY = /(?:^[ \t]*|[{,][ \t]*)["']?[a-z$]\w*["']?[ \t]*:(?!=)/gim;
const NUMBERS = /^[^\p{L}\d\n]*\d|[=(][ \t]*[[({]/mu;

/** Whether text is meant as a spec, even a faulty one. A matrix may have one key-like title. */
function isSpec(text: string): boolean {
  if (/^\s*\{\s*["'\p{L}]/u.test(text)) return true;
  const content = text.replace(COMMENT, "");
  if (FAMILY_KEY.test(content)) return true;
  const keys = content.match(KEY)?.length ?? 0;
  return keys > 1 || (!NUMBERS.test(content) && (keys > 0 || !/\d/.test(content)));
}

/** Builds codes from files and specs, under options that all of them share. */
export class CodeReader {
  /** What was inferred, with the file that it is about. */
  readonly notes = new Set<string>();
  readonly #used = new Set<string>(["field"]);

  constructor(
    private readonly host: PluginHost,
    private readonly options: ReadMatrixOptions,
    private readonly spell: Spelling,
  ) {}

  /** A spec or a matrix, told apart by content. */
  async fromBytes(path: string, bytes: Uint8Array, readFile: ReadFile): Promise<LinearCode> {
    const isMatrix =
      this.options.format === "npz" || this.options.format === "pchk" || isBinaryMatrix(bytes);
    const text = isMatrix ? undefined : decodeText(bytes, path);
    if (text !== undefined && isSpec(text)) {
      const placeOf = (inner: string): string => (inner === "" ? path : `${path}, ${inner}`);
      return this.fromSpec({ spec: await parseSpecText(path, text), placeOf }, readFile);
    }
    const { file, used } = readMatrixAs(path, text ?? bytes, this.options, this.spell);
    for (const option of used) this.#used.add(option);
    for (const note of file.notes) this.notes.add(`${path}: ${note}`);
    return codeFromChecks(file.H, { punctured: file.punctured, name: fileNameOf(path) });
  }

  fromSpec({ spec, placeOf }: SpecSource, readFile: ReadFile): LinearCode {
    if ("format" in spec && spec.format === "paritykit-results") {
      const remedy = "Give a spec or a matrix; paritykit report reads results.";
      throw new InputError(placeOf(""), "is a results file, and not a code", remedy);
    }
    if (!("family" in spec)) {
      const names = this.host.codeFamilies.map(({ name }) => name).join(", ");
      throw new InputError(placeOf("family"), "is missing", `Give one of ${names}.`);
    }
    const field = this.#field();
    let code: LinearCode;
    try {
      code = this.host.code(field && !("field" in spec) ? { ...spec, field: field.spec } : spec, {
        readFile,
        onNote: (note) => this.notes.add(note),
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const path = error.place.replace(/^spec\.?/, "");
      const fromOption = field && !("field" in spec) && path === "field";
      throw error.at(fromOption ? this.spell("field") : placeOf(path));
    }
    if (!field) return code;
    const remedy = "Leave it out, or change the spec.";
    if (field.order !== code.field.order) {
      const problem = `${field.order} differs from ${code.field.name}, which the spec names`;
      throw new InputError(this.spell("field"), problem, remedy);
    }
    const onlyOrder =
      this.options.polynomial === undefined && typeof this.options.field === "number";
    if (onlyOrder || field.equals(code.field)) return code;
    const problem = `gives ${field.toString()}, and the spec ${code.field.toString()}`;
    throw new InputError(this.spell("polynomial"), problem, remedy);
  }

  /** An option that changed nothing was probably meant to. */
  requireAllUsed(): void {
    const given = Object.entries(this.options).filter(([, value]) => value !== undefined);
    const idle = given.find(([option]) => !this.#used.has(option))?.[0] as OptionName | undefined;
    if (!idle) return;
    const remedy =
      idle === "polynomial"
        ? `Set ${this.spell("field")} too.`
        : "Leave it out; in a spec, it goes beside the path of the file.";
    throw new InputError(this.spell(idle), "has no bearing on any code that is given", remedy);
  }

  #field(): Field | undefined {
    const { field, polynomial } = this.options;
    if (field === undefined) return undefined;
    this.#used.add("polynomial");
    let place: OptionName = "field";
    try {
      const plain = toField(field);
      place = "polynomial";
      return polynomial === undefined ? plain : galoisField({ order: plain.order, polynomial });
    } catch (error) {
      throw error instanceof InputError ? error.at(this.spell(place)) : error;
    }
  }
}
