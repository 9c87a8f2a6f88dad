import { InputError, LimitError, Random, range } from "@paritykit/core";
import { describe, expect, it } from "vitest";
import { fieldExtension, galoisField, smallestBinaryField, toField } from "../src/index.js";

/** Schoolbook arithmetic on digit lists, which shares nothing with the tables. */
function schoolbook(prime, degree, polynomial) {
  const digits = (value) => range(0, degree).map((at) => Math.floor(value / prime ** at) % prime);
  const pack = (list) => list.reduce((sum, digit, at) => sum + (digit % prime) * prime ** at, 0);
  const add = (a, b) => pack(digits(a).map((digit, at) => digit + digits(b)[at]));
  const modulus = digits(polynomial);
  function multiply(a, b) {
    const left = digits(a);
    let sum = digits(0);
    for (const digit of digits(b).reverse()) {
      const [shifted, top] = [[0, ...sum], sum[degree - 1]];
      sum = left.map(
        (own, at) => (shifted[at] + (prime - top) * modulus[at] + own * digit) % prime,
      );
    }
    return pack(sum);
  }
  function orderOf(a) {
    for (let exponent = 1, power = a; exponent < prime ** degree; exponent++) {
      if (power === 1) return exponent;
      power = multiply(power, a);
    }
    return undefined;
  }
  return { add, multiply, orderOf };
}

const referenceOf = (field) => schoolbook(field.characteristic, field.degree, field.polynomial);

const specs = [
  ...range(1, 17).map((degree) => 2 ** degree),
  ...[3, 5, 7, 251, 257, 65521, 9, 25, 27, 49, 81, 243, 343, 15625, 59049, 63001],
  { order: 256, polynomial: 0x11b },
  { order: 16, polynomial: 0b11111 },
  { order: 9, polynomial: "x^2+1" },
];

describe.each(specs)("the field %j", (spec) => {
  const field = galoisField(spec);
  const reference = referenceOf(field);
  const { order } = field;
  const random = new Random(order);
  const elements = order <= 16 ? range(0, order) : [0, 1, order - 1, ...random.vector(field, 12)];

  it("computes as polynomials do", () => {
    expect(field.characteristic ** field.degree).toBe(spec.order ?? spec);
    const table = (operation) => elements.map((a) => elements.map((b) => operation(a, b)));
    expect(table((a, b) => field.add(a, b))).toEqual(table(reference.add));
    expect(table((a, b) => field.multiply(a, b))).toEqual(table(reference.multiply));
    expect(table((a, b) => reference.add(field.subtract(a, b), b))).toEqual(table((a) => a));
    expect(table((a) => reference.add(a, field.negate(a)))).toEqual(table(() => 0));
    expect(table((a, b) => (b ? reference.multiply(field.divide(a, b), b) : a))).toEqual(
      table((a) => a),
    );
  });

  it("has an inverse and a logarithm for every nonzero element", () => {
    const wrong = range(1, order).filter(
      (a) =>
        field.multiply(a, field.invert(a)) !== 1 ||
        field.power(field.primitiveElement, field.logarithm(a)) !== a,
    );
    expect(wrong).toEqual([]);
    expect(() => field.invert(0)).toThrow(InputError);
    expect(() => field.divide(1, 0)).toThrow(InputError);
    expect(() => field.logarithm(0)).toThrow(InputError);
    expect(() => field.logarithm(order)).toThrow(InputError);
  });

  it("raises to any whole power", () => {
    for (const a of elements) {
      for (let exponent = 0, power = 1; exponent < 5; exponent++) {
        expect(field.power(a, exponent)).toBe(power);
        if (a !== 0) {
          expect(reference.multiply(field.power(a, -exponent), power)).toBe(1);
          expect(field.power(a, exponent + (order - 1) * 2 ** 36)).toBe(power);
        }
        power = reference.multiply(power, a);
      }
    }
    expect(() => field.power(0, -1)).toThrow(InputError);
    expect(() => field.power(1, 0.5)).toThrow(InputError);
  });

  it("has an element of each order that divides q − 1", () => {
    for (const divisor of range(1, order).filter((value) => (order - 1) % value === 0)) {
      const element = field.elementOfOrder(divisor);
      let counted = 1;
      for (let power = element; power !== 1; power = field.multiply(power, element)) counted++;
      expect([counted, field.orderOf(element)]).toEqual([divisor, divisor]);
    }
    for (const bad of [0, -1, 1.5, order]) {
      expect(() => field.elementOfOrder(bad)).toThrow(InputError);
    }
  });

  it("has kernels that touch only their stretch", () => {
    const source = Uint16Array.from([...elements, ...random.vector(field, 12)]);
    for (const scalar of elements) {
      const target = random.vector(field, 14);
      const expected = target.map((value, at) =>
        at >= 2 && at < 12
          ? reference.add(value, reference.multiply(scalar, source[at - 2]))
          : value,
      );
      field.addScaled(target, 2, source, 0, 10, scalar);
      expect(target).toEqual(expected);
      const positions = Int32Array.from(random.positions(11));
      const terms = range(1, 9).map((at) =>
        reference.multiply(source[at], target[3 + positions[at]]),
      );
      expect(field.sparseDot(source, positions, 1, 9, target, 3)).toBe(terms.reduce(reference.add));
    }
  });

  it("is frozen, and comes back from its spec", () => {
    expect(Object.isFrozen(field)).toBe(true);
    expect(toField(JSON.parse(JSON.stringify(field.spec))).equals(field)).toBe(true);
    expect(toField(field)).toBe(field);
  });
});

