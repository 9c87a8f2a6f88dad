import { reedSolomon } from "@paritykit/codes-mds";
import { expect, test } from "vitest";
import { convertInput, erase } from "../src/index.js";

const code = reedSolomon({ n: 3, k: 1, field: 4 });
const soft = (...llrs) => ({ kind: "likelihoods", llrs });

test("erasures become certain and unknown bits, low bit first", () => {
  const { llrs } = convertInput(code, erase([1, 2, 3], [2]), "likelihoods");
  expect([...llrs]).toEqual([-Infinity, Infinity, Infinity, -Infinity, 0, 0]);
});

test("a symbol's probability is the product of its bits'", () => {
  const received = soft(Math.log(3), -Math.log(4), Infinity, -1e300, 100, 0);
  const { probabilities } = convertInput(code, received, "probabilities");
  const expected = [0.75 * 0.2, 0.25 * 0.2, 0.75 * 0.8, 0.25 * 0.8, 0, 0, 1, 0];
  expected.forEach((value, at) => expect(probabilities[at]).toBeCloseTo(value, 12));
  expect(Math.log(probabilities[8] / probabilities[9])).toBeCloseTo(100, 9);
});

test("a tie becomes an erasure", () => {
  const expected = { kind: "symbols", symbols: Uint16Array.of(1, 0, 2), erasures: [1] };
  expect(convertInput(code, soft(-1, 2, -0, -3, 1, -1), "symbols")).toEqual(expected);
  const probabilities = [1, 2, 1, 1, 0, 5, 1, 5, 1, 1, 3, 0];
  expect(convertInput(code, { kind: "probabilities", probabilities }, "symbols")).toEqual(expected);
});

test("what cannot be converted or is malformed is refused", () => {
  const hard = { kind: "symbols", symbols: [0, 0, 0] };
  expect(() => convertInput(code, hard, "erasures")).toThrow(/cannot be turned/);
  expect(() => convertInput(code, soft(1, 1, NaN, 1, 1, 1), "symbols")).toThrow(/llrs\[2\]: NaN/);
  const none = { kind: "probabilities", probabilities: Array(12).fill(0) };
  expect(() => convertInput(code, none, "symbols")).toThrow(/symbol 0 are 0/);
});
