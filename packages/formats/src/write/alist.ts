import { range, type SparseMatrix } from "@paritykit/core";

const degreesOf = ({ rowCount, rowStarts }: SparseMatrix): number[] =>
  range(0, rowCount).map((row) => rowStarts[row + 1] - rowStarts[row]);

const largest = (degrees: number[]): number =>
  degrees.reduce((most, degree) => Math.max(most, degree), 0);

function* writeLists(matrix: SparseMatrix, width: number, binary: boolean): Generator<string> {
  for (let row = 0; row < matrix.rowCount; row++) {
    const { columns, values } = matrix.row(row);
    const entries = Array.from(columns, (column, at) =>
      binary ? `${column + 1}` : `${column + 1} ${values[at]}`,
    );
    while (entries.length < width) entries.push(binary ? "0" : "0 0");
    yield `${entries.join(" ")}\n`;
  }
}

/**
 * MacKay's alist, columns first. Lists are padded with zeros, as readers that ignore the degrees
 * need. Over a larger field the header is `n m q`, and each index is followed by its value as a
 * polynomial-basis integer.
 */
export function* writeAlist(matrix: SparseMatrix): Generator<string> {
  const { columnCount, rowCount, field } = matrix;
  const binary = field.order === 2;
  const halves = [matrix.transpose(), matrix];
  const degrees = halves.map(degreesOf);
  const widths = degrees.map(largest);
  yield `${columnCount} ${rowCount}${binary ? "" : ` ${field.order}`}\n`;
  for (const numbers of [widths, ...degrees]) yield `${numbers.join(" ")}\n`;
  for (const [index, half] of halves.entries()) yield* writeLists(half, widths[index], binary);
}
