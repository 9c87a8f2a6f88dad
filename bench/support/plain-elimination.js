import { defineDecoder, gaussian } from "paritykit";

/** Textbook incremental elimination on the field's tables. It allocates nothing per trial. */
function plainTracker({ field, H }) {
  const height = H.rowCount;
  const columns = H.transpose()
    .toDense()
    .map((column) => Uint16Array.from(column));
  const basis = Array.from({ length: height + 1 }, () => new Uint16Array(height));
  const pivots = new Int32Array(height);
  let rank = 0;
  return {
    reset() {
      rank = 0;
    },
    erase(position) {
      const column = basis[rank];
      column.set(columns[position]);
      for (let index = 0; index < rank; index++) {
        const factor = column[pivots[index]];
        if (factor === 0) continue;
        const other = basis[index];
        for (let row = pivots[index]; row < height; row++) {
          column[row] = field.subtract(column[row], field.multiply(factor, other[row]));
        }
      }
      let pivot = 0;
      while (pivot < height && column[pivot] === 0) pivot++;
      if (pivot === height) return false;
      const inverse = field.invert(column[pivot]);
      for (let row = pivot; row < height; row++) column[row] = field.multiply(inverse, column[row]);
      pivots[rank++] = pivot;
      return true;
    },
  };
}

/** The baseline: the Gaussian decoder with a plain tracker in place of the tuned one. */
export const plainElimination = defineDecoder({
  name: "plain elimination",
  inputs: ["erasures"],
  prepare: (code) => gaussian().prepare(code),
  tracker: plainTracker,
});
