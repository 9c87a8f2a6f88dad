import { InputError } from "@paritykit/core";
import { fromOneBased, toMatrix } from "./entries.js";
import { requireDimensions, type Parsed, type Reading } from "./reading.js";
import { settleField } from "./symbols.js";

export const isPchk = (bytes: Uint8Array): boolean =>
  [0x80, 0x50, 0, 0].every((byte, at) => bytes[at] === byte);

/** Radford Neal's format: 32-bit m and n, then each row's negated number and columns, then 0. */
export function readPchk(reading: Reading, bytes: Uint8Array): Parsed {
  const { source } = reading;
  if (!isPchk(bytes)) {
    throw new InputError(source, "does not start as a pchk file does", "Check the format.");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number): number => {
    if (offset + 4 <= bytes.length) return view.getInt32(offset, true);
    throw new InputError(
      source,
      "ends before the 0 that closes a pchk file",
      "Use the whole file.",
    );
  };
  const at = (offset: number): string => `${source}, byte ${offset}`;
  const [rowCount, columnCount] = [word(4), word(8)];
  requireDimensions(at(4), rowCount, columnCount);
  const [rows, columns, offsets]: number[][] = [[], [], []];
  let offset = 12;
  for (let row = -1; word(offset) !== 0; offset += 4) {
    const value = word(offset);
    if (value < 0) row = fromOneBased(at(offset), "row", -value, rowCount);
    else if (row < 0) {
      throw new InputError(
        at(offset),
        `column ${value} comes before any row`,
        "Write the file again.",
      );
    } else {
      rows.push(row);
      columns.push(fromOneBased(at(offset), "column", value, columnCount));
      offsets.push(offset);
    }
  }
  if (offset + 4 < bytes.length) {
    throw new InputError(
      at(offset),
      "closes the matrix, but more follows",
      "Write the file again.",
    );
  }
  const placeOf = (entry: number): string => at(offsets[entry]);
  const entries = { rowCount, columnCount, rows, columns, values: [], placeOf };
  return { H: toMatrix(settleField(reading), entries) };
}
