import { compareDecoders, createHost, erase, gaussian } from "paritykit";
import { lastValueFrom } from "rxjs";
import { expect, test } from "vitest";

const host = createHost();
const rows = ["1010101", "0110011", "0001111"].map((row) => [...row].map(Number));
const hamming = (punctured) => ({ family: "matrix", rows, punctured });
const compare = (code) =>
  compareDecoders({ codes: [code], decoders: [gaussian()], trials: 20_000, seed: 1 });

test("punctured positions survive a spec, and each block of an EII code keeps them", () => {
  const code = host.code({ family: "eii", chain: [hamming([6, 2])], counts: [2, 1] });
  expect(code.punctured).toEqual([2, 6, 9, 13]);
  expect(host.code(JSON.parse(JSON.stringify(code))).punctured).toEqual(code.punctured);
});

test("ANETF takes punctured positions as lost, and does not count them", async () => {
  const code = host.code(hamming([2]));
  const decoder = gaussian().prepare(code);
  const sent = [0, 1, 3, 4, 5, 6];
  // The mean is the sum, over all sizes, of the share of patterns that are corrected.
  const [corrected, all] = [new Array(7).fill(0), new Array(7).fill(0)];
  for (let mask = 0; mask < 64; mask++) {
    const pattern = sent.filter((_, bit) => (mask >> bit) & 1);
    const { status } = decoder.decode(erase(new Uint16Array(7), [2, ...pattern]));
    all[pattern.length]++;
    if (status === "decoded") corrected[pattern.length]++;
  }
  const exact = all.reduce((sum, count, size) => sum + corrected[size] / count, 0);
  const [{ anetf, standardError }] = (await lastValueFrom(compare(code))).results;
  expect(Math.abs(anetf - exact)).toBeLessThan(4 * standardError);
});

test("ANETF refuses more punctured positions than parities", () => {
  expect(() => compare(host.code(hamming([0, 1, 2, 3])))).toThrow("has 4 punctured positions");
});
