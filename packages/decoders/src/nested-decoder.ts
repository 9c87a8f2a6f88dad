import { formatNamedSpec, requireInputKind, type Decoder, type InputKind } from "@paritykit/core";

/** The name and spec of a decoder that may hold another one, which takes `input`, as its option `key`. */
export function nameAndSpecWith(
  name: string,
  key: string,
  nested: Decoder | undefined,
  input: InputKind = "erasures",
): Pick<Decoder, "name" | "spec"> {
  if (!nested) return { name, spec: { name } };
  requireInputKind(nested.name, nested.inputs, input);
  return {
    name: formatNamedSpec({ name, [key]: nested.name }),
    spec: nested.spec && { name, [key]: nested.spec },
  };
}
