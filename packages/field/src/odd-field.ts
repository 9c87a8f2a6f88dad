import { GaloisField } from "./galois-field.js";

/** GF(p) for an odd prime. */
export class PrimeField extends GaloisField {
  add(a: number, b: number): number {
    const sum = a + b;
    return sum < this.order ? sum : sum - this.order;
  }

  negate(a: number): number {
    return a === 0 ? 0 : this.order - a;
  }
}

/** GF(p^m) for an odd prime and m ≥ 2. It adds by a + b = a · (1 + b/a), with no loop over digits. */
export class OddExtensionField extends GaloisField {
  add(a: number, b: number): number {
    if (a === 0) return b;
    const prime = this.characteristic;
    const ratio = this.powers[this.logarithms[b] + this.order - 1 - this.logarithms[a]];
    return this.multiply(a, ratio % prime === prime - 1 ? ratio + 1 - prime : ratio + 1);
  }

  negate(a: number): number {
    return this.multiply(a, this.characteristic - 1);
  }
}
