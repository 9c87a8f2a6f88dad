import { codeSpecSchema, defineCodeFamily, definePlugin, InputError } from "@paritykit/core";
import { z } from "zod";
import type { Capability } from "./capability/capability.js";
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

const EITHER = "Give capability and rowLength, or else chain and counts.";

/** The `eii` family. */
export const eiiPlugin = definePlugin({
  codeFamilies: [
    defineCodeFamily({
      name: "eii",
      summary: "Multi-layer Extended Integrated Interleaved code",
      schema,
      create(options, context) {
        const { chain, counts, capability, rowLength, alpha, zeroRowChecks } = options;
        const foreign = chain
          ? (["capability", "rowLength", "zeroRowChecks"] as const)
          : (["counts"] as const);
        const stray = foreign.find((key) => options[key] !== undefined);
        if (stray)
          throw new InputError(
            stray,
            chain ? "is given beside chain" : "is given without chain",
            EITHER,
          );
        if (chain) {
          if (!counts) throw new InputError("counts", "is missing", EITHER);
          const codes = chain.map((spec, level) => context.code(`chain[${level}]`, spec));
          return eii({ chain: codes, counts, alpha });
        }
        if (capability === undefined) throw new InputError("capability", "is missing", EITHER);
        if (rowLength === undefined)
          throw new InputError("rowLength", "is missing", "Give the number of symbols in a row.");
        const vector = capability as Capability | string;
        return eii({ capability: vector, rowLength, alpha, zeroRowChecks, field: context.field });
      },
    }),
  ],
});
