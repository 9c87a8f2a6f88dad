import { bchChain, createHost, eii, erase, gaussian, hybrid, peeling, pegChain } from "paritykit";
import { Random, rank, recursive } from "paritykit";
import { assertConformance, codeSuite, decoderSuite } from "paritykit/testing";
import { describe, expect, test } from "vitest";

const bchs = bchChain({ n: 31, designedDistances: [3, 5, 7] });
const overBch = (...counts) => eii({ chain: bchs, counts });

/** A random largest pattern that the definition guarantees: each block gets a code of its own. */
function guaranteed(code, random) {
  if (!code.blocks) {
    const independent = [];
    for (const position of random.positions(code.n)) {
      const columns = code.H.selectColumns([...independent, position]);
      if (rank(columns) > independent.length) independent.push(position);
    }
    return independent;
  }
  const { chain, counts, blockCount, blockLength } = code.blocks;
  const codes = chain.flatMap((component, level) => Array(counts[level]).fill(component));
  return random
    .positions(blockCount)
    .flatMap((block, index) =>
      guaranteed(codes[index], random).map((at) => block * blockLength + at),
    );
}

describe.each([
  ["BCH", overBch(5, 2, 1), 5 * 26 + 2 * 21 + 16],
  ["PEG", eii({ chain: pegChain({ n: 48, parities: [12, 16, 24] }), counts: [3, 2, 1] }), 196],
  [
    "PEG over GF(8)",
    eii({ chain: pegChain({ n: 24, parities: [6, 9], field: 8 }), counts: [2, 2] }),
    66,
  ],
  [
    "EII over BCH",
    eii({ chain: [overBch(6, 2, 0), overBch(5, 2, 1)], counts: [2, 2] }),
    2 * 198 + 2 * 188,
  ],
])("EII over %s", (_, code, k) => {
  test("conforms, and so do the erasure decoders on it", () => {
    expect(code.k).toBe(k);
    assertConformance(codeSuite(code, { host: createHost(), trials: 10 }));
    const decoders = [
      recursive(),
      recursive({ inner: peeling() }),
      gaussian(),
      peeling(),
      hybrid(),
    ];
    for (const decoder of decoders) assertConformance(decoderSuite(decoder, code, { trials: 10 }));
  });

  test("is decoded recursively on guaranteed patterns of n − k erasures", () => {
    const random = new Random(3);
    const decoder = recursive().prepare(code);
    for (let trial = 0; trial < 12; trial++) {
      const sent = code.encode(random.vector(code.field, code.k));
      const erasures = guaranteed(code, random);
      expect(erasures).toHaveLength(code.n - k);
      expect(decoder.decode(erase(sent, erasures))).toMatchObject({ codeword: sent });
    }
  });
});
