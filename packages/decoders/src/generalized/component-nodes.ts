import { independentRows, range, SparseMatrix } from "@paritykit/core";
import type { Field, SparseRow } from "@paritykit/core";
import { parityNodes } from "../belief-gfq/parity-nodes.js";
import type { CheckNode } from "../belief-gfq/symbol-graph.js";
import { DualSum } from "./dual-sum.js";
import type { ComponentGraph } from "./graph.js";

/** A component's checks, divided into those of one exact node and those that stay single. */
interface Division {
  readonly joint: SparseMatrix;
  /** The columns of the component that `joint` has. */
  readonly columns: readonly number[];
  readonly singles: SparseMatrix;
}

function divide(checks: SparseMatrix, states: number): Division {
  const basis = independentRows(checks);
  let count = 0;
  while (count < basis.rowCount && checks.field.order ** (count + 1) <= states) count++;
  if (count === 1) count = 0;
  const leading = basis.selectRows(range(0, count));
  const columns = [...new Set(leading.columns)].sort((a, b) => a - b);
  const singles = basis.selectRows(range(count, basis.rowCount));
  return { joint: leading.selectColumns(columns), columns, singles };
}

/** The check nodes of a graph, and their size, which is known before they are built. */
export interface NodePlan {
  readonly edges: number;
  readonly tableBytes: number;
  build(): CheckNode[];
}

/** A node for the leading checks of each component, as many as `states` allows, and one for each other check. */
export function planNodes(field: Field, graph: ComponentGraph, states: number): NodePlan {
  const divisions = new Map<SparseMatrix, Division>();
  const parts = graph.components.map(({ variables, checks }) => {
    const division = divisions.get(checks) ?? divide(checks, states);
    divisions.set(checks, division);
    return { variables, ...division };
  });
  const tableBytes = ({ joint }: Division): number =>
    joint.rowCount && 2 * field.order ** joint.rowCount * joint.columnCount + 16 * field.order ** 2;
  return {
    edges: parts.reduce((sum, { columns, singles }) => sum + columns.length + singles.nonzeros, 0),
    tableBytes: [...divisions.values()].reduce((sum, division) => sum + tableBytes(division), 0),
    build() {
      const rows = parts.flatMap(({ variables, singles }) =>
        range(0, singles.rowCount).map((row): SparseRow => {
          const { columns, values } = singles.row(row);
          return { columns: columns.map((column) => variables[column]), values };
        }),
      );
      const singleNodes = parityNodes(SparseMatrix.fromRows(field, graph.variableCount, rows));
      const sums = new Map<SparseMatrix, DualSum>();
      let taken = 0;
      return parts.flatMap(({ variables, joint, columns, singles }) => {
        const nodes = singleNodes.slice(taken, (taken += singles.rowCount));
        if (joint.rowCount === 0) return nodes;
        const sum = sums.get(joint) ?? new DualSum(joint);
        sums.set(joint, sum);
        const positions = Int32Array.from(columns, (column) => variables[column]);
        return [{ positions, update: sum.update }, ...nodes];
      });
    },
  };
}
