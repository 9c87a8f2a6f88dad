import {
  InputError,
  requireArray,
  requireKnownOptions,
  requireLength,
  requireSymbol,
  toVector,
  type Field,
  type LinearCode,
} from "@paritykit/core";
import { smallestBinaryField, toField, type FieldLike } from "@paritykit/field";
import { MdsCode } from "./mds-code.js";
import { INFINITY, productOfDifferences } from "./points.js";

/** Options of {@link generalizedReedSolomon}. */
export interface GeneralizedReedSolomonOptions {
  /** Distinct evaluation points, one per position. */
  readonly points: readonly (number | "infinity")[];
  readonly k: number;
  /** By default the smallest GF(2^w) that holds the points and multipliers. */
  readonly field?: FieldLike;
  /** The w_j of the codewords (w_j · f(x_j)), deg f < k. By default all 1. */
  readonly multipliers?: readonly number[];
  /** Instead of `multipliers`: the v_j of the checks Σ_j v_j · x_j^r · c_j = 0, r < n − k. */
  readonly checkMultipliers?: readonly number[];
}

function checkedPoints(field: Field, given: GeneralizedReedSolomonOptions["points"]): number[] {
  const seen = new Set<number | string>();
  return given.map((point, index) => {
    if (point !== "infinity") requireSymbol(`points[${index}]`, field, point);
    if (seen.has(point)) {
      throw new InputError(`points[${index}]`, `${point} is listed twice`, "Give distinct points.");
    }
    seen.add(point);
    return point === "infinity" ? INFINITY : point;
  });
}

/** The evaluations of the polynomials of degree below k, each position with a nonzero multiplier. */
export function generalizedReedSolomon(options: GeneralizedReedSolomonOptions): LinearCode {
  requireKnownOptions(options, ["points", "k", "field", "multipliers", "checkMultipliers"]);
  requireArray("points", options.points);
  if (options.multipliers && options.checkMultipliers) {
    throw new InputError("checkMultipliers", "is given beside multipliers", "Give one of the two.");
  }
  const key = options.checkMultipliers ? "checkMultipliers" : "multipliers";
  const given = options[key] ?? options.points.map(() => 1);
  requireLength(key, given, options.points.length);
  const largest = [...options.points, ...given].reduce<number>(
    (most, value) => (typeof value === "number" && value > most ? value : most),
    0,
  );
  const field = toField(options.field ?? smallestBinaryField(largest + 1));
  const points = checkedPoints(field, options.points);
  const multipliers = [...toVector(key, field, given, points.length)];
  if (multipliers.includes(0)) {
    const place = `${key}[${multipliers.indexOf(0)}]`;
    throw new InputError(place, "0 is not allowed", "Give nonzero multipliers.");
  }
  const dual = (point: number, index: number): number =>
    field.invert(field.multiply(multipliers[index], productOfDifferences(field, point, points)));
  const { k } = options;
  return new MdsCode({
    field,
    k,
    points,
    checkMultipliers: () => (key === "checkMultipliers" ? multipliers : points.map(dual)),
    name: `GRS(${points.length},${k})`,
    spec: {
      family: "generalized-reed-solomon",
      field: field.spec,
      points: [...options.points],
      k,
      ...(options[key] ? { [key]: [...multipliers] } : {}),
    },
  });
}
