export const CACHE_LINE = 64;

export const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/**
 * The distance between neighbouring shards or strips. It is an odd number of cache lines: at a
 * power of two, byte i of every shard would compete for one set of the cache.
 */
export function strideFor(length: number): number {
  const lines = Math.ceil(length / CACHE_LINE);
  return CACHE_LINE * (lines < 256 ? lines | 1 : roundUp(lines, 2) + 9);
}

/** `count` shards in `buffer`, from `start`. */
export function carve(
  buffer: ArrayBuffer,
  start: number,
  count: number,
  length: number,
): Uint8Array[] {
  const stride = strideFor(length);
  return Array.from(
    { length: count },
    (_, at) => new Uint8Array(buffer, start + at * stride, length),
  );
}

/**
 * The bytes of each region to take at a time. Short strips keep what is used again in cache, but
 * below 4 KiB, shards that come from main memory are read at half the speed.
 */
export function stripFor(regionCount: number): number {
  const share = 2 ** Math.floor(Math.log2(2 ** 21 / regionCount));
  return Math.max(512, Math.min(8192, share));
}
