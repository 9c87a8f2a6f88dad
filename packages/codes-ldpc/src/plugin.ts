import { codeSpecSchema, defineCodeFamily, definePlugin } from "@paritykit/core";
import { z } from "zod";
import { addChecks } from "./add-checks.js";
import { gallager } from "./gallager.js";
import { peg } from "./peg.js";
import { quasiCyclic } from "./quasi-cyclic.js";

const n = z.int().min(1).describe("length");
const k = z.int().min(0).optional().describe("exact dimension");
const seed = z.int().min(0).optional().describe("0 by default");
const columnDegree = z.int().min(1).optional().describe("nonzeros per column; 3 by default");
const table = <Entry extends z.ZodType>(entry: Entry) => z.array(z.array(entry).min(1)).min(1);

/** The families `gallager`, `peg`, `quasi-cyclic` and `add-checks`. */
export const ldpcPlugin = definePlugin({
  codeFamilies: [
    defineCodeFamily({
      name: "gallager",
      summary: "Regular LDPC code from Gallager's ensemble",
      schema: z.strictObject({
        n,
        columnDegree,
        rowDegree: z.int().min(1).describe("nonzeros per row; divides n"),
        seed,
      }),
      create: (options, { field }) => gallager({ ...options, field }),
    }),
    defineCodeFamily({
      name: "peg",
      summary: "LDPC code by progressive edge growth, regular or irregular",
      schema: z.strictObject({
        n,
        k,
        checks: z.int().min(0).optional().describe("instead of k: rows of H"),
        columnDegree,
        degreeDistribution: z
          .record(z.string(), z.number())
          .optional()
          .describe("instead: a fraction per degree, such as {2: 0.5, 3: 0.5}"),
        perspective: z
          .enum(["node", "edge"])
          .optional()
          .describe("fractions of the columns (the default) or of the edges"),
        seed,
      }),
      create: (options, { field }) => peg({ ...options, field }),
    }),
    defineCodeFamily({
      name: "quasi-cyclic",
      summary: "LDPC code of circulant blocks, from shifts or from a protograph",
      schema: z.strictObject({
        base: table(z.union([z.int(), z.array(z.int())]))
          .optional()
          .describe("per block a shift, a list of shifts, or -1 for zeros"),
        protograph: table(z.int().min(0))
          .optional()
          .describe("instead: circulants per block, with seeded shifts"),
        lift: z.int().min(1).describe("Z, the size of a block"),
        puncturedBlocks: z
          .array(z.int().min(0))
          .optional()
          .describe("columns of blocks that are not sent, from 0"),
        seed,
      }),
      create: (options, { field }) => quasiCyclic({ ...options, field }),
    }),
    defineCodeFamily({
      name: "add-checks",
      summary: "A subcode of any code, by seeded sparse checks; for nested chains",
      schema: z.strictObject({
        code: codeSpecSchema,
        k,
        count: z.int().min(0).optional().describe("instead of k: checks to add"),
        rowDegree: z
          .int()
          .min(1)
          .optional()
          .describe("nonzeros per new check; the code's mean by default"),
        seed,
      }),
      create: (options, context) =>
        addChecks({ ...options, code: context.code("code", options.code) }),
    }),
  ],
});
