import type { SparseMatrix } from "@paritykit/core";

/** Every entry, a row to a line. */
export function* writeDense(matrix: SparseMatrix): Generator<string> {
  for (let row = 0; row < matrix.rowCount; row++) {
    const { columns, values } = matrix.row(row);
    let text = "";
    let next = 0;
    columns.forEach((column, at) => {
      text += `${"0 ".repeat(column - next)}${values[at]} `;
      next = column + 1;
    });
    yield `${(text + "0 ".repeat(matrix.columnCount - next)).trimEnd()}\n`;
  }
}
