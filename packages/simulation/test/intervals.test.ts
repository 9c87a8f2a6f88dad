import { expect, test } from "vitest";
import { exactInterval, pairedInterval } from "../src/statistics/intervals.js";

/** The probability of each count, from the definition. */
function binomial(trials, p) {
  let row = [1];
  for (let done = 0; done < trials; done++) {
    row = [...row, 0].map((stay, count) => stay * (1 - p) + (row[count - 1] ?? 0) * p);
  }
  return row;
}

// Quantiles of the beta distribution, from SciPy 1.17.
test.each([
  [1, 10, 0.0025285785444617848, 0.4450161170281954],
  [2, 4, 0.06758598648854294, 0.932414013511457],
  [5, 20, 0.08657146910143461, 0.49104587170795744],
  [19, 20, 0.7512672372279722, 0.9987349105020502],
  [100, 5814, 0.014015836024464783, 0.02088061799814179],
  [50000, 100000, 0.4968960624918004, 0.5031039375081996],
  [3, 10000000, 6.186721656250593e-8, 8.767270541303173e-7],
])("%i of %i", (count, trials, low, high) => {
  const interval = exactInterval(count, trials);
  expect(interval[0] / low).toBeCloseTo(1, 8);
  expect(interval[1] / high).toBeCloseTo(1, 8);
});

test("no errors, only errors, no frames, and the Poisson limit", () => {
  expect(exactInterval(0, 1000)[0]).toBe(0);
  expect((1 - exactInterval(0, 1000)[1]) ** 1000).toBeCloseTo(0.025, 10);
  expect(exactInterval(7, 7)).toEqual([0.025 ** (1 / 7), 1]);
  expect(exactInterval(0, 0)).toEqual([0, 1]);
  const [low, high] = exactInterval(100, 1e14);
  expect(low * 1e14).toBeCloseTo(81.36399, 4);
  expect(high * 1e14).toBeCloseTo(121.62679, 4);
});

test.each([0.001, 0.02, 0.3, 0.5, 0.97])("covers %f with 95%% or more, by either rule", (p) => {
  const covers = (count, trials) => {
    const [low, high] = exactInterval(count, trials);
    return Number(low <= p && p <= high);
  };
  for (const trials of [1, 10, 200]) {
    const coverage = binomial(trials, p).reduce(
      (sum, chance, count) => sum + chance * covers(count, trials),
      0,
    );
    expect(coverage).toBeGreaterThanOrEqual(0.95);
  }
  // A run that ends at its fifth error has a negative binomial number of frames.
  let coverage = 0;
  for (let frames = 5, chance = p ** 5; frames < 20 / p; frames++) {
    coverage += chance * covers(5, frames);
    chance *= (frames * (1 - p)) / (frames - 4);
  }
  expect(coverage).toBeGreaterThanOrEqual(0.95);
});

test.each([
  [0.1, 0.1],
  [0.2, 0.05],
  [0.02, 0],
  [0.4, 0.3],
])("the paired interval covers %f − %f about 95%% of the time", (first, second) => {
  const trials = 80;
  let coverage = 0;
  for (const [onlyFirst, chance] of binomial(trials, first).entries()) {
    for (const [onlySecond, given] of binomial(
      trials - onlyFirst,
      second / (1 - first),
    ).entries()) {
      const [low, high] = pairedInterval(onlyFirst, onlySecond, trials);
      if (low <= first - second && first - second <= high) coverage += chance * given;
    }
  }
  expect(coverage).toBeGreaterThan(0.94);
  if (second > 0) expect(coverage).toBeLessThan(0.97);
});
