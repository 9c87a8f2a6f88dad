import { range } from "@paritykit/core";
import type { Program } from "../kernels/kernel.js";
import { byteMap, planesOf } from "../layout.js";
import type { Circuit } from "../plan/circuit.js";

/** A dense program for a circuit whose sums hold only shards. */
export function lower({ field, shardCount, sums, outputs, checks }: Circuit): Program {
  const planes = planesOf(field);
  const regions = (shard: number): number[] => range(shard * planes, (shard + 1) * planes);
  const rows = [...outputs.values(), ...checks].map(
    (value) => sums.get(value) ?? new Map<number, number>(),
  );
  const reads = [...new Set(rows.flatMap((row) => [...row.keys()]))].sort((a, b) => a - b);
  const maps = [new Uint8Array(8), Uint8Array.from(byteMap(field, 1, 0, 0))];
  const indices = new Map(maps.map((map, index) => [map.join(), index]));
  const indexOf = (images: number[]): number => {
    const index = indices.get(images.join()) ?? maps.push(Uint8Array.from(images)) - 1;
    indices.set(images.join(), index);
    return index;
  };
  const scratch = range(shardCount, shardCount + checks.length).flatMap(regions);
  const step = {
    inputs: reads.flatMap(regions),
    outputs: [...[...outputs.keys()].flatMap(regions), ...scratch],
    maps: rows.flatMap((row) =>
      range(0, planes).flatMap((to) =>
        reads.flatMap((shard) =>
          range(0, planes).map((from) => indexOf(byteMap(field, row.get(shard) ?? 0, to, from))),
        ),
      ),
    ),
  };
  const writes = [...outputs.keys()].sort((a, b) => a - b);
  return {
    shardCount,
    planes,
    scratchCount: scratch.length,
    reads,
    writes,
    maps,
    steps: [step],
    checks: scratch,
  };
}
