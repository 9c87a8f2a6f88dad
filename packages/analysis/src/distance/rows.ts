import { countOnes, type Field } from "@paritykit/core";

/** Dense rows that can be weighed. */
export interface Rows {
  /** The work of one pass over a row. */
  readonly cost: number;
  /** The nonzero multiple that the last {@link lightestSum} chose. */
  readonly scalar: number;
  get(row: number, column: number): number;
  set(row: number, column: number, value: number): void;
  copy(target: number, source: number): void;
  addScaled(target: number, source: number, scalar: number): void;
  weight(row: number): number;
  /** The least weight of a + scalar · b, or any number from `below` on if it is not less. */
  lightestSum(a: number, b: number, below: number): number;
}

export const createRows = (field: Field, count: number, width: number): Rows =>
  field.order === 2 ? new BitRows(count, width) : new SymbolRows(field, count, width);

class BitRows implements Rows {
  readonly cost: number;
  readonly scalar = 1;
  readonly #words: Int32Array;

  constructor(count: number, width: number) {
    this.cost = (width + 31) >> 5;
    this.#words = new Int32Array(count * this.cost);
  }

  get(row: number, column: number): number {
    return (this.#words[row * this.cost + (column >> 5)] >> column) & 1;
  }

  set(row: number, column: number, value: number): void {
    this.#words[row * this.cost + (column >> 5)] ^= (value ^ this.get(row, column)) << column;
  }

  copy(target: number, source: number): void {
    const words = this.#words;
    const stride = this.cost;
    for (let at = 0; at < stride; at++) words[target * stride + at] = words[source * stride + at];
  }

  addScaled(target: number, source: number): void {
    const words = this.#words;
    const stride = this.cost;
    for (let at = 0; at < stride; at++) words[target * stride + at] ^= words[source * stride + at];
  }

  weight(row: number): number {
    let weight = 0;
    for (let at = 0; at < this.cost; at++) weight += countOnes(this.#words[row * this.cost + at]);
    return weight;
  }

  lightestSum(a: number, b: number, below: number): number {
    const words = this.#words;
    const stride = this.cost;
    let weight = 0;
    for (let at = 0; at < stride && weight < below; at++) {
      weight += countOnes(words[a * stride + at] ^ words[b * stride + at]);
    }
    return weight;
  }
}

class SymbolRows implements Rows {
  scalar = 1;
  readonly #symbols: Uint16Array;
  readonly #ratios: Uint16Array;
  readonly #votes: Int32Array;

  constructor(
    private readonly field: Field,
    count: number,
    readonly cost: number,
  ) {
    this.#symbols = new Uint16Array(count * cost);
    this.#ratios = new Uint16Array(cost);
    this.#votes = new Int32Array(field.order);
  }

  get(row: number, column: number): number {
    return this.#symbols[row * this.cost + column];
  }

  set(row: number, column: number, value: number): void {
    this.#symbols[row * this.cost + column] = value;
  }

  copy(target: number, source: number): void {
    this.#symbols.copyWithin(target * this.cost, source * this.cost, (source + 1) * this.cost);
  }

  addScaled(target: number, source: number, scalar: number): void {
    const [symbols, width] = [this.#symbols, this.cost];
    this.field.addScaled(symbols, target * width, symbols, source * width, width, scalar);
  }

  weight(row: number): number {
    let weight = 0;
    for (let column = 0; column < this.cost; column++) if (this.get(row, column) !== 0) weight++;
    return weight;
  }

  /** Each shared column cancels for one multiple, so the commonest ratio wins, whatever q is. */
  lightestSum(a: number, b: number, below: number): number {
    let [alone, shared, most, commonest] = [0, 0, 0, 1];
    for (let column = 0; column < this.cost && alone + shared - most < below; column++) {
      const left = this.get(a, column);
      const right = this.get(b, column);
      if (left !== 0 && right !== 0) {
        const ratio = (this.#ratios[shared++] = this.field.divide(left, right));
        if (++this.#votes[ratio] > most) [most, commonest] = [most + 1, ratio];
      } else if (left !== right) alone++;
    }
    for (let at = 0; at < shared; at++) this.#votes[this.#ratios[at]] = 0;
    this.scalar = this.field.negate(commonest);
    return alone + shared - most;
  }
}
