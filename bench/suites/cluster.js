// Two workers beside two local threads, and what one chunk costs the coordinator and Redis.
import { deepStrictEqual } from "node:assert";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { Redis } from "ioredis";
import { createHost, simulate } from "paritykit";
import { clusterRunner } from "paritykit/cluster";
import { threadRunner } from "paritykit/node";
import { lastValueFrom } from "rxjs";
import { rounded } from "../support/measure.js";

const BIN = fileURLToPath(new URL("../../entry/bin.js", import.meta.url));
/** Enough for the first chunks, which are cut small, to count for little. */
const FRAMES = 2_000_000;
const SMALL_CHUNKS = 20_000;

if (spawnSync("redis-server", ["--version"]).status !== 0) {
  console.log("Skipped: this benchmark needs redis-server on the PATH.");
  process.exit(0);
}

const children = [];
process.on("exit", () => children.forEach((child) => child.kill("SIGKILL")));

function launch(program, args, ready) {
  const child = spawn(program, args);
  children.push(child);
  return new Promise((resolve, reject) => {
    let text = "";
    const read = (data) => (text += data).includes(ready) && resolve();
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.on("exit", () => reject(new Error(`${program} ended: ${text}`)));
  });
}

const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const { port } = probe.address();
await new Promise((resolve) => probe.close(resolve));
const url = `redis://127.0.0.1:${port}`;
await launch("redis-server", ["--port", `${port}`, "--bind", "127.0.0.1", "--save", ""], "Ready");
const worker = [BIN, "worker", "--redis", url, "--threads", "1"];
await Promise.all([1, 2].map(() => launch(process.execPath, worker, "ready")));
const redis = new Redis(url);

const host = createHost();
const experiment = {
  codes: [host.code({ family: "gallager", n: 576, columnDegree: 3, rowDegree: 6 })],
  channel: host.channel("awgn"),
  decoders: [host.decoder("min-sum:schedule=layered:scale=0.825")],
  at: [2],
  seed: 1,
};

/** A whole run, with its start-up. */
async function timed(runner) {
  let job;
  const lengths = [];
  const watched = {
    async open(opened) {
      const session = await runner.open((job = opened));
      const run = session.run.bind(session);
      session.run = async (chunk) => {
        const counts = await run(chunk);
        lengths.push(counts.microseconds / 1e6);
        return counts;
      };
      return session;
    },
  };
  const start = performance.now();
  const options = { ...experiment, stop: { maxFrames: FRAMES }, runner: watched };
  const { results } = await lastValueFrom(simulate(options));
  const seconds = (performance.now() - start) / 1000;
  const chunkSeconds = lengths.reduce((a, b) => a + b) / lengths.length;
  const busy = (100 * chunkSeconds * lengths.length) / (2 * seconds);
  return { job, seconds, chunkSeconds, busy, counts: { ...results[0], seconds: 0 } };
}

async function clocks() {
  const info = await redis.info("cpu");
  const used = (kind) => Number(new RegExp(`used_cpu_${kind}:(.*)`).exec(info)[1]);
  const { user, system } = process.cpuUsage();
  return [performance.now() / 1000, (user + system) / 1e6, used("user") + used("sys")];
}

/** Seconds for each chunk of one frame: by the clock, of the coordinator's CPU, and of Redis's. */
async function chunkCosts(job) {
  const session = await clusterRunner({ url }).open(job);
  let index = 0;
  const lane = async (end) => {
    while (index < end) await session.run({ point: 0, index: index++, from: 0, to: 1 });
  };
  const runUntil = (end) => Promise.all(Array.from({ length: session.capacity }, () => lane(end)));
  const warmUp = SMALL_CHUNKS / 10;
  await runUntil(warmUp);
  const before = await clocks();
  await runUntil(warmUp + SMALL_CHUNKS);
  const after = await clocks();
  await session.close();
  return after.map((time, clock) => (time - before[clock]) / SMALL_CHUNKS);
}

const local = await timed(threadRunner({ threads: 2 }));
const cluster = await timed(clusterRunner({ url }));
deepStrictEqual(cluster.counts, local.counts);
const [wall, coordinator, server] = await chunkCosts(cluster.job);
console.log(`${experiment.codes[0].name}, layered min-sum at 2 dB, ${FRAMES} frames`);
console.table({
  "two local threads, frames/s": rounded(FRAMES / local.seconds),
  "two workers, frames/s": rounded(FRAMES / cluster.seconds),
  "two workers, % of two threads": rounded((100 * local.seconds) / cluster.seconds),
  "local threads, % of the time in a chunk": rounded(local.busy),
  "workers, % of the time in a chunk": rounded(cluster.busy),
  "mean chunk of that run, ms": rounded(1000 * cluster.chunkSeconds),
  "one-frame chunks/s, all on this machine": rounded(1 / wall),
  "chunks per CPU second of the coordinator": rounded(1 / coordinator),
  "chunks per CPU second of Redis": rounded(1 / server),
  "cores fed, by the lesser of those two": rounded(
    cluster.chunkSeconds / Math.max(coordinator, server),
  ),
});
process.exit(0);
