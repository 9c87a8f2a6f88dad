import { awgnChannel, convertInput, createHost, eii, erasureChannel } from "paritykit";
import { Random, symmetricChannel } from "paritykit";
import { describe, expect, test } from "vitest";
import { chiSquareExcess } from "../packages/simulation/test/helpers.js";

const host = createHost();
const parity = (field, n, punctured = [], copies = 1) =>
  host.code({ family: "matrix", field, rows: Array(copies).fill(Array(n).fill(1)), punctured });

/** Sends random codewords, and returns `[sent, received]` for each. */
function send(channel, code, at, frames) {
  const prepared = channel.prepare(code, at);
  return Array.from({ length: frames }, (_, frame) => {
    const random = new Random(5, frame);
    const sent = code.encode(random.vector(code.field, code.k));
    return [sent, prepared.transmit(sent, random)];
  });
}

/** Holds outcomes against `expected`, a map from each possible outcome to its probability. */
function expectDistribution(outcomes, expected) {
  const seen = new Map();
  for (const outcome of outcomes) seen.set(outcome, (seen.get(outcome) ?? 0) + 1);
  expect([...seen.keys()].filter((outcome) => !expected.has(outcome))).toEqual([]);
  const cells = [...expected].map(([key, share]) => [seen.get(key) ?? 0, share * outcomes.length]);
  expect(chiSquareExcess(cells)).toBeLessThan(4);
}

const maskOf = (positions) => positions.reduce((mask, position) => mask | (1 << position), 0);

/** The distribution of the union of independent events, each `[positions, probability]`. */
function unionOf(events) {
  let masks = new Map([[0, 1]]);
  for (const [positions, chance] of events) {
    const next = new Map();
    const add = (mask, share) => share > 0 && next.set(mask, (next.get(mask) ?? 0) + share);
    for (const [mask, share] of masks) {
      add(mask, share * (1 - chance));
      add(mask | maskOf(positions), share * chance);
    }
    masks = next;
  }
  return masks;
}

const specs = ["erasure", "erasure:burst=3:scattered=0.5", "symmetric:erasures=0.2", "awgn"];

describe.each([...specs, "erasure:block=2", "symmetric:unit=bit"])("%s", (spec) => {
  const channel = host.channel(spec);
  const code = parity(8, 12, [1, 10]);

  test("depends on the frame's stream alone, and shares no array", () => {
    const sent = code.encode(new Random(1).vector(code.field, code.k));
    const copy = sent.slice();
    const used = channel.prepare(code, 0.3);
    const first = used.transmit(sent, new Random(2));
    expect(used.transmit(sent, new Random(3))).not.toEqual(first);
    expect(used.transmit(sent, new Random(2))).toEqual(first);
    expect(host.channel(channel.spec).prepare(code, 0.3).transmit(sent, new Random(2))).toEqual(
      first,
    );
    expect(sent).toEqual(copy);
  });

  test("gives every output it lists, and tells nothing of punctured positions", () => {
    const prepared = channel.prepare(code, 0.1);
    for (const [, received] of send(channel, code, 0.1, 5)) {
      for (const kind of channel.outputs(code)) {
        const input = prepared.convert?.(received, kind) ?? convertInput(code, received, kind);
        expect(input.kind).toBe(kind);
        const hard = convertInput(code, input, "symbols");
        expect(hard.erasures).toEqual(expect.arrayContaining([1, 10]));
        expect([hard.symbols[1], hard.symbols[10]]).toEqual([0, 0]);
      }
    }
  });

  test.each([NaN, Infinity, 1000, "0.5"])("refuses a level of %s", (at) => {
    expect(() => channel.prepare(code, at)).toThrow(/^at: .* is not allowed. Give/);
  });
});

test("seeded output is the same in every release", () => {
  const outputs = specs.map((spec) => {
    const [[, { llrs, symbols, erasures }]] = send(host.channel(spec), parity(2, 10), 0.4, 1);
    return llrs ? llrs.join(" ") : `${symbols.join("")} ${erasures}`;
  });
  expect(outputs).toMatchInlineSnapshot(`
    [
      "0000000000 0,1,2,3,6,8,9",
      "0000000000 0,1,2,3,6,7,8",
      "0011001100 0,1,4,9",
      "4.328896522521973 4.609898090362549 0.392531156539917 0.8648109436035156 2.426419734954834 4.668765068054199 -3.840942621231079 0.870495080947876 2.7906994819641113 4.30993127822876",
    ]
  `);
});

