import type { ErasureTracker, LinearCode } from "@paritykit/core";
import { EchelonTracker } from "./echelon-tracker.js";

/** Follows whether the erased columns of H are independent. */
export function independenceTracker(code: LinearCode): ErasureTracker {
  return new EchelonTracker(code);
}