describe("polynomials", () => {
  it("keeps its defaults", () => {
    const polynomials = range(2, 17).map((degree) => galoisField(2 ** degree).polynomial);
    expect(polynomials).toEqual([
      0x7, 0xb, 0x13, 0x25, 0x43, 0x83, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x402b, 0x8003,
      0x1002d,
    ]);
    expect(String(galoisField(8))).toBe("GF(8) modulo x^3+x+1");
    expect(String(galoisField(9))).toBe("GF(9) modulo x^2+x+2");
    expect([7, 257, 65521].map((order) => galoisField(order).primitiveElement)).toEqual([3, 3, 17]);
  });

  // The counts are Gauss's: (1/m) Σ μ(d) p^(m/d).
  it.each([
    [2, 4, 3],
    [2, 6, 9],
    [3, 2, 3],
    [3, 4, 18],
    [5, 2, 10],
  ])("accepts just the irreducible ones over GF(%i) of degree %i", (prime, degree, count) => {
    const order = prime ** degree;
    const accepted = range(order, 2 * order).flatMap((polynomial) => {
      try {
        return [galoisField({ order, polynomial })];
      } catch (error) {
        expect(error.message).toMatch(/^field.polynomial: .* is reducible: .* divides it/);
        return [];
      }
    });
    expect(accepted).toHaveLength(count);
    for (const field of accepted) {
      expect(referenceOf(field).orderOf(field.primitiveElement)).toBe(order - 1);
    }
    const primitive = accepted.find((field) => referenceOf(field).orderOf(prime) === order - 1);
    expect(galoisField(order).polynomial).toBe(primitive.polynomial);
  });

  it("keeps two fields of one order apart", () => {
    const [aes, usual] = [galoisField({ order: 256, polynomial: "0x11B" }), galoisField(256)];
    // The first product is the worked example of FIPS 197.
    expect([aes, usual, aes].map((field) => field.multiply(0x57, 0x83))).toEqual([
      0xc1,
      schoolbook(2, 8, 0x11d).multiply(0x57, 0x83),
      0xc1,
    ]);
    expect([aes.primitiveElement, aes.orderOf(2), aes.equals(usual)]).toEqual([3, 51, false]);
  });

  it.each(["13", " 0xD ", "0b1101", "x^3+x^2+1", "1 + X^2 + 1*x^3", "x**3 + x**2 + 1", "x³+x²+1"])(
    "reads %j",
    (polynomial) => expect(galoisField({ order: 8, polynomial }).polynomial).toBe(13),
  );

  it("reads minus signs", () => {
    expect(String(galoisField({ order: 9, polynomial: "x^2 - x - 1" }))).toMatch("x^2+2x+2");
  });

  it.each([
    "",
    "1 1",
    "1*3",
    "0*xb",
    "x^3+x+*1",
    "y^3+y+1",
    "x^3+x+x+1",
    "x^3+2x+1",
    "x^3+",
    "x^4+x+1",
    "default",
    7,
    11.5,
    null,
  ])("refuses %j for GF(8)", (polynomial) => {
    galoisField(8);
    expect(() => galoisField({ order: 8, polynomial })).toThrow(/^field.polynomial: /);
  });
});

describe("orders", () => {
  it.each([0, 1, -4, 2.5, NaN, "8", null, undefined, {}, 6, 65535])("refuses %j", (order) => {
    expect(() => galoisField(order)).toThrow(InputError);
  });

  it("names the nearest orders, and the limit", () => {
    expect(() => galoisField(100)).toThrow("97 and 101");
    for (const order of [65537, 2 ** 32]) expect(() => galoisField(order)).toThrow(LimitError);
  });

  it("finds the smallest binary field", () => {
    const orders = [0, 1, 2, 3, 8, 9, 65536, 1e6].map((size) => smallestBinaryField(size).order);
    expect(orders).toEqual([2, 2, 2, 4, 8, 16, 65536, 65536]);
  });
});

describe("extensions", () => {
  it.each([
    [2, 2],
    [2, 256],
    [4, 64],
    [8, 64],
    [8, { order: 8, polynomial: 13 }],
    [
      { order: 16, polynomial: 31 },
      { order: 256, polynomial: 0x11b },
    ],
    [7, 49],
    [9, 729],
    [256, 65536],
  ])("embeds %j in %j", (small, large) => {
    const { base, field, degree, embed, coordinate, fromCoordinates } = fieldExtension(
      small,
      large,
    );
    expect(base.order ** degree).toBe(field.order);
    expect(new Set(range(0, base.order).map(embed)).size).toBe(base.order);
    const random = new Random(1);
    for (let trial = 0; trial < 60; trial++) {
      const [a, b] = random.vector(base, 2);
      expect(embed(base.add(a, b))).toBe(field.add(embed(a), embed(b)));
      expect(embed(base.multiply(a, b))).toBe(field.multiply(embed(a), embed(b)));
      const symbols = [...random.vector(base, degree)];
      const element = symbols.reduceRight(
        (sum, symbol) => field.add(field.multiply(sum, field.primitiveElement), embed(symbol)),
        0,
      );
      expect(fromCoordinates([0, ...symbols], 1)).toBe(element);
      expect(symbols.map((_, index) => coordinate(element, index))).toEqual(symbols);
    }
  });

  it("embeds a field in itself as it is", () => {
    for (const order of [7, 16, 27]) {
      expect(range(0, order).map(fieldExtension(order, order).embed)).toEqual(range(0, order));
    }
  });

  it.each([
    [4, 8],
    [3, 16],
    [16, 4],
  ])("refuses GF(%i) in GF(%i)", (small, large) => {
    expect(() => fieldExtension(small, large)).toThrow("does not contain");
  });
});
