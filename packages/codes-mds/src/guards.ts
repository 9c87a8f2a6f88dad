import { InputError, show } from "@paritykit/core";

/** Throws unless `values` is an array with an entry. A typed array would wrap what it is mapped to. */
export function requireList(place: string, values: unknown): void {
  if (Array.isArray(values) && values.length > 0) return;
  const problem = Array.isArray(values) ? "is empty" : `${show(values)} is not a plain array`;
  throw new InputError(place, problem, "Give an array of one entry or more.");
}
