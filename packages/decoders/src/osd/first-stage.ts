import type { LinearCode, SoftWord } from "@paritykit/core";
import { prepareMarginals } from "../belief-gfq/any-field.js";
import type { SoftResult } from "../belief/engine.js";
import { prepareSoftOutput, type IterationOptions } from "../belief/propagation.js";
import { sumProductRule } from "../belief/rules.js";

function bitPosteriors({ n, field }: LinearCode, marginals: Float64Array): Float64Array {
  const { order, degree } = field;
  return new Float64Array(n * degree).map((_, at) => {
    const start = Math.floor(at / degree) * order;
    const mask = 1 << (at % degree);
    let zero = 0;
    let one = 0;
    for (let value = 0; value < order; value++) {
      if (value & mask) one += marginals[start + value];
      else zero += marginals[start + value];
    }
    return Math.log(zero) - Math.log(one);
  });
}

/** Sum-product on a code over GF(2^w), with a posterior LLR for each bit of a word that fails. */
export function firstStage(
  code: LinearCode,
  options: Omit<IterationOptions, "kernel">,
): (batch: readonly SoftWord[]) => SoftResult[] {
  if (code.field.order === 2) {
    const binary = prepareSoftOutput(code, { ...options, rule: sumProductRule() });
    return (batch) => binary.decodeBatch(batch);
  }
  const symbolic = prepareMarginals(code, options);
  return (batch) =>
    batch.map((received) => {
      const { marginals, ...result } = symbolic.decode(received);
      const needed = result.status === "failed";
      return {
        ...result,
        posteriors: needed ? bitPosteriors(code, marginals) : new Float64Array(),
      };
    });
}
