/**
 * The baseline: textbook elimination of a binary matrix, on rows packed 32 bits to a word. It starts
 * from the last column, where structured parity causes the least fill.
 */
export function denseRank(H) {
  const words = Math.ceil(H.columnCount / 32);
  const rows = Array.from({ length: H.rowCount }, (_, index) => {
    const row = new Int32Array(words);
    for (const column of H.row(index).columns) row[column >> 5] |= 1 << column;
    return row;
  });
  let rank = 0;
  for (let column = H.columnCount - 1; column >= 0 && rank < rows.length; column--) {
    const word = column >> 5;
    const bit = 1 << column;
    let pivot;
    for (let index = rank; index < rows.length; index++) {
      const row = rows[index];
      if ((row[word] & bit) === 0) continue;
      if (pivot) {
        for (let at = 0; at <= word; at++) row[at] ^= pivot[at];
      } else {
        rows[index] = rows[rank];
        rows[rank] = pivot = row;
      }
    }
    if (pivot) rank++;
  }
  return rank;
}
