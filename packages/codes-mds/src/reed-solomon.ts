import {
  InputError,
  range,
  requireInteger,
  requireKnownOptions,
  requireSymbol,
  requireWithinLimit,
  type LinearCode,
} from "@paritykit/core";
import { smallestBinaryField, toField, type FieldLike } from "@paritykit/field";
import { MdsCode } from "./mds-code.js";
import { INFINITY } from "./points.js";

/** Options of {@link reedSolomon}. */
export interface ReedSolomonOptions {
  /** Up to q + 1. Below q − 1 the code is shortened; q and q + 1 give the extended codes. */
  readonly n: number;
  readonly k: number;
  /** By default the smallest GF(2^w) with more than n elements. */
  readonly field?: FieldLike;
  /** The exponent b of the first root α^b. By default 0. */
  readonly firstRoot?: number;
  /** By default the field's primitive element. */
  readonly alpha?: number;
}

/**
 * The code with checks Σ_j α^((b + r)·j) c_j = 0 for r < n − k. At n = q the last position enters
 * the first check only; at n = q + 1 one more enters the last check only.
 */
export function reedSolomon(options: ReedSolomonOptions): LinearCode {
  requireKnownOptions(options, ["n", "k", "field", "firstRoot", "alpha"]);
  const { n, k, firstRoot = 0 } = options;
  requireInteger("n", n, 1);
  requireWithinLimit("n", "length", n);
  requireInteger("firstRoot", firstRoot, -(2 ** 31), 2 ** 31);
  const field = toField(options.field ?? smallestBinaryField(n + 1));
  if (n > field.order + 1) {
    const problem = `${n} is more than ${field.order + 1}, the longest Reed–Solomon code over ${field.name}`;
    throw new InputError("n", problem, "Use a shorter code or a larger field.");
  }
  const { alpha = field.primitiveElement } = options;
  requireSymbol("alpha", field, alpha);
  const powerCount = Math.min(n, field.order - 1);
  if (alpha === 0 || field.orderOf(alpha) < powerCount) {
    const problem = `${alpha} does not have ${powerCount} different nonzero powers in ${field.name}`;
    throw new InputError("alpha", problem, "Give an element of higher order, or leave it out.");
  }
  const powers = range(0, powerCount).map((exponent) => field.power(alpha, exponent));
  const points = [...powers, 0, INFINITY].slice(0, n);
  return new MdsCode({
    field,
    k,
    points,
    checkMultipliers: () => points.map((point) => (point > 0 ? field.power(point, firstRoot) : 1)),
    name: `RS(${n},${k})`,
    spec: {
      family: "reed-solomon",
      field: field.spec,
      n,
      k,
      ...(firstRoot === 0 ? {} : { firstRoot }),
      ...(alpha === field.primitiveElement ? {} : { alpha }),
    },
  });
}

/** Options of {@link extendedReedSolomon}. */
export interface ExtendedReedSolomonOptions {
  readonly field: FieldLike;
  readonly k: number;
  /** 1, the default, for length q; 2 for length q + 1. */
  readonly extensions?: 1 | 2;
}

/** {@link reedSolomon} at length q or q + 1. */
export function extendedReedSolomon(options: ExtendedReedSolomonOptions): LinearCode {
  requireKnownOptions(options, ["field", "k", "extensions"]);
  const { k, extensions = 1 } = options;
  requireInteger("extensions", extensions, 1, 2);
  const field = toField(options.field);
  return reedSolomon({ field, k, n: field.order - 1 + extensions });
}
