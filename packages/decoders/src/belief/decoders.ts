import {
  defineDecoder,
  defineDecoderFactory,
  nameAndSpec,
  parseWith,
  type Decoder,
} from "@paritykit/core";
import { z } from "zod";
import { overAnyField } from "../belief-gfq/any-field.js";
import { beliefPropagation, iterationShape, type IterationOptions } from "./propagation.js";
import { correctionShape, minSumRule, sumProductRule, type MinSumCorrection } from "./rules.js";

/** The options of {@link minSum}. */
export interface MinSumOptions extends IterationOptions, MinSumCorrection {}

const sumProductSchema = z.strictObject(iterationShape);
const minSumSchema = z.strictObject({ ...iterationShape, ...correctionShape });

/** Belief propagation with exact arithmetic, over any field. */
export function sumProduct(
  options: IterationOptions = {},
): Decoder<"likelihoods" | "erasures" | "probabilities"> {
  const checked = parseWith("", sumProductSchema, options);
  const binary = beliefPropagation({ ...checked, rule: sumProductRule() });
  return defineDecoder({
    ...overAnyField(binary, checked),
    ...nameAndSpec("sum-product", checked),
    monotone: true,
  });
}

/** Belief propagation on a binary code, in which a check passes on its weakest input. */
export function minSum(options: MinSumOptions = {}): Decoder<"likelihoods" | "erasures"> {
  const checked = parseWith("", minSumSchema, options);
  const { scale, offset, ...iteration } = checked;
  const binary = beliefPropagation({ ...iteration, rule: minSumRule({ scale, offset }) });
  return defineDecoder({ ...binary, ...nameAndSpec("min-sum", checked), monotone: true });
}

export const beliefFactories = [
  defineDecoderFactory({
    name: "sum-product",
    summary: "Soft input, belief propagation over any field",
    schema: sumProductSchema,
    create: sumProduct,
  }),
  defineDecoderFactory({
    name: "min-sum",
    summary: "Soft input, belief propagation by minima, for binary codes",
    schema: minSumSchema,
    create: minSum,
  }),
];
