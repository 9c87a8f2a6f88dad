import type { JSX } from "preact";
import { Mark } from "./marks.js";
import { appearance } from "./paint.js";

const ENTRIES: readonly (readonly [label: string, mark: Mark, isData: boolean])[] = [
  ["data", Mark.intact, true],
  ["parity", Mark.intact, false],
  ["erased", Mark.erased, true],
  ["read", Mark.read, true],
  ["recovered", Mark.recovered, true],
  ["not recovered", Mark.lost, true],
  ["never sent", Mark.unsent, true],
];

export function Legend({ punctured }: { readonly punctured: boolean }): JSX.Element {
  const entries = ENTRIES.filter(([, mark]) => punctured || mark !== Mark.unsent);
  return (
    <ul class="legend" aria-label="Legend">
      {entries.map(([label, mark, isData]) => {
        const { outline, glyph, fill, stroke, ink } = appearance(mark, isData);
        return (
          <li key={label}>
            <svg viewBox="0 0 20 20" aria-hidden="true">
              <path d={outline} fill={fill} stroke={stroke} />
              <path d={glyph} fill="none" stroke={ink} stroke-width="2" stroke-linecap="round" />
            </svg>
            {label}
          </li>
        );
      })}
    </ul>
  );
}
