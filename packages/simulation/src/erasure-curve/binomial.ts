/**
 * Entry t is the probability of t or more successes in `trials`, for t from 0 to `trials` + 1. Each is
 * a sum of positive terms, so it keeps its relative precision down to the smallest double.
 */
export function binomialTails(trials: number, probability: number): Float64Array {
  const tails = new Float64Array(trials + 2);
  // Terms are relative to the largest and built outwards from it, so none can overflow.
  const mode = Math.min(trials, Math.floor((trials + 1) * probability));
  const odds = probability / (1 - probability);
  tails[mode] = 1;
  for (let count = mode; count < trials; count++) {
    tails[count + 1] = tails[count] * ((odds * (trials - count)) / (count + 1));
  }
  for (let count = mode; count > 0; count--) {
    tails[count - 1] = tails[count] * (count / (odds * (trials - count + 1)));
  }
  for (let count = trials; count >= 0; count--) tails[count] += tails[count + 1];
  const total = tails[0];
  return tails.map((tail) => tail / total);
}
