import { formatPolynomial, type SparseMatrix } from "@paritykit/core";

/** Matrix Market coordinates, with the field in comments. */
export function* writeMatrixMarket(matrix: SparseMatrix): Generator<string> {
  const { field, rowCount, columnCount, nonzeros } = matrix;
  yield `%%MatrixMarket matrix coordinate integer general\n% Field: ${field.name}\n`;
  if (field.degree > 1) {
    yield `% Polynomial: ${formatPolynomial(field.polynomial, field.characteristic)}\n`;
  }
  yield `${rowCount} ${columnCount} ${nonzeros}\n`;
  for (let row = 0; row < rowCount; row++) {
    const { columns, values } = matrix.row(row);
    yield Array.from(columns, (column, at) => `${row + 1} ${column + 1} ${values[at]}\n`).join("");
  }
}
