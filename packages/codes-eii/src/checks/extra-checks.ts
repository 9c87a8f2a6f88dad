import { independentRows, range, type LinearCode } from "@paritykit/core";
import { alignedLayouts, stepsByLevel, stepsBySum } from "../alignment.js";
import { blockPoints } from "../layout.js";
import { ZeroCode } from "../zero-code.js";
import { matrixChecks, stackedChecks, vandermondeChecks, type Checks } from "./checks.js";

/** A pair recurs all over a deep code. */
const known = new WeakMap<LinearCode, WeakMap<LinearCode, Checks>>();

/** The paper's B: checks that cut `weaker` down to its subcode `stronger`. They may be dependent. */
export function extraChecks(weaker: LinearCode, stronger: LinearCode): Checks {
  const byStronger = known.get(weaker) ?? new WeakMap<LinearCode, Checks>();
  known.set(weaker, byStronger);
  const checks = byStronger.get(stronger) ?? deriveExtraChecks(weaker, stronger);
  byStronger.set(stronger, checks);
  return checks;
}

function deriveExtraChecks(weaker: LinearCode, stronger: LinearCode): Checks {
  const { field, n } = weaker;
  if (weaker.k === stronger.k) return stackedChecks(field, n, []);
  if (stronger instanceof ZeroCode) return matrixChecks(stronger.H);
  const layouts = alignedLayouts(weaker, stronger);
  if (layouts) {
    const points = blockPoints(field, layouts[0].alpha, layouts[0].blockCount);
    const parts = (stepsByLevel(...layouts) ?? stepsBySum(...layouts))
      .filter(({ from, to }) => from < to)
      .map((step) =>
        vandermondeChecks(points, step.from, step.to, extraChecks(step.weaker, step.stronger)),
      );
    return stackedChecks(field, n, parts);
  }
  const { H } = stronger;
  const added = H.startsWith(weaker.H)
    ? H.selectRows(range(weaker.H.rowCount, H.rowCount))
    : independentRows(H, weaker.H);
  return matrixChecks(added);
}
