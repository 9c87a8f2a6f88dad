import type { SparseMatrix } from "@paritykit/core";

/** The pattern side of peeling: which checks hold exactly one erased position. */
export class Peeler {
  readonly #byColumn: SparseMatrix;
  readonly #erased: Uint8Array;
  /** Per check, its erased positions: how many, and their XOR, which names the last one left. */
  readonly #counts: Int32Array;
  readonly #mixed: Int32Array;
  /** Checks that came down to one erasure. Counts only fall while it is in use, so each enters once. */
  readonly #ready: Int32Array;
  #readyCount = 0;
  remaining = 0;

  constructor(H: SparseMatrix) {
    this.#byColumn = H.transpose();
    this.#erased = new Uint8Array(H.columnCount);
    this.#counts = new Int32Array(H.rowCount);
    this.#mixed = new Int32Array(H.rowCount);
    this.#ready = new Int32Array(H.rowCount);
  }

  /** Starts from the first `count` of `positions` erased. */
  load(positions: ArrayLike<number>, count: number): void {
    const { rowStarts, columns: checks } = this.#byColumn;
    const counts = this.#counts;
    this.#erased.fill(0);
    counts.fill(0);
    this.#mixed.fill(0);
    for (let index = 0; index < count; index++) {
      const position = positions[index];
      this.#erased[position] = 1;
      for (let at = rowStarts[position]; at < rowStarts[position + 1]; at++) {
        counts[checks[at]]++;
        this.#mixed[checks[at]] ^= position;
      }
    }
    this.remaining = count;
    this.#readyCount = 0;
    for (let check = 0; check < counts.length; check++) {
      if (counts[check] === 1) this.#ready[this.#readyCount++] = check;
    }
  }

  isErased(position: number): boolean {
    return this.#erased[position] === 1;
  }

  erasuresIn(check: number): number {
    return this.#counts[check];
  }

  /** A check with exactly one erasure, or −1. The caller must then {@link restore} that erasure. */
  nextCheck(): number {
    while (this.#readyCount > 0) {
      const check = this.#ready[--this.#readyCount];
      if (this.#counts[check] === 1) return check;
    }
    return -1;
  }

  onlyErasureIn(check: number): number {
    return this.#mixed[check];
  }

  restore(position: number): void {
    const { rowStarts, columns: checks } = this.#byColumn;
    this.#erased[position] = 0;
    this.remaining--;
    for (let at = rowStarts[position]; at < rowStarts[position + 1]; at++) {
      const check = checks[at];
      this.#mixed[check] ^= position;
      if (--this.#counts[check] === 1) this.#ready[this.#readyCount++] = check;
    }
  }

  /** Peels until only a stopping set, or nothing, is left. */
  peel(): void {
    for (let check = this.nextCheck(); check >= 0; check = this.nextCheck()) {
      this.restore(this.#mixed[check]);
    }
  }
}
