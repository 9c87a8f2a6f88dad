import { InputError, SparseMatrix } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { writeMatrix } from "@paritykit/formats";
import { expect, test } from "vitest";

// Both have an empty column; the first has an empty row too.
const binary = SparseMatrix.fromRows(galoisField(2), 4, [
  { columns: [0, 1, 3] },
  { columns: [] },
  { columns: [1] },
]);
const octal = SparseMatrix.fromRows(galoisField(8), 3, [
  { columns: [1, 2], values: [7, 2] },
  { columns: [2], values: [5] },
]);

const text = (matrix, format) => [...writeMatrix(matrix, format)].join("");
const lines = (...all) => all.map((line) => `${line}\n`).join("");
const BANNER = "%%MatrixMarket matrix coordinate integer general";

test("dense has every entry", () => {
  expect(text(binary, "dense")).toBe(lines("1 1 0 1", "0 0 0 0", "0 1 0 0"));
  expect(text(octal, "dense")).toBe(lines("0 7 2", "0 0 5"));
});

test("alist has sizes, degrees, then padded columns and rows counted from 1", () => {
  const head = ["4 3", "2 3", "1 2 0 1", "3 0 1"];
  const columns = ["1 0", "1 3", "0 0", "1 0"];
  expect(text(binary, "alist")).toBe(lines(...head, ...columns, "1 2 4", "0 0 0", "2 0 0"));
});

test("alist over a larger field has the order, and a value after each index", () => {
  const head = ["3 2 8", "2 2", "0 1 2", "2 1"];
  const columns = ["0 0 0 0", "1 7 0 0", "1 2 2 5"];
  expect(text(octal, "alist")).toBe(lines(...head, ...columns, "2 7 3 2", "3 5 0 0"));
});

test("mtx has coordinates counted from 1, and the field in comments", () => {
  expect(text(binary, "mtx")).toBe(
    lines(BANNER, "% Field: GF(2)", "3 4 4", "1 1 1", "1 2 1", "1 4 1", "3 2 1"),
  );
  expect(text(octal, "mtx")).toBe(
    lines(BANNER, "% Field: GF(8)", "% Polynomial: x^3+x+1", "2 3 3", "1 2 7", "1 3 2", "2 3 5"),
  );
});

test("a matrix without rows keeps its width where the format has one", () => {
  const empty = SparseMatrix.fromRows(galoisField(2), 2, []);
  expect(text(empty, "dense")).toBe("");
  expect(text(empty, "alist")).toBe(lines("2 0", "0 0", "0 0", "", "", ""));
  expect(text(empty, "mtx")).toBe(lines(BANNER, "% Field: GF(2)", "0 2 0"));
});

test.each(["png", "toString"])("the format %s is refused before any piece is read", (format) => {
  expect(() => writeMatrix(binary, format)).toThrow(InputError);
});
