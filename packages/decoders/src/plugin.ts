import { decoderSpecSchema, defineDecoderFactory, definePlugin } from "@paritykit/core";
import { z } from "zod";
import { algebraic } from "./algebraic/algebraic.js";
import { beliefFactories } from "./belief/decoders.js";
import { bitFlipFactory } from "./bit-flip.js";
import { gaussian } from "./gaussian.js";
import { generalizedPeeling } from "./generalized/peeling.js";
import { generalizedSumProductFactory } from "./generalized/sum-product.js";
import { hybrid } from "./hybrid.js";
import { osdFactory } from "./osd/osd.js";
import { peeling } from "./peeling.js";
import { recursive } from "./recursive/recursive.js";
import { recursiveErrorsFactory } from "./recursive-errors/recursive-errors.js";

const noOptions = z.strictObject({});

/** The built-in decoders. */
export const decodersPlugin = definePlugin({
  decoders: [
    defineDecoderFactory({
      name: "recursive",
      summary: "Erasures, by triangulation layer by layer",
      schema: z.strictObject({
        inner: decoderSpecSchema
          .optional()
          .describe("decoder of the innermost codes; elimination by default"),
      }),
      create: ({ inner }, context) =>
        recursive(inner === undefined ? {} : { inner: context.decoder("inner", inner) }),
    }),
    {
      name: "gaussian",
      summary: "Erasures, maximum likelihood by elimination on H",
      schema: noOptions,
      create: gaussian,
    },
    {
      name: "peeling",
      summary: "Erasures, one check of H at a time",
      schema: noOptions,
      create: peeling,
    },
    defineDecoderFactory({
      name: "hybrid",
      summary: "Erasures, a cheap decoder and then elimination on the rest",
      schema: z.strictObject({
        first: decoderSpecSchema
          .optional()
          .describe("recursive for layered codes, else peeling, by default"),
      }),
      create: ({ first }, context) =>
        hybrid(first === undefined ? {} : { first: context.decoder("first", first) }),
    }),
    {
      name: "generalized-peeling",
      summary: "Erasures, one component code at a time",
      schema: noOptions,
      create: generalizedPeeling,
    },
    ...beliefFactories,
    generalizedSumProductFactory,
    {
      name: "algebraic",
      summary: "Errors and erasures, up to the designed distance of Reed–Solomon and BCH codes",
      schema: noOptions,
      create: algebraic,
    },
    recursiveErrorsFactory,
    bitFlipFactory,
    osdFactory,
  ],
});
