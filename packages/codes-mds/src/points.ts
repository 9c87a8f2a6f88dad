import type { Field } from "@paritykit/core";

/** The point at infinity of a doubly extended code. */
export const INFINITY = -1;

/** a − b, extended to infinity so that Lagrange's formulas keep their form. */
export function difference(field: Field, a: number, b: number): number {
  if (a === INFINITY) return 1;
  return b === INFINITY ? field.negate(1) : field.subtract(a, b);
}

/** The product of `point` − p over all p in `points` other than the point itself. */
export function productOfDifferences(
  field: Field,
  point: number,
  points: readonly number[],
): number {
  let product = 1;
  for (const other of points) {
    if (other !== point) product = field.multiply(product, difference(field, point, other));
  }
  return product;
}
