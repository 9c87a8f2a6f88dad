import { defineCodeFamily, definePlugin, InputError } from "@paritykit/core";
import { z } from "zod";
import { cauchy } from "./cauchy.js";
import { generalizedReedSolomon } from "./generalized.js";
import { extendedReedSolomon, reedSolomon } from "./reed-solomon.js";
import { backblaze, isalCauchy, isalVandermonde, requireByteField } from "./storage-matrices.js";

const n = z.int().min(1).describe("length");
const k = z.int().min(0).describe("dimension");

const storageFamily = (name: string, summary: string, build: typeof backblaze) =>
  defineCodeFamily({
    name,
    summary,
    schema: z.strictObject({ n: n.max(256), k: k.min(1) }),
    create(options, { field }) {
      requireByteField(field);
      return build(options);
    },
  });

/** The Reed–Solomon and Cauchy families. */
export const mdsPlugin = definePlugin({
  codeFamilies: [
    defineCodeFamily({
      name: "reed-solomon",
      summary: "Reed–Solomon code of any length up to q + 1",
      schema: z.strictObject({
        n,
        k,
        firstRoot: z.int().optional().describe("exponent of the first root; 0 by default"),
        alpha: z.int().optional().describe("the primitive element by default"),
      }),
      create: (options, { field }) => reedSolomon({ ...options, field }),
    }),
    defineCodeFamily({
      name: "extended-reed-solomon",
      summary: "Reed–Solomon code of length q or q + 1",
      schema: z.strictObject({
        k,
        extensions: z.literal([1, 2]).optional().describe("1 by default"),
      }),
      create(options, { field }) {
        if (!field) throw new InputError("field", "is missing", "Give it: it sets the length.");
        return extendedReedSolomon({ ...options, field });
      },
    }),
    defineCodeFamily({
      name: "generalized-reed-solomon",
      summary: "Polynomials of degree below k, evaluated at any distinct points",
      schema: z.strictObject({
        points: z.array(z.union([z.int(), z.literal("infinity")])).describe("one per position"),
        k,
        multipliers: z.array(z.int()).optional().describe("of the codewords; all 1 by default"),
        checkMultipliers: z.array(z.int()).optional().describe("of the checks, instead"),
      }),
      create: (options, { field }) => generalizedReedSolomon({ ...options, field }),
    }),
    defineCodeFamily({
      name: "cauchy",
      summary: "MDS code of a Cauchy matrix",
      schema: z.strictObject({
        n,
        k,
        form: z.enum(["systematic", "nested"]).optional().describe("only nested ones make chains"),
      }),
      create: (options, { field }) => cauchy({ ...options, field }),
    }),
    storageFamily("isal-cauchy", "The parity bytes of ISA-L's Cauchy matrix", isalCauchy),
    storageFamily(
      "isal-vandermonde",
      "The parity bytes of ISA-L's Vandermonde matrix; not always MDS",
      isalVandermonde,
    ),
    storageFamily(
      "backblaze",
      "The parity bytes of Backblaze's and klauspost's Reed–Solomon",
      backblaze,
    ),
  ],
});
