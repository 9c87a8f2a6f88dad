import {
  InputError,
  type LinearCode,
  requireArray,
  requireInteger,
  requireWithinLimit,
} from "@paritykit/core";

/** Throws unless `n` is a length of `least` or more within the limit. */
export function requireCodeLength(n: unknown, least = 1): asserts n is number {
  requireInteger("n", n, least);
  requireWithinLimit("n", "length", n);
}

/** One code per entry of the list at `place`. An error about the option `key` points at the entry. */
export function buildEach(
  place: string,
  key: string,
  values: readonly number[],
  build: (value: number) => LinearCode,
): LinearCode[] {
  requireArray(place, values);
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
