import { range } from "@paritykit/core";

/** Every list of `length` digits below `radix`. */
export const allWords = (radix, length) =>
  range(0, radix ** length).map((index) =>
    range(0, length).map((at) => Math.floor(index / radix ** at) % radix),
  );

export const allCodewords = (code) =>
  allWords(code.field.order, code.k).map((message) => code.encode(message));

export const randomCodeword = (code, random) => code.encode(random.vector(code.field, code.k));

/** `sent` with `errors` wrong symbols and `erased` erasures, which hold anything. */
export function damage({ field, n }, sent, errors, erased, random) {
  const positions = random.positions(n, errors + erased);
  const symbols = sent.slice();
  for (const at of positions) symbols[at] = field.add(sent[at], 1 + random.below(field.order - 1));
  return { kind: "symbols", symbols, erasures: positions.slice(errors) };
}

/** The bits of `sent` through BPSK with Gaussian noise of deviation `sigma`. */
export function noisy({ field: { degree }, n }, sent, sigma, random) {
  const llrs = Float64Array.from({ length: n * degree }, (_, at) => {
    const bit = (sent[Math.floor(at / degree)] >> (at % degree)) & 1;
    const radius = Math.sqrt(-2 * Math.log(1 - random.float()));
    const noise = sigma * radius * Math.cos(2 * Math.PI * random.float());
    return (2 * (1 - 2 * bit + noise)) / sigma ** 2;
  });
  return { kind: "likelihoods", llrs };
}
