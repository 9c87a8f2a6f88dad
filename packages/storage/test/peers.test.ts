import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { backblaze, createHost, isalCauchy, isalVandermonde } from "paritykit";
import { ShardCodec } from "paritykit/storage";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { encoded, hex, kernels } from "./shards.js";

const input = "#include <isa-l/erasure_code.h>\n";
const hasIsal = spawnSync("cc", ["-E", "-"], { input }).status === 0;
if (!hasIsal)
  console.warn("Skipping the tests against ISA-L: install libisal-dev and a C compiler.");

describe.skipIf(!hasIsal)("the real ISA-L", () => {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "paritykit-isal-"));
    const source = fileURLToPath(new URL("isal-driver.c", import.meta.url));
    execFileSync("cc", [source, "-o", join(folder, "driver"), "-lisal"]);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  describe.each([
    ["cauchy", isalCauchy],
    ["vandermonde", isalVandermonde],
  ])("with its %s matrix", (matrix, family) => {
    test.each([
      [2, 1],
      [14, 10],
      [18, 9],
      [84, 62],
      [256, 250],
    ])("gives our parity for n = %i, k = %i", (n, k) => {
      for (const kernel of kernels) {
        const shards = encoded(new ShardCodec(family({ n, k }), { kernel }), 333);
        const parity = execFileSync(join(folder, "driver"), [matrix, n, k, 333].map(String), {
          input: Buffer.concat(shards.slice(0, k)),
        });
        expect(hex(shards.slice(k)).join("")).toBe(parity.toString("hex"));
      }
    });
  });
});

describe.each(kernels)("on the $name kernel", (kernel) => {
  test("Backblaze's 5+5 case holds", () => {
    const data = [
      [0, 1],
      [4, 5],
      [2, 3],
      [6, 7],
      [8, 9],
    ];
    const shards = [...data, ...data].map((bytes) => Uint8Array.from(bytes));
    new ShardCodec(backblaze({ n: 10, k: 5 }), { kernel }).encode(shards);
    expect(shards.slice(5).map((shard) => [...shard])).toEqual([
      [12, 13],
      [10, 11],
      [14, 15],
      [90, 91],
      [94, 95],
    ]);
  });

  test("ISA-L's Vandermonde matrix fails on nine losses that Cauchy recovers", () => {
    const lost = [0, 1, 2, 5, 7, 9, 10, 14, 16];
    const vandermonde = new ShardCodec(isalVandermonde({ n: 18, k: 9 }), { kernel });
    expect(vandermonde.code.isMds).toBe(false);
    expect(vandermonde.plan(lost).recoverable).toBe(false);
    expect(() => vandermonde.rebuild(encoded(vandermonde, 8), lost)).toThrow("not recoverable");

    const cauchy = new ShardCodec(isalCauchy({ n: 18, k: 9 }), { kernel });
    const shards = encoded(cauchy, 8);
    const right = hex(shards);
    for (const position of lost) shards[position].fill(0);
    cauchy.rebuild(shards, lost);
    expect(hex(shards)).toEqual(right);
  });
});

test("these families refuse another field, and too many shards", () => {
  const spec = { family: "backblaze", n: 6, k: 4, field: 16 };
  expect(() => createHost().code(spec)).toThrow(/always over GF\(256\)/);
  expect(() => isalCauchy({ n: 257, k: 4 })).toThrow(/n: 257/);
});
