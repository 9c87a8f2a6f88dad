import { eii, exactRecursiveAnetf } from "@paritykit/codes-eii";
import { gaussian, recursive } from "@paritykit/decoders";
import { compareDecoders } from "@paritykit/simulation";
import { lastValueFrom } from "rxjs";
import { describe, expect, test } from "vitest";

/**
 * Capability, row length, field, the printed recursive ANETF; then, from an independent
 * implementation, the exact recursive ANETF and the Gaussian one with its standard error.
 */
const TABLE = [
  ["22", 84, 128, 23, 23, 23, 0],
  ["(1,1,1,1,1,2,2,2,2,3,3,3)", 7, 16, 16.6, 18.255635, 18.523, 0.008],
  ["((1,1,2),(1,2,3),(1,2,3),(1,2,3))", 7, 8, 15, 16.340845, 16.988, 0.008],
  ["(((1,1,2),(1,2,3)),((1,2,3),(1,2,3)))", 7, 8, 15, 16.340845, 16.988, 0.008],
  ["(1,1,1,1,1,1,2,2,2,3,3,4)", 7, 16, 18.8, 19.439637, 20.859, 0.004],
  ["((1,1,2),(1,1,2),(1,2,3),(1,3,4))", 7, 8, 16.4, 16.899455, 20.348, 0.005],
  ["(((1,1,2),(1,2,3)),((1,1,2),(1,3,4)))", 7, 8, 15.4, 15.943588, 19.716, 0.005],
  ["(1,1,1,1,1,1,2,2,2,2,3,5)", 7, 16, 18, 18.585763, 21.139, 0.003],
  ["((1,1,2),(1,1,2),(1,2,3),(1,2,5))", 7, 8, 16.3, 16.521052, 20.492, 0.004],
  ["(((1,1,2),(1,2,3)),((1,1,2),(1,2,5)))", 7, 8, 15.4, 15.649435, 19.86, 0.005],
  ["((1,1,2),(1,1,2),(1,2,2),(1,3,5))", 7, 8, 15, 15.637073, 20.52, 0.004],
  ["(((1,1,2),(1,2,2)),((1,1,2),(1,3,5)))", 7, 8, 14.6, 15.118784, 20.281, 0.004],
  ["(0,0,1,1,1,1,1,2,3,3,3,6)", 7, 16, 17.5, 17.11136, 22.768, 0.001],
  ["((0,0,1),(1,1,3),(1,1,3),(2,3,6))", 7, 8, 12.4, 12.278397, 22.45, 0.002],
  ["(((0,0,1),(1,1,3)),((1,1,3),(2,3,6)))", 7, 8, 11.8, 11.777111, 22.325, 0.003],
  ["(0,0,1,1,1,1,1,1,2,3,4,7)", 7, 16, 15.9, 15.390358, 22.627, 0.002],
];

const STANDARD_ERRORS = 4;
/** Half of the last digit of the Gaussian figures. */
const ROUNDING = 0.0005;

describe.each(TABLE)("%s", (capability, rowLength, field, printed, exact, byH, byHError) => {
  const measure = async (decoders, trials, arrival) => {
    const codes = [eii({ capability, rowLength, field })];
    const comparison = compareDecoders({ codes, decoders, trials, arrival, seed: 1 });
    return (await lastValueFrom(comparison)).results;
  };

  test("has the exact recursive ANETF to six places", () => {
    expect(exactRecursiveAnetf(eii({ capability, rowLength, field }))).toBeCloseTo(exact, 6);
  });

  test("has the computed ANETF for both decoders", async () => {
    const [first, second] = await measure([recursive(), gaussian()], 100_000, "symbol");
    expect(Math.max(first.standardError, second.standardError)).toBeLessThan(0.02);
    expect(Math.abs(first.anetf - exact)).toBeLessThanOrEqual(
      STANDARD_ERRORS * first.standardError,
    );
    const error = Math.hypot(second.standardError, byHError + ROUNDING);
    expect(Math.abs(second.anetf - byH)).toBeLessThanOrEqual(STANDARD_ERRORS * error);
  });

  test("has the printed recursive ANETF, within 0.25, when erasures arrive by row", async () => {
    const [{ anetf, standardError }] = await measure([recursive()], 400_000, "row");
    // The whole confidence interval must fit, so that a lucky seed cannot pass.
    expect(Math.abs(anetf - printed) + STANDARD_ERRORS * standardError).toBeLessThan(0.25);
  });
});
