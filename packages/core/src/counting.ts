/**
 * Overwrites `terms[0…trials]` with a multiple of the binomial distribution, and returns their sum.
 * They are built outwards from the largest, so none overflows and small ones stay precise.
 */
export function binomialTerms(terms: number[], trials: number, odds: number): number {
  const mode = Math.min(trials, Math.floor((trials + 1) / (1 + 1 / odds)));
  let total = (terms[mode] = 1);
  for (let count = mode, term = 1; count < trials; count++) {
    term *= (odds * (trials - count)) / (count + 1);
    total += terms[count + 1] = term;
  }
  for (let count = mode, term = 1; count > 0; count--) {
    term *= count / (odds * (trials - count + 1));
    total += terms[count - 1] = term;
  }
  return total;
}

/** The number of ones among the 32 bits of `word`. */
export function countOnes(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
