// The global checks of an Azure LRC, as one column of coefficients per data symbol.
import { Echelon, Random, range, solve, SparseMatrix } from "@paritykit/core";
import type { Field, Vector } from "@paritykit/core";
import { fieldExtension } from "@paritykit/field";

/** The data symbols of each local group, largest first, and the number of global parities. */
export interface LrcShape {
  readonly groupSizes: readonly number[];
  readonly globalParities: number;
}

/** A subfield over which {@link constructedColumns} works, and the degree of `field` over it. */
export function fittingSubfield(field: Field, { groupSizes, globalParities }: LrcShape) {
  const [largest] = groupSizes;
  return range(1, field.degree + 1)
    .filter((degree) => field.degree % degree === 0)
    .map((degree) => ({ degree, order: field.characteristic ** (field.degree / degree) }))
    .find(
      ({ degree, order }) =>
        groupSizes.length + Math.ceil(globalParities / degree) < order &&
        (largest <= degree || (globalParities <= degree && largest < order)),
    );
}

/**
 * The checks of a linearized Reed–Solomon code: columns are independent whenever the elements taken
 * from each conjugacy class are independent over the subfield. Each group gets a class, and the
 * global parities those that follow, which makes the code maximally recoverable.
 */
export function constructedColumns(field: Field, shape: LrcShape): Vector[] | undefined {
  const subfield = fittingSubfield(field, shape);
  if (!subfield) return undefined;
  const { groupSizes, globalParities } = shape;
  const { degree, order } = subfield;
  const extension = fieldExtension(degree === 1 ? field : order, field);
  const power = (exponent: number): number => field.power(field.primitiveElement, exponent);
  const column = (group: number, element: number): Vector => {
    const entries = new Uint16Array(globalParities).fill(element);
    for (let row = 1; row < globalParities; row++) {
      entries[row] = field.multiply(field.power(entries[row - 1], order), power(group));
    }
    return entries;
  };
  const element = (index: number): number =>
    groupSizes[0] <= degree
      ? power(index)
      : extension.fromCoordinates(
          range(1, degree + 1).map((e) => extension.base.power(index + 1, e)),
        );
  const parityColumns = range(0, globalParities).map((parity) =>
    column(groupSizes.length + Math.floor(parity / degree), power(parity % degree)),
  );
  const basis = SparseMatrix.fromDense(field, parityColumns).transpose();
  return groupSizes.flatMap((size, group) =>
    range(0, size).flatMap((index) => solve(basis, column(group, element(index))) ?? []),
  );
}

/** Symbol operations that a search may take: well under a second. It is part of what a spec means. */
const SEARCH_BUDGET = 2 ** 23;
const DRAWS_PER_COLUMN = 512;

/** Draws the columns in turn, and keeps one only if every pattern that can be decoded still is. */
export function searchedColumns(field: Field, shape: LrcShape, seed: number): Vector[] | undefined {
  const { groupSizes, globalParities: rows } = shape;
  const random = new Random(seed);
  const zero = new Uint16Array(rows);
  const unit = (row: number): Vector => zero.slice().fill(1, row, row + 1);
  // A group's first erasure is spent on its local check, and leaves differences from its column.
  const placed = range(0, rows).map((row) => ({ group: -1, column: unit(row) }));
  const anchors = new Map<number, Vector>([[-1, zero]]);
  const basis = new Echelon(field);
  let budget = SEARCH_BUDGET;
  const allDecode = (from: number): boolean => {
    for (let at = from; basis.rank < rows && at < placed.length; at++) {
      if ((budget -= rows * rows) < 0) return false;
      const { group, column } = placed[at];
      const anchor = anchors.get(group);
      if (anchor) {
        basis.begin();
        column.forEach((value, row) => {
          basis.set(row, field.subtract(value, anchor[row]));
        });
        if (!basis.insert()) return false;
      } else anchors.set(group, column);
      // An anchor without a second erasure in its group adds nothing, so that one follows at once.
      const decodes = anchor ? allDecode(at + 1) : withSecond(at);
      if (anchor) basis.rank--;
      else anchors.delete(group);
      if (!decodes) return false;
    }
    return true;
  };
  const withSecond = (first: number): boolean => {
    const { group, column: anchor } = placed[first];
    for (let at = first + 1; placed.at(at)?.group === group; at++) {
      basis.begin();
      placed[at].column.forEach((value, row) => {
        basis.set(row, field.subtract(value, anchor[row]));
      });
      if ((budget -= rows * rows) < 0 || !basis.insert() || !allDecode(at + 1)) return false;
      basis.rank--;
    }
    return true;
  };
  const draw = (group: number): Vector | undefined => {
    for (let attempt = 0; attempt < DRAWS_PER_COLUMN && budget > 0; attempt++) {
      const column = random.vector(field, rows);
      basis.reset(rows, rows);
      anchors.set(group, column);
      const fits = allDecode(0);
      anchors.delete(group);
      if (fits) return column;
    }
    return undefined;
  };
  const columns: Vector[] = [];
  for (const [group, size] of groupSizes.entries()) {
    placed.push({ group, column: zero });
    for (let index = 0; index < size; index++) {
      const column = draw(group);
      if (!column) return undefined;
      placed.push({ group, column });
      columns.push(column);
    }
  }
  return columns;
}
