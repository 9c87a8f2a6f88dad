import { InputError, show, type Random } from "@paritykit/core";

const TWO_TO_32 = 2 ** 32;

/** Throws unless `value` is a number from 0 to 1. */
export function requireProbability(place: string, value: unknown): asserts value is number {
  if (typeof value === "number" && value >= 0 && value <= 1) return;
  throw new InputError(place, `${show(value)} is not allowed`, "Give a probability from 0 to 1.");
}

/** An event of fixed probability. */
export class Chance {
  readonly #whole: number;
  readonly #fraction: number;

  constructor(probability: number) {
    this.#whole = Math.floor(probability * TWO_TO_32);
    this.#fraction = probability * TWO_TO_32 - this.#whole;
  }

  /** One draw nearly always settles it. More break a tie, so probabilities below 2⁻³² hold too. */
  happens(random: Random): boolean {
    const draw = random.uint32();
    return draw === this.#whole ? random.float() < this.#fraction : draw < this.#whole;
  }
}
