import type { LinearCode, Random, Vector } from "@paritykit/core";

/** Overwrites `word` with the next codeword to send. */
export type CodewordSource = (word: Vector, random: Random) => void;

/** The packed generator takes 4·k·n bytes. Past this it misses the cache and gains little. */
const LARGEST_TABLE_BYTES = 2 ** 24;

/** Each value is four 16-bit symbols, so that one store unpacks four bits. */
const NIBBLES = new Float64Array(
  Uint16Array.from({ length: 64 }, (_, at) => ((at >> 2) >> (at & 3)) & 1).buffer,
);

/** For each byte of the message, the 256 sums of its rows of the generator, 32 bits to a word. */
function sumsOfRows(code: LinearCode, words: number, draws: number): Int32Array {
  const table = new Int32Array(draws * 4 * 256 * words);
  const row = new Uint16Array(code.n);
  for (const [index, position] of code.informationPositions.entries()) {
    row.fill(0)[position] = 1;
    code.fillParity(row);
    const start = (index >> 3) * 256 * words;
    const known = (1 << (index & 7)) * words;
    for (let at = 0; at < code.n; at++) table[start + known + (at >> 5)] |= row[at] << (at & 31);
    for (let at = words; at < known; at++) {
      table[start + known + at] = table[start + at] ^ table[start + known + (at % words)];
    }
  }
  return table;
}

/** The same codewords as {@link plainSource}, for a binary code. */
function packedSource(code: LinearCode): CodewordSource {
  const { n, k } = code;
  const words = Math.ceil(n / 32);
  const draws = Math.ceil(k / 32);
  const table = sumsOfRows(code, words, draws);
  const lastMask = -1 >>> (draws * 32 - k);
  const packed = new Int32Array(words);
  const quads = new Float64Array(words * 8);
  const unpacked = new Uint16Array(quads.buffer, 0, n);
  return (word, random) => {
    packed.fill(0);
    for (let draw = 0; draw < draws; draw++) {
      const bits = random.uint32() & (draw === draws - 1 ? lastMask : -1);
      const a = (draw * 1024 + (bits & 255)) * words;
      const b = (draw * 1024 + 256 + ((bits >>> 8) & 255)) * words;
      const c = (draw * 1024 + 512 + ((bits >>> 16) & 255)) * words;
      const d = (draw * 1024 + 768 + (bits >>> 24)) * words;
      for (let at = 0; at < words; at++) {
        packed[at] ^= table[a + at] ^ table[b + at] ^ table[c + at] ^ table[d + at];
      }
    }
    for (let at = 0, quad = 0; at < words; at++) {
      const bits = packed[at];
      for (let shift = 0; shift < 32; shift += 4) quads[quad++] = NIBBLES[(bits >>> shift) & 15];
    }
    word.set(unpacked);
  };
}

/** Over GF(2^w), each draw gives as many whole symbols as it holds, from its lowest bits up. */
export function plainSource(code: LinearCode): CodewordSource {
  const { characteristic, degree, order } = code.field;
  const positions = Int32Array.from(code.informationPositions);
  return (word, random) => {
    for (let index = 0, bits = 0, left = 0; index < positions.length; index++) {
      if (characteristic !== 2) {
        word[positions[index]] = random.below(order);
        continue;
      }
      if (left < degree) {
        bits = random.uint32() | 0;
        left = 32;
      }
      word[positions[index]] = bits & (order - 1);
      bits >>>= degree;
      left -= degree;
    }
    code.fillParity(word);
  };
}

export function codewordSource(code: LinearCode, codewords: "random" | "zero"): CodewordSource {
  if (codewords === "zero") return (word) => word.fill(0);
  const packs = code.field.order === 2 && 4 * code.k * code.n <= LARGEST_TABLE_BYTES;
  return packs ? packedSource(code) : plainSource(code);
}
