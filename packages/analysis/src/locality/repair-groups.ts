import { codeFromChecks, complement, generatorRow, nullSpace, range } from "@paritykit/core";
import type { Field, LinearCode, Random, Vector } from "@paritykit/core";
import type { Budget } from "../budget.js";
import { supportOf } from "../distance/stopping-set.js";
import { SystematicForm } from "../distance/systematic-form.js";
import { neighbours } from "../graph/degrees.js";
import { binomial } from "./tally.js";

/** Supports of checks: any one symbol of a group follows from the others. */
export interface RepairGroups {
  /** By position, smallest first. */
  readonly through: readonly (readonly Int32Array[])[];
  /** Whether every minimal group is listed. */
  readonly complete: boolean;
}

/** Past this length only the rows of H are used. */
const LONGEST_SEARCHED = 1024;
const MOST_LISTED = 20_000;
const WALK_WORK = 2 ** 19;

/** Every word of minimal support is the one left after clearing all but one dimension. */
function listMinimal(field: Field, rows: Vector[], from: number, add: (word: Vector) => void) {
  const { length } = rows[0];
  if (rows.length === 1) add(rows[0]);
  for (let column = from; rows.length > 1 && column <= length - rows.length + 1; column++) {
    const pivot = rows.find((row) => row[column] !== 0);
    if (!pivot) continue;
    const rest = rows.filter((row) => row !== pivot).map((row) => row.slice());
    for (const row of rest) {
      const scalar = field.negate(field.divide(row[column], pivot[column]));
      if (scalar !== 0) field.addScaled(row, 0, pivot, 0, length, scalar);
    }
    listMinimal(field, rest, column + 1, add);
  }
}

/** Passes on words of the dual code: all minimal ones (true), or light ones from a random walk. */
function searchDual(dual: LinearCode, random: Random, budget: Budget, add: (word: Vector) => void) {
  const { field, n, k } = dual;
  if (k === 0) return true;
  if (binomial(n, k - 1) <= MOST_LISTED && k <= 32) {
    const rows = range(0, k).map((row) => generatorRow(dual, row));
    listMinimal(field, rows, 0, add);
    return true;
  }
  const form = SystematicForm.of(dual);
  if (!form.load(dual, budget)) return false;
  const lightest = new Array<number>(n).fill(n);
  for (const turn = budget.turn(WALK_WORK); turn.spend(k * n);) {
    form.exchangeAtRandom(random);
    for (let row = 0; row < k; row++) {
      const word = form.word([row], [1]);
      const support = supportOf(word);
      if (support.some((position) => support.length <= lightest[position])) add(word);
      for (const at of support) lightest[at] = Math.min(lightest[at], support.length);
    }
  }
  return false;
}

/** Groups that avoid the punctured positions, which cannot be read. */
export function repairGroups(code: LinearCode, random: Random, budget: Budget): RepairGroups {
  const { H, n } = code;
  const punctured = new Set(code.punctured);
  const groups = new Map<string, Int32Array>();
  for (let row = 0; row < H.rowCount; row++) {
    const group = neighbours(H, row);
    if (!group.some((position) => punctured.has(position))) groups.set(group.join(), group);
  }
  let complete = false;
  const sent = complement(punctured, n);
  if (n <= LONGEST_SEARCHED && sent.length > 0 && !budget.exhausted) {
    const dual = codeFromChecks(nullSpace(H).selectColumns(sent));
    complete = searchDual(dual, random, budget, (word) => {
      const group = Int32Array.from(supportOf(word), (at) => sent[at]);
      groups.set(group.join(), group);
    });
  }
  const through = range(0, n).map((): Int32Array[] => []);
  for (const group of [...groups.values()].sort((a, b) => a.length - b.length)) {
    for (const position of group) through[position].push(group);
  }
  return { through, complete };
}
