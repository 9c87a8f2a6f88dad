import { eii } from "paritykit";
import { ShardCodec } from "paritykit/storage";
import { expect, test } from "vitest";

test("rebuilds a lost shard", () => {
  const codec = new ShardCodec(eii({ capability: "((1,1,2),(1,2,3))", rowLength: 7 }));
  const shards = codec.allocate(30);
  for (const at of codec.dataPositions) shards[at].fill(at + 1);
  codec.encode(shards);
  shards[3].fill(0);
  expect(codec.verify(shards)).toBe(false);
  expect(codec.rebuild(shards, [3]).reads).toHaveLength(6);
  expect(codec.verify(shards)).toBe(true);
});
