import type { Circuit } from "../plan/circuit.js";

/** Sums that one step computes, from one pass over their inputs. */
export interface Group {
  readonly inputs: Set<number>;
  readonly values: number[];
}

/** The share of a group's matrix that must be nonzero, since a kernel may pay for zeros too. */
const LEAST_DENSITY = 0.7;

/** Orders a circuit's sums into groups, moving each up to an earlier one that loads the same inputs. */
export function fuse({ sums }: Circuit): Group[] {
  const groups: (Group & { terms: number })[] = [];
  const definedIn = new Map<number, number>();
  const loadedBy = new Map<number, number[]>();
  for (const [value, sum] of sums) {
    let earliest = 0;
    const shared = new Map<number, number>();
    for (const input of sum.keys()) {
      earliest = Math.max(earliest, (definedIn.get(input) ?? -1) + 1);
      for (const index of loadedBy.get(input) ?? [])
        shared.set(index, (shared.get(index) ?? 0) + 1);
    }
    let chosen = groups.length;
    let mostShared = 0;
    for (const [index, count] of shared) {
      if (index < earliest || count <= mostShared) continue;
      const { inputs, values, terms } = groups[index];
      const entries = (inputs.size + sum.size - count) * (values.length + 1);
      if (terms + sum.size < LEAST_DENSITY * entries) continue;
      chosen = index;
      mostShared = count;
    }
    const group = (groups[chosen] ??= { inputs: new Set(), values: [], terms: 0 });
    for (const input of sum.keys()) {
      if (group.inputs.has(input)) continue;
      group.inputs.add(input);
      const loaders = loadedBy.get(input);
      if (loaders) loaders.push(chosen);
      else loadedBy.set(input, [chosen]);
    }
    group.values.push(value);
    group.terms += sum.size;
    definedIn.set(value, chosen);
  }
  return groups;
}
