import { codeFromChecks, SparseMatrix } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { compareDecoders } from "@paritykit/simulation";
import { lastValueFrom } from "rxjs";

export function binaryCode(name, rows, rowLength?) {
  const dense = rows.map((row) => [...row].map(Number));
  const code = codeFromChecks(SparseMatrix.fromDense(galoisField(2), dense), { name });
  if (!rowLength) return code;
  return Object.defineProperty(code, "blocks", { value: { chain: [], blockLength: rowLength } });
}

export const hamming = binaryCode("hamming", ["1010101", "0110011", "0001111"]);
/** Four rows of two. The first can be lost whole, so later erasures choose among three. */
export const rowed = binaryCode("rowed", ["10100000", "01010000", "00101010", "00010111"], 2);

/** The final results, without the one field that differs from run to run. */
export async function finalCounts(options) {
  const { results } = await lastValueFrom(compareDecoders(options));
  return results.map((result) => ({ ...result, seconds: 0 }));
}

/** Every order of `length` positions with its probability, straight from the definition. */
export function allOrders(n, length, rowLength, order = [], probability = 1) {
  if (order.length === length) return [{ order, probability }];
  const rows = Array.from({ length: n / rowLength }, (_, row) =>
    Array.from({ length: rowLength }, (_, column) => row * rowLength + column),
  )
    .map((row) => row.filter((position) => !order.includes(position)))
    .filter((row) => row.length > 0);
  return rows.flatMap((row) =>
    row.flatMap((position) =>
      allOrders(n, length, rowLength, [...order, position], probability / rows.length / row.length),
    ),
  );
}

/** How many standard deviations Pearson's χ² lies above its mean. */
export function chiSquareExcess(cells) {
  const sum = cells.reduce((total, [seen, due]) => total + (seen - due) ** 2 / due, 0);
  return (sum - (cells.length - 1)) / Math.sqrt(2 * (cells.length - 1));
}
