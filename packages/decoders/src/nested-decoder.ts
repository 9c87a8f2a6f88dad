import { formatNamedSpec, requireInputKind, type Decoder } from "@paritykit/core";

/** The name and spec of an erasure decoder that may hold another one as its option `key`. */
export function identityWith(
  name: string,
  key: string,
  nested: Decoder | undefined,
): Pick<Decoder, "name" | "spec"> {
  if (!nested) return { name, spec: { name } };
  requireInputKind(nested.name, nested.inputs, "erasures");
  return {
    name: formatNamedSpec({ name, [key]: nested.name }),
    spec: nested.spec && { name, [key]: nested.spec },
  };
}
