import type { ErasureTracker } from "@paritykit/core";

/** For decoders that correct any pattern up to some size, and no other. */
export class CountingTracker implements ErasureTracker {
  readonly #capacity: number;
  #count = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  reset(): void {
    this.#count = 0;
  }

  erase(): boolean {
    return ++this.#count <= this.#capacity;
  }
}
