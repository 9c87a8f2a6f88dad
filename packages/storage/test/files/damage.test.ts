import { range } from "@paritykit/core";
import { eii, galoisField, Random, rank, reedSolomon, SparseMatrix } from "paritykit";
import { RestoreError } from "paritykit/node";
import { expect, test } from "vitest";
import { MemoryDisk, randomBytes } from "./memory-disk.js";

const codes = [
  eii({ capability: [1, 1, 2], rowLength: 4, field: galoisField(8) }),
  eii({
    capability: [
      [1, 1],
      [1, 2],
    ],
    rowLength: 3,
    field: galoisField(16),
  }),
  reedSolomon({ field: galoisField(256), n: 7, k: 4 }),
  reedSolomon({ field: galoisField(65536), n: 5, k: 3 }),
];

/** By the definition: the lost columns of H are independent. */
function correctable({ H, field }, lost) {
  const rows = H.toDense().map((row) => lost.map((column) => row[column]));
  return lost.length === 0 || rank(SparseMatrix.fromDense(field, rows)) === lost.length;
}

function damaged(bytes, random) {
  const copy = Buffer.from(bytes);
  const at = random.below(copy.length);
  const kind = random.below(4);
  if (kind === 0) return copy.subarray(0, at);
  if (kind === 1) copy.fill(0, at, Math.min(copy.length, at + random.below(200)));
  else copy[kind === 2 ? at : at % 64] ^= 1 << random.below(8);
  return copy;
}

test("1000 rounds of damage give the file exactly when every stripe is correctable", async () => {
  const outcomes = { intact: 0, repairable: 0, unrecoverable: 0, beyondWholeShards: 0 };
  for (let round = 0; round < 1000; round++) {
    const random = new Random(6, round);
    const code = codes[round % codes.length];
    const original = randomBytes(random.below(code.k * 48 * 5), random);
    const disk = new MemoryDisk();
    const paths = await disk.protect(original, code, { blockLength: 48 });
    const clean = paths.map(disk.get);
    const now = [...clean];
    // One shard is spared, so that a description survives.
    const victims = random.positions(code.n, code.n - 1);
    for (let blows = random.below(2 * code.n); blows > 0; blows--) {
      const index = victims[random.below(victims.length)];
      if (now[index]?.length)
        now[index] = random.below(7) === 0 ? undefined : damaged(now[index], random);
    }
    paths.forEach((path) => disk.remove(path));
    now.forEach((bytes, index) => {
      if (bytes)
        disk.put(random.below(4) === 0 ? `/shards/renamed-${code.n - index}` : paths[index], bytes);
    });

    const end = 64 + clean[0].readUInt32LE(16);
    const losses = [];
    for (let start = end; start < clean[0].length - end; start += 24 + 48) {
      const part = (bytes) =>
        bytes.subarray(start, Math.min(start + 24 + 48, clean[0].length - end));
      losses.push(
        range(0, code.n).filter((at) => !now[at] || !part(now[at]).equals(part(clean[at]))),
      );
    }
    const hit = range(0, code.n).filter((at) => !now[at]?.equals(clean[at]));
    const hopeless = losses.filter((lost) => !correctable(code, lost)).length;
    const status = hopeless > 0 ? "unrecoverable" : hit.length > 0 ? "repairable" : "intact";
    outcomes[status]++;
    if (hopeless === 0 && !correctable(code, hit)) outcomes.beyondWholeShards++;

    const place = `round ${round}`;
    expect(await disk.verify(), place).toMatchObject({ status, unrecoverableStripes: hopeless });
    if (hopeless > 0) {
      await expect(disk.restore(), place).rejects.toThrow(RestoreError);
      expect(disk.list("/"), place).toEqual(["in"]);
      const before = [...disk.files.values()].filter(({ bytes }) => bytes.length >= 64);
      expect((await disk.repair({ scrub: true })).unrecoverable, place).not.toEqual([]);
      const after = new Set(disk.files.values());
      expect(
        before.every((file) => after.has(file)),
        place,
      ).toBe(true);
      expect((await disk.verify()).unrecoverableStripes, place).toBe(hopeless);
      continue;
    }
    expect((await disk.restore()).equals(original), place).toBe(true);
    const first = await disk.repair();
    expect(first.unrecoverable, place).toEqual([]);
    const repaired = [...first.repaired, ...(first.scrubbed ? [] : (await disk.repair()).repaired)];
    expect(
      repaired.map(({ index }) => index).sort((a, b) => a - b),
      place,
    ).toEqual(hit);
    for (const { index, file } of repaired) {
      expect(disk.get(`/shards/${file}`).equals(clean[index]), place).toBe(true);
    }
  }
  for (const count of Object.values(outcomes)) expect(count).toBeGreaterThan(30);
});
