import type { Vector } from "../field.js";
import { complement } from "../range.js";
import type { Encoder } from "./encoder.js";

/** Message bits per look-up. */
const GROUP = 4;
const SUMS = 1 << GROUP;
/** In words of 32 bits: 4 MB. */
const LARGEST_TABLE = 2 ** 20;
/** Up to here, look-ups are well ahead of solving the checks. */
const LOOKUPS_PER_NONZERO = 4;

/** The encoder of a binary code as look-ups in the bit-packed sums of its generator's rows. */
function tabulate(encoder: Encoder, n: number): (word: Vector) => void {
  const message = Int32Array.from(encoder.informationPositions);
  const parities = Int32Array.from(complement(encoder.informationPositions, n));
  const groups = Math.ceil(message.length / GROUP);
  const stride = groups * SUMS;
  const table = new Int32Array(Math.ceil(parities.length / 32) * stride);
  const unit = new Uint16Array(n);
  message.forEach((position, index) => {
    unit.fill(0)[position] = 1;
    encoder.complete(unit);
    const first = Math.floor(index / GROUP) * SUMS;
    const bit = 1 << (index % GROUP);
    parities.forEach(
      (parity, at) => (table[(at >> 5) * stride + first + bit] |= unit[parity] << at),
    );
    for (let start = first; start < table.length; start += stride) {
      for (let lower = 1; lower < bit; lower++) {
        table[start + bit + lower] = table[start + bit] ^ table[start + lower];
      }
    }
  });

  const chosen = new Int32Array(groups);
  return (word) => {
    for (let group = 0, index = 0; group < groups; group++) {
      let sum = 0;
      for (let bit = 0; bit < GROUP && index < message.length; bit++) {
        sum |= (word[message[index++]] & 1) << bit;
      }
      chosen[group] = group * SUMS + sum;
    }
    for (let at = 0, start = 0; at < parities.length; start += stride) {
      let bits = 0;
      for (let group = 0; group < groups; group++) bits ^= table[start + chosen[group]];
      for (const end = Math.min(at + 32, parities.length); at < end; at++, bits >>>= 1) {
        word[parities[at]] = bits & 1;
      }
    }
  };
}

/**
 * `encoder`, of a binary code whose H has `nonzeros` entries, with a table where that is faster.
 * The table costs k encodings, so it is made only once as many have been asked for.
 */
export function withParityTable(encoder: Encoder, n: number, nonzeros: number): Encoder {
  const { informationPositions } = encoder;
  const k = informationPositions.length;
  const lookups = Math.ceil(k / GROUP) * Math.ceil((n - k) / 32);
  if (lookups > LOOKUPS_PER_NONZERO * nonzeros || lookups * SUMS > LARGEST_TABLE) return encoder;
  let calls = 0;
  let fromTable: ((word: Vector) => void) | undefined;
  return {
    informationPositions,
    complete(word) {
      if (!fromTable && ++calls > k) fromTable = tabulate(encoder, n);
      if (fromTable) fromTable(word);
      else encoder.complete(word);
    },
  };
}
