import {
  requireArray,
  requireInteger,
  requireKnownOptions,
  requireNested,
  type LinearCode,
} from "@paritykit/core";
import { smallestBinaryField } from "@paritykit/field";
import { cauchy, type CauchyOptions } from "./cauchy.js";
import { generalizedReedSolomon, type GeneralizedReedSolomonOptions } from "./generalized.js";
import { reedSolomon, type ReedSolomonOptions } from "./reed-solomon.js";

/** A family's options, with the number of parities of each code, ascending, in place of k. */
export type ChainOptions<Options> = Omit<Options, "k"> & { readonly parities: readonly number[] };

function chainOf(
  n: number,
  parities: readonly number[],
  code: (k: number) => LinearCode,
): LinearCode[] {
  requireInteger("n", n, 1);
  requireArray("parities", parities);
  for (const [level, count] of parities.entries())
    requireInteger(`parities[${level}]`, count, 0, n);
  const chain = parities.map((count) => code(n - count));
  requireNested("parities", chain);
  return chain;
}

/** Nested Reed–Solomon codes, weakest first. Doubly extended codes seldom nest. */
export function reedSolomonChain(options: ChainOptions<ReedSolomonOptions>): LinearCode[] {
  const { parities, ...shared } = options;
  return chainOf(shared.n, parities, (k) => reedSolomon({ ...shared, k }));
}

/** Nested generalized Reed–Solomon codes, weakest first. */
export function generalizedReedSolomonChain(
  options: ChainOptions<GeneralizedReedSolomonOptions>,
): LinearCode[] {
  requireArray("points", options.points);
  const { parities, ...shared } = options;
  const code = (k: number): LinearCode => generalizedReedSolomon({ ...shared, k });
  return chainOf(options.points.length, parities, code);
}

/** Cauchy codes of the `nested` form, weakest first. */
export function cauchyChain(options: ChainOptions<Omit<CauchyOptions, "form">>): LinearCode[] {
  requireKnownOptions(options, ["n", "field", "parities"]);
  const { n, parities } = options;
  const code = (k: number): LinearCode => {
    const field = options.field ?? smallestBinaryField(n + Math.max(...parities));
    return cauchy({ n, k, field, form: "nested" });
  };
  return chainOf(n, parities, code);
}
