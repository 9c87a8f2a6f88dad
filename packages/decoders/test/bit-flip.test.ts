import { hamming, repetition } from "@paritykit/codes-classic";
import { peg } from "@paritykit/codes-ldpc";
import { erase, Random, range, weight } from "@paritykit/core";
import { expect, test } from "vitest";
import { bitFlip, peeling } from "../src/index.js";
import { fromDense } from "./codes.js";
import { damage, randomCodeword } from "./words.js";

/** Any two of its 21 lines share one point, so each symbol has 5 orthogonal checks. */
const plane = (order) =>
  fromDense(
    order,
    range(0, 21).map((row) =>
      range(0, 21).map((at) => Number([0, 1, 4, 14, 16].includes((at + row) % 21))),
    ),
  );

test.each([
  ["a Hamming code", hamming({ n: 15 }), 1],
  ["the projective plane of order 4", plane(2), 2],
  ["that plane over GF(4)", plane(4), 2],
  ["a PEG code over GF(5)", peg({ n: 60, k: 30, field: 5 }), 1],
])("corrects what majority logic does in %s", (_, code, errors) => {
  const decoder = bitFlip().prepare(code);
  const random = new Random(1);
  for (let trial = 0; trial < 300; trial++) {
    const sent = randomCodeword(code, random);
    expect(decoder.decode(damage(code, sent, errors, 0, random)).codeword).toEqual(sent);
  }
});

test.each([2, 3, 4])("stops where no change helps, whatever was sent, over GF(%i)", (order) => {
  const code = peg({ n: 30, k: 15, field: order });
  const decoder = bitFlip().prepare(code);
  const random = new Random(2);
  const zero = new Uint16Array(code.n);
  let failures = 0;
  for (let trial = 0; trial < 60; trial++) {
    const noise = damage(code, zero, 5, trial % 4, random);
    const sent = randomCodeword(code, random);
    const shift = (word) => word.map((symbol, at) => code.field.add(symbol, sent[at]));
    const ofZero = decoder.decode(noise);
    const result = decoder.decode({ ...noise, symbols: shift(noise.symbols) });
    expect(result.codeword ?? result.symbols).toEqual(shift(ofZero.codeword ?? ofZero.symbols));
    if (result.status === "decoded") continue;
    failures++;
    const failing = (word) => weight(code.syndrome(word));
    const neighbours = range(0, code.n * order).map((index) =>
      failing(result.symbols.with(index % code.n, Math.floor(index / code.n))),
    );
    expect(Math.min(...neighbours)).toBe(failing(result.symbols));
  }
  expect(failures).toBeGreaterThan(5);
});

test("is peeling on erasures alone", () => {
  const code = peg({ n: 40, k: 20, field: 3 });
  const [decoder, peeler] = [bitFlip(), peeling()].map((one) => one.prepare(code));
  const random = new Random(3);
  for (let count = 0; count <= code.n; count++) {
    const received = erase(randomCodeword(code, random), random.positions(code.n, count));
    expect(decoder.decode({ ...received, kind: "symbols" })).toMatchObject(peeler.decode(received));
  }
});

test("keeps to its iterations", () => {
  const received = { kind: "symbols", symbols: [1, 0, 1] };
  const decode = (iterations) =>
    bitFlip({ iterations })
      .prepare(repetition({ n: 3 }))
      .decode(received);
  expect(decode(0)).toMatchObject({ status: "failed", iterations: 0 });
  expect(decode(1)).toMatchObject({ codeword: Uint16Array.of(1, 1, 1), iterations: 1 });
});
