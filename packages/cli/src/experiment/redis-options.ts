import { Option } from "commander";

/** Where a cluster is, and how patient to be with it. */
export interface RedisOptions {
  readonly redis?: string;
  readonly redisWait?: number;
  readonly redisLock?: number;
}

export const URL_VARIABLE = "PARITYKIT_REDIS_URL";

/** Commander is given no parser and no variable, since its messages would quote the password. */
export const redisOption = (purpose: string): Option =>
  new Option("--redis <url>", `${purpose}: redis://host:port (default: $${URL_VARIABLE})`);

/** An empty variable counts as unset. */
export function urlFromEnvironment(): string | undefined {
  const url = process.env[URL_VARIABLE];
  return url === "" ? undefined : url;
}
