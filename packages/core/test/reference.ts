// Slow, plain definitions that the tests hold the package against.
import { range, SparseMatrix } from "@paritykit/core";

export function denseRank(field, matrix) {
  const rows = matrix.map((row) => [...row]);
  let rank = 0;
  for (let column = 0; column < (rows[0]?.length ?? 0); column++) {
    const found = rows.findIndex((row, index) => index >= rank && row[column] !== 0);
    if (found < 0) continue;
    [rows[rank], rows[found]] = [rows[found], rows[rank]];
    const pivot = rows[rank++];
    for (const row of rows.slice(rank)) {
      const factor = field.divide(row[column], pivot[column]);
      for (let at = column; factor !== 0 && at < row.length; at++) {
        row[at] = field.subtract(row[at], field.multiply(factor, pivot[at]));
      }
    }
  }
  return rank;
}

export const times = (field, rows, vector) =>
  rows.map((row) =>
    row.reduce((sum, value, at) => field.add(sum, field.multiply(value, vector[at])), 0),
  );

export const pickColumns = (rows, columns) => rows.map((row) => columns.map((at) => row[at]));

export const isZero = (vector) => vector.every((value) => value === 0);

/** Each entry is nonzero with probability `density`. */
export function randomMatrix(random, field, rowCount, columnCount, density) {
  const entry = () => (random.float() < density ? 1 + random.below(field.order - 1) : 0);
  const rows = range(0, rowCount).map(() => range(0, columnCount).map(entry));
  return SparseMatrix.fromDense(field, rows, columnCount);
}

/** Every column has `columnWeight` entries, so that peeling alone gets stuck at once. */
export function regularMatrix(random, field, rowCount, columnCount, columnWeight) {
  const columns = range(0, columnCount).map(() => ({
    columns: random.positions(rowCount, columnWeight),
    values: range(0, columnWeight).map(() => 1 + random.below(field.order - 1)),
  }));
  return SparseMatrix.fromRows(field, rowCount, columns).transpose();
}

/** Every word of length n that the rows send to 0. */
export function allCodewords(field, rows, n) {
  const word = (index) =>
    range(0, n).map((at) => Math.floor(index / field.order ** at) % field.order);
  return range(0, field.order ** n)
    .map(word)
    .filter((symbols) => isZero(times(field, rows, symbols)));
}
