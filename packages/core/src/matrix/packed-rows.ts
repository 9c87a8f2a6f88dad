import type { Field } from "../field.js";
import { requireWithinLimit } from "../limits.js";

/** A dense scratch matrix that keeps its memory between uses. */
export interface PackedRows {
  /** Takes a new shape, with all entries 0. */
  reset(rowCount: number, width: number): void;
  clear(row: number): void;
  get(row: number, column: number): number;
  add(row: number, column: number, value: number): void;
  /** Adds a nonzero multiple of a row that is 0 outside the columns `from` up to `to`. */
  addScaled(target: number, source: number, scalar: number, from: number, to: number): void;
  /** The first column below `to` that is not 0, or −1. */
  firstNonzero(row: number, to: number): number;
}

/** Bits for GF(2), and 16-bit symbols otherwise. */
export function packedRows(field: Field): PackedRows {
  return field.order === 2 ? new BitRows() : new SymbolRows(field);
}

class BitRows implements PackedRows {
  #words = new Int32Array(0);
  #stride = 0;

  reset(rowCount: number, width: number): void {
    this.#stride = (width + 31) >> 5;
    const size = rowCount * this.#stride;
    requireWithinLimit("matrix", "denseBytes", 4 * size);
    if (size > this.#words.length) this.#words = new Int32Array(size);
    else this.#words.fill(0, 0, size);
  }

  clear(row: number): void {
    this.#words.fill(0, row * this.#stride, (row + 1) * this.#stride);
  }

  get(row: number, column: number): number {
    return (this.#words[row * this.#stride + (column >> 5)] >> column) & 1;
  }

  add(row: number, column: number, value: number): void {
    this.#words[row * this.#stride + (column >> 5)] ^= value << column;
  }

  addScaled(target: number, source: number, _scalar: number, from: number, to: number): void {
    const words = this.#words;
    const start = target * this.#stride;
    const distance = (source - target) * this.#stride;
    const end = start + ((to + 31) >> 5);
    for (let at = start + (from >> 5); at < end; at++) words[at] ^= words[at + distance];
  }

  firstNonzero(row: number, to: number): number {
    for (let column = 0, at = row * this.#stride; column < to; column += 32, at++) {
      const word = this.#words[at];
      if (word === 0) continue;
      const first = column + 31 - Math.clz32(word & -word);
      return first < to ? first : -1;
    }
    return -1;
  }
}

class SymbolRows implements PackedRows {
  readonly #field: Field;
  #symbols = new Uint16Array(0);
  #stride = 0;

  constructor(field: Field) {
    this.#field = field;
  }

  reset(rowCount: number, width: number): void {
    this.#stride = width;
    const size = rowCount * width;
    requireWithinLimit("matrix", "denseBytes", 2 * size);
    if (size > this.#symbols.length) this.#symbols = new Uint16Array(size);
    else this.#symbols.fill(0, 0, size);
  }

  clear(row: number): void {
    this.#symbols.fill(0, row * this.#stride, (row + 1) * this.#stride);
  }

  get(row: number, column: number): number {
    return this.#symbols[row * this.#stride + column];
  }

  add(row: number, column: number, value: number): void {
    const at = row * this.#stride + column;
    this.#symbols[at] = this.#field.add(this.#symbols[at], value);
  }

  addScaled(target: number, source: number, scalar: number, from: number, to: number): void {
    const symbols = this.#symbols;
    const start = target * this.#stride + from;
    this.#field.addScaled(symbols, start, symbols, source * this.#stride + from, to - from, scalar);
  }

  firstNonzero(row: number, to: number): number {
    const start = row * this.#stride;
    for (let column = 0; column < to; column++) {
      if (this.#symbols[start + column] !== 0) return column;
    }
    return -1;
  }
}
