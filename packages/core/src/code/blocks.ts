import type { Vector } from "../field.js";
import type { LinearCode } from "./linear-code.js";

/**
 * A code seen as m equal blocks over a nested chain. List the chain's codes from weakest to
 * strongest, each as often as its count: K_0 ⊇ … ⊇ K_(m−1). While ℓ blocks are unknown, the known
 * ones fix the coset of K_(m−ℓ) that each unknown block lies in.
 */
export interface BlockStructure {
  /** m. */
  readonly blockCount: number;
  readonly blockLength: number;
  /** The codes in use, weakest first. Every block lies in the first. */
  readonly chain: readonly LinearCode[];
  /** How many blocks each code of the chain stands for. None is 0, and they add up to m. */
  readonly counts: readonly number[];
  /** A new coupling, with buffers of its own. */
  createCoupling(): BlockCoupling;
}

/** Carries what the known blocks say over to an unknown one. */
export interface BlockCoupling {
  /**
   * Starts on the codeword at `start` in `word`. The `unknown` blocks will be solved in the order
   * listed, and all others are complete. Both arguments are kept, and only read.
   */
  begin(word: Vector, start: number, unknown: readonly number[]): void;
  /**
   * Overwrites `offset` so that the next unknown block minus `offset` lies in `chain[level]`.
   * That code must be K_(m−ℓ) or weaker.
   */
  offsetOfNext(level: number, offset: Vector): void;
  /** Moves on, once the caller has completed that block in the word. */
  advance(): void;
}

/** The length of the innermost blocks, or n for a code without blocks. */
export function rowLengthOf(code: LinearCode): number {
  const { blocks } = code;
  if (!blocks) return code.n;
  const layered = blocks.chain.find((component) => component.blocks);
  return layered ? rowLengthOf(layered) : blocks.blockLength;
}
