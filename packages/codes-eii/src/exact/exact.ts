import { InputError, type LinearCode, requireCode, show } from "@paritykit/core";
import { chanceOf } from "./classes.js";
import { quadratureFor } from "./quadrature.js";
import { NotExact, treeOfCode, type Tree } from "./tree.js";

/** Σ_e (correctable patterns of size e)/C(n, e), which is (n + 1) ∫ (1 − FER(p)) dp. */
export function anetfOfTree(tree: Tree): number {
  const { points, weights } = quadratureFor(tree.length);
  const success = chanceOf("success", tree, points);
  return (tree.length + 1) * success.reduce((sum, chance, at) => sum + chance * weights[at], 0);
}

const known = new WeakMap<LinearCode, Tree | string>();

function examine(code: LinearCode): Tree | string {
  if (code.k === 0) return "it has k = 0, so it never fails";
  if (code.punctured.length > 0) return "it has punctured positions";
  try {
    const tree = treeOfCode(code);
    // A run without probabilities meets every obstacle that a real one would.
    chanceOf("failure", tree, []);
    return tree;
  } catch (error) {
    if (error instanceof NotExact) return error.message;
    throw error;
  }
}

function treeOrReason(code: LinearCode): Tree | string {
  requireCode("code", code);
  const result = known.get(code) ?? examine(code);
  known.set(code, result);
  return result;
}

/** Why {@link exactRecursiveAnetf} and {@link exactRecursiveFer} have no value for a code, if so. */
export function exactRecursiveUnsupportedReason(code: LinearCode): string | undefined {
  const tree = treeOrReason(code);
  return typeof tree === "string" ? tree : undefined;
}

/**
 * The recursive decoder's average number of erasures to failure, the fatal one included, when each
 * hits a uniformly chosen surviving symbol. It is computed, not sampled, for an MDS code and for any
 * number of layers over MDS codes, and is undefined for other codes.
 *
 * @example
 * exactRecursiveAnetf(eii({ capability: "(1,1,1,1,1,2,2,2,2,3,3,3)", rowLength: 7 })); // 18.2556…
 */
export function exactRecursiveAnetf(code: LinearCode): number | undefined {
  const tree = treeOrReason(code);
  return typeof tree === "string" ? undefined : anetfOfTree(tree);
}

/**
 * The recursive decoder's frame error rate under independent erasures of probability `at`, for the
 * codes of {@link exactRecursiveAnetf}. Rates down to 10⁻³⁰⁰ keep their relative precision.
 */
export function exactRecursiveFer(code: LinearCode, at: number): number | undefined {
  if (typeof at !== "number" || !(at >= 0 && at <= 1)) {
    throw new InputError("at", `${show(at)} is not a probability`, "Give a number from 0 to 1.");
  }
  const tree = treeOrReason(code);
  if (typeof tree === "string") return undefined;
  // The absolute value turns −0 into 0, whose odds have the right sign.
  return Math.min(1, chanceOf("failure", tree, [Math.abs(at)])[0]);
}
