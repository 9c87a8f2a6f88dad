import { range, requireCode, type LinearCode, type SparseMatrix } from "@paritykit/core";

/** How many nodes have one degree. */
export interface DegreeCount {
  readonly degree: number;
  readonly count: number;
}

/** The degrees of the Tanner graph, ascending. */
export interface DegreeDistributions {
  readonly variable: readonly DegreeCount[];
  readonly check: readonly DegreeCount[];
}

export const degreeOf = ({ rowStarts }: SparseMatrix, row: number): number =>
  rowStarts[row + 1] - rowStarts[row];

export const neighbours = ({ rowStarts, columns }: SparseMatrix, row: number): Int32Array =>
  columns.subarray(rowStarts[row], rowStarts[row + 1]);

export function countDegrees(
  matrix: SparseMatrix,
  rows: readonly number[] = range(0, matrix.rowCount),
): DegreeCount[] {
  const counts = new Map<number, number>();
  for (const row of rows) {
    const degree = degreeOf(matrix, row);
    counts.set(degree, (counts.get(degree) ?? 0) + 1);
  }
  return [...counts].sort(([a], [b]) => a - b).map(([degree, count]) => ({ degree, count }));
}

/** How many columns and rows of H have each weight. */
export function degreeDistributions(code: LinearCode): DegreeDistributions {
  requireCode("code", code);
  return { variable: countDegrees(code.H.transpose()), check: countDegrees(code.H) };
}
