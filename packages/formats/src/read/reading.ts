import {
  InputError,
  LimitError,
  limits,
  requireWithinLimit,
  type SparseMatrix,
} from "@paritykit/core";
import type { OptionName, ReadMatrixOptions } from "./options.js";

/** The most bytes that a matrix file may have, packed or unpacked: half of what a string holds. */
const LARGEST_FILE = 2 ** 28;

export function requireFileSize(place: string, bytes: number): void {
  if (bytes <= LARGEST_FILE) return;
  const problem = `is past the limit of ${LARGEST_FILE} bytes`;
  throw new LimitError(place, problem, "Use a smaller file, or a sparse format such as alist.");
}

/** Checks a size that a file claims, before anything is allocated for it. */
export function requireDimensions(place: string, rows: number, columns: number): void {
  if (rows < 0 || columns < 1) {
    const problem = `${rows} rows and ${columns} columns make no matrix`;
    throw new InputError(place, problem, "Mend the size.");
  }
  requireWithinLimit(place, "length", columns);
  if (rows > limits.length) {
    const problem = `${rows} rows are past the limit of ${limits.length}`;
    throw new LimitError(place, problem, "Use a smaller matrix.");
  }
}

/** What the reader of one format returns. */
export interface Parsed {
  readonly H: SparseMatrix;
  readonly punctured?: readonly number[];
}

/** An option as its user writes it, such as `lift: 27` or `--lift 27`. */
export type Spelling = (option: OptionName, value?: string) => string;

export const keySpelling: Spelling = (option, value) => (value ? `${option}: ${value}` : option);

/** The state of reading one file. */
export class Reading {
  readonly notes: string[] = [];
  readonly used = new Set<OptionName>();

  constructor(
    /** Names the file in messages. */
    readonly source: string,
    readonly options: ReadMatrixOptions,
    readonly spell: Spelling,
  ) {}

  /** The value of an option, which thereby has a bearing on this file. */
  use<Name extends OptionName>(option: Name): ReadMatrixOptions[Name] {
    this.used.add(option);
    return this.options[option];
  }

  at(line: number): string {
    return `${this.source}, line ${line}`;
  }
}

/** Runs `step`, and moves any input error to `place`. */
export function atPlace<Result>(place: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw error instanceof InputError ? error.at(place) : error;
  }
}
