import type { LinearCode } from "@paritykit/core";
import { layoutOf, type Layout } from "./layout.js";

/** The sums r with `from` ≤ r < `to`, which one code puts in `weaker` and another in `stronger`. */
export interface Step {
  readonly from: number;
  readonly to: number;
  readonly weaker: LinearCode;
  readonly stronger: LinearCode;
}

/** The layouts of two EII codes that form the same Vandermonde sums, so that they compare sum by sum. */
export function alignedLayouts(a: LinearCode, b: LinearCode): [Layout, Layout] | undefined {
  const [first, second] = [layoutOf(a), layoutOf(b)];
  if (first?.alpha === undefined || first.alpha !== second?.alpha) return undefined;
  return first.blockCount === second.blockCount ? [first, second] : undefined;
}

/** Pairs the two codes' components, from the weakest sums to the strongest. */
export function stepsBySum(weaker: Layout, stronger: Layout): Step[] {
  const steps: Step[] = [];
  for (let to = weaker.blockCount, left = 0, right = 0; to > 0;) {
    const leftFrom = weaker.levels[left].sums - weaker.levels[left].count;
    const rightFrom = stronger.levels[right].sums - stronger.levels[right].count;
    const from = Math.max(leftFrom, rightFrom);
    steps.push({
      from,
      to,
      weaker: weaker.levels[left].code,
      stronger: stronger.levels[right].code,
    });
    if (leftFrom === from) left++;
    if (rightFrom === from) right++;
    to = from;
  }
  return steps;
}

/** The paper's steps, level by level. They exist only if all components form one chain. */
export function stepsByLevel(weaker: Layout, stronger: Layout): Step[] | undefined {
  const codes = [...weaker.levels, ...stronger.levels].map(({ code }) => code);
  codes.sort((a, b) => b.k - a.k);
  const sumsWithin = ({ levels }: Layout, { k }: LinearCode): number =>
    levels.find(({ code }) => code.k <= k)?.sums ?? 0;
  const steps: Step[] = [];
  for (let index = 1; index < codes.length; index++) {
    const [below, code] = [codes[index - 1], codes[index]];
    if (!below.contains(code)) return undefined;
    const [from, to] = [sumsWithin(weaker, code), sumsWithin(stronger, code)];
    steps.push({ from, to, weaker: below, stronger: code });
  }
  return steps;
}
