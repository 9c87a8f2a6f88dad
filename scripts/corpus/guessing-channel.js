// AFF3CT hands a soft decoder ±1e-5, alternating, for erased bits. Those guesses sometimes get it past a
// stopping set, so its curve lies below that of an LLR of 0, and needs the same input to be reproduced.
import { definePlugin, erasureChannel } from "paritykit";

const GUESS = 1e-5;

const guessing = {
  name: "erasure-with-guesses",
  parameter: "Erasure probability",
  outputs: () => ["likelihoods"],
  prepare(code, at) {
    const erasure = erasureChannel().prepare(code, at);
    return {
      transmit(codeword, random) {
        const { symbols, erasures } = erasure.transmit(codeword, random);
        const llrs = new Float32Array(code.n);
        for (let position = 0; position < code.n; position++)
          llrs[position] = 1 - 2 * symbols[position];
        erasures.forEach((position, index) => (llrs[position] = index % 2 ? -GUESS : GUESS));
        return { kind: "likelihoods", llrs };
      },
    };
  },
};

export default definePlugin({ channels: [guessing] });
