import type { LinearCode } from "@paritykit/core";
import { blockPoints, layoutOf, needsExtension, type Layout } from "../layout.js";
import { extensionLevels } from "../small-fields.js";
import {
  blockwiseChecks,
  matrixChecks,
  stackedChecks,
  vandermondeChecks,
  type Checks,
} from "./checks.js";
import { extensionChecks } from "./extension-checks.js";
import { extraChecks } from "./extra-checks.js";
import { packedWherePossible } from "./packed-checks.js";

const known = new WeakMap<Layout, Checks>();

function componentChecks(code: LinearCode): Checks {
  const layout = layoutOf(code);
  return layout ? layerChecks(layout) : packedWherePossible(matrixChecks(code.H));
}

/** The paper's H: I_m ⊗ H_0, then V ⊗ B for each level above the first. */
export function layerChecks(layout: Layout): Checks {
  const cached = known.get(layout);
  if (cached) return cached;
  const { field, alpha, blockCount, blockLength, levels } = layout;
  const points = blockPoints(field, alpha, blockCount);
  const shared = needsExtension(layout)
    ? extensionLevels(layout).map((level) => extensionChecks(blockCount, level))
    : levels
        .slice(1)
        .map(({ code, sums }, below) =>
          vandermondeChecks(
            points,
            0,
            sums,
            packedWherePossible(extraChecks(levels[below].code, code)),
          ),
        );
  const local = blockwiseChecks(blockCount, componentChecks(levels[0].code));
  const checks = packedWherePossible(
    stackedChecks(field, blockCount * blockLength, [local, ...shared]),
  );
  known.set(layout, checks);
  return checks;
}
