import { complement, range, type LinearCode } from "@paritykit/core";
import { lower } from "../compile/lower.js";
import type { Program } from "../kernels/kernel.js";
import { addScaled, Circuit, single, type Sum } from "./circuit.js";

/** Turns requests into programs for one code. */
export class Planner {
  constructor(readonly code: LinearCode) {}

  /** Writes those of the wanted shards that the survivors determine. */
  repair(lost: readonly number[], wanted: readonly number[]): Program {
    const circuit = new Circuit(this.code.field, this.code.n);
    const solved = this.#solve(lost);
    for (const position of wanted) {
      const sum = solved.get(position);
      if (sum) circuit.outputs.set(position, circuit.define(sum));
    }
    return lower(circuit);
  }

  verify(): Program {
    const { field, n, informationPositions } = this.code;
    const circuit = new Circuit(field, n);
    for (const [position, sum] of this.#solve(complement(informationPositions, n)))
      circuit.checks.push(circuit.define(sum.set(position, 1)));
    return lower(circuit);
  }

  #solve(lost: readonly number[]): Map<number, Sum> {
    const { H, field } = this.code;
    const rows = range(0, H.rowCount).map((index): Sum => {
      const { columns, values } = H.row(index);
      return new Map([...columns].map((column, at) => [column, values[at]]));
    });
    const pivots = new Map<number, Sum>();
    for (const position of lost) {
      const index = rows.findIndex((row) => row.has(position));
      if (index < 0) continue;
      const [row] = rows.splice(index, 1);
      const pivot = single(position);
      pivot.clear();
      addScaled(field, pivot, row, field.invert(row.get(position) ?? 1));
      for (const other of [...rows, ...pivots.values()])
        addScaled(field, other, pivot, other.get(position) ?? 0);
      pivots.set(position, pivot);
    }
    for (const [position, sum] of pivots) sum.delete(position);
    return new Map([...pivots].filter(([, sum]) => !lost.some((position) => sum.has(position))));
  }
}
