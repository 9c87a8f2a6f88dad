import { formatNamedSpec, type Channel } from "@paritykit/core";

/** The name and spec of a channel, with the options that were given. */
export function identity(name: string, options: object): Pick<Channel, "name" | "spec"> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const spec = { name, ...Object.fromEntries(given) };
  return { name: formatNamedSpec(spec), spec };
}
