import type { LinearCode } from "../code/linear-code.js";
import type { Decoder, PreparedDecoder } from "../decoder/decoder.js";
import { erase, type ErasedWord } from "../decoder/received.js";
import { weight } from "../field.js";
import { rank } from "../matrix/linear-algebra.js";
import { arePositions, demand, listed, sameList, type Property } from "./check.js";
import { randomCodeword } from "./code-suite.js";
import { corrupt, damagedSample, described, lightestSupport } from "./samples.js";

/** What a decoder promises when the surviving symbols are right. */
export function erasureProperties(
  code: LinearCode,
  prepared: () => PreparedDecoder,
): Record<string, Property> {
  const { n } = code;
  return {
    "never returns a wrong symbol"(random) {
      const { sent, received } = damagedSample(code, "erasures", random);
      const erased = new Set(Array.from((received as ErasedWord).erasures));
      const input = described(received);
      const result = prepared().decode(received);
      demand(result.status !== "inconsistent", () => `it called ${input} inconsistent`);
      const [word, left] =
        result.status === "decoded" ? [result.codeword, []] : [result.symbols, result.erasures];
      const wellFormed = arePositions(left, n) && left.every((position) => erased.has(position));
      demand(wellFormed, () => `${input} left ${listed(left)} erased`);
      const expected = erase(sent, left).symbols;
      demand(
        sameList(word, expected),
        () => `${input} gave ${listed(word)}, not ${listed(expected)}`,
      );
      const { reads = [] } = result;
      const survivors = arePositions(reads, n) && !reads.some((position) => erased.has(position));
      demand(survivors, () => `for ${input} it claims to have read ${listed(reads)}`);
    },
    "succeeds only where one codeword fits"(random) {
      const sent = randomCodeword(code, random);
      const erasures =
        random.below(2) === 0
          ? lightestSupport(code)
          : random.positions(n, Math.min(n, n - code.k + random.below(2)));
      // The erased symbols are left in place, so that a decoder that peeks is found out too.
      const { status } = prepared().decode({ kind: "erasures", symbols: sent, erasures });
      const fair = status !== "decoded" || rank(code.H.selectColumns(erasures)) === erasures.length;
      demand(
        fair,
        () => `it decoded the erasures ${listed(erasures)}, whose columns are dependent`,
      );
    },
    "notices survivors that contradict H"(random, trial) {
      const symbols = randomCodeword(code, random);
      const [wrong, ...erasures] = random.positions(n, Math.min(n, 1 + (trial % 3)));
      corrupt(code, symbols, wrong, random);
      const received = erase(symbols, erasures);
      const result = prepared().decode(received);
      if (result.status === "decoded") {
        const fits =
          weight(code.H.multiply(result.codeword)) === 0 &&
          sameList(erase(result.codeword, erasures).symbols, received.symbols);
        demand(fits, () => `it decoded ${described(received)} to ${listed(result.codeword)}`);
      }
      const undecided = result.status === "failed" && result.erasures.length === 0;
      demand(!undecided, () => `${described(received)} failed with nothing left erased`);
    },
  };
}

/** Along a growing pattern, no success follows a failure. */
export function monotoneProperty(code: LinearCode, prepared: () => PreparedDecoder): Property {
  return (random) => {
    const order = random.positions(code.n, code.n - code.k);
    const corrects = (count: number): boolean =>
      prepared().decode(erase(randomCodeword(code, random), order.slice(0, count))).status ===
      "decoded";
    const more = random.below(order.length + 1);
    const fewer = random.below(more + 1);
    demand(
      corrects(fewer) || !corrects(more),
      () => `it corrects ${listed(order.slice(0, more))}, and not the first ${fewer} of them`,
    );
  };
}

/** A tracker says what decoding would, and can be used again. */
export function trackerProperty(
  code: LinearCode,
  decoder: Decoder,
  prepared: () => PreparedDecoder,
): Property {
  let shared: ReturnType<NonNullable<Decoder["tracker"]>> | undefined;
  return (random) => {
    const tracker = (shared ??= decoder.tracker?.(code));
    demand(tracker !== undefined, () => "tracker() returned nothing");
    const order = Int32Array.from(random.positions(code.n));
    tracker.reset();
    let correctable = 0;
    while (correctable < code.n && tracker.erase(order[correctable])) correctable++;

    const sent = randomCodeword(code, random);
    for (const count of new Set([random.below(correctable + 1), correctable, correctable + 1])) {
      if (count > code.n) continue;
      const erasures = order.subarray(0, count);
      const { status } = prepared().decode(erase(sent, erasures));
      demand(
        (status === "decoded") === count <= correctable,
        () =>
          `the tracker says ${String(count <= correctable)} for ${listed(erasures)}, and decode ${status}`,
      );
    }
    const shortcut = tracker.firstFailure?.(order.slice()) ?? correctable + 1;
    demand(
      shortcut === correctable + 1,
      () =>
        `firstFailure is ${shortcut} for ${listed(order)}, and erase fails at ${correctable + 1}`,
    );
  };
}
