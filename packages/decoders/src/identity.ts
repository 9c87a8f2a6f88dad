import type { Decoder } from "@paritykit/core";

/** The label and spec of a built-in decoder, with the options that were given. */
export function identity(name: string, options: object): Pick<Decoder, "name" | "spec"> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return {
    name: [name, ...given.map(([key, value]) => `${key}=${String(value)}`)].join(":"),
    spec: { name, ...Object.fromEntries(given) },
  };
}
