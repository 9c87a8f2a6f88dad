import { PluginHost, Random, range } from "@paritykit/core";
import { fieldPlugin, galoisField } from "@paritykit/field";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { eii, EiiCode, eiiPlugin } from "../src/index.js";
import { bruteDistance, definition, expectCodeOf, expectCouplingHolds, pick } from "./reference.js";
import { randomCapability, randomShape, rankOf, seeds } from "./reference.js";

const host = new PluginHost([fieldPlugin, eiiPlugin]);

describe.each([4, 7, 8, 9, 256])("random codes over GF(%i)", (order) => {
  const field = galoisField(order);

  test.each([1, 2, 3, 4, 5])("of %i layers are the defined code", (layers) => {
    fc.assert(
      fc.property(seeds, (random) => {
        const { shape, rowLength } = randomShape(random, order, layers, 72);
        const capability = randomCapability(random, shape, rowLength);
        const zeroRowChecks = pick(random, [undefined, "identity"]);
        const fitting = range(1, order).filter(
          (element) => field.orderOf(element) >= Math.max(rowLength, ...shape),
        );
        const alpha = pick(random, [undefined, pick(random, fitting)]);
        const code = eii({ capability, rowLength, field, alpha, zeroRowChecks });
        expect(code.layers).toBe(layers);
        expectCodeOf(code, definition(field, capability, rowLength, alpha), random);
        expectCouplingHolds(code, random);
        expect(code.distance.atLeast).toBe(code.distance.atMost);
        if (!zeroRowChecks) expect(code.H.rowCount).toBe(code.n - code.k);

        const data = [capability]
          .flat(Infinity)
          .flatMap((parities, row) => range(row * rowLength, (row + 1) * rowLength - parities));
        expect(code.informationPositions).toEqual(data);

        const again = host.code(JSON.parse(JSON.stringify(code)));
        expect(again.H.equals(code.H)).toBe(true);
        expect(again.spec).toEqual(code.spec);
      }),
      { numRuns: 12 },
    );
  });

  test("have the distance that brute force finds", () => {
    fc.assert(
      fc.property(seeds, fc.integer({ min: 1, max: 5 }), (random, layers) => {
        const { shape, rowLength } = randomShape(random, order, layers, 12);
        const capability = randomCapability(random, shape, rowLength);
        const code = eii({ capability, rowLength, field });
        const d = bruteDistance(field, definition(field, capability, rowLength), code.n);
        expect(code.distance).toEqual({ atLeast: d, atMost: d });
      }),
      { numRuns: 25 },
    );
  });

  test("contain each other exactly when the ranks say so", () => {
    const answers = new Set();
    fc.assert(
      fc.property(seeds, fc.integer({ min: 2, max: 5 }), (random, layers) => {
        const { shape, rowLength } = randomShape(random, order, layers, 36);
        // Another α, or the layers in reverse, must not be compared sum by sum.
        const [a, b] = range(0, 2).map(() => {
          const alpha = pick(random, [undefined, undefined, field.invert(field.primitiveElement)]);
          const capability = randomCapability(
            random,
            pick(random, [shape, shape, shape.toReversed()]),
            rowLength,
          );
          return {
            code: eii({ capability, rowLength, field, alpha }),
            checks: definition(field, capability, rowLength, alpha),
          };
        });
        const joint = rankOf(field, [...a.checks, ...b.checks]);
        const expected = [b, a].map(({ checks }) => rankOf(field, checks) === joint);
        expect([a.code.contains(b.code), b.code.contains(a.code)]).toEqual(expected);
        if (a.code.k > b.code.k) answers.add(expected[0]);
      }),
      { numRuns: 80 },
    );
    expect(answers.size).toBe(2);
  });
});

test("many long rows with few checks, where only syndromes cross, give the defined code", () => {
  for (const field of [galoisField(64), galoisField(49)]) {
    for (const capability of [
      [0, 0, 1, 1, 1, 1, 1, 1],
      [1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3],
    ]) {
      const code = eii({ capability, rowLength: 48, field });
      expect(code.blocks.createCoupling().constructor.name).toBe("SyndromeCoupling");
      expectCodeOf(code, definition(field, capability, 48), new Random(1));
      expectCouplingHolds(code, new Random(2));
    }
  }
});

describe("without H", () => {
  afterEach(() => vi.restoreAllMocks());

  test("a 5-layer code of length 100,000 is built, measured, encoded and checked", () => {
    const built = vi.spyOn(EiiCode.prototype, "buildChecks");
    const nest = (depth, parities) =>
      depth === 0
        ? parities
        : range(0, 10).map((block) => nest(depth - 1, parities + Number(block === 9)));
    const code = eii({ capability: nest(4, 1), rowLength: 10 });
    expect([code.n, code.k, code.layers, code.checkCounts.rows]).toEqual([
      100_000, 86_000, 5, 14_000,
    ]);
    expect(code.distance).toEqual({ atLeast: 6, atMost: 6 });
    const word = code.encode(new Random(1).vector(code.field, code.k));
    expect(code.isCodeword(word)).toBe(true);
    word[77_777] ^= 1;
    expect(code.isCodeword(word)).toBe(false);
    expect(built).not.toHaveBeenCalled();
    expect(eii({ capability: [1, 2], rowLength: 3 }).H.rowCount).toBe(3);
    expect(built).toHaveBeenCalledOnce();
  });
});
