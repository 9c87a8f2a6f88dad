import { defineDecoder, defineDecoderFactory, parseWith, type Decoder } from "@paritykit/core";
import { z } from "zod";
import { beliefPropagation, iterationShape, type IterationOptions } from "./propagation.js";
import { correctionShape, minSumRule, sumProductRule, type MinSumCorrection } from "./rules.js";

/** The options of {@link minSum}. */
export interface MinSumOptions extends IterationOptions, MinSumCorrection {}

const sumProductSchema = z.strictObject(iterationShape);
const minSumSchema = z.strictObject({ ...iterationShape, ...correctionShape });

/** The label and spec of a built-in decoder, with the options that were given. */
function identity(name: string, options: object): Pick<Decoder, "name" | "spec"> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return {
    name: [name, ...given.map(([key, value]) => `${key}=${String(value)}`)].join(":"),
    spec: { name, ...Object.fromEntries(given) },
  };
}

/** Belief propagation with exact arithmetic. */
export function sumProduct(options: IterationOptions = {}): Decoder<"likelihoods" | "erasures"> {
  const checked = parseWith("", sumProductSchema, options);
  const binary = beliefPropagation({ ...checked, rule: sumProductRule() });
  return defineDecoder({ ...binary, ...identity("sum-product", checked), monotone: true });
}

/** Belief propagation on a binary code, in which a check passes on its weakest input. */
export function minSum(options: MinSumOptions = {}): Decoder<"likelihoods" | "erasures"> {
  const checked = parseWith("", minSumSchema, options);
  const { scale, offset, ...iteration } = checked;
  const binary = beliefPropagation({ ...iteration, rule: minSumRule({ scale, offset }) });
  return defineDecoder({ ...binary, ...identity("min-sum", checked), monotone: true });
}

export const beliefFactories = [
  defineDecoderFactory({
    name: "sum-product",
    summary: "Soft input, belief propagation",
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
