import { range, type SparseMatrix } from "@paritykit/core";

// Decoders that work on H do not report their reads, which would slow every experiment.

const entriesOf = ({ rowStarts, columns }: SparseMatrix, row: number): Int32Array =>
  columns.subarray(rowStarts[row], rowStarts[row + 1]);

/** The symbols of `checks` that are not erased, ascending. */
export function survivorsIn(
  H: SparseMatrix,
  checks: Iterable<number>,
  erased: readonly number[],
): number[] {
  const isRead = new Uint8Array(H.columnCount);
  for (const check of checks) for (const position of entriesOf(H, check)) isRead[position] = 1;
  for (const position of erased) isRead[position] = 0;
  return range(0, H.columnCount).filter((position) => isRead[position] === 1);
}

function erasureCounts(H: SparseMatrix, erased: readonly number[]): Int32Array {
  const counts = new Int32Array(H.rowCount);
  const byColumn = H.transpose();
  for (const position of erased) for (const check of entriesOf(byColumn, position)) counts[check]++;
  return counts;
}

/** The equations of elimination: every check that holds an erasure. */
export function eliminationChecks(H: SparseMatrix, erased: readonly number[]): number[] {
  const counts = erasureCounts(H, erased);
  return range(0, H.rowCount).filter((check) => counts[check] > 0);
}

/** The checks that peeling solves, in the decoder's order: the last to become ready goes first. */
export function peelingChecks(H: SparseMatrix, erased: readonly number[]): number[] {
  const counts = erasureCounts(H, erased);
  const byColumn = H.transpose();
  const left = new Set(erased);
  const ready = range(0, H.rowCount).filter((check) => counts[check] === 1);
  const solved: number[] = [];
  for (let check = ready.pop(); check !== undefined; check = ready.pop()) {
    const position = entriesOf(H, check).find((each) => left.has(each));
    if (position === undefined) continue;
    solved.push(check);
    left.delete(position);
    for (const other of entriesOf(byColumn, position)) if (--counts[other] === 1) ready.push(other);
  }
  return solved;
}
