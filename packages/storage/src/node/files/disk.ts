import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { promisify } from "node:util";

export interface FileStatus {
  readonly isFile: boolean;
  readonly size: number;
  /** The same for all names of one file. */
  readonly identity: string;
  /** Changes when the file is written to or replaced. */
  readonly stamp: string;
}

/** All that shard files need of a file system. Failures are Node's, with a `code`. */
export interface Disk {
  list(folder: string): string[];
  /** Undefined if nothing has that name. */
  status(path: string): FileStatus | undefined;
  /** Fills the parts in order, and says whether the file was long enough. */
  read(path: string, parts: readonly Uint8Array[], position: number): boolean;
  makeFolder(folder: string): Promise<void>;
  /** Fails if the name is taken. */
  create(path: string): void;
  write(path: string, parts: readonly Uint8Array[], position: number): void;
  sync(path: string): Promise<void>;
  syncFolder(folder: string): Promise<void>;
  /** Fails with EEXIST if the name is taken and `replace` is not set. */
  rename(from: string, to: string, replace: boolean): void;
  remove(path: string): void;
  close(): void;
}

export const codeOf = (error: unknown): string | undefined =>
  (error as Partial<NodeJS.ErrnoException> | undefined)?.code;

/** Well under the lowest common limit, 256. Further files are opened for each use. */
const KEPT_OPEN = 128;
const fsync = promisify(fs.fsync);

/** Repeats a call that may move fewer bytes than it was asked to. */
function transfer(move: typeof fs.readvSync, file: number, all: readonly Uint8Array[], at: number) {
  const parts = all.filter((part) => part.length > 0);
  while (parts.length > 0) {
    let count = move(file, parts, at);
    if (count === 0) return false;
    at += count;
    let done = 0;
    while (done < parts.length && count >= parts[done].length) count -= parts[done++].length;
    parts.splice(0, done);
    if (count > 0) parts[0] = parts[0].subarray(count);
  }
  return true;
}

/** The real file system, with a bounded number of open files. */
export class NodeDisk implements Disk {
  readonly #open = new Map<string, number>();

  list(folder: string): string[] {
    return fs.readdirSync(folder);
  }

  status(path: string): FileStatus | undefined {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    // A link to nowhere still takes up its name.
    const stats = fs.statSync(path, options) ?? fs.lstatSync(path, options);
    if (!stats) return undefined;
    const identity = [stats.dev, stats.ino].join();
    const stamp = [identity, stats.size, stats.mtimeNs].join();
    return { isFile: stats.isFile(), size: Number(stats.size), identity, stamp };
  }

  read(path: string, parts: readonly Uint8Array[], position: number): boolean {
    return this.#use(path, "r", (file) => transfer(fs.readvSync, file, parts, position));
  }

  async makeFolder(folder: string): Promise<void> {
    const first = fs.mkdirSync(resolve(folder), { recursive: true });
    if (first === undefined) return;
    for (let made = resolve(folder); made !== dirname(made); made = dirname(made)) {
      await this.syncFolder(dirname(made));
      if (made === first) break;
    }
  }

  create(path: string): void {
    this.#use(path, "wx", () => undefined);
  }

  write(path: string, parts: readonly Uint8Array[], position: number): void {
    if (this.#use(path, "r+", (file) => transfer(fs.writevSync, file, parts, position))) return;
    throw Object.assign(new Error("nothing was written"), { code: "EIO" });
  }

  async sync(path: string): Promise<void> {
    const file = this.#open.get(path) ?? fs.openSync(path, "r+");
    this.#open.delete(path);
    await fsync(file).finally(() => {
      fs.closeSync(file);
    });
  }

  async syncFolder(folder: string): Promise<void> {
    let file: number | undefined;
    try {
      await fsync((file = fs.openSync(folder, "r")));
    } catch (error) {
      // Windows and some network file systems cannot sync a folder.
      if (!["EISDIR", "EPERM", "EACCES", "EINVAL", "ENOTSUP"].includes(codeOf(error) ?? ""))
        throw error;
    } finally {
      if (file !== undefined) fs.closeSync(file);
    }
  }

  rename(from: string, to: string, replace: boolean): void {
    this.#release(to);
    if (!replace) {
      try {
        // Unlike a rename, a link cannot replace a file that appeared a moment ago.
        fs.linkSync(from, to);
        this.remove(from);
        return;
      } catch (error) {
        // FAT and others have no links.
        if (this.status(to)) throw error;
      }
    }
    fs.renameSync(from, to);
  }

  remove(path: string): void {
    this.#release(path);
    fs.rmSync(path, { force: true });
  }

  close(): void {
    for (const path of this.#open.keys()) this.#release(path);
  }

  #release(path: string): void {
    const file = this.#open.get(path);
    this.#open.delete(path);
    if (file !== undefined) fs.closeSync(file);
  }

  #use<Result>(path: string, flags: string, action: (file: number) => Result): Result {
    const file = this.#open.get(path) ?? fs.openSync(path, flags);
    if (this.#open.size < KEPT_OPEN) this.#open.set(path, file);
    try {
      return action(file);
    } finally {
      if (!this.#open.has(path)) fs.closeSync(file);
    }
  }
}
