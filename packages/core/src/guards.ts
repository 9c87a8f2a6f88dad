import { InputError, show } from "./errors.js";
import type { Field, Vector } from "./field.js";

/** Throws unless `value` is a whole number from `least` to `most`. */
export function requireInteger(
  place: string,
  value: unknown,
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): asserts value is number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) {
    return;
  }
  const range =
    most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new InputError(place, `${show(value)} is not allowed`, `Give a whole number ${range}.`);
}

/** Throws unless `values` is a list of exactly `length` entries. */
export function requireLength(place: string, values: unknown, length: number): void {
  const found = (values as Partial<ArrayLike<unknown>> | undefined)?.length;
  if (found === length) return;
  const problem = found === undefined ? `${show(values)} is not a list` : `has ${found} entries`;
  throw new InputError(place, problem, `Give exactly ${length}.`);
}

/** Throws unless `value` is an element of `field`. */
export function requireSymbol(place: string, field: Field, value: number): void {
  if (value === (value | 0) && value >= 0 && value < field.order) return;
  throw new InputError(
    place,
    `${show(value)} is not an element of ${field.name}`,
    `Give a whole number from 0 to ${field.order - 1}.`,
  );
}

/** A checked copy of `length` field elements. */
export function toVector(
  place: string,
  field: Field,
  values: ArrayLike<number>,
  length: number,
): Vector {
  requireLength(place, values, length);
  const vector = new Uint16Array(length);
  const { order } = field;
  for (let index = 0; index < length; index++) {
    const value = values[index];
    vector[index] = value;
    // Storing wraps whatever is not a 16-bit integer, so one comparison catches all of those.
    if (vector[index] !== value || value >= order)
      requireSymbol(`${place}[${index}]`, field, value);
  }
  return vector;
}

/** A checked, ascending copy of positions below `n`, without repeats. */
export function toPositions(place: string, positions: ArrayLike<number>, n: number): number[] {
  if (typeof (positions as Partial<ArrayLike<number>> | undefined)?.length !== "number") {
    throw new InputError(place, `${show(positions)} is not a list`, "Give a list of positions.");
  }
  const copy: number[] = [];
  let ascending = true;
  for (let index = 0, previous = -1; index < positions.length; index++) {
    const position = positions[index];
    if (position !== (position | 0) || position < 0 || position >= n) {
      requireInteger(`${place}[${index}]`, position, 0, n - 1);
    }
    if (position <= previous) ascending = false;
    copy.push((previous = position));
  }
  if (ascending) return copy;
  const sorted = Int32Array.from(copy).sort();
  copy.length = 0;
  for (let index = 0; index < sorted.length; index++) {
    if (index === 0 || sorted[index] !== sorted[index - 1]) copy.push(sorted[index]);
  }
  return copy;
}

/** Throws unless both fields are the same field, polynomial included. */
export function requireSameField(place: string, expected: Field, found: Field): void {
  if (expected.equals(found)) return;
  throw new InputError(
    place,
    `is over ${found.toString()}, and the rest over ${expected.toString()}`,
    "Use one field, with one polynomial, throughout.",
  );
}
