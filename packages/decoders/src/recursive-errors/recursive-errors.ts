import {
  decoderSpecSchema,
  defineDecoder,
  defineDecoderFactory,
  requireKnownOptions,
  workingCopy,
} from "@paritykit/core";
import type { Decoder, LinearCode, PreparedDecoder } from "@paritykit/core";
import { z } from "zod";
import { algebraic } from "../algebraic/algebraic.js";
import { nameAndSpecWith } from "../nested-decoder.js";
import { isTrivial, reasonAgainstLayers, recursive } from "../recursive/recursive.js";
import { innerCorrector, trivialCorrector, type Corrector } from "./corrector.js";
import { LayerCorrector } from "./layer-corrector.js";

/** Options of {@link recursiveErrors}. */
export interface RecursiveErrorsOptions {
  /** The decoder of the innermost codes, which takes `symbols`; {@link algebraic} by default. */
  readonly inner?: Decoder;
}

function buildTree(root: LinearCode, inner: Decoder): Corrector {
  const correctors = new Map<LinearCode, Corrector>();
  const create = (code: LinearCode): Corrector => {
    if (isTrivial(code)) return trivialCorrector(code);
    const { field, blocks } = code;
    if (!blocks) return innerCorrector(code, inner);
    return new LayerCorrector(field, blocks, blocks.chain.map(correctorOf));
  };
  const correctorOf = (code: LinearCode): Corrector => {
    const corrector = correctors.get(code) ?? create(code);
    correctors.set(code, corrector);
    return corrector;
  };
  return correctorOf(root);
}

/**
 * Errors and erasures, layer by layer. With bounded-distance decoders of the innermost codes it
 * corrects e errors and f erasures whenever 2e + f is below the designed distance, the least
 * d(K_i) · (m − i), and many heavier patterns. On input of kind `erasures` it is {@link recursive}.
 */
export function recursiveErrors(
  options: RecursiveErrorsOptions = {},
): Decoder<"erasures" | "symbols"> {
  requireKnownOptions(options, ["inner"]);
  const { inner = algebraic() } = options;
  const servesBoth = inner.inputs.includes("erasures");
  const ofErasures = servesBoth ? recursive({ inner }) : recursive();
  return defineDecoder({
    ...ofErasures,
    ...nameAndSpecWith("recursive-errors", "inner", options.inner, "symbols"),
    inputs: ["erasures", "symbols"],
    // Elimination stands in for such an inner decoder on erasures only, so its guarantee is not ours.
    ...(!servesBoth && { guaranteedErasures: undefined }),
    unsupportedReason: (code) => reasonAgainstLayers(code, inner),
    prepare(code) {
      const root = buildTree(code, inner);
      let trusting: PreparedDecoder<"erasures"> | undefined;
      return {
        decode(received) {
          if (received.kind === "erasures")
            return (trusting ??= ofErasures.prepare(code)).decode(received);
          const { word, erasures } = workingCopy(code, received);
          const codeword = root.correct(word, erasures);
          // An inner decoder of one's own may be wrong.
          return codeword && code.satisfiesChecks(codeword)
            ? { status: "decoded", codeword }
            : { status: "failed", symbols: word, erasures };
        },
      };
    },
  });
}

export const recursiveErrorsFactory = defineDecoderFactory({
  name: "recursive-errors",
  summary: "Errors and erasures, layer by layer, up to half the distance and often past it",
  schema: z.strictObject({
    inner: decoderSpecSchema
      .optional()
      .describe("decoder of the innermost codes; algebraic by default"),
  }),
  create: ({ inner }, context) =>
    recursiveErrors(inner === undefined ? {} : { inner: context.decoder("inner", inner) }),
});
