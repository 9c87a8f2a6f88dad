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
   * Starts on the codeword at `start` in `word`, whose blocks are complete except for the `unknown`
   * ones. The word is kept, and only read.
   */
  begin(word: Vector, start: number, unknown: readonly number[]): void;
  /**
   * Overwrites `offset` so that an unknown block minus `offset` lies in `chain[level]`. That code
   * must be K_(m−ℓ) or weaker, and not the first of the chain, which needs no offset.
   */
  offsetOf(block: number, level: number, offset: Vector): void;
  /** Tells that the caller has completed an unknown block in the word. */
  markKnown(block: number): void;
}

/** The length of the innermost blocks, or n for a code without blocks. */
export function rowLengthOf(code: LinearCode): number {
  const { blocks } = code;
  if (!blocks) return code.n;
  const layered = blocks.chain.find((component) => component.blocks);
  return layered ? rowLengthOf(layered) : blocks.blockLength;
}
