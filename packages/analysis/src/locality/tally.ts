/** Erasure patterns of one size that are repaired alike. */
export interface Outcome {
  readonly layer: number;
  readonly reads: number;
  readonly count: number;
}

/** The repairable patterns among those of one size that were looked at. */
export interface Tally {
  readonly outcomes: readonly Outcome[];
  readonly patterns: number;
  readonly sampled: boolean;
  /** Whether no repair can read less. */
  readonly optimal: boolean;
  /** Whether the outcomes were counted through the blocks of the code. */
  readonly layered?: boolean;
}

export const countOf = (outcomes: readonly Outcome[]): number =>
  outcomes.reduce((sum, { count }) => sum + count, 0);

export function binomial(n: number, size: number): number {
  let value = size > n ? 0 : 1;
  for (let at = 0; at < Math.min(size, n - size); at++) value = (value * (n - at)) / (at + 1);
  return value;
}
