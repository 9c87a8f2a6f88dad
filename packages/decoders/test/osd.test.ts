import { bch, hamming } from "@paritykit/codes-classic";
import { peg } from "@paritykit/codes-ldpc";
import { reedSolomon } from "@paritykit/codes-mds";
import { convertInput, erase, InputError, Random } from "@paritykit/core";
import { expect, test } from "vitest";
import { gaussian, osd, sumProduct } from "../src/index.js";
import { fromDense } from "./codes.js";
import { allCodewords, noisy, randomCodeword } from "./words.js";

const soft = (llrs) => ({ kind: "likelihoods", llrs });
const bitOf = ({ field: { degree } }, word, at) =>
  (word[Math.floor(at / degree)] >> (at % degree)) & 1;
const cost = (code, word, llrs) =>
  llrs.reduce((sum, llr, at) => sum + bitOf(code, word, at) * llr, 0);
const awkward = fromDense(2, [[0, 0, 0, 0], [1, 0, 0, 0], [1, 1, 1, 0], [0, 1, 1, 0], [0, 1, 1, 0]]); // prettier-ignore

test.each(
  [
    bch({ n: 15, k: 7 }),
    bch({ n: 63, k: 7 }),
    hamming({ n: 8, extended: true }),
    reedSolomon({ n: 7, k: 3 }),
    reedSolomon({ n: 3, k: 0 }),
    awkward,
  ].map((code) => [code.name, code]),
)("is maximum likelihood on %s at full order, where sum-product fails", (_, code) => {
  const codewords = allCodewords(code);
  const random = new Random(1);
  let searched = 0;
  for (const iterations of [0, 1]) {
    const first = sumProduct({ iterations }).prepare(code);
    const decoder = osd({ order: 1000, iterations }).prepare(code);
    for (let trial = 0; trial < 60; trial++) {
      const received = noisy(code, randomCodeword(code, random), 1.5, random);
      const costs = codewords.map((word) => cost(code, word, received.llrs));
      const { codeword } = first.decode(received);
      const expected = codeword ?? codewords[costs.indexOf(Math.min(...costs))];
      expect(decoder.decode(received).codeword).toEqual(expected);
      if (!codeword) searched++;
    }
  }
  expect(searched).toBeGreaterThan(20);
});

test.each([0, 1, 2])("tries exactly the candidates of order %i", (order) => {
  const code = bch({ n: 15, k: 7 });
  const codewords = allCodewords(code);
  const decoder = osd({ order, iterations: 0 }).prepare(code);
  const random = new Random(2);
  for (let trial = 0; trial < 100; trial++) {
    const { llrs } = noisy(code, codewords[0], 3, random);
    // A bit joins the information set if it tells more codewords apart.
    const basis = [];
    for (const at of [...llrs.keys()].sort((a, b) => Math.abs(llrs[b]) - Math.abs(llrs[a]))) {
      if (codewords.some((word) => word[at] && !basis.some((bit) => word[bit]))) basis.push(at);
    }
    const flips = (word) => basis.filter((at) => word[at] !== Number(llrs[at] < 0)).length;
    const [best] = codewords
      .filter((word) => flips(word) <= order)
      .sort((a, b) => cost(code, a, llrs) - cost(code, b, llrs));
    expect(decoder.decode(soft(llrs)).codeword).toEqual(best);
  }
});

test.each([2, 4])("equals elimination on erasures over GF(%i), guessing nothing", (field) => {
  const code = peg({ n: 80, k: 40, field });
  const [decoder, exact] = [osd({ iterations: 5 }), gaussian()].map((one) => one.prepare(code));
  const random = new Random(3);
  for (let count = 0; count <= code.n; count++) {
    const sent = count % 2 ? new Uint16Array(code.n) : randomCodeword(code, random);
    const received = erase(sent, random.positions(code.n, count));
    const result = decoder.decode(convertInput(code, received, "likelihoods"));
    expect(result).toMatchObject(exact.decode(received));
  }
});

test("breaks ties without regard to the word that was sent", () => {
  const code = hamming({ n: 16, extended: true });
  const decoder = osd({ order: 2, iterations: 0 }).prepare(code);
  const random = new Random(4);
  for (let trial = 0; trial < 100; trial++) {
    const errors = random.positions(code.n, 2);
    const sent = randomCodeword(code, random);
    const decode = (word) =>
      decoder.decode(soft([...word].map((bit, at) => (bit ^ errors.includes(at) ? -2 : 2))));
    const ofZero = decode(new Uint16Array(code.n)).codeword;
    expect(decode(sent).codeword.map((bit, at) => bit ^ sent[at])).toEqual(ofZero);
  }
});

test("decodes huge LLRs, and fails where infinite ones allow no codeword", () => {
  const decoder = osd({ order: 4 }).prepare(hamming({ n: 7 }));
  const oneWrong = (size) => soft(new Float64Array(7).fill(-size).with(2, size));
  expect([...decoder.decode(oneWrong(1e299)).codeword]).toEqual([1, 1, 1, 1, 1, 1, 1]);
  expect(decoder.decode(oneWrong(Infinity)).status).toBe("failed");
});

test("refuses too many candidates, odd fields and bad orders", () => {
  const code = bch({ n: 127, k: 64 });
  expect(osd({ order: 5 }).unsupportedReason(code)).toBeUndefined();
  expect(() => osd({ order: 6 }).prepare(code)).toThrow(/16777216 candidates.*order 5 is within/);
  expect(osd().unsupportedReason(reedSolomon({ n: 6, k: 3, field: 7 }))).toMatch(/GF\(7\)/);
  expect(() => osd({ order: -1 })).toThrow(InputError);
});
