import { requireCode, type LinearCode } from "@paritykit/core";

/** Graphviz reads backslash escapes and HTML entities even in a plain label. */
const quoted = (text: string): string =>
  `"${text
    .replace(/\p{Cc}/gu, " ")
    .replace(/["\\]/g, "\\$&")
    .replaceAll("&", "&amp;")}"`;

/**
 * The lines of the Tanner graph in Graphviz's DOT language. Positions are circles `v0`, `v1`, …,
 * dashed if punctured, and checks are boxes `c0`, `c1`, …. Beyond GF(2), edges bear their entry of H.
 */
export function* tannerGraphDot(code: LinearCode): Generator<string, void> {
  requireCode("code", code);
  const { H, n, field } = code;
  const punctured = new Set(code.punctured);
  yield `graph tanner {\n`;
  yield `  label=${quoted(code.name)};\n`;
  yield `  node [shape=circle];\n`;
  for (let position = 0; position < n; position++) {
    yield `  v${position}${punctured.has(position) ? " [style=dashed]" : ""};\n`;
  }
  for (let row = 0; row < H.rowCount; row++) {
    yield `  c${row} [shape=box];\n`;
    for (let entry = H.rowStarts[row]; entry < H.rowStarts[row + 1]; entry++) {
      const label = field.order === 2 ? "" : ` [label=${H.values[entry]}]`;
      yield `  c${row} -- v${H.columns[entry]}${label};\n`;
    }
  }
  yield "}\n";
}
