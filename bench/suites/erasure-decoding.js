// Real symbols on the paper's [420,339] code, on patterns that every decoder shown corrects.
import { deepStrictEqual } from "node:assert";
import { eii, erase, gaussian, hybrid, Random, recursive } from "paritykit";
import { medianTimes, rounded } from "../support/measure.js";

const WORDS = 200;
const capability = `(
  ((1,1,1,1,2),(1,1,1,1,2),(1,1,1,2,2),(1,1,1,2,2)),
  ((1,1,1,1,2),(1,1,1,1,2),(1,1,1,2,2),(1,1,1,2,3)),
  ((1,1,1,1,2),(1,1,1,2,2),(1,1,1,2,2),(1,1,1,2,3)))`;
const code = eii({ capability, rowLength: 7 });
const random = new Random(1);
const decoders = [recursive(), gaussian(), hybrid()].map((one) => [one.name, one.prepare(code)]);

function correctableWord(erasures) {
  const sent = code.encode(random.vector(code.field, code.k));
  for (;;) {
    const received = erase(sent, random.positions(code.n, erasures));
    if (decoders[0][1].decode(received).status !== "decoded") continue;
    for (const [, decoder] of decoders) deepStrictEqual(decoder.decode(received).codeword, sent);
    return received;
  }
}

console.log(`${code.name}, µs per word`);
console.table(
  [1, 10, 25, 42].map((erasures) => {
    const words = Array.from({ length: WORDS }, () => correctableWord(erasures));
    const decodeAll = (decoder) => () => words.forEach((word) => decoder.decode(word));
    const runs = decoders.map(([name, decoder]) => [name, decodeAll(decoder)]);
    const times = medianTimes(Object.fromEntries(runs), 500);
    const perWord = Object.entries(times).map(([name, ms]) => [name, rounded((1e3 * ms) / WORDS)]);
    const ratio = rounded(times.gaussian / times.recursive);
    return { erasures, ...Object.fromEntries(perWord), "gaussian / recursive": ratio };
  }),
);
