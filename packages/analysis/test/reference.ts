import { codeFromChecks, range, rank, SparseMatrix } from "@paritykit/core";
import { galoisField } from "@paritykit/field";

export const fromRows = (rows, order = 2, options = {}) =>
  codeFromChecks(SparseMatrix.fromDense(galoisField(order), rows), options);

export function randomCode(random, order, rows, n, density, options = {}) {
  const entry = () => (random.float() < density ? 1 + random.below(order - 1) : 0);
  const dense = range(0, rows).map(() => range(0, n).map(entry));
  return fromRows(dense, order, options);
}

/** The same code, knowing nothing but H. */
export const bare = (code) => codeFromChecks(code.H);

export function* subsets(items, size) {
  if (size === 0) yield [];
  else
    for (const [at, item] of items.entries())
      for (const rest of subsets(items.slice(at + 1), size - 1)) yield [item, ...rest];
}

export function leastSubset(items, test, from = 1) {
  for (let size = from; size <= items.length; size++)
    for (const subset of subsets(items, size)) if (test(subset)) return size;
  return Infinity;
}

export const rankOn = (matrix, columns) =>
  columns.length === 0 ? 0 : rank(matrix.selectColumns(columns));

export const isStoppingSet = (dense, set) =>
  dense.every((row) => set.filter((position) => row[position] !== 0).length !== 1);

/** Walks every cycle from its least node, in both directions. Keyed by length. */
export function cyclesByWalking({ H, n }) {
  const around = (node) =>
    node < n
      ? [...H.transpose().row(node).columns].map((row) => n + row)
      : [...H.row(node - n).columns];
  const counts = {};
  const walk = (path) => {
    for (const next of around(path.at(-1))) {
      if (next === path[0] && path.length > 2)
        counts[path.length] = (counts[path.length] ?? 0) + 0.5;
      if (next > path[0] && !path.includes(next)) walk([...path, next]);
    }
  };
  for (let node = 0; node < n; node++) walk([node]);
  return counts;
}
