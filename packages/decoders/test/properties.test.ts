import { complement, firstFailure, range } from "@paritykit/core";
import { gaussian, hybrid, peeling, recursive } from "@paritykit/decoders";
import { describe, expect, test } from "vitest";
import { capabilityCode, chainCode, erasureOrder, forCodes, matrixCode } from "./codes.js";
import { pick, transmit, withoutSharedChain } from "./codes.js";
import { contradicts, guaranteed, stoppingSet, undetermined } from "./oracles.js";

const layered = [
  ["capability vectors", capabilityCode, 120],
  ["a code without a shared chain", withoutSharedChain, 10],
  ["chains of matrices", chainCode, 80],
];
const families = [...layered, ["any H", matrixCode, 100]];

const peels = (code, erasures) => stoppingSet(code, erasures).length === 0;

/** A user's decoder without a tracker, which stops short of what its code can do. */
const upToTwo = {
  name: "up-to-two",
  inputs: ["erasures"],
  prepare(code) {
    const prepared = gaussian().prepare(code);
    return {
      decode: (received) =>
        received.erasures.length <= 2
          ? prepared.decode(received)
          : {
              status: "failed",
              symbols: Uint16Array.from(received.symbols),
              erasures: [...received.erasures],
            },
    };
  },
};
const twoOrFewer = (code, erasures) =>
  erasures.length <= 2 && undetermined(code, erasures).length === 0;

const decodersFor = (code) => [
  gaussian(),
  peeling(),
  hybrid(),
  ...(code.blocks ? [undefined, peeling(), upToTwo].map((inner) => recursive({ inner })) : []),
];

/** Patterns on both sides of the decoder's limit, and anywhere else. */
function patterns(decoder, code, random) {
  const tracker = decoder.tracker(code);
  return range(0, 2).flatMap(() => {
    const order = erasureOrder(code, random);
    const limit = firstFailure(tracker, Int32Array.from(order));
    const sizes = [limit - 1, limit, limit + random.below(6), random.below(code.n + 1)];
    return sizes.map((size) => order.slice(0, size));
  });
}

/** Decodes random words, holds each result to what all decoders promise, and passes it on. */
function forResults(decoder, code, random, check) {
  const prepared = decoder.prepare(code);
  for (const erasures of patterns(decoder, code, random)) {
    const { sent, received } = transmit(code, erasures, random);
    const before = JSON.stringify(received);
    const result = prepared.decode(received);
    expect(JSON.stringify(received)).toBe(before);
    const left = result.erasures ?? [];
    expect(result.status).toBe(left.length > 0 ? "failed" : "decoded");
    expect(left.filter((position) => !erasures.includes(position))).toEqual([]);
    for (const position of left) sent[position] = 0;
    expect((result.codeword ?? result.symbols).join()).toBe(sent.join());
    check(erasures, left, result);
  }
}

describe.each(layered)("recursive on %s", (_, makeCode, runs) => {
  test.each([
    ["elimination", undefined, undefined],
    ["peeling", peeling(), peels],
    ["a user's decoder", upToTwo, twoOrFewer],
  ])("over %s succeeds exactly on the guaranteed patterns", (_, inner, leafCorrects) => {
    forCodes(makeCode, inner ? runs / 2 : runs, (code, random) =>
      forResults(recursive({ inner }), code, random, (erasures, left) => {
        expect(left.length === 0).toBe(guaranteed(code, erasures, leafCorrects));
      }),
    );
  });

  test("reads only survivors, and enough of them to determine what it recovers", () => {
    forCodes(makeCode, runs / 2, (code, random) => {
      const decoder = recursive({ inner: pick(random, [undefined, peeling()]) });
      forResults(decoder, code, random, (erasures, left, { reads }) => {
        expect(reads.filter((position) => erasures.includes(position))).toEqual([]);
        const open = undetermined(code, complement(reads, code.n));
        const recovered = erasures.filter((position) => !left.includes(position));
        expect(recovered.filter((position) => open.includes(position))).toEqual([]);
      });
    });
  });

  test("never asks for the whole H", () => {
    forCodes(makeCode, runs / 2, (code, random) => {
      Object.defineProperty(code, "H", { get: () => expect.unreachable("H was built") });
      forResults(recursive(), code, random, () => undefined);
    });
  });
});

describe.each(families)("on %s", (_, makeCode, runs) => {
  test.each([
    ["gaussian", gaussian()],
    ["hybrid", hybrid()],
    ["hybrid after peeling", hybrid({ first: peeling() })],
  ])("%s recovers exactly the determined symbols", (_, decoder) => {
    forCodes(makeCode, runs / 2, (code, random) =>
      forResults(decoder, code, random, (erasures, left) => {
        expect(left).toEqual(undetermined(code, erasures));
      }),
    );
  });

  test("peeling leaves the largest stopping set", () => {
    forCodes(makeCode, runs, (code, random) =>
      forResults(peeling(), code, random, (erasures, left) => {
        expect(left).toEqual(stoppingSet(code, erasures));
      }),
    );
  });

  test("a contradiction is inconsistent, unless a cheap decoder is stuck on the pattern", () => {
    forCodes(makeCode, runs / 2, (code, random) => {
      for (const decoder of decodersFor(code)) {
        const prepared = decoder.prepare(code);
        for (const erasures of patterns(decoder, code, random).slice(0, 3)) {
          if (erasures.length === code.n) continue;
          const { received } = transmit(code, erasures, random);
          const clean = prepared.decode(received).status;
          const survivors = range(0, code.n).filter((position) => !erasures.includes(position));
          const position = pick(random, survivors);
          received.symbols[position] = code.field.add(received.symbols[position], 1);
          const stuck = clean === "failed" && !["gaussian", "hybrid"].includes(decoder.name);
          const allowed = contradicts(code, received.symbols, erasures)
            ? ["inconsistent", ...(stuck ? ["failed"] : [])]
            : [clean];
          expect(allowed).toContain(prepared.decode(received).status);
        }
      }
    });
  });

  test("trackers agree with decoding, step by step and by firstFailure", () => {
    forCodes(makeCode, runs / 2, (code, random) => {
      for (const decoder of decodersFor(code)) {
        const [prepared, tracker] = [decoder.prepare(code), decoder.tracker(code)];
        const statusOf = (erasures) =>
          prepared.decode(transmit(code, erasures, random).received).status;
        for (let trial = 0; trial < 4; trial++) {
          const order = Int32Array.from(erasureOrder(code, random));
          tracker.reset();
          let count = 0;
          while (count < code.n && tracker.erase(order[count])) count++;
          expect(statusOf(order.subarray(0, count))).toBe("decoded");
          if (count < code.n) expect(statusOf(order.subarray(0, count + 1))).toBe("failed");
          expect(firstFailure(tracker, order)).toBe(count + 1);
          const cut = random.below(count + 1);
          expect(firstFailure(tracker, order.subarray(0, cut))).toBe(cut + 1);
        }
      }
    });
  });
});
