// What `simulate` itself costs per frame, how it scales with threads, and whether its memory grows.
import { deepStrictEqual } from "node:assert";
import { createHost, Random, simulate } from "paritykit";
import { threadRunner } from "paritykit/node";
import { lastValueFrom } from "rxjs";
import { inFreshProcess, peakMegabytes, rounded } from "../support/measure.js";

const host = createHost();
const code = host.code({ family: "gallager", n: 576, columnDegree: 3, rowDegree: 6 });
const run = (options, maxFrames) =>
  lastValueFrom(simulate({ codes: [code], at: [2], seed: 1, stop: { maxFrames }, ...options }));

// A channel and a decoder that do nothing leave the stream, the message, encoding and counting.
const wire = {
  name: "wire",
  parameter: "",
  outputs: () => ["symbols"],
  prepare: () => ({ transmit: (symbols) => ({ kind: "symbols", symbols }) }),
};
const trusting = {
  name: "trusting",
  inputs: ["symbols"],
  prepare: () => ({ decode: ({ symbols }) => ({ status: "decoded", codeword: symbols }) }),
};
const idle = { channel: wire, decoders: [trusting] };
const real = {
  channel: host.channel("awgn"),
  decoders: [host.decoder("min-sum:schedule=layered:scale=0.825")],
};

async function cpuMicroseconds(work, frames) {
  await work(frames / 10);
  const before = process.cpuUsage();
  await work(frames);
  const { user, system } = process.cpuUsage(before);
  return rounded((user + system) / frames);
}

async function timed(threads, frames) {
  const start = performance.now();
  const { results } = await run({ ...real, runner: threadRunner({ threads }) }, frames);
  return {
    counts: { ...results[0], seconds: 0 },
    rate: (1000 * frames) / (performance.now() - start),
  };
}

if (process.argv.length > 2) {
  await run(real, Number(process.argv[2]));
  console.log(peakMegabytes());
} else {
  const encodeOnly = (frames) => {
    for (let frame = 0; frame < frames; frame++) {
      code.encode(new Random(1, frame).vector(code.field, code.k));
    }
  };
  console.log(`${code.name}, µs of CPU per frame`);
  console.table({
    "random message and code.encode": await cpuMicroseconds(encodeOnly, 50_000),
    "simulate, without channel and decoder": await cpuMicroseconds(
      (frames) => run(idle, frames),
      500_000,
    ),
  });
  const one = await timed(1, 1_000_000);
  const two = await timed(2, 1_000_000);
  deepStrictEqual(two.counts, one.counts);
  console.log(
    `Layered min-sum at 2 dB: ${rounded(one.rate)} frames/s on one thread, and ${rounded(two.rate / one.rate)} times that on two`,
  );
  for (const frames of [50_000, 500_000]) {
    console.log(`Peak memory for ${frames} frames: ${inFreshProcess(import.meta.url, frames)} MB`);
  }
}
