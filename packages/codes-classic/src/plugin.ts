import { defineCodeFamily, definePlugin, fieldSpecSchema } from "@paritykit/core";
import { z } from "zod";
import { bch } from "./bch.js";

const n = z.int().min(1).describe("length");
const k = z.int().min(1).describe("dimension");

/** The families of this package. */
export const classicPlugin = definePlugin({
  codeFamilies: [
    defineCodeFamily({
      name: "bch",
      summary: "BCH code: primitive, non-primitive or shortened",
      schema: z.strictObject({
        n,
        k: k.optional(),
        designedDistance: z.int().min(1).optional().describe("instead of k"),
        firstRoot: z.int().optional().describe("exponent of the first root; 1 by default"),
        cyclicLength: z.int().min(1).optional().describe("length before shortening"),
        extensionField: fieldSpecSchema.optional().describe("field of the roots"),
      }),
      create: (options, { field }) => bch({ ...options, field }),
    }),
  ],
});
