import { Random } from "paritykit";
import { nodeKernels } from "@paritykit/storage/node";

export const kernels = nodeKernels();

/** The symbols of a shard, read bit by bit as the manual lays them out. */
export function symbolsOf(shard, { degree }) {
  const plane = shard.length / (degree === 16 ? 2 : degree);
  const bitAt = (index) => (shard[index >> 3] >> (index & 7)) & 1;
  const indexOf = (symbol, bit) => {
    if (8 % degree === 0) return symbol * degree + bit;
    if (degree === 16) return 8 * (symbol + (bit >> 3) * plane) + (bit & 7);
    return 8 * plane * bit + symbol;
  };
  return Array.from({ length: (8 * shard.length) / degree }, (_, symbol) => {
    let value = 0;
    for (let bit = 0; bit < degree; bit++) value |= bitAt(indexOf(symbol, bit)) << bit;
    return value;
  });
}

export function randomBytes(random, length) {
  return new Uint8Array(length).map(() => random.below(256));
}

/** Random data with its parity, which is written over garbage. */
export function encoded(codec, shardLength, seed = 1) {
  const random = new Random(seed);
  const shards = codec.allocate(shardLength);
  for (const shard of shards) shard.set(randomBytes(random, shardLength));
  codec.encode(shards);
  return shards;
}

export const hex = (shards) => shards.map((shard) => shard && Buffer.from(shard).toString("hex"));
