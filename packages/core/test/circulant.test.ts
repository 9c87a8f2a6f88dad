import { LimitError, liftBaseMatrix } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { expect, test } from "vitest";

const field = galoisField(2);

test("a shift moves each row's one to the right, mod the size", () => {
  const rows = liftBaseMatrix(field, [[4, -11, [0, 2]]], 3).toDense();
  expect(rows.map((row) => row.join(""))).toEqual(["010000101", "001000110", "100000011"]);
});

test.each([
  [[], "base: is empty"],
  [[[0, 1], [0]], "base[1]: has 1 entries"],
  [[[0.5]], "base[0][0]: 0.5 is not allowed"],
  [[[[1, 4]]], "base[0][0]: has two shifts that are equal mod 3"],
])("refuses the base matrix %j", (base, message) => {
  expect(() => liftBaseMatrix(field, base, 3)).toThrow(message);
});

test("refuses a size past the limit", () => {
  expect(() => liftBaseMatrix(field, [[0, 1]], 1e9)).toThrow(LimitError);
});
