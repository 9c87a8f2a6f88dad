import { Redis } from "ioredis";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { startWorker } from "paritykit/cluster";
import { expect, onTestFinished, vi } from "vitest";
import { tempFolder } from "../../cli/test/run.js";

export const BIN = fileURLToPath(new URL("../../../entry/bin.js", import.meta.url));
export const PLUGIN = fileURLToPath(new URL("fixtures/paced.js", import.meta.url));
export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A process that ends with the test. */
export function launch(program, args, env = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  let text = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (text += data));
  const exited = once(child, "close").then(([code]) => code);
  const kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(() => kill());
  const says = (words) => until(() => expect(text).toContain(words));
  return { kill, exited, says, text: () => text };
}

export async function startRedis(...settings) {
  const port = await freePort();
  const folder = tempFolder();
  const args = ["--port", port, "--bind", "127.0.0.1", "--dir", folder, "--save", ""];
  const ask = async (...command) => {
    const client = new Redis({ host: "127.0.0.1", port });
    return client.call(...command).finally(() => client.disconnect());
  };
  const redis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    folder,
    ask,
    async start() {
      const server = launch("redis-server", [...args, ...settings].map(String));
      redis.kill = server.kill;
      await server.says("Ready to accept connections");
    },
    emptied: () => until(async () => expect(await ask("keys", "*")).toEqual([])),
  };
  await redis.start();
  return redis;
}

export async function workerProcess(url, env = {}) {
  const args = [BIN, "worker", "--threads", "1", "--plugin", PLUGIN];
  const worker = launch(process.execPath, args, { PARITYKIT_REDIS_URL: url, ...env });
  await worker.says("ready on Redis");
  return worker;
}

/** A worker in this process, which is quicker to start. */
export async function workerHere(url) {
  let text = "";
  const onNote = (note) => (text += note);
  const worker = await startWorker({ url, threads: 1, plugins: [PLUGIN], onNote });
  onTestFinished(() => worker.close());
  return { says: (words) => until(() => expect(text).toContain(words)) };
}

/** All but the timings. */
export const counts = ({ results, differences }) =>
  JSON.parse(
    JSON.stringify({ results, differences }, (key, value) =>
      /seconds/i.test(key) ? undefined : value,
    ),
  );
