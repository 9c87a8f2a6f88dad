import { InputError } from "@paritykit/core";
import type { Runner } from "@paritykit/simulation";
import { warn, type Io } from "../io.js";
import { threadRunner } from "../thread-runner.js";
import { interruptible } from "./interrupt.js";
import type { SessionOptions } from "./options.js";
import { urlFromEnvironment } from "./redis-options.js";

/** Threads, unless a cluster is named. `--threads` and `--shard` outrank the environment. */
export async function chooseRunner(io: Io, options: SessionOptions): Promise<Runner> {
  const { threads, shard, plugin: plugins, redis, redisWait, redisLock } = options;
  const url = redis ?? ((threads ?? shard) === undefined ? urlFromEnvironment() : undefined);
  if (url === undefined) {
    if ((redisWait ?? redisLock) === undefined) {
      return interruptible(threadRunner({ threads, plugins }));
    }
    const flag = redisWait === undefined ? "--redis-lock" : "--redis-wait";
    throw new InputError(flag, "is for a cluster", "Add --redis URL, or leave it out.");
  }
  const { clusterRunner } = await import("../cluster.js");
  const onNote = (message: string): void => {
    warn(io, message);
  };
  if (redis === undefined) onNote("using the cluster of PARITYKIT_REDIS_URL.");
  return clusterRunner({ url, waitSeconds: redisWait, lockSeconds: redisLock, onNote });
}
