import { range, requireCode, type LinearCode } from "@paritykit/core";
import { readOptions, type Budget, type SearchOptions } from "../budget.js";
import { layerOutcomes, type OutcomesOf } from "./by-layer.js";
import { PatternRepair } from "./by-pattern.js";
import { binomial, countOf, type Outcome, type Tally } from "./tally.js";

/** Symbols read to repair some erasure patterns. `worst` and `mean` are NaN if there are none. */
export interface RepairCost {
  /** Their share of all patterns of that size. */
  readonly share: number;
  readonly worst: number;
  readonly mean: number;
}

/** The patterns that need this layer and no higher one. Layer 1 is a single row. */
export interface LayerRepairCost extends RepairCost {
  readonly layer: number;
}

/** The cost of the repairable patterns of one size, all equally likely. */
export interface Locality extends RepairCost {
  readonly erasures: number;
  /**
   * `exact`: all patterns, each with its cheapest repair. `upper-bound`: all patterns, each with a
   * repair that works. `sampled`: such repairs for random patterns, which may miss the worst.
   */
  readonly method: "exact" | "upper-bound" | "sampled";
  /** How many patterns the figures cover. */
  readonly patterns: number;
  /** For a code of blocks, such as EII, under the recursive decoder. */
  readonly layers?: readonly LayerRepairCost[];
}

const MOST_ERASURES = 3;

function costOf(outcomes: readonly Outcome[], patterns: number): RepairCost {
  const count = countOf(outcomes);
  if (count === 0) return { share: 0, worst: NaN, mean: NaN };
  return {
    share: count / patterns,
    worst: outcomes.reduce((most, { reads }) => Math.max(most, reads), 0),
    mean: outcomes.reduce((sum, outcome) => sum + outcome.reads * outcome.count, 0) / count,
  };
}

export function measureLocality(code: LinearCode, budget: Budget, seed: number): Locality[] {
  const repairs = new Map<LinearCode, PatternRepair>();
  const tallies = range(0, MOST_ERASURES + 1).map(() => new Map<LinearCode, Tally>());
  const byPattern = (part: LinearCode, size: number, time: Budget): Tally => {
    const repair = repairs.get(part) ?? new PatternRepair(part, time.share(0.5), seed);
    repairs.set(part, repair);
    return repair.tally(size, time);
  };
  const compute = (part: LinearCode, size: number): Tally => {
    const { n, k, blocks, punctured } = part;
    const time = budget.share(part === code && size === MOST_ERASURES ? 1 : 0.5);
    if (punctured.length > 0) return byPattern(part, size, time);
    const patterns = binomial(n, size);
    const readingK = [{ layer: 1, reads: k, count: size <= n - k ? patterns : 0 }];
    if (blocks) {
      const parts: Tally[] = [];
      const outcomesOf: OutcomesOf = (inner, erasures) => {
        parts.push(tallyOf(inner, erasures));
        return parts[parts.length - 1].outcomes;
      };
      const outcomes = layerOutcomes(part, blocks, size, outcomesOf);
      if (parts.some(({ sampled }) => sampled)) return byPattern(part, size, time);
      return { outcomes, patterns, sampled: false, optimal: false, layered: true };
    }
    if (part.isMds) return { outcomes: readingK, patterns, sampled: false, optimal: true };
    return byPattern(part, size, time);
  };
  const tallyOf = (part: LinearCode, size: number): Tally => {
    const found = tallies[size].get(part) ?? compute(part, size);
    const tally = { ...found, outcomes: found.outcomes.filter(({ count }) => count > 0) };
    tallies[size].set(part, tally);
    return tally;
  };
  const sent = code.n - code.punctured.length;
  return range(1, Math.min(MOST_ERASURES, sent) + 1).map((erasures) => {
    const { outcomes, patterns, sampled, optimal, layered } = tallyOf(code, erasures);
    const method = sampled ? "sampled" : optimal ? "exact" : "upper-bound";
    const whole = { erasures, method, patterns, ...costOf(outcomes, patterns) } as const;
    if (!layered) return whole;
    const used = [...new Set(outcomes.map(({ layer }) => layer))].sort((a, b) => a - b);
    const layers = used.map((layer) => {
      const own = outcomes.filter((outcome) => outcome.layer === layer);
      return { layer, ...costOf(own, patterns) };
    });
    return { ...whole, layers };
  });
}

/** How many symbols are read to repair one, two and three erasures among the positions sent. */
export function repairLocality(code: LinearCode, options: SearchOptions = {}): Locality[] {
  requireCode("code", code);
  const { budget, seed } = readOptions(options);
  return measureLocality(code, budget, seed);
}
