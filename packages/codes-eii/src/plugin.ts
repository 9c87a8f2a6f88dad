import { codeSpecSchema, defineCodeFamily, definePlugin } from "@paritykit/core";
import { z } from "zod";
import { eii } from "./eii.js";

const schema = z.strictObject({
  // Lists are checked by the capability reader, which limits their depth first.
  capability: z
    .union([z.string(), z.number(), z.array(z.unknown())])
    .optional()
    .describe("parities per row, nested by layer, such as ((1,1,2),(1,2,3))"),
  rowLength: z.int().min(1).optional().describe("symbols in a row; goes with capability"),
  zeroRowChecks: z
    .enum(["reed-solomon", "identity"])
    .optional()
    .describe("H for all-parity rows; identity is the paper's form, with dependent rows"),
  chain: z.array(codeSpecSchema).min(1).optional().describe("instead: nested codes, weakest first"),
  counts: z
    .array(z.int().min(0))
    .optional()
    .describe("blocks per code of the chain, then of the zero code"),
  alpha: z.int().optional().describe("the primitive element by default"),
});

/** The `eii` family. */
export const eiiPlugin = definePlugin({
  codeFamilies: [
    defineCodeFamily({
      name: "eii",
      summary: "Multi-layer Extended Integrated Interleaved code",
      schema,
      create(options, context) {
        const chain = options.chain?.map((spec, level) => context.code(`chain[${level}]`, spec));
        // A chain's codes have inherited the field. Which options go together is for eii() to check.
        const field = chain ? undefined : context.field;
        return eii({ ...options, chain, field } as Parameters<typeof eii>[0]);
      },
    }),
  ],
});
