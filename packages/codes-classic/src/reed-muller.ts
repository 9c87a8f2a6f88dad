import {
  limits,
  range,
  requireInteger,
  requireKnownOptions,
  requireNested,
  SparseMatrix,
} from "@paritykit/core";
import type { LinearCode, Vector } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { DefinedCode } from "./defined-code.js";
import { buildEach } from "./guards.js";

/** Options of {@link reedMuller}. */
export interface ReedMullerOptions {
  /** r, the highest degree. */
  readonly order: number;
  /** m, for a length of 2^m. */
  readonly variables: number;
}

/** Turns a Boolean function's values into its coefficients, and back, in place. */
function moebiusTransform(word: Vector): void {
  for (let bit = 1; bit < word.length; bit *= 2) {
    for (let point = bit; point < word.length; point = (point + 1) | bit) {
      word[point] ^= word[point ^ bit];
    }
  }
}

/** The binary code RM(r, m). Position j is the point whose coordinates are the bits of j. */
export function reedMuller(options: ReedMullerOptions): LinearCode {
  requireKnownOptions(options, ["order", "variables"]);
  const { order, variables } = options;
  requireInteger("variables", variables, 0, Math.log2(limits.length));
  requireInteger("order", order, 0, variables);
  const field = galoisField(2);
  const n = 2 ** variables;
  const distance = 2 ** (variables - order);
  // A number stands for a point, and for the monomial of the variables at its set bits.
  const degrees = new Uint8Array(n);
  for (let point = 1; point < n; point++) degrees[point] = degrees[point >> 1] + (point & 1);
  const upTo = (degree: number): number[] => range(0, n).filter((at) => degrees[at] <= degree);
  const informationPositions = upTo(order);
  // By degree, so that a stronger code only adds rows.
  const dual = upTo(variables - order - 1).sort((a, b) => degrees[a] - degrees[b]);
  const nonzeros = dual.reduce((sum, monomial) => sum + (n >> degrees[monomial]), 0);
  const check = (monomial: number) => {
    const columns: number[] = [];
    for (let point = monomial; point < n; point = (point + 1) | monomial) columns.push(point);
    return { columns };
  };
  return new DefinedCode({
    field,
    n,
    k: informationPositions.length,
    distance,
    name: `RM(${order},${variables})`,
    spec: () => ({ family: "reed-muller", field: 2, order, variables }),
    checkCounts: () => ({ rows: dual.length, nonzeros }),
    checks: () => SparseMatrix.fromRows(field, n, dual.map(check)),
    encoder: () => ({
      informationPositions,
      complete(word) {
        moebiusTransform(word);
        for (let monomial = 0; monomial < n; monomial++) {
          if (degrees[monomial] > order) word[monomial] = 0;
        }
        moebiusTransform(word);
      },
    }),
    evidence: () => ({ atLeast: distance, witness: new Uint16Array(n).fill(1, 0, distance) }),
  });
}

/** Options of {@link reedMullerChain}. */
export interface ReedMullerChainOptions {
  /** One per code, descending. */
  readonly orders: readonly number[];
  /** m, for a length of 2^m. */
  readonly variables: number;
}

/** Nested Reed–Muller codes, weakest first. */
export function reedMullerChain(options: ReedMullerChainOptions): LinearCode[] {
  requireKnownOptions(options, ["orders", "variables"]);
  const { orders, variables } = options;
  const chain = buildEach("orders", "order", orders, (order) => reedMuller({ order, variables }));
  requireNested("orders", chain);
  return chain;
}
