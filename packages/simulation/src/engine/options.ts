import type { Decoder, LinearCode } from "@paritykit/core";
import { z } from "zod";
import { shardSchema } from "../results/schema.js";
import type { Runner } from "./runner.js";

export const having = <Value>(method: string, remedy: string): z.ZodType<Value> =>
  z.custom<Value>((value) => typeof Reflect.get(Object(value), method) === "function", remedy);

/** The options that every experiment takes. */
export const experimentOptions = {
  codes: z.array(having<LinearCode>("encode", "Give a LinearCode.")).min(1),
  decoders: z.array(having<Decoder>("prepare", "Give a Decoder, such as gaussian().")).min(1),
  seed: z.int().min(0),
  runner: having<Runner>("open", "Give a Runner, such as threadRunner(…).").optional(),
  shard: shardSchema.optional(),
  resume: z.unknown().optional(),
};
