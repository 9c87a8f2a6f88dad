import type { BlockCoupling, Vector } from "@paritykit/core";
import type { Layout } from "../layout.js";
import type { Triangulation } from "./triangulation.js";

/** Combines whole blocks. It needs nothing of the components, so it suits the upper layers. */
export class BlockSumCoupling implements BlockCoupling {
  readonly #layout: Layout;
  readonly #triangulation: Triangulation;
  #word: Vector = new Uint16Array(0);
  #start = 0;

  constructor(layout: Layout, triangulation: Triangulation) {
    this.#layout = layout;
    this.#triangulation = triangulation;
  }

  begin(word: Vector, start: number, unknown: readonly number[]): void {
    this.#word = word;
    this.#start = start;
    this.#triangulation.begin(unknown);
  }

  offsetOf(block: number, _level: number, offset: Vector): void {
    const { field, blockCount, blockLength } = this.#layout;
    const coefficients = this.#triangulation.coefficients(block);
    offset.fill(0);
    for (let other = 0; other < blockCount; other++) {
      if (coefficients[other] === 0) continue;
      const start = this.#start + other * blockLength;
      field.addScaled(offset, 0, this.#word, start, blockLength, coefficients[other]);
    }
  }

  markKnown(block: number): void {
    this.#triangulation.markKnown(block);
  }
}
