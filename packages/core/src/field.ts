import { InputError } from "./errors.js";

/** Field elements, one per entry. */
export type Vector = Uint16Array;

/**
 * A field as it appears in specs: its order, or its order and polynomial. The polynomial is an
 * integer whose base-p digits are the coefficients, or text such as `"x^3+x+1"` or `"0x11D"`.
 */
export type FieldSpec = number | { readonly order: number; readonly polynomial?: number | string };

/**
 * A finite field over the integers 0 … order − 1, whose base-p digits are the coefficients of a
 * polynomial in x. Arithmetic does not check its arguments.
 *
 * A subclass supplies the scalar operations, and may replace the vector kernels by faster ones.
 */
export abstract class Field {
  /** The number of elements, q = p^m. */
  abstract readonly order: number;
  /** The prime p. */
  abstract readonly characteristic: number;
  /** The degree m over GF(p). */
  abstract readonly degree: number;
  /** The monic modulus, with its coefficients as base-p digits. For a prime field it is x. */
  abstract readonly polynomial: number;
  /** α, which generates the nonzero elements. It is x whenever x does. */
  abstract readonly primitiveElement: number;

  abstract add(a: number, b: number): number;
  abstract negate(a: number): number;
  abstract multiply(a: number, b: number): number;
  /** Throws for 0. */
  abstract invert(a: number): number;

  subtract(a: number, b: number): number {
    return this.add(a, this.negate(b));
  }

  /** Throws when `b` is 0. */
  divide(a: number, b: number): number {
    return this.multiply(a, this.invert(b));
  }

  /** `base` to any whole power, with 0⁰ = 1. */
  power(base: number, exponent: number): number {
    let square = exponent < 0 ? this.invert(base) : base;
    let result = 1;
    for (let rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
      if (rest % 2 === 1) result = this.multiply(result, square);
      square = this.multiply(square, square);
    }
    return result;
  }

  /** The least e ≥ 1 with a^e = 1. Throws for 0. */
  orderOf(a: number): number {
    if (a === 0) throw new InputError("element", "0 has no order", "Give a nonzero element.");
    let order = this.order - 1;
    for (let factor = 2; factor <= order; factor++) {
      while (order % factor === 0 && this.power(a, order / factor) === 1) order /= factor;
    }
    return order;
  }

  /** α^((q − 1) / order), which has exactly that order. */
  elementOfOrder(order: number): number {
    const units = this.order - 1;
    if (!Number.isInteger(order) || order < 1 || units % order !== 0) {
      throw new InputError(
        "order",
        `no element of ${this.name} has order ${order}`,
        `Give a divisor of ${units}.`,
      );
    }
    return this.power(this.primitiveElement, units / order);
  }

  /** Adds `scalar` times a stretch of `source` to a stretch of `target`, in place. */
  addScaled(
    target: Vector,
    targetStart: number,
    source: Vector,
    sourceStart: number,
    length: number,
    scalar: number,
  ): void {
    for (let index = 0; index < length; index++) {
      const term = this.multiply(scalar, source[sourceStart + index]);
      target[targetStart + index] = this.add(target[targetStart + index], term);
    }
  }

  /** Σ values[e] · word[offset + positions[e]] over `from` ≤ e < `to`: a sparse row times a word. */
  sparseDot(
    values: Vector,
    positions: Int32Array,
    from: number,
    to: number,
    word: Vector,
    offset: number,
  ): number {
    let sum = 0;
    for (let entry = from; entry < to; entry++) {
      sum = this.add(sum, this.multiply(values[entry], word[offset + positions[entry]]));
    }
    return sum;
  }

  /** Whether the same integers mean the same elements in both. */
  equals(other: Field): boolean {
    return this.order === other.order && this.polynomial === other.polynomial;
  }

  /** Such as `GF(8)`. */
  get name(): string {
    return `GF(${this.order})`;
  }

  get spec(): FieldSpec {
    return this.degree === 1 ? this.order : { order: this.order, polynomial: this.polynomial };
  }

  /** Such as `GF(8) modulo x^3+x+1`. */
  toString(): string {
    if (this.degree === 1) return this.name;
    return `${this.name} modulo ${formatPolynomial(this.polynomial, this.characteristic)}`;
  }
}

/** Spells out the polynomial whose coefficients are the base-`prime` digits of `packed`. */
export function formatPolynomial(packed: number, prime: number): string {
  const terms: string[] = [];
  for (let rest = packed, degree = 0; rest > 0; rest = Math.floor(rest / prime), degree++) {
    const coefficient = rest % prime;
    if (coefficient === 0) continue;
    const power = degree === 0 ? "" : degree === 1 ? "x" : `x^${degree}`;
    terms.unshift(coefficient === 1 && degree > 0 ? power : `${coefficient}${power}`);
  }
  return terms.join("+") || "0";
}

/** The number of nonzero entries. */
export function weight(word: ArrayLike<number>): number {
  let count = 0;
  for (let index = 0; index < word.length; index++) if (word[index] !== 0) count++;
  return count;
}
