import { bch } from "@paritykit/codes-classic";
import { gallager } from "@paritykit/codes-ldpc";
import { reedSolomon } from "@paritykit/codes-mds";
import { Random, range, weight } from "@paritykit/core";
import { expect, test } from "vitest";
import { Budget } from "../src/budget.js";
import { BrouwerZimmermann } from "../src/distance/brouwer-zimmermann.js";
import { SupportSearch } from "../src/distance/support-search.js";
import { SystematicForm } from "../src/distance/systematic-form.js";
import { analyze, minimumDistance, smallestStoppingSet } from "../src/index.js";
import { bare, isStoppingSet, leastSubset, randomCode, rankOn } from "./reference.js";

const endless = () => new Budget(Infinity);

test.each([2, 3, 4, 7])("each exact method agrees with brute force over GF(%i)", (order) => {
  const random = new Random(order);
  for (let trial = 0; trial < 40; trial++) {
    const code = randomCode(random, order, 4 + random.below(5), 10, 0.4 + 0.4 * random.float());
    const d = leastSubset(range(0, 10), (set) => rankOn(code.H, set) < set.length);
    const supports = new SupportSearch(code.H, "codeword");
    // Short turns, so that the search is interrupted and resumed.
    for (let work = 8; !supports.found; work *= 2) supports.advance(1, 11, endless().turn(work));
    expect([supports.atLeast, supports.found.length]).toEqual([d, d]);

    const form = SystematicForm.of(code);
    form.load(code, endless());
    for (let step = 0; step < 5; step++) form.exchangeAtRandom(random);
    const lightest = { weight: 11, word: undefined };
    new BrouwerZimmermann(form, 8).advance(lightest, endless());
    expect([lightest.weight, weight(lightest.word)]).toEqual([d, d]);
    expect(code.isCodeword(lightest.word)).toBe(true);
  }
});

test.each([
  ["binary Golay", () => bch({ n: 23, k: 12 }), 7],
  ["ternary Golay", () => bch({ n: 11, k: 6, field: 3 }), 5],
  ["BCH [63,24]", () => bare(bch({ n: 63, k: 24 })), 15],
  ["BCH [127,113]", () => bare(bch({ n: 127, k: 113 })), 5],
  ["Reed–Solomon [14,8]", () => bare(reedSolomon({ n: 14, k: 8, field: 256 })), 7],
])("%s has its known distance", (_, build, d) => {
  const code = build();
  const { atLeast, atMost, witness } = minimumDistance(code, { maxSeconds: 20 });
  expect([atLeast, atMost, weight(witness), code.isCodeword(witness)]).toEqual([d, d, d, true]);
});

test("the least stopping set agrees with brute force", () => {
  const random = new Random(5);
  for (let trial = 0; trial < 200; trial++) {
    const code = randomCode(random, 2, 5 + random.below(9), 11, 0.2 + 0.3 * random.float());
    const dense = code.H.toDense();
    const size = leastSubset(range(0, 11), (set) => isStoppingSet(dense, set));
    const { atLeast, atMost, witness } = smallestStoppingSet(code);
    expect([atLeast, atMost, witness?.length ?? Infinity]).toEqual([size, size, size]);
    expect(isStoppingSet(dense, witness ?? [])).toBe(true);
  }
});

test("out of time, the searches return bounds with witnesses", () => {
  const code = gallager({ n: 1200, columnDegree: 4, rowDegree: 8 });
  const { distance, stoppingSet } = analyze(code, { maxSeconds: 0.2 });
  expect(distance.atLeast).toBeLessThan(distance.atMost);
  expect(weight(distance.witness)).toBe(distance.atMost);
  expect(code.isCodeword(distance.witness)).toBe(true);
  expect(stoppingSet.atMost).toBeLessThanOrEqual(distance.atMost);
  expect(stoppingSet.witness).toHaveLength(stoppingSet.atMost);
  expect(isStoppingSet(code.H.toDense(), stoppingSet.witness)).toBe(true);
  expect(() => analyze(code, { maxSeconds: NaN })).toThrow(/maxSeconds: NaN/);
  expect(() => analyze(code, { seconds: 1 })).toThrow(/seconds: is not a known option/);
  expect(() => analyze(code.H as never)).toThrow(/not a code/);
});
