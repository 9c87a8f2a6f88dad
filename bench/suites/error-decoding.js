// The algebraic, GF(q) sum-product and ordered-statistics decoders, each beside a baseline.
import { deepStrictEqual } from "node:assert";
import { algebraic, bch, eii, gaussian, osd, peg, prepareMarginals } from "paritykit";
import { Random, reedSolomon, sumProduct } from "paritykit";
import { medianTimes, rounded } from "../support/measure.js";

const WORDS = 100;
const random = new Random(1);
const many = (make) => Array.from({ length: WORDS }, make);

/** Microseconds per word for each named pair of a function and its inputs. */
function perWord(runs) {
  const all = Object.entries(runs).map(([name, [run, inputs]]) => [name, () => inputs.map(run)]);
  const times = Object.entries(medianTimes(Object.fromEntries(all), 300));
  return Object.fromEntries(times.map(([name, ms]) => [name, (1e3 * ms) / runs[name][1].length]));
}

const decoding = (decoder, inputs) => [(received) => decoder.decode(received), inputs];

function algebraicRow(code) {
  const { field, n, alternant } = code;
  const errors = alternant.checkCount >> 1;
  const [decoder, eliminator] = [algebraic(), gaussian()].map((one) => one.prepare(code));
  const words = many(() => {
    const sent = code.encode(random.vector(field, code.k));
    const positions = random.positions(n, 2 * errors);
    const symbols = sent.slice();
    for (const at of positions.slice(errors)) symbols[at] ^= 1 + random.below(field.order - 1);
    deepStrictEqual(decoder.decode({ kind: "symbols", symbols }).codeword, sent);
    return { symbols, erasures: positions };
  });
  const wrong = words.map(({ symbols }) => ({ kind: "symbols", symbols }));
  const lost = words.map((word) => ({ kind: "erasures", ...word }));
  const times = perWord({
    errors: decoding(decoder, wrong),
    erasures: decoding(decoder, lost),
    gaussian: decoding(eliminator, lost),
  });
  return {
    code: code.name,
    "t errors": rounded(times.errors),
    "2t erasures": rounded(times.erasures),
    "gaussian / algebraic on erasures": rounded(times.gaussian / times.erasures),
  };
}

/** Three for each edge make one iteration without a transform. */
function convolve(left, right, target) {
  target.fill(0);
  for (let a = 0; a < left.length; a++) {
    for (let b = 0; b < right.length; b++) target[a ^ b] += left[a] * right[b];
  }
}

function sumProductRow(code) {
  const iterations = 10;
  const { order } = code.field;
  const weights = (length) => new Float64Array(length).map(() => random.float() ** 8);
  const words = [{ kind: "probabilities", probabilities: weights(code.n * order) }];
  const run = (kernel) =>
    decoding(prepareMarginals(code, { iterations, kernel, earlyStop: false }), words);
  const [left, right, target] = many(() => weights(order));
  const times = perWord({
    ours: run("auto"),
    plain: run("plain"),
    direct: [() => convolve(left, right, target), many(() => 0)],
  });
  const perEdge = times.ours / (iterations * code.H.nonzeros);
  return {
    code: `${code.name}, ${code.field.name}`,
    "ns per edge and iteration": rounded(1e3 * perEdge),
    "plain / ours": rounded(times.plain / times.ours),
    "three direct convolutions / ours": rounded((3 * times.direct) / perEdge),
  };
}

function osdRow(code, order) {
  // Pure noise, on which sum-product fails and the search can skip little.
  const llrs = () => new Float64Array(code.n).map(() => 4 * random.float() - 2);
  const words = many(() => ({ kind: "likelihoods", llrs: llrs() })).slice(0, 10);
  const times = perWord({
    osd: decoding(osd({ order, iterations: 0 }).prepare(code), words),
    first: decoding(sumProduct().prepare(code), words),
  });
  const ratio = rounded(times.osd / times.first);
  return { code: code.name, order, µs: rounded(times.osd), "/ 100 iterations": ratio };
}

console.log("algebraic, µs per word");
console.table([reedSolomon({ n: 255, k: 223 }), bch({ n: 63, k: 45 })].map(algebraicRow));
console.log("sum-product over GF(q)");
console.table(
  [
    eii({ capability: "((1,1,2),(1,2,3))", rowLength: 7 }),
    ...[16, 64, 256].map((field) => peg({ n: 96, k: 48, field })),
  ].map(sumProductRow),
);
console.log("ordered statistics alone, beside sum-product");
console.table([0, 1, 2].map((order) => osdRow(peg({ n: 576, k: 288 }), order)));
