import { InputError, type Field, type SparseMatrix } from "@paritykit/core";
import type { NumberLine } from "../text/number-lines.js";
import { EntryList, fromOneBased, toMatrix } from "./entries.js";
import { LineCursor, requireCount } from "./lines.js";
import { requireDimensions, type Parsed, type Reading } from "./reading.js";
import { inferCoding, settleField, toSymbols, type Coding } from "./symbols.js";

/** Only padding can be all zeros, or name index 1 twice. */
function isPaddingOnly({ values }: NumberLine, stride: number): boolean {
  const indices = values.filter((_, at) => at % stride === 0);
  const filler = indices.length > 1 && indices[0] === 1 ? 1 : 0;
  return indices.every((index) => index === filler);
}

/** One list for each column or row, each as long as its degree says, then padding. */
function readLists(
  cursor: LineCursor,
  entries: EntryList,
  kind: "column" | "row",
  degrees: readonly number[],
  stride: number,
): void {
  const [other, bound] =
    kind === "row" ? ["column", entries.columnCount] : ["row", entries.rowCount];
  degrees.forEach((degree, own) => {
    // Without padding, an empty list is a blank line, and those are gone.
    const upcoming = cursor.peek();
    if (degree === 0 && !(upcoming && isPaddingOnly(upcoming, stride))) return;
    const list = cursor.take(`the list of ${kind} ${own + 1}`);
    const { line, place, values } = list;
    const end = degree * stride;
    const isIndex = (value: number, at: number): boolean =>
      at >= end && at % stride === 0 && value > 1;
    if (values.length < end || values.some(isIndex)) {
      requireCount(list, end, `${kind} ${own + 1} has degree ${degree}`);
    }
    for (let at = 0; at < end; at += stride) {
      const index = fromOneBased(place, other, values[at], bound);
      const value = stride === 2 ? values[at + 1] : 1;
      if (kind === "row") entries.add(line, own, index, value);
      else entries.add(line, index, own, value);
    }
  });
}

function requireListed(entries: EntryList, others: EntryList): void {
  const key = ({ rows, columns, columnCount }: EntryList, entry: number): number =>
    rows[entry] * columnCount + columns[entry];
  const values = new Map(others.values.map((value, entry) => [key(others, entry), value]));
  const stray = entries.values.findIndex(
    (value, entry) => values.get(key(entries, entry)) !== value,
  );
  if (stray < 0) return;
  const [row, column] = [entries.rows[stray] + 1, entries.columns[stray] + 1];
  const fault = values.has(key(entries, stray)) ? "has another value in" : "is missing from";
  const problem = `the entry at row ${row}, column ${column} ${fault} the other half of the alist`;
  throw new InputError(entries.placeOf(stray), problem, "Make both halves list the same entries.");
}

/** Throws unless both halves are one matrix. Comparing matrices is cheaper than finding the fault. */
function agreed(halves: EntryList[], build: (half: EntryList) => SparseMatrix): SparseMatrix {
  const [first, second] = halves.map(build);
  if (!first.equals(second)) {
    requireListed(halves[0], halves[1]);
    requireListed(halves[1], halves[0]);
  }
  return first;
}

function toValuedMatrix(
  reading: Reading,
  field: Field,
  entries: EntryList,
  coding: Coding,
): SparseMatrix {
  const symbols = toSymbols(reading, field, entries, coding);
  const zero = symbols.indexOf(0);
  if (zero < 0) return toMatrix(field, entries, symbols);
  const problem = `${entries.values[zero]} stands for zero among ${coding}, and the lists hold only nonzeros`;
  throw new InputError(
    entries.placeOf(zero),
    problem,
    `Mend it, or check ${reading.spell("values")}.`,
  );
}

function hasRowsFirst(reading: Reading, first: number, second: number): boolean {
  const order = reading.use("alistOrder");
  if (order) return order === "rows-first";
  if (first > second) return false;
  const [taken, other] = first < second ? ["rows", "columns"] : ["columns", "rows"];
  reading.notes.push(
    `its sizes are ${first} and ${second}, so it is read with ${taken} first and n = ${second}; ${reading.spell("alistOrder", `${other}-first`)} overrides this.`,
  );
  return first < second;
}

/** MacKay's alist. With a third number in the header, a value follows each index. */
export function readAlist(reading: Reading, lines: readonly NumberLine[]): Parsed {
  const cursor = new LineCursor(lines, "an alist");
  const head = cursor.take("its sizes");
  const valued = head.values.length === 3;
  if (!valued) requireCount(head, 2, "the sizes n and m of an alist");
  const [first, second, order] = head.values;
  const rowsFirst = hasRowsFirst(reading, first, second);
  const [m, n] = rowsFirst ? [first, second] : [second, first];
  requireDimensions(head.place, m, n);
  requireCount(cursor.take("the two largest degrees"), 2, "the largest degrees of an alist");
  const kinds = rowsFirst ? (["row", "column"] as const) : (["column", "row"] as const);
  const degrees = [
    cursor.takeDegrees(first, second, `the ${kinds[0]} degrees`),
    cursor.takeDegrees(second, first, `the ${kinds[1]} degrees`),
  ];
  const halves = kinds.map((kind, half) => {
    const entries = new EntryList(reading, m, n);
    readLists(cursor, entries, kind, degrees[half], valued ? 2 : 1);
    return entries;
  });
  cursor.requireEnd();
  const field = settleField(reading, valued ? { place: head.place, order } : undefined);
  if (!valued) return { H: agreed(halves, (half) => toMatrix(field, half)) };
  const coding = inferCoding(reading, field, halves[0]);
  return { H: agreed(halves, (half) => toValuedMatrix(reading, field, half, coding)) };
}

/** The Kaiserslautern format: an alist with exponents, without largest degrees or column lists. */
export function readKaiserslautern(reading: Reading, lines: readonly NumberLine[]): Parsed {
  const cursor = new LineCursor(lines, "a Kaiserslautern file");
  const head = cursor.take("its sizes");
  requireCount(head, 3, "n, m and q of a Kaiserslautern file");
  const [n, m, order] = head.values;
  requireDimensions(head.place, m, n);
  const columnDegrees = cursor.takeDegrees(n, m, "the column degrees");
  const entries = new EntryList(reading, m, n);
  readLists(cursor, entries, "row", cursor.takeDegrees(m, n, "the row degrees"), 2);
  cursor.requireEnd();
  const found = new Int32Array(n);
  for (const column of entries.columns) found[column]++;
  const stray = columnDegrees.findIndex((degree, column) => degree !== found[column]);
  if (stray >= 0) {
    const problem = `column ${stray + 1} has degree ${columnDegrees[stray]}, but is in ${found[stray]} rows`;
    throw new InputError(lines[1].place, problem, "Make the degrees and the rows agree.");
  }
  const field = settleField(reading, { place: head.place, order });
  const coding = inferCoding(reading, field, entries, "exponents");
  return { H: toValuedMatrix(reading, field, entries, coding) };
}
