import { randomBytes } from "node:crypto";
import { join } from "node:path";
import type { Disk } from "./disk.js";
import type { SetFormat } from "./format.js";
import { diskError } from "./job.js";

export const isTemporary = (name: string): boolean => /^paritykit-[\da-f]{16}\.partial$/.test(name);

/** New files in one folder, under temporary names until they are whole and on the disk. */
export class Staging {
  readonly #pending = new Set<string>();

  private constructor(
    readonly disk: Disk,
    readonly folder: string,
  ) {}

  /** Runs `work`, and removes the files that it did not publish. Failures are blamed on `place`. */
  static async run<Result>(
    disk: Disk,
    folder: string,
    place: string,
    work: (staging: Staging) => Promise<Result>,
  ): Promise<Result> {
    const staging = new Staging(disk, folder);
    try {
      return await work(staging);
    } catch (error) {
      throw diskError(place, "written", error);
    } finally {
      for (const path of staging.#pending) {
        try {
          disk.remove(path);
        } catch {
          // The first failure is the one to report, and readers skip temporary files.
        }
      }
    }
  }

  create(): string {
    const path = join(this.folder, `paritykit-${randomBytes(8).toString("hex")}.partial`);
    this.disk.create(path);
    this.#pending.add(path);
    return path;
  }

  /** Syncs all the files before it renames any, so that a full disk shows first. */
  async publish(moves: readonly Move[]): Promise<void> {
    if (moves.length === 0) return;
    for (const { from } of moves) await this.disk.sync(from);
    for (const { from, name, replaces } of moves) {
      const path = join(this.folder, name);
      this.disk.rename(
        from,
        path,
        replaces !== undefined && replaces === this.disk.status(path)?.stamp,
      );
      this.#pending.delete(from);
    }
    await this.disk.syncFolder(this.folder);
  }
}

export interface Move {
  readonly from: string;
  readonly name: string;
  /** The stamp of the file that may be replaced. One that has changed since is not. */
  readonly replaces?: string;
}

/** Writes one shard under a temporary name. */
export class ShardWriter {
  readonly #path: string;

  constructor(
    private readonly staging: Staging,
    private readonly format: SetFormat,
    readonly index: number,
  ) {
    this.#path = staging.create();
    staging.disk.write(this.#path, [format.label(index), format.description], 0);
  }

  /** A stripe that is never written reads as zeros, which fail their checksum. */
  write(stripe: number, block: Uint8Array): void {
    const { staging, format, index } = this;
    staging.disk.write(
      this.#path,
      [format.tag(index, stripe, block), block],
      format.startOf(stripe),
    );
  }

  writeTrailer(): void {
    const { description, shardLength, endLength } = this.format;
    const trailer = [description, this.format.label(this.index)];
    this.staging.disk.write(this.#path, trailer, shardLength - endLength);
  }

  /** The move onto an older file of this shard, or else to a name at which nothing is lost. */
  move(older?: { readonly name: string; readonly stamp: string }): Move {
    const from = this.#path;
    if (older) return { from, name: older.name, replaces: older.stamp };
    const { disk, folder } = this.staging;
    const label = this.format.label(this.index);
    for (let attempt = 0; ; attempt++) {
      const name = this.format.nameOf(this.index, attempt);
      const status = disk.status(join(folder, name));
      if (!status) return { from, name };
      if (!status.isFile || status.size >= label.length) continue;
      // What is left of this very shard, cut off within its first label.
      const stump = Buffer.alloc(status.size);
      if (
        disk.read(join(folder, name), [stump], 0) &&
        stump.equals(label.subarray(0, stump.length))
      ) {
        return { from, name, replaces: status.stamp };
      }
    }
  }
}
