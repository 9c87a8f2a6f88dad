// Time and peak memory of 5-layer codes, each length in a fresh process.
import { deepStrictEqual } from "node:assert";
import { eii, erase, Random, recursive } from "paritykit";
import { inFreshProcess, medianTimes, peakMegabytes, rounded } from "../support/measure.js";

const ROW_LENGTH = 10;

/** Rows of one parity, but the last block of each layer adds one to its last row. */
function capabilityOf([blocks, ...inner], extra = 0) {
  if (blocks === undefined) return 1 + extra;
  const weak = Array.from({ length: blocks - 1 }, () => capabilityOf(inner));
  return [...weak, capabilityOf(inner, extra + 1)];
}

function measure(shape) {
  const capability = capabilityOf(shape);
  const random = new Random(1);
  const start = performance.now();
  const code = eii({ capability, rowLength: ROW_LENGTH, field: 256 });
  const message = random.vector(code.field, code.k);
  const sent = code.encode(message);
  // As many erasures as there are parities: the most that any decoder can correct.
  const erasures = capability
    .flat(Infinity)
    .flatMap((count, row) =>
      random.positions(ROW_LENGTH, count).map((at) => row * ROW_LENGTH + at),
    );
  const received = erase(sent, erasures);
  const decoder = recursive().prepare(code);
  deepStrictEqual(decoder.decode(received).codeword, sent);
  const cold = performance.now() - start;
  const megabytes = peakMegabytes();
  const warm = medianTimes(
    { encode: () => code.encode(message), decode: () => decoder.decode(received) },
    300,
  );
  return {
    n: code.n,
    layers: code.layers,
    "build, encode, decode (ms)": rounded(cold),
    "warm encode (ns/symbol)": rounded((1e6 * warm.encode) / code.n),
    "warm decode (ns/symbol)": rounded((1e6 * warm.decode) / code.n),
    "peak MB": megabytes,
  };
}

if (process.argv[2]) {
  console.log(JSON.stringify(measure(process.argv[2].split("x").map(Number))));
} else {
  const shapes = ["5x5x5x10", "5x10x10x10", "10x10x10x10", "20x20x10x10"];
  console.table(shapes.map((shape) => inFreshProcess(import.meta.url, shape)));
}
