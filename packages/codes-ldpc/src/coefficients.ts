import type { Field, Random, SparseRow } from "@paritykit/core";

/** A uniform nonzero element. */
export const randomUnit = (field: Field, random: Random): number =>
  1 + random.below(field.order - 1);

/** A row with uniform nonzero values in the given columns. */
export function randomRow(
  field: Field,
  columns: readonly number[],
  random: Random,
): Required<SparseRow> {
  return { columns, values: columns.map(() => randomUnit(field, random)) };
}
