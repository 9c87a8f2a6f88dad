import { InputError } from "@paritykit/core";
import { createHash } from "node:crypto";
import { basename, dirname } from "node:path";
import { reading, requirePath, type Job } from "./job.js";
import { endsOf } from "./scan.js";
import { ShardSet } from "./shard-set.js";
import { Staging } from "./staging.js";
import { RestoreError, type RestoreOptions, type RestoreResult } from "./types.js";

export const wrongHash = (folder: string): RestoreError =>
  new RestoreError(
    `${folder}: the blocks pass their checksums, but the file they give has the wrong SHA-256. ` +
      "They were altered or wrongly written; use another copy of the shards.",
  );

export async function restore(
  job: Job<RestoreOptions>,
  folder: string,
  out: string,
): Promise<RestoreResult> {
  const { disk, options } = job;
  requirePath("out", out);
  const older = reading(out, () => disk.status(out));
  if (older?.isFile === false || out.endsWith("/")) {
    throw new InputError(out, "is not a regular file", "Name a file for the output.");
  }
  if (older && !options.force) {
    throw new InputError(out, "already exists", "Name another file, or replace it with --force.");
  }
  const shards = new ShardSet(job, folder);
  const { format, codec, scan, sources } = shards;
  const labelled = scan.files.filter((file) => endsOf(file).length > 0);
  const inputs = [...labelled, ...sources.flat().map(({ file }) => file)];
  if (inputs.some(({ identity }) => identity === older?.identity)) {
    throw new InputError(out, "is one of the shards", "Name another file.");
  }
  return Staging.run(disk, dirname(out), out, async (staging) => {
    const from = staging.create();
    const hash = createHash("sha256");
    let rebuiltStripes = 0;
    for (let stripe = 0; stripe < format.stripes; stripe++) {
      const fetched = shards.fetch(stripe, codec.dataPositions);
      const [start, end] = [format.fileOffsetOf(stripe), format.fileOffsetOf(stripe + 1)];
      if (fetched.unrecoverable.length > 0) {
        throw new RestoreError(
          `${folder}: bytes ${start} to ${end - 1} are not recoverable, as stripe ${stripe} has ` +
            `lost at least ${fetched.lost.length} of its ${codec.code.n} blocks. ` +
            "Put more shards in the folder; damaged copies help too.",
        );
      }
      if (fetched.rebuilt.length > 0) rebuiltStripes++;
      const content = shards.contentOf(stripe, fetched);
      for (const part of content) hash.update(part);
      disk.write(from, content, start);
      await job.advance("restoring", (stripe + 1) / format.stripes);
    }
    if (hash.digest("hex") !== format.outline.sha256) throw wrongHash(folder);
    await staging.publish([{ from, name: basename(out), replaces: older?.stamp }]);
    return { ...shards.result, rebuiltStripes };
  });
}
