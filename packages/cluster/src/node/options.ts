import { InputError } from "@paritykit/core";
import { z } from "zod";

/** The options of both sides. */
export const sharedOptions = {
  // Anything else is refused as a URL, by a message that does not quote it.
  url: z.unknown().transform(String),
  onNote: z
    .custom<(message: string) => void>((value) => typeof value === "function", "Give a function.")
    .optional(),
};

export const silent = (): void => undefined;

/** The usual message would quote a URL given in place of the options. */
export function requireObject(options: unknown): unknown {
  if (typeof options !== "string") return options;
  throw new InputError("options", "is text", "Give an object, as in { url }.");
}
