import {
  generatorRow,
  InputError,
  range,
  requireInteger,
  requireKnownOptions,
  SparseMatrix,
} from "@paritykit/core";
import type { LinearCode } from "@paritykit/core";
import { toField, type FieldLike } from "@paritykit/field";
import { hammingForm, repetitionForm, singleParityForm } from "./alternant.js";
import { DefinedCode } from "./defined-code.js";
import { requireCodeLength } from "./guards.js";

/** Options of {@link singleParity} and {@link repetition}. */
export interface LengthOptions {
  readonly n: number;
  /** GF(2) by default. */
  readonly field?: FieldLike;
}

/** The words whose symbols add up to 0. */
export function singleParity(options: LengthOptions): LinearCode {
  requireKnownOptions(options, ["n", "field"]);
  const { n, field: given = 2 } = options;
  requireCodeLength(n, 2);
  const field = toField(given);
  const code: LinearCode = new DefinedCode({
    field,
    n,
    k: n - 1,
    distance: 2,
    name: `SPC(${n},${n - 1})`,
    spec: () => ({ family: "single-parity", field: field.spec, n }),
    checks: () => SparseMatrix.fromRows(field, n, [{ columns: range(0, n) }]),
    alternant: () => singleParityForm(code),
    evidence: () => ({ atLeast: 2, witness: generatorRow(code, 0) }),
  });
  return code;
}

/** The words whose symbols are all equal. */
export function repetition(options: LengthOptions): LinearCode {
  requireKnownOptions(options, ["n", "field"]);
  const { n, field: given = 2 } = options;
  requireCodeLength(n);
  const field = toField(given);
  const values = [1, field.negate(1)];
  const equalPair = (position: number) => ({ columns: [position - 1, position], values });
  return new DefinedCode({
    field,
    n,
    k: 1,
    distance: n,
    name: `Repetition(${n},1)`,
    spec: () => ({ family: "repetition", field: field.spec, n }),
    checks: () => SparseMatrix.fromRows(field, n, range(1, n).map(equalPair)),
    encoder: () => ({ informationPositions: [0], complete: (word) => void word.fill(word[0]) }),
    alternant: () => repetitionForm(field, n),
    evidence: () => ({ atLeast: n, witness: new Uint16Array(n).fill(1) }),
  });
}

/** Options of {@link hamming}. Give `n`, `redundancy` or both. */
export interface HammingOptions {
  /** Below (q^r − 1)/(q − 1) the code is shortened. It counts the extension bit. */
  readonly n?: number;
  /** r, the number of checks without the extension bit. By default the fewest that reach n. */
  readonly redundancy?: number;
  /** Follows from the rest, and is refused if it disagrees. */
  readonly k?: number;
  /** Adds an overall parity bit, for d = 4. Binary codes only. */
  readonly extended?: boolean;
  /** GF(2) by default. */
  readonly field?: FieldLike;
}

/** The Hamming code, with the message first. */
export function hamming(options: HammingOptions): LinearCode {
  requireKnownOptions(options, ["n", "redundancy", "k", "extended", "field"]);
  const field = toField(options.field ?? 2);
  const { order } = field;
  const extra = options.extended ? 1 : 0;
  if (extra && order !== 2) {
    const problem = `an overall parity does not give d = 4 over ${field.name}`;
    throw new InputError("extended", problem, "Leave it out, or use GF(2).");
  }
  const fullLength = (checks: number): number => (order ** checks - 1) / (order - 1) + extra;
  if (options.redundancy !== undefined) requireInteger("redundancy", options.redundancy, 2, 20);
  const n = options.n ?? (options.redundancy && fullLength(options.redundancy));
  if (n === undefined) throw new InputError("n", "is missing", "Give n or redundancy.");
  requireCodeLength(n, 3 + extra);
  let fewest = 2;
  while (fullLength(fewest) < n) fewest++;
  const { redundancy = fewest } = options;
  requireInteger("redundancy", redundancy, fewest, n - 1 - extra);
  const k = n - extra - redundancy;
  if ((options.k ?? k) !== k) {
    const problem = `a Hamming code of length ${n} with ${n - k} checks does not have k = ${options.k}`;
    throw new InputError("k", problem, `Give ${k}, or leave it out.`);
  }
  const checks = (): SparseMatrix => {
    const rows = range(0, redundancy).map((row) =>
      new Uint16Array(n).fill(1, k + row, k + row + 1),
    );
    // The columns are the numbers whose top base-q digit is 1, other than the powers of q.
    for (let column = 0, top = order, rest = 1; column < k; column++) {
      for (let row = 0, digits = top + rest; digits > 0; digits = Math.floor(digits / order)) {
        rows[row++][column] = digits % order;
      }
      if (++rest === top) [top, rest] = [top * order, 1];
    }
    if (extra) rows.push(new Uint16Array(n).fill(1));
    return SparseMatrix.fromDense(field, rows);
  };
  const code: LinearCode = new DefinedCode({
    field,
    n,
    k,
    distance: 3 + extra,
    name: `${extra ? "Extended " : ""}Hamming(${n},${k})`,
    spec: () => ({
      family: "hamming",
      field: field.spec,
      n,
      ...(redundancy === fewest ? {} : { redundancy }),
      ...(extra ? { extended: true } : {}),
    }),
    checks,
    alternant: () => hammingForm(code, redundancy),
    evidence: () => ({ atLeast: 3 + extra, witness: generatorRow(code, 0) }),
  });
  return code;
}
