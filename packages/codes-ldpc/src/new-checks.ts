import { Echelon, generatorRow, Random, range, requireWithinLimit } from "@paritykit/core";
import type { Field, LinearCode, SparseRow, Vector } from "@paritykit/core";

/** With this many spare codewords, an independent check is missed with a chance below 2⁻⁶⁴. */
const SPARE_CODEWORDS = 64;

/**
 * Admits checks that each lower the dimension of a code by one. Checks whose values on some
 * codewords are independent certainly do, so the code's own H is never made dense.
 */
export class NewChecks {
  readonly #field: Field;
  readonly #width: number;
  /** The sampled codewords, position by position. */
  readonly #samples: Vector;
  readonly #values: Vector;
  readonly #basis: Echelon;

  constructor(code: LinearCode, count: number) {
    const { field, n, k } = code;
    const width = Math.min(k, count + SPARE_CODEWORDS);
    requireWithinLimit("k", "denseBytes", 2 * n * width);
    this.#field = field;
    this.#width = width;
    this.#samples = new Uint16Array(n * width);
    this.#values = new Uint16Array(width);
    this.#basis = new Echelon(field);
    this.#basis.reset(width, count);
    const random = new Random(0);
    for (const sample of range(0, width)) {
      const word = width === k ? generatorRow(code, sample) : code.encode(random.vector(field, k));
      for (let at = 0; at < n; at++) this.#samples[at * width + sample] = word[at];
    }
  }

  /** Keeps the check if it is independent of the code's checks and of those kept so far. */
  admit({ columns, values }: Required<SparseRow>): boolean {
    const width = this.#width;
    const sums = this.#values.fill(0);
    for (let at = 0; at < columns.length; at++) {
      this.#field.addScaled(sums, 0, this.#samples, columns[at] * width, width, values[at]);
    }
    this.#basis.begin();
    for (let sample = 0; sample < width; sample++) this.#basis.set(sample, sums[sample]);
    return this.#basis.insert();
  }
}
