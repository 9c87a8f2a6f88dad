// Protects, repairs and restores one file of PARITYKIT_FILE_MB megabytes (5000 by default) under TMPDIR.
import { createCipheriv, createHash } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inFreshProcess, peakMegabytes, rounded } from "../support/measure.js";

const MEMORY_LIMIT_MB = 200;
const CHUNK = 1_000_000;
const capability = [
  [1, 1, 2],
  [1, 2, 3],
  [1, 2, 3],
  [1, 2, 3],
];

/** The SHA-256 of a file, which is also copied and synced if there is a `target`. */
function hashOf(path, target) {
  const [input, output] = [fs.openSync(path), target && fs.openSync(target, "w")];
  const [hash, chunk] = [createHash("sha256"), Buffer.alloc(CHUNK)];
  for (let count; (count = fs.readSync(input, chunk)) > 0;) {
    hash.update(chunk.subarray(0, count));
    if (output) fs.writeFileSync(output, chunk.subarray(0, count));
  }
  if (output) fs.fsyncSync(output);
  for (const file of output ? [input, output] : [input]) fs.closeSync(file);
  return hash.digest("hex");
}

async function measure(step, folder) {
  const { eii } = await import("paritykit");
  const { protectFile, repairShards, restoreFile, verifyShards } = await import("paritykit/node");
  const [file, shards, out] = ["file", "shards", "out"].map((name) => join(folder, name));
  const steps = {
    copy: () => ({ sha256: hashOf(file, out) }),
    protect: () => protectFile(file, eii({ capability, rowLength: 7 }), shards),
    verify: () => verifyShards(shards),
    repair: () => repairShards(shards),
    restore: () => restoreFile(shards, out),
  };
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const result = await steps[step]();
  const { user, system } = process.cpuUsage(cpuStart);
  const seconds = (performance.now() - start) / 1000;
  return { ...result, seconds, cpuSeconds: (user + system) / 1e6, peak: peakMegabytes() };
}

function compare(folder, megabytes) {
  const [file, shards, out] = ["file", "shards", "out"].map((name) => join(folder, name));
  const noise = createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16));
  const zeros = Buffer.alloc(CHUNK);
  for (let at = 0; at < megabytes; at++) fs.appendFileSync(file, noise.update(zeros));
  const run = (step) => inFreshProcess(import.meta.url, step, folder);
  const copy = run("copy");
  fs.rmSync(out);
  const protect = run("protect");
  fs.rmSync(file);
  const verify = run("verify");
  const lose = (...indices) => indices.forEach((at) => fs.rmSync(join(shards, protect.files[at])));
  lose(0);
  const repair = run("repair");
  lose(1, 2, 3, 30, 60);
  const restore = run("restore");
  if (verify.status !== "intact" || hashOf(out) !== copy.sha256) throw new Error("Wrong bytes.");

  const rows = {
    "copy, hash and sync": copy,
    protect,
    verify,
    "repair, 1 shard lost": repair,
    "restore, 5 shards lost": restore,
  };
  console.log(`${megabytes} MB under the [84,62] EII code over GF(8)`);
  console.table(
    Object.entries(rows).map(([step, { seconds, cpuSeconds, peak, shardsRead = "" }]) => ({
      step,
      seconds: rounded(seconds),
      "CPU seconds": rounded(cpuSeconds),
      "time / copy": rounded(seconds / copy.seconds),
      "peak MB": peak,
      "shards read": shardsRead,
    })),
  );
  if (Object.values(rows).some(({ peak }) => peak >= MEMORY_LIMIT_MB)) {
    throw new Error(`A step took ${MEMORY_LIMIT_MB} MB or more.`);
  }
}

if (process.argv.length > 2) console.log(JSON.stringify(await measure(...process.argv.slice(2))));
else {
  const megabytes = Number(process.env.PARITYKIT_FILE_MB ?? 5000);
  if (!Number.isInteger(megabytes) || megabytes < 1) {
    throw new Error("PARITYKIT_FILE_MB must be a whole number of 1 or more.");
  }
  const { bavail, bsize } = fs.statfsSync(tmpdir());
  const needed = Math.ceil(2.5 * megabytes);
  if (bavail * bsize < needed * 1e6) {
    console.log(`Skipped: ${tmpdir()} lacks ${needed} MB. Set TMPDIR or PARITYKIT_FILE_MB.`);
  } else {
    const folder = fs.mkdtempSync(join(tmpdir(), "paritykit-"));
    try {
      compare(folder, megabytes);
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  }
}
