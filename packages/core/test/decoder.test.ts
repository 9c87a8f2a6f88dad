import {
  codeFromChecks,
  defineDecoder,
  erase,
  erasureResult,
  firstFailure,
  SparseMatrix,
  UnsupportedError,
  workingCopy,
} from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { expect, it } from "vitest";

const parity = (order) => codeFromChecks(SparseMatrix.fromDense(galoisField(order), [[1, 1, 1]]));
const code = parity(7);

it("copies a received word, whatever stands at the erasures", () => {
  const received = { kind: "erasures", symbols: [NaN, 5, -1], erasures: [2, 0, 2] };
  expect(workingCopy(code, received)).toEqual({ word: Uint16Array.of(0, 5, 0), erasures: [0, 2] });
  expect(() => workingCopy(code, { ...received, erasures: [0] })).toThrow("symbols[2]: -1");
  expect(() => workingCopy(code, { ...received, erasures: [3] })).toThrow("erasures[0]: 3");
  expect(() => workingCopy(code, { ...received, erasures: [0n] })).toThrow("erasures[0]: 0n");
  expect(() => workingCopy(code, { kind: "symbols", symbols: [1n, 0, 0] })).toThrow(
    "symbols[0]: 1n",
  );
  const word = Uint16Array.of(1, 2, 4);
  expect([[...erase(word, [1]).symbols], [...word]]).toEqual([
    [1, 0, 4],
    [1, 2, 4],
  ]);
});

it("calls only a codeword decoded", () => {
  expect(erasureResult(code, Uint16Array.of(1, 2, 4), []).status).toBe("decoded");
  expect(erasureResult(code, Uint16Array.of(1, 2, 3), []).status).toBe("inconsistent");
  expect(erasureResult(code, Uint16Array.of(1, 2, 4), [2, 0])).toEqual({
    status: "failed",
    symbols: Uint16Array.of(0, 2, 0),
    erasures: [0, 2],
  });
});

it("keeps unfit codes and input from a decoder", () => {
  let erased = 0;
  const decoder = defineDecoder({
    name: "checker",
    inputs: ["erasures"],
    unsupportedReason: ({ field }) => (field.order === 7 ? undefined : "it needs GF(7)"),
    prepare: () => ({
      decode: (received) => erasureResult(code, workingCopy(code, received).word, []),
    }),
    tracker: () => ({ reset: () => (erased = 0), erase: () => ++erased < 2 }),
  });
  expect(() => decoder.prepare(parity(2))).toThrow("it needs GF(7)");
  expect(() => decoder.tracker(parity(2))).toThrow(UnsupportedError);
  const { decode } = decoder.prepare(code);
  expect(decode(erase([1, 2, 4], [])).status).toBe("decoded");
  for (const bad of [{ kind: "likelihoods", llrs: [] }, [1, 2, 4], null]) {
    expect(() => decode(bad)).toThrow(UnsupportedError);
  }
  const orders = [[2, 0, 1], [1], []].map((order) => Int32Array.from(order));
  expect(orders.map((order) => firstFailure(decoder.tracker(code), order))).toEqual([2, 2, 1]);
});
