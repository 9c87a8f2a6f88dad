import { InputError } from "@paritykit/core";
import { once } from "node:events";
import { createWriteStream, existsSync, realpathSync, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";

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
    const exists = existsSync(path);
    // A pipe or a device must not be replaced.
    if (exists && !statSync(path).isFile()) {
      await fill(path, write);
      return;
    }
    const target = exists ? realpathSync(path) : path;
    const partial = `${target}.${process.pid}.partial`;
    try {
      await fill(partial, write);
      await rename(partial, target);
    } finally {
      await rm(partial, { force: true });
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined || code === "EPIPE") throw error;
    const remedy = "Name a file in a folder that exists, may be written to, and has room.";
    throw new InputError(path, `cannot be written (${code})`, remedy);
  }
}
