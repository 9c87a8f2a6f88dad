import { InputError } from "../errors.js";
import { requireSameField } from "../guards.js";
import type { LinearCode } from "./linear-code.js";

/** Throws unless the codes share a field and a length, and each contains the next. */
export function requireNested(place: string, chain: readonly LinearCode[]): void {
  if (chain.length === 0) throw new InputError(place, "is empty", "List one code or more.");
  for (let level = 1; level < chain.length; level++) {
    const [weaker, code] = [chain[level - 1], chain[level]];
    const at = `${place}[${level}]`;
    requireSameField(at, weaker.field, code.field);
    if (code.n !== weaker.n) {
      const problem = `has length ${code.n}, and the code before it ${weaker.n}`;
      throw new InputError(at, problem, "Use codes of one length.");
    }
    if (!weaker.contains(code)) {
      throw new InputError(
        at,
        `${code.name} is not contained in ${weaker.name}, the code before it`,
        "List nested codes from the weakest (largest) to the strongest (smallest).",
      );
    }
  }
}
