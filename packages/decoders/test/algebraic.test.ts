import { bch, hamming, lift, puncture, reedMuller } from "@paritykit/codes-classic";
import { repetition, shorten, singleParity } from "@paritykit/codes-classic";
import { cauchy, generalizedReedSolomon, reedSolomon } from "@paritykit/codes-mds";
import { erase, Random, range, UnsupportedError } from "@paritykit/core";
import { expect, test } from "vitest";
import { algebraic } from "../src/index.js";
import { allCodewords, allWords, damage, randomCodeword } from "./words.js";

const named = (cases) => cases.map(([code, distance]) => [code.name, code, distance]);
const doublyExtended = reedSolomon({ n: 9, k: 3, field: 8 });

test.each(
  named([
    [reedSolomon({ n: 5, k: 1, field: 4 }), 5],
    [reedSolomon({ n: 5, k: 2, field: 4 }), 4],
    [reedSolomon({ n: 4, k: 2, field: 3 }), 3],
    [reedSolomon({ n: 5, k: 2, field: 5, firstRoot: 3 }), 4],
    [reedSolomon({ n: 3, k: 3, field: 4 }), 1],
    [reedSolomon({ n: 3, k: 0, field: 4 }), 4],
    [generalizedReedSolomon({ field: 5, k: 1, points: [2, "infinity", 0, 1, 4] }), 5],
    [cauchy({ n: 4, k: 2, field: 5 }), 3],
    [bch({ n: 7, k: 4 }), 3],
    [bch({ n: 6, k: 2, field: 3, cyclicLength: 8 }), 4],
    [hamming({ n: 8, extended: true }), 4],
    [hamming({ n: 5, field: 4 }), 3],
    [repetition({ n: 6 }), 6],
    [singleParity({ n: 5, field: 3 }), 2],
    [puncture({ code: bch({ n: 7, k: 3, firstRoot: 0 }), count: 1 }), 3],
    [lift({ code: repetition({ n: 5 }), field: 4 }), 5],
  ]),
)("is the bounded-distance decoder of %s, on every input", (_, code, distance) => {
  const { n, field } = code;
  const decoder = algebraic().prepare(code);
  const codewords = allCodewords(code);
  for (const word of allWords(field.order + 1, n)) {
    const erasures = range(0, n).filter((at) => word[at] === field.order);
    const symbols = word.map((symbol) => symbol % field.order);
    const errors = (codeword) =>
      word.filter((symbol, at) => symbol !== field.order && symbol !== codeword[at]).length;
    const near = codewords.find((codeword) => 2 * errors(codeword) + erasures.length < distance);
    const outcome = (kind) => {
      const result = decoder.decode({ kind, symbols, erasures });
      return `${result.status} ${result.codeword ?? result.symbols ?? ""}`;
    };
    const hard = near ? `decoded ${near}` : `failed ${symbols}`;
    const contradicts = erasures.length < distance && (!near || errors(near) > 0);
    const [found, wanted] = [
      `${outcome("symbols")}; ${outcome("erasures")}`,
      `${hard}; ${contradicts ? "inconsistent " : hard}`,
    ];
    if (found !== wanted) expect(found, word.join()).toBe(wanted);
  }
});

test.each(
  named([
    [reedSolomon({ n: 255, k: 223, firstRoot: 112 }), 33],
    [reedSolomon({ n: 40, k: 29, field: 256, firstRoot: -7 }), 12],
    [reedSolomon({ n: 16, k: 9, field: 16 }), 8],
    [reedSolomon({ n: 28, k: 18, field: 27 }), 11],
    [reedSolomon({ n: 30, k: 20, field: 929, firstRoot: 1 }), 11],
    [reedSolomon({ n: 50, k: 40, field: 65536 }), 11],
    [reedSolomon({ n: 4097, k: 4065, field: 4096 }), 33],
    [cauchy({ n: 18, k: 9, form: "nested" }), 10],
    [bch({ n: 63, k: 45 }), 7],
    [bch({ n: 23, k: 12 }), 5],
    [bch({ n: 600, designedDistance: 9 }), 9],
    [bch({ n: 26, designedDistance: 7, field: 3 }), 7],
    [bch({ n: 50, designedDistance: 6, field: 4, firstRoot: 0 }), 6],
    [hamming({ n: 11, field: 3 }), 3],
    [repetition({ n: 12, field: 3 }), 12],
    [shorten({ code: doublyExtended, positions: [0, 7] }), 7],
    [puncture({ code: doublyExtended, positions: [1, 8] }), 5],
    [puncture({ code: doublyExtended, positions: [1, 7] }), 5],
    [lift({ code: doublyExtended, field: 64 }), 7],
    [lift({ code: bch({ n: 15, k: 7 }), field: 8 }), 5],
    [lift({ code: bch({ n: 15, designedDistance: 5, field: 4 }), field: 64 }), 5],
    [lift({ code: bch({ n: 63, designedDistance: 5, field: 8 }), field: 4096 }), 5],
    [lift({ code: bch({ n: 63, designedDistance: 5, field: 4 }), field: 16 }), 5],
  ]),
)("corrects %s up to its designed distance, and is honest past it", (_, code, distance) => {
  const decoder = algebraic().prepare(code);
  const random = new Random(1);
  for (let trial = 0; trial < (code.n > 1000 ? 4 : 100); trial++) {
    const sent = randomCodeword(code, random);
    const erased = trial % distance;
    const errors = (distance - 1 - erased) >> 1;
    const within = decoder.decode(damage(code, sent, errors, erased, random));
    expect(within.codeword?.join()).toBe(sent.join());
    const past = decoder.decode(damage(code, sent, errors + 1, erased, random));
    expect(past.status === "failed" || code.isCodeword(past.codeword)).toBe(true);
    const lost = erase(sent, random.positions(code.n, distance - 1));
    expect(decoder.decode(lost).codeword?.join()).toBe(sent.join());
  }
});

test("refuses a code without checks of Reed–Solomon form", () => {
  const tooWide = lift({ code: bch({ n: 31, k: 21 }), field: 16 });
  for (const code of [reedMuller({ order: 1, variables: 4 }), tooWide]) {
    expect(() => algebraic().prepare(code)).toThrow(UnsupportedError);
    expect(() => algebraic().prepare(code)).toThrow(/Reed–Solomon or BCH form/);
  }
});