describe("erasure", () => {
  const each = (groups, chance) => groups.map((group) => [[...group].map(Number), chance]);
  // All of these lose 0.36 = 1 − 0.8² of the symbols.
  test.each([
    [{}, [], each([..."0123"], 0.36)],
    [{ burst: 2 }, [], each(["0", "01", "12", "23", "3"], 0.2)],
    [{ burst: 2 }, [1], [...each(["0", "02", "23", "3"], 0.2), [[1], 1]]],
    [{ block: 2 }, [], each(["01", "23"], 0.36)],
    [{ block: 2, burst: 2 }, [], each(["01", "0123", "23"], 0.2)],
    [{ block: 2, scattered: 0.2 / 0.36 }, [], each(["01", "23", ..."0123"], 0.2)],
  ])("%j, puncturing %j, loses each pattern as often as it should", (options, unsent, events) => {
    const frames = send(erasureChannel(options), parity(3, 4, unsent), 0.36, 8000);
    expectDistribution(
      frames.map(([, { erasures }]) => maskOf(erasures)),
      unionOf(events),
    );
  });

  test.each([{}, { burst: 50 }, { block: 3, scattered: 0.5 }, { burst: 2, scattered: 1 }])(
    "%j loses nothing at 0 and all at 1",
    (options) => {
      const [[sent, whole]] = send(erasureChannel(options), parity(5, 6), 0, 1);
      expect(whole).toEqual({ kind: "erasures", symbols: sent, erasures: [] });
      expect(send(erasureChannel(options), parity(5, 6), 1, 1)[0][1].erasures).toHaveLength(6);
    },
  );

  test("takes rows from the code, and refuses blocks that do not fit", () => {
    const code = eii({ capability: "((1,1,2),(1,2,3))", rowLength: 7 });
    const [byRow, bySeven] = ["row", 7].map((block) =>
      send(erasureChannel({ block }), code, 0.3, 9),
    );
    expect(byRow).toEqual(bySeven);
    expect(() => erasureChannel({ block: 5 }).prepare(code, 0.1)).toThrow("divide its length 42");
    expect(() => erasureChannel({ block: "row" }).prepare(parity(2, 4), 0.1)).toThrow("no rows");
    expect(() => host.channel("erasure:burst=0")).toThrow("burst: 0 is not allowed");
  });
});

describe("symmetric", () => {
  test.each([
    [2, "symbol", [0.7, 0.3]],
    [5, "symbol", [0.7, 0.075, 0.075, 0.075, 0.075]],
    [4, "symbol", [0.7, 0.1, 0.1, 0.1]],
    [4, "bit", [0.49, 0.21, 0.21, 0.09]],
  ])("over GF(%i) by %s, errors and soft input follow the definition", (order, unit, ofError) => {
    const code = parity(order, 3);
    const { field } = code;
    const channel = symmetricChannel({ unit, erasures: 0.25 });
    const outcomes = send(channel, code, 0.3, 4000).flatMap(([sent, { symbols, erasures }]) =>
      [...sent].map((value, at) =>
        erasures.includes(at) ? "?" : field.subtract(symbols[at], value),
      ),
    );
    const shares = ofError.map((share, error) => [error, 0.75 * share]);
    expectDistribution(outcomes, new Map([["?", 0.25], ...shares]));

    const prepared = channel.prepare(code, 0.3);
    const received = { kind: "symbols", symbols: [0, order - 1, 1], erasures: [] };
    const { probabilities } = prepared.convert(received, "probabilities");
    received.symbols.forEach((symbol, position) => {
      const due = ofError.map((_, value) => ofError[field.subtract(symbol, value)]);
      due.forEach((share, value) =>
        expect(probabilities[position * order + value]).toBeCloseTo(share, 12),
      );
      for (let bit = 0; field.characteristic === 2 && bit < field.degree; bit++) {
        const one = due.reduce((sum, share, value) => sum + share * ((value >> bit) & 1), 0);
        const { llrs } = prepared.convert(received, "likelihoods");
        expect(llrs[position * field.degree + bit]).toBeCloseTo(Math.log((1 - one) / one), 6);
      }
    });
  });

  test.each([0, 1])("at %i, soft input is certain of what was sent", (at) => {
    const code = parity(2, 20);
    const [[sent, received]] = send(symmetricChannel(), code, at, 1);
    expect(received.symbols).toEqual(sent.map((bit) => bit ^ at));
    const { llrs } = symmetricChannel().prepare(code, at).convert(received, "likelihoods");
    expect([...llrs]).toEqual([...sent].map((bit) => (bit ? -Infinity : Infinity)));
  });

  test.each([2, 3, 7, 16])("over GF(%i) at (q − 1) / q, soft input is all ties", (order) => {
    const [code, at] = [parity(order, 5), (order - 1) / order];
    const [[, received]] = send(symmetricChannel(), code, at, 1);
    for (const kind of symmetricChannel()
      .outputs(code)
      .filter((kind) => kind !== "symbols")) {
      const soft = symmetricChannel().prepare(code, at).convert(received, kind);
      expect(convertInput(code, soft, "symbols").erasures).toHaveLength(5);
    }
  });
});

describe("awgn", () => {
  test.each([
    ["dependent rows", parity(2, 4, [], 3), 3 / 4],
    ["punctured symbols of GF(16)", parity(16, 4, [0]), 1],
  ])("with %s, Eb/N0 uses the true rate", (_, code, rate) => {
    const width = code.field.degree;
    const variance = 1 / (2 * rate * 10 ** 0.3);
    const noise = send(awgnChannel(), code, 3, 10_000).flatMap(([sent, { llrs }]) =>
      [...llrs]
        .map(
          (llr, at) =>
            (llr * variance) / 2 - 1 + 2 * ((sent[(at / width) | 0] >> (at % width)) & 1),
        )
        .slice(code.punctured.length * width),
    );
    const power = noise.reduce((sum, value) => sum + value ** 2, 0) / noise.length;
    expect(Math.abs(power / variance - 1)).toBeLessThan(4 * Math.sqrt(2 / noise.length));
  });

  test.each([40, 200])("at %i dB, every LLR is finite and right", (at) => {
    const code = parity(256, 100);
    const [[sent, received]] = send(awgnChannel(), code, at, 1);
    expect(received.llrs.every(Number.isFinite)).toBe(true);
    expect(convertInput(code, received, "symbols").symbols).toEqual(sent);
  });

  test("refuses codes without bits or without information", () => {
    expect(() => awgnChannel().prepare(parity(9, 4), 1)).toThrow("GF(9) is not GF(2^w)");
    expect(() => awgnChannel().prepare(parity(2, 1), 1)).toThrow("k = 0");
  });
});
