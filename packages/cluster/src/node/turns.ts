/** Lets callers work in the order of their coming, no more than `limit()` at a time. */
export class Turns {
  readonly #limit: () => number;
  readonly #waiting: (() => void)[] = [];
  #working = 0;

  constructor(limit: () => number) {
    this.#limit = limit;
  }

  async take<Result>(work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((resolve) => {
      this.#waiting.push(resolve);
      this.#admit();
    });
    try {
      return await work();
    } finally {
      this.#working--;
      this.#admit();
    }
  }

  #admit(): void {
    while (this.#waiting.length > 0 && this.#working < this.#limit()) {
      this.#working++;
      this.#waiting.shift()?.();
    }
  }
}
