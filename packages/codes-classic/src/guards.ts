import { InputError, LinearCode, requireInteger, requireWithinLimit, show } from "@paritykit/core";

/** Throws unless `n` is a length of `least` or more within the limit. */
export function requireCodeLength(n: unknown, least = 1): asserts n is number {
  requireInteger("n", n, least);
  requireWithinLimit("n", "length", n);
}

/** Throws unless `code` is a built code, as opposed to its spec. */
export function requireCode(place: string, code: unknown): void {
  if (code instanceof LinearCode) return;
  const remedy = "Build one with a family's function, or from its spec.";
  throw new InputError(place, `${show(code)} is not a code`, remedy);
}

/** One code per entry of the list at `place`. An error about the option `key` points at the entry. */
export function buildEach(
  place: string,
  key: string,
  values: readonly number[],
  build: (value: number) => LinearCode,
): LinearCode[] {
  const given: unknown = values;
  if (!Array.isArray(given) || given.length === 0) {
    const problem = Array.isArray(given) ? "is empty" : `${show(given)} is not a plain array`;
    throw new InputError(place, problem, "Give an array of one entry or more.");
  }
  return Array.from(values, (value, index) => {
    try {
      requireInteger(key, value, 0);
      return build(value);
    } catch (error) {
      if (error instanceof InputError && error.place === key) throw error.at(`${place}[${index}]`);
      throw error;
    }
  });
}
