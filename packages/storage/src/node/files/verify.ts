import { createHash } from "node:crypto";
import type { Job } from "./job.js";
import { ShardSet, type Source } from "./shard-set.js";
import type { OpenShardsOptions, VerifyResult } from "./types.js";

const namesOf = (sources: readonly Source[]): string[] => [
  ...new Set(sources.map(({ file }) => file.name)),
];

/** Reads every block, and the file that they give. Afterwards `shards.faulty` is exact. */
export async function scrub(shards: ShardSet): Promise<VerifyResult> {
  const { format, sources, reach, codec, job } = shards;
  let unrecoverableStripes = format.stripes - reach;
  const lostStripes = sources.map(() => unrecoverableStripes);
  const hash = createHash("sha256");
  for (let stripe = 0; stripe < reach; stripe++) {
    const fetched = shards.fetch(stripe, codec.dataPositions, true);
    for (const index of fetched.lost) lostStripes[index]++;
    if (fetched.unrecoverable.length > 0) unrecoverableStripes++;
    else for (const part of shards.contentOf(stripe, fetched)) hash.update(part);
    await job.advance("verifying", (stripe + 1) / reach);
  }
  const { faulty } = shards;
  const recoverable = unrecoverableStripes === 0 && hash.digest("hex") === format.outline.sha256;
  return {
    status: !recoverable ? "unrecoverable" : faulty.length > 0 ? "repairable" : "intact",
    ...shards.result,
    missing: faulty.filter((index) => sources[index].length === 0),
    damaged: faulty
      .filter((index) => sources[index].length > 0)
      .map((index) => ({ index, files: namesOf(sources[index]), lostStripes: lostStripes[index] })),
    duplicates: sources.flatMap((list, index) => {
      const whole = list.filter((source) => source.whole);
      const kept = whole.find(({ file }) => file.name === format.nameOf(index)) ?? whole.at(0);
      return kept ? namesOf(list.filter((source) => source !== kept && source.exclusive)) : [];
    }),
    unrecoverableStripes,
  };
}

export async function verify(job: Job<OpenShardsOptions>, folder: string): Promise<VerifyResult> {
  return scrub(new ShardSet(job, folder));
}
