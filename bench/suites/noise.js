// One frame of 576 bits through each channel, beside Gaussian noise written the usual way.
import { awgnChannel, createHost, erasureChannel, Random, symmetricChannel } from "paritykit";
import { medianTimes, rounded } from "../support/measure.js";

const FRAMES = 1000;
const code = createHost().code({ family: "matrix", rows: [Array(576).fill(1)] });
const random = new Random(1);
const codeword = code.encode(random.vector(code.field, code.k));

const boxMuller = {
  transmit() {
    const llrs = new Float32Array(code.n);
    for (let at = 0; at < code.n; at += 2) {
      const radius = 2 * Math.sqrt(-2 * Math.log(1 - random.float()));
      const angle = 2 * Math.PI * random.float();
      llrs[at] = 2 - 4 * codeword[at] + radius * Math.cos(angle);
      llrs[at + 1] = 2 - 4 * codeword[at + 1] + radius * Math.sin(angle);
    }
    return { kind: "likelihoods", llrs };
  },
};
const channels = {
  "Box–Muller with Math": boxMuller,
  awgn: awgnChannel().prepare(code, 2),
  "erasure at 0.4": erasureChannel().prepare(code, 0.4),
  "symmetric at 0.05": symmetricChannel().prepare(code, 0.05),
};
const repeated = (channel) => () => {
  for (let frame = 0; frame < FRAMES; frame++) channel.transmit(codeword, random);
};
const times = Object.entries(
  medianTimes(
    Object.fromEntries(Object.entries(channels).map(([name, it]) => [name, repeated(it)])),
  ),
);
console.table(
  times.map(([channel, milliseconds]) => ({
    channel,
    "µs per frame": rounded((1000 * milliseconds) / FRAMES),
    "times the baseline": rounded(times[0][1] / milliseconds),
  })),
);
