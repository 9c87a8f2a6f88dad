import {
  generatorRow,
  InputError,
  range,
  requireInteger,
  requireKnownOptions,
} from "@paritykit/core";
import { requireWithinLimit, SparseMatrix, type LinearCode, type Vector } from "@paritykit/core";
import { galoisField, toField, type FieldLike } from "@paritykit/field";
import { DefinedCode } from "./defined-code.js";
import { requireCodeLength } from "./guards.js";
import { constructedColumns, fittingSubfield, searchedColumns } from "./lrc-coefficients.js";

/** Options of {@link azureLrc}. */
export interface AzureLrcOptions {
  readonly k: number;
  /** l. Each group has one local parity, and their sizes differ by 1 at most. */
  readonly localGroups: number;
  /** r. */
  readonly globalParities: number;
  /** By default the least of GF(256) … GF(65536) that the construction fits, or else the last. */
  readonly field?: FieldLike;
  /** For the search, in a field that the construction does not fit. By default 0. */
  readonly seed?: number;
}

/**
 * Azure's LRC(k, l, r): data, then local parities, then global ones; d = r + 2. A code named `LRC`
 * is maximally recoverable. Where that cannot be proven, the result is named `Pyramid`.
 */
export function azureLrc(options: AzureLrcOptions): LinearCode {
  requireKnownOptions(options, ["k", "localGroups", "globalParities", "field", "seed"]);
  const { k, localGroups, globalParities, seed = 0 } = options;
  requireInteger("k", k, 1);
  requireInteger("localGroups", localGroups, 1, k);
  requireInteger("globalParities", globalParities, 0);
  requireInteger("seed", seed, 0);
  const n = k + localGroups + globalParities;
  requireCodeLength(n);
  requireWithinLimit("H", "nonzeros", n + k * globalParities);
  const groupSizes = range(0, localGroups).map((group) => Math.ceil((k - group) / localGroups));
  const shape = { groupSizes, globalParities };
  const fits = (bits: number): boolean =>
    globalParities === 0 || fittingSubfield(galoisField(2 ** bits), shape) !== undefined;
  const field = toField(options.field ?? 2 ** (range(8, 16).find(fits) ?? 16));
  const searchable = globalParities <= 16;
  const maximal: Vector[] | undefined =
    globalParities === 0
      ? []
      : (constructedColumns(field, shape) ??
        (searchable ? searchedColumns(field, shape, seed) : undefined));
  if (!maximal && field.order < k + globalParities) {
    const problem = `${field.name} is too small for LRC(${k},${localGroups},${globalParities})`;
    throw new InputError("field", problem, `Give one of ${k + globalParities} elements or more.`);
  }
  // Cauchy rows stay MDS with a row of ones, which the local checks add up to.
  const coefficient = (row: number, position: number): number =>
    maximal?.[position][row] ?? field.invert(field.subtract(position, k + row));
  const checks = (): SparseMatrix => {
    let end = 0;
    const local = groupSizes.map((size, group) => ({
      columns: [...range(end, (end += size)), k + group],
    }));
    const data = range(0, k);
    const global = range(0, globalParities).map((row) => ({
      columns: [...data, k + localGroups + row],
      values: [...data.map((position) => coefficient(row, position)), 1],
    }));
    return SparseMatrix.fromRows(field, n, [...local, ...global]);
  };
  const code: LinearCode = new DefinedCode({
    field,
    n,
    k,
    distance: globalParities + 2,
    name: `${maximal ? "LRC" : "Pyramid"}(${k},${localGroups},${globalParities})`,
    spec: () => ({
      family: "azure-lrc",
      field: field.spec,
      k,
      localGroups,
      globalParities,
      ...(seed === 0 ? {} : { seed }),
    }),
    checks,
    evidence: () => ({ atLeast: globalParities + 2, witness: generatorRow(code, 0) }),
  });
  return code;
}
