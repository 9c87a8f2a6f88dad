import { once } from "node:events";
import { createWriteStream, existsSync, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { replacementFor, unwritable } from "./replacement.js";

async function fill(path: string, write: (stream: Writable) => Promise<void>): Promise<void> {
  // Failures reach the writer's callbacks; without a listener they would also end the process.
  const stream = createWriteStream(path).on("error", () => undefined);
  try {
    await once(stream, "open");
    await write(stream);
    await finished(stream.end());
  } finally {
    stream.destroy();
  }
}

/** Writes a file whole or not at all, so that a failure leaves an older one as it was. */
export async function saveFile(
  path: string,
  write: (stream: Writable) => Promise<void>,
): Promise<void> {
  try {
    // A pipe or a device must not be replaced.
    if (existsSync(path) && !statSync(path).isFile()) {
      await fill(path, write);
      return;
    }
    const { target, partial } = replacementFor(path);
    try {
      await fill(partial, write);
      await rename(partial, target);
    } finally {
      await rm(partial, { force: true });
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined || code === "EPIPE") throw error;
    throw unwritable(path, code);
  }
}
