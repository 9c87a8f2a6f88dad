import { eii } from "@paritykit/codes-eii";
import { cauchy, reedSolomon } from "@paritykit/codes-mds";
import { erase, InputError, PluginHost, Random, range, UnsupportedError } from "@paritykit/core";
import { decodersPlugin, gaussian, hybrid, peeling, recursive } from "@paritykit/decoders";
import { galoisField } from "@paritykit/field";
import { describe, expect, test } from "vitest";
import { fromDense, transmit } from "./codes.js";

function decode(decoder, code, erasures) {
  const { sent, received } = transmit(code, erasures, new Random(erasures.length));
  const result = decoder.prepare(code).decode(received);
  if (result.status === "decoded") expect(result.codeword).toEqual(sent);
  return result;
}

describe("recursive", () => {
  const code = eii({ capability: "((1,1,2),(1,2,3))", rowLength: 7 });

  test("repairs one erasure from the 6 other symbols of its row", () => {
    for (const position of range(0, code.n)) {
      const start = position - (position % 7);
      const others = range(start, start + 7).filter((other) => other !== position);
      expect(decode(recursive(), code, [position]).reads).toEqual(others);
    }
  });

  test("reads one block for two erasures in a row, and nothing for none", () => {
    expect(decode(recursive(), code, [21, 22]).reads).toEqual(range(23, 42));
    expect(decode(recursive(), code, []).reads).toEqual([]);
  });

  test("does not count the survivors of a row that the other rows give whole", () => {
    const withZeroRow = eii({ capability: "(1,1,7)", rowLength: 7 });
    expect(decode(recursive(), withZeroRow, [0, 1]).reads).toEqual(range(7, 21));
  });

  test("reports its steps, and goes on past a row that is beyond every code", () => {
    const steps = [];
    const decoder = recursive({ onStep: (step) => steps.push(step) });
    const rows = eii({ capability: "(1,1,2,3)", rowLength: 7 });
    const result = decode(decoder, rows, [0, 1, 2, 3, 7, 8, 14]);
    expect(result).toMatchObject({ status: "failed", erasures: [0, 1, 2, 3] });
    expect(
      steps.map(({ start, code, helpers, solved }) => [start, code.k, helpers, solved]),
    ).toEqual([
      [14, 6, [], true],
      [7, 5, [14, 21], true],
      [0, 4, [7, 14, 21], false],
    ]);
  });

  test("finds a contradiction in a complete row although it fails elsewhere", () => {
    const received = erase(new Uint16Array(code.n).fill(1, 41), range(0, 7));
    expect(recursive().prepare(code).decode(received).status).toBe("inconsistent");
  });

  test("refuses a code without blocks, and an inner decoder that does not fit", () => {
    const plain = fromDense(2, [
      [1, 1, 0, 0],
      [0, 0, 1, 1],
    ]);
    expect(() => recursive().prepare(plain)).toThrow(UnsupportedError);
    const inner = { ...gaussian(), name: "picky", unsupportedReason: () => "too short" };
    expect(() => recursive({ inner }).tracker(code)).toThrow(/picky does not fit.*too short/);
    expect(() => recursive({ inner: { ...inner, inputs: ["likelihoods"] } })).toThrow(
      UnsupportedError,
    );
  });
});

describe.each([recursive(), gaussian(), hybrid()])("$name", (decoder) => {
  test.each([
    { field: 7, n: 6, k: 2 },
    { field: 257, n: 40, k: 20, firstRoot: 112 },
    { field: 16, n: 11, k: 4, firstRoot: -3 },
    { field: 8, n: 8, k: 3 },
    { field: 8, n: 9, k: 4 },
    { field: 9, n: 10, k: 5, firstRoot: 2 },
    { field: 65536, n: 30, k: 20 },
    { field: 8, n: 7, k: 7 },
  ])("corrects exactly n − k erasures of Reed–Solomon %j", (options) => {
    const { n, k } = options;
    const [code, random] = [reedSolomon(options), new Random(n)];
    for (let trial = 0; trial < 20; trial++) {
      const order = random.positions(n, n - k + 1);
      expect(decode(decoder, code, order.slice(1)).status).toBe("decoded");
      expect(decode(decoder, code, order).erasures).toHaveLength(n - k + 1);
    }
  });
});

describe.each([gaussian(), peeling(), hybrid()])("$name", (decoder) => {
  test("runs on an empty row and column, a degree-1 check and more rows than columns", () => {
    const code = fromDense(3, [
      [0, 0, 0, 0],
      [2, 0, 0, 0],
      [0, 1, 1, 0],
      [0, 2, 2, 0],
      [1, 1, 1, 0],
    ]);
    expect(decode(decoder, code, [0, 1]).status).toBe("decoded");
    expect(decode(decoder, code, [0, 2, 3]).erasures).toEqual([3]);
    expect(decode(decoder, code, [0, 1, 2, 3]).erasures).toEqual([1, 2, 3]);
  });
});

test("a Vandermonde generator that is not MDS fails where Cauchy recovers", () => {
  const field = galoisField(256);
  const rows = range(0, 9).map((row) =>
    range(0, 18).map((at) => (at < 9 ? field.power(2, row * at) : Number(at - 9 === row))),
  );
  const lost = [0, 1, 2, 5, 7, 9, 10, 14, 16];
  for (const decoder of [gaussian(), hybrid()]) {
    expect(decode(decoder, fromDense(256, rows), lost).status).toBe("failed");
    expect(decode(decoder, cauchy({ field, n: 18, k: 9 }), lost).status).toBe("decoded");
  }
});

test.each([recursive(), gaussian(), peeling(), hybrid()])("$name refuses bad words", (decoder) => {
  const prepared = decoder.prepare(eii({ capability: "(1,2)", rowLength: 3 }));
  const good = { kind: "erasures", symbols: [0, 0, 0, 0, 0, NaN], erasures: [5] };
  for (const bad of [{ symbols: [0] }, { symbols: [4, 0, 0, 0, 0, 0] }, { erasures: [5, 6] }]) {
    expect(() => prepared.decode({ ...good, ...bad })).toThrow(InputError);
  }
  expect(() => prepared.decode({ ...good, kind: "symbols" })).toThrow(UnsupportedError);
  expect(prepared.decode(good).status).toBe("decoded");
});

test("the plugin builds each decoder again from its spec", () => {
  const host = new PluginHost([decodersPlugin]);
  const nested = hybrid({ first: recursive({ inner: peeling() }) });
  for (const { name, spec } of [recursive(), gaussian(), peeling(), hybrid(), nested]) {
    expect(host.decoder(spec)).toMatchObject({ name, spec });
  }
  expect(() => host.decoder({ name: "peeling", rounds: 3 })).toThrow(InputError);
});
