import type { JSX } from "preact";
import type { CodeView, Shape } from "../engine/protocol.js";
import { counted } from "./controls.js";

function describeShape({ counts, rowLength }: Shape): string {
  const layers = counts.map((count, at) =>
    counted(count, at < counts.length - 1 ? "block" : "row"),
  );
  return [...layers, counted(rowLength, "symbol")].join(" of ");
}

export function Summary({ code }: { readonly code: CodeView }): JSX.Element {
  const { name, n, k, field, shape, notes, punctured } = code;
  const { atLeast, atMost } = code.distance;
  const d = k === 0 ? "" : atLeast === atMost ? `,${atLeast}` : `,${atLeast}≤d≤${atMost}`;
  const safe = Math.min(n, atLeast - 1) - punctured.length;
  return (
    <>
      <p class="summary">
        <strong data-testid="parameters">{`[${n},${k}${d}] over ${field}`}</strong>{" "}
        <span class="name">{name}</span> {describeShape(shape)}: {k} data and {n - k} parity.
        {safe > 0 && ` Any ${counted(safe, "erasure")} can be recovered.`}
      </p>
      {notes.map((note) => (
        <p key={note} class="note">
          {note}
        </p>
      ))}
    </>
  );
}
