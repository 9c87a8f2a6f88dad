import { range, type Encoder } from "@paritykit/core";
import { createCoupling } from "./coupling/create.js";
import type { Layout } from "./layout.js";

/** The paper's layout: block j holds data where K_j does, and blocks are completed in order. */
export function layerEncoder(layout: Layout): Encoder {
  const { field, blockCount, blockLength, levels } = layout;
  const levelOf = levels.flatMap(({ count }, level) => new Array<number>(count).fill(level));
  const informationPositions: number[] = [];
  levelOf.forEach((level, block) => {
    for (const position of levels[level].code.informationPositions) {
      informationPositions.push(block * blockLength + position);
    }
  });
  const coupled = range(levels[0].count, blockCount);
  const coupling = createCoupling(layout, coupled);
  const offset = new Uint16Array(blockLength);
  const shifted = new Uint16Array(blockLength);
  return {
    informationPositions,
    complete(word) {
      coupling.begin(word, 0, coupled);
      offset.fill(0);
      for (let block = 0, start = 0; block < blockCount; block++, start += blockLength) {
        const level = levelOf[block];
        if (level > 0) coupling.offsetOf(block, level, offset);
        for (let at = 0; at < blockLength; at++)
          shifted[at] = field.subtract(word[start + at], offset[at]);
        levels[level].code.fillParity(shifted);
        for (let at = 0; at < blockLength; at++)
          word[start + at] = field.add(shifted[at], offset[at]);
        if (level > 0) coupling.markKnown(block);
      }
    },
  };
}
