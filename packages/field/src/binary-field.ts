import type { Vector } from "@paritykit/core";
import { GaloisField } from "./galois-field.js";

/** GF(2^w), where adding is XOR. */
export class BinaryField extends GaloisField {
  add(a: number, b: number): number {
    return a ^ b;
  }

  override subtract(a: number, b: number): number {
    return a ^ b;
  }

  negate(a: number): number {
    return a;
  }

  override addScaled(
    target: Vector,
    targetStart: number,
    source: Vector,
    sourceStart: number,
    length: number,
    scalar: number,
  ): void {
    if (scalar === 1) {
      for (let at = 0; at < length; at++) target[targetStart + at] ^= source[sourceStart + at];
    } else if (scalar !== 0) {
      const { logarithms, powers } = this;
      const shift = logarithms[scalar];
      for (let at = 0; at < length; at++) {
        target[targetStart + at] ^= powers[shift + logarithms[source[sourceStart + at]]];
      }
    }
  }

  override sparseDot(
    values: Vector,
    positions: Int32Array,
    from: number,
    to: number,
    word: Vector,
    offset: number,
  ): number {
    const { logarithms, powers } = this;
    let sum = 0;
    if (this.order === 2) {
      for (let entry = from; entry < to; entry++) {
        sum ^= values[entry] & word[offset + positions[entry]];
      }
      return sum;
    }
    for (let entry = from; entry < to; entry++) {
      sum ^= powers[logarithms[values[entry]] + logarithms[word[offset + positions[entry]]]];
    }
    return sum;
  }
}
