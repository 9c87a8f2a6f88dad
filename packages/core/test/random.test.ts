import { InputError, Random, range } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { expect, it } from "vitest";

/** Pearson's statistic lies within five standard deviations of its mean. */
function expectUniform(cells, draw) {
  const perCell = 500;
  const counts = new Map();
  for (let trial = 0; trial < cells * perCell; trial++) {
    const cell = draw(trial);
    counts.set(cell, (counts.get(cell) ?? 0) + 1);
  }
  expect(counts.size).toBe(cells);
  const statistic = [...counts.values()].reduce(
    (sum, count) => sum + (count - perCell) ** 2 / perCell,
    0,
  );
  expect(statistic).toBeLessThan(cells - 1 + 5 * Math.sqrt(2 * (cells - 1)));
}

it("gives the same output in every release", () => {
  const output = [[0], [1], [1, 0], [1, 2, 3], [2 ** 53 - 1]].map(([seed, ...streams]) => {
    const random = new Random(seed, ...streams);
    const draws = [random.uint32(), random.below(1000), random.below(3e9), random.float()];
    return [...draws, random.positions(9, 3), random.vector(galoisField(7), 3)].join(" ");
  });
  expect(output).toMatchInlineSnapshot(`
    [
      "3760681009 763 2068550862 0.5046250633305689 6,8,5 1,4,0",
      "2729484537 481 186670710 0.20810957916880812 1,7,5 0,4,5",
      "1536753582 392 1699949015 0.8823554222193023 5,2,4 1,6,1",
      "1054471051 609 540398502 0.2128219674755435 2,7,8 0,5,5",
      "2163444 353 1608985018 0.5586069435400428 8,0,3 5,3,4",
    ]
  `);
});

it("draws uniformly", () => {
  const random = new Random(7);
  expectUniform(7, () => random.below(7));
  expectUniform(64, () => random.below(8) * 8 + random.below(8));
  expectUniform(50, () => Math.floor(random.float() * 50));
  expectUniform(24, () => random.positions(4).join());
  expectUniform(20, () => random.positions(5, 2).join());
  // A plain remainder would make the lowest third of 3 · 2³⁰ twice as likely.
  for (const bound of [2 ** 21, 2 ** 21 + 1, 3 * 2 ** 30, 2 ** 32]) {
    expectUniform(12, () => Math.floor((12 * random.below(bound)) / bound));
  }
});

it("gives neighbouring seeds and streams unrelated output", () => {
  expectUniform(16, (trial) => new Random(trial).below(16));
  expectUniform(16, (trial) => new Random(trial * 2 ** 32).uint32() % 16);
  expectUniform(
    16,
    (trial) => new Random(1, trial).below(4) * 4 + new Random(1, trial + 1).below(4),
  );
  const starts = range(0, 400).map((at) => new Random(at % 20, Math.floor(at / 20)).float());
  expect(new Set(starts).size).toBe(400);
});

it("refuses bad seeds, bounds and counts", () => {
  const random = new Random(1);
  for (const bad of [-1, 1.5, NaN, 2 ** 53, "1", undefined]) {
    expect(() => new Random(bad)).toThrow(InputError);
    expect(() => new Random(1, bad)).toThrow(InputError);
    expect(() => random.below(bad)).toThrow(InputError);
    expect(() => random.positions(bad, 1)).toThrow(InputError);
    expect(() => random.vector(galoisField(2), bad)).toThrow(InputError);
  }
  expect(() => random.below(0)).toThrow(InputError);
  expect(() => random.positions(3, 4)).toThrow(InputError);
});
