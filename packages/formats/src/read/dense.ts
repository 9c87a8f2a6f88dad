import { InputError } from "@paritykit/core";
import type { NumberLine } from "../text/number-lines.js";
import { EntryList, toMatrix } from "./entries.js";
import { requireCount } from "./lines.js";
import { requireDimensions, type Parsed, type Reading } from "./reading.js";
import { settleField, toSymbols } from "./symbols.js";

/** Every entry, a row to a line. */
export function readDense(reading: Reading, lines: readonly NumberLine[]): Parsed {
  const { spell, options } = reading;
  const width = lines[0].values.length;
  requireDimensions(reading.source, lines.length, width);
  for (const line of lines) requireCount(line, width, "as many as the first row");
  const field = settleField(reading);
  const coding = reading.use("values") ?? "integers";
  const zero = coding === "integers" ? 0 : -1;
  // Over GF(2), −1 is far more often a block of zeros than a one.
  const least = field.degree === 1 && field.order > 2 ? 1 - field.order : zero;
  const entries = new EntryList(reading, lines.length, width);
  lines.forEach(({ line, place, values }, row) => {
    values.forEach((value, column) => {
      if (value < least || value >= field.order) {
        const mend =
          options.field === undefined
            ? `Set ${spell("field")} to the order of its field`
            : `Give 0 to ${field.order - 1}`;
        const remedy = `${mend}, or set ${spell("lift", "Z")} if this is a base matrix of shifts.`;
        const problem = `${value} is not an element of ${field.name}`;
        throw new InputError(`${place}, entry ${column + 1}`, problem, remedy);
      }
      if (value !== zero) entries.add(line, row, column, value);
    });
  });
  return { H: toMatrix(field, entries, toSymbols(reading, field, entries, coding)) };
}
