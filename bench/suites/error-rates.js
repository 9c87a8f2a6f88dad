// The whole chain of `simulate` beside IT++, on WiMAX (576,288) at 2 dB with up to 100 iterations.
import { ok, strictEqual } from "node:assert";
import { awgnChannel, createHost, simulate } from "paritykit";
import { threadRunner } from "paritykit/node";
import { lastValueFrom } from "rxjs";
import { codeOf, isPresent } from "../../scripts/corpus/index.js";
import { runItpp } from "../support/itpp.js";
import { inFreshProcess, peakMegabytes, rounded } from "../support/measure.js";
import { wimax } from "../support/wimax.js";

const code = wimax();
const point = { at: 2, iterations: 100 };
const FASTEST = "min-sum:schedule=layered:scale=0.825";

/** Timed from the call to the last result, so that set-up and starting threads count. */
async function measure(decoder, maxFrames, threads) {
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const { results } = await lastValueFrom(
    simulate({
      codes: [code],
      decoders: [createHost().decoder(`${decoder}:iterations=${point.iterations}`)],
      channel: awgnChannel(),
      at: [point.at],
      seed: 1,
      stop: { maxFrames, minErrors: maxFrames },
      runner: threadRunner({ threads }),
    }),
  );
  const seconds = (performance.now() - start) / 1000;
  const [{ frames, frameErrors }] = results;
  const { user, system } = process.cpuUsage(cpuStart);
  const cpuSeconds = (user + system) / 1e6;
  return { frames, frameErrors, seconds, cpuSeconds, megabytes: peakMegabytes() };
}

const run = (decoder, frames, threads = 1) =>
  inFreshProcess(import.meta.url, decoder, frames, threads);
const pace = ({ frames, seconds }) => frames / seconds;
const cost = ({ frames, cpuSeconds }) => (1e6 * cpuSeconds) / frames;

function compareWithItpp() {
  const itpp = runItpp(code, { ...point, frames: 10_000 });
  if (!itpp) console.log("Skipped IT++: it needs a C++ compiler and libitpp-dev.");
  const row = (decoder, result) => ({
    decoder,
    frames: result.frames,
    FER: rounded(result.frameErrors / result.frames),
    "CPU µs per frame": rounded(cost(result)),
    ...(itpp && { "times IT++": rounded(cost(itpp) / cost(result)) }),
  });
  const ours = Object.entries({
    "sum-product:kernel=plain": 2000,
    "sum-product": 100_000,
    "sum-product:schedule=layered": 100_000,
    "min-sum:scale=0.825": 400_000,
    [FASTEST]: 400_000,
  }).map(([decoder, frames]) => row(decoder, run(decoder, frames)));
  console.table(itpp ? [row("IT++ sum-product", itpp), ...ours] : ours);
}

function scale() {
  const sizes = [
    [250_000, 1],

    [1_000_000, 1],
    [1_000_000, 2],
  ];
  const runs = sizes.map(([frames, threads]) => ({ threads, ...run(FASTEST, frames, threads) }));
  const [one, two] = runs.slice(-2);
  strictEqual(two.frameErrors, one.frameErrors);
  console.log(FASTEST);
  console.table(
    runs.map((result) => ({
      frames: result.frames,
      threads: result.threads,
      "frames per second": rounded(pace(result)),
      MB: result.megabytes,
    })),
  );
  console.log(`Two threads give ${rounded(pace(two) / pace(one))} times one.`);
}

if (process.argv.length > 2) {
  const [decoder, frames, threads] = process.argv.slice(2);
  console.log(JSON.stringify(await measure(decoder, Number(frames), Number(threads))));
} else {
  if (isPresent()) ok(code.H.equals((await codeOf("wimax_576_0.5.alist")).H));
  compareWithItpp();
  scale();
}
