import { formatNamedSpec, type DecoderSpec } from "./spec.js";

/** The label and spec of a built-in decoder or channel, with the options that were given. */
export function nameAndSpec(name: string, options: object): { name: string; spec: DecoderSpec } {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const spec = { name, ...Object.fromEntries(given) };
  return { name: formatNamedSpec(spec), spec };
}
