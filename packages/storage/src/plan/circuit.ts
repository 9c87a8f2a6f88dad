import type { Field } from "@paritykit/core";

/** A linear combination: a nonzero coefficient for each value in it. */
export type Sum = Map<number, number>;

/** Adds `scalar` times `source` to `target`, in place. */
export function addScaled(field: Field, target: Sum, source: Sum, scalar: number): void {
  if (scalar === 0) return;
  for (const [value, coefficient] of source) {
    const total = (target.get(value) ?? 0) ^ field.multiply(scalar, coefficient);
    if (total === 0) target.delete(value);
    else target.set(value, total);
  }
}

export const single = (value: number): Sum => new Map([[value, 1]]);

/** A computation on symbols. Values below `shardCount` are shards, and each later one is a sum of earlier values. */
export class Circuit {
  /** By value, in order of definition. */
  readonly sums = new Map<number, Sum>();
  /** The value that each written shard gets. No two get the same, and none gets a shard. */
  readonly outputs = new Map<number, number>();
  /** Values that must be 0. */
  readonly checks: number[] = [];
  #next: number;

  constructor(
    readonly field: Field,
    readonly shardCount: number,
  ) {
    this.#next = shardCount;
  }

  /** Takes over `sum`, and returns its new value. */
  define(sum: Sum): number {
    this.sums.set(this.#next, sum);
    return this.#next++;
  }
}
