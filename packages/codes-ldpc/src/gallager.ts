import {
  InputError,
  Random,
  range,
  requireInteger,
  requireKnownOptions,
  requireWithinLimit,
} from "@paritykit/core";
import { SparseMatrix, type LinearCode } from "@paritykit/core";
import { toField, type FieldLike } from "@paritykit/field";
import { randomRow } from "./coefficients.js";
import { LdpcCode } from "./ldpc-code.js";

/** Options of {@link gallager}. */
export interface GallagerOptions {
  /** A multiple of `rowDegree`. */
  readonly n: number;
  /** Nonzeros in every column. 3 by default. */
  readonly columnDegree?: number;
  /** Nonzeros in every row. */
  readonly rowDegree: number;
  /** GF(2) by default. */
  readonly field?: FieldLike;
  /** 0 by default. */
  readonly seed?: number;
}

/**
 * A code from Gallager's regular ensemble. H is `columnDegree` bands: the first checks consecutive
 * positions, and each other is a uniform permutation of its columns. Short cycles are not avoided.
 */
export function gallager(options: GallagerOptions): LinearCode {
  requireKnownOptions(options, ["n", "columnDegree", "rowDegree", "field", "seed"]);
  const { n, columnDegree = 3, rowDegree, seed = 0 } = options;
  requireInteger("n", n, 1);
  requireWithinLimit("n", "length", n);
  requireInteger("rowDegree", rowDegree, 1, n);
  requireInteger("columnDegree", columnDegree, 1, rowDegree);
  requireWithinLimit("columnDegree", "nonzeros", n * columnDegree);
  if (n % rowDegree !== 0) {
    const below = n - (n % rowDegree);
    const remedy = `Use ${below} or ${below + rowDegree}, or the peg family, which takes any length.`;
    throw new InputError("n", `${n} is not a multiple of rowDegree ${rowDegree}`, remedy);
  }
  const field = toField(options.field ?? 2);
  const random = new Random(seed);
  const supports = range(0, columnDegree).flatMap((band) => {
    const order = band === 0 ? range(0, n) : random.positions(n);
    return range(0, n / rowDegree).map((row) =>
      order.slice(row * rowDegree, (row + 1) * rowDegree),
    );
  });
  const rows = supports.map((columns) => randomRow(field, columns, random));
  return new LdpcCode({
    H: SparseMatrix.fromRows(field, n, rows),
    label: "Gallager",
    spec: () => ({ family: "gallager", field: field.spec, n, columnDegree, rowDegree, seed }),
  });
}
