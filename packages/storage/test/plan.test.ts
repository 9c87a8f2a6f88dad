import { range } from "@paritykit/core";
import { createHost, eii, isalCauchy, Random, reedSolomon } from "paritykit";
import { ShardCodec } from "paritykit/storage";
import { expect, test } from "vitest";
import { BoundedCache } from "../src/cache.js";
import { encoded, symbolsOf } from "./shards.js";

const host = createHost();
const capability = "((1,1,2),(1,2,3),(1,2,3),(1,2,3))";

test.each([8, 256])("one lost shard of the [84,62] EII code over GF(%i) reads its row", (field) => {
  const codec = new ShardCodec(eii({ capability, rowLength: 7, field }));
  for (const lost of range(0, 84)) {
    const start = lost - (lost % 7);
    const { reads, cost } = codec.plan([lost]);
    expect(reads).toEqual(range(start, start + 7).filter((at) => at !== lost));
    expect(cost).toEqual({ xors: 6, multiplies: 0 });
  }
});

test.each(["reed-solomon", "isal-cauchy", "backblaze"])("%s 62+22 reads 62", (family) => {
  const codec = new ShardCodec(host.code({ family, n: 84, k: 62 }));
  for (const lost of [[0], [61], [83], [3, 70]]) expect(codec.plan(lost).reads).toHaveLength(62);
});

test("a repair stays in the most local layer that suffices", () => {
  const codec = new ShardCodec(eii({ capability, rowLength: 7 }));
  const blocksRead = (...request) =>
    new Set(codec.plan(...request).reads.map((at) => Math.floor(at / 21)));
  expect(codec.plan([21, 22]).reads).toHaveLength(17);
  expect(blocksRead([21, 22])).toEqual(new Set([1]));
  expect(blocksRead([21, 22, 23]).size).toBeGreaterThan(1);
  expect(blocksRead([0, 1, 2, 21, 22], [21])).toEqual(new Set([1]));
  expect(codec.plan([0, 1, 2, 7], [7]).reads).toEqual(range(8, 14));
});

test.each([
  [{ family: "azure-lrc", k: 12, localGroups: 2, globalParities: 2 }, 6],
  [{ family: "tamo-barg", n: 15, k: 8, locality: 4 }, 4],
  [{ family: "gallager", n: 48, rowDegree: 6 }, 5],
])("%j repairs data from a local check", (spec, locality) => {
  const codec = new ShardCodec(host.code(spec));
  for (const lost of codec.dataPositions) {
    expect(codec.plan([lost]).reads.length).toBeLessThanOrEqual(locality);
  }
});

test("EII encodes in a fifth of the terms of Reed–Solomon", () => {
  const termsOf = (code) => {
    const codec = new ShardCodec(code);
    const { xors, multiplies } = codec.plan(codec.parityPositions).cost;
    return xors + multiplies;
  };
  expect(termsOf(isalCauchy({ n: 84, k: 62 }))).toBe(62 * 22);
  expect(termsOf(eii({ capability, rowLength: 7, field: 256 }))).toBeLessThan((62 * 22) / 5);
});

test("a long sparse code gets a sparse plan", () => {
  const code = host.code({ family: "gallager", n: 600, rowDegree: 6 });
  const codec = new ShardCodec(code);
  const word = encoded(codec, 1).map((shard) => symbolsOf(shard, code.field)[0]);
  expect(code.isCodeword(word)).toBe(true);
  expect(codec.plan([7]).reads).toHaveLength(5);
  expect(codec.plan(codec.parityPositions).cost.xors).toBeLessThan(
    (code.k * (code.n - code.k)) / 8,
  );
});

test("the codec keeps only its most recent plans", () => {
  const codec = new ShardCodec(reedSolomon({ n: 15, k: 12 }), { cacheSize: 8 });
  const random = new Random(1);
  const favourite = codec.plan([0]);
  for (let round = 0; round < 200; round++) {
    codec.plan(random.positions(15, 3));
    expect(codec.plan([0, 0])).toBe(favourite);
  }
  expect(codec.cachedPlans).toBe(8);
});

test("the cache is bounded by count and by size", () => {
  const cache = new BoundedCache(256, 100_000);
  for (let key = 0; key < 1_000_000; key++) cache.get(String(key), () => ({ size: 1 }));
  expect(cache.count).toBe(256);
  for (const key of "abc") cache.get(key, () => ({ size: 49_999 }));
  expect(cache.count).toBe(2);
});
