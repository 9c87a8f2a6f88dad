import { galoisField, InputError, reedSolomon } from "paritykit";
import { describe, expect, test } from "vitest";
import { failure, MemoryDisk, randomBytes } from "./memory-disk.js";

const code = reedSolomon({ field: galoisField(256), n: 4, k: 2 });
const [old, fresh] = [randomBytes(100), randomBytes(90)];
const options = { blockLength: 16, force: true };

/** Shards of `old` with no redundancy to spare in two stripes, and an older output. */
async function fragile() {
  const disk = new MemoryDisk().put("/out", Buffer.from("older output"));
  const paths = await disk.protect(old, code, options);
  const end = 64 + disk.get(paths[0]).readUInt32LE(16);
  disk.remove(paths[0]);
  disk.get(paths[1])[end + 30] ^= 1;
  disk.get(paths[2])[end + 70] ^= 1;
  return { disk: disk.afterPowerCut(true), set: (await disk.verify()).set };
}

const gives = (disk, set, bytes) =>
  disk.restore({ set }).then(
    (restored) => restored.equals(bytes),
    () => false,
  );
const freshSet = async () => {
  const disk = new MemoryDisk();
  await disk.protect(fresh, code, options);
  return (await disk.verify()).set;
};

describe.each([
  {
    name: "protect over another set",
    act: (disk) => disk.protect(fresh, code, options),
    safe: async (disk, set) =>
      (await gives(disk, set, old)) || gives(disk, await freshSet(), fresh),
    done: async (disk) => disk.list("/shards").length === 4 && gives(disk, undefined, fresh),
  },
  {
    name: "protect over the same set",
    act: (disk) => disk.protect(old, code, options),
    safe: (disk, set) => gives(disk, set, old),
    done: async (disk) =>
      disk.list("/shards").length === 4 && (await disk.verify()).status === "intact",
  },
  {
    name: "repair",
    act: (disk) => disk.repair({ scrub: true }),
    safe: (disk, set) => gives(disk, set, old),
    done: async (disk) => (await disk.verify()).status === "intact",
  },
  {
    name: "restore",
    act: (disk) => disk.restore(),
    safe: (disk) => disk.get("/out").equals(old) || `${disk.get("/out")}` === "older output",
    done: (disk) => disk.get("/out").equals(old),
  },
])("$name", ({ act, safe, done }) => {
  test("loses nothing to a power cut at any step, and lasts once it returns", async () => {
    const { disk, set } = await fragile();
    const cuts = [];
    disk.onStep = () => cuts.push(disk.afterPowerCut(true), disk.afterPowerCut(false));
    await act(disk);
    expect(cuts.length).toBeGreaterThan(10);
    for (const [step, cut] of cuts.entries()) expect(await safe(cut, set), `${step}`).toBe(true);
    expect(await done(disk.afterPowerCut(false))).toBe(true);
  });

  test("reports a full disk at any step, cleans up, and can be run again", async () => {
    for (let failing = 0; ; failing++) {
      const { disk, set } = await fragile();
      let step = 0;
      disk.onStep = () => {
        if (step++ === failing) throw failure("ENOSPC");
      };
      const error = await act(disk).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (step <= failing) return expect(failing).toBeGreaterThan(5);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toContain("cannot be written (ENOSPC). Free some space");
      expect([...disk.files.keys()].filter((path) => path.endsWith(".partial"))).toEqual([]);
      expect(await safe(disk.afterPowerCut(true), set)).toBe(true);
      await act(disk);
      expect(await done(disk)).toBe(true);
    }
  });
});

test.each([
  ["changes without a new time stamp", (file) => (file.bytes[99] ^= 1)],
  ["changes where it has been read", (file) => file.writes++],
  ["grows", (file) => (file.bytes = Buffer.concat([file.bytes], 101))],
  ["shrinks", (file) => (file.bytes = file.bytes.subarray(0, 99))],
])("an input that %s is noticed", async (_, change) => {
  const disk = new MemoryDisk();
  const onProgress = ({ phase }) => phase === "hashing" && change(disk.files.get("/in"));
  await expect(disk.protect(Buffer.from(old), code, { onProgress })).rejects.toThrow(
    "/in: changed while",
  );
  expect(disk.list("/shards")).toEqual([]);
});

test("a bad sector costs one stripe, and running out of descriptors is no damage", async () => {
  const disk = new MemoryDisk();
  const paths = await disk.protect(old, code, options);
  const sector = 64 + disk.get(paths[0]).readUInt32LE(16);
  const read = disk.read.bind(disk);
  let reason = "EIO";
  disk.read = (path, parts, position) => {
    if (path === paths[1] && position === sector) throw failure(reason);
    return read(path, parts, position);
  };
  expect((await disk.verify()).damaged).toMatchObject([{ index: 1, lostStripes: 1 }]);
  reason = "EMFILE";
  await expect(disk.verify()).rejects.toThrow("cannot be read (EMFILE)");
});

test("a file that appears at the output meanwhile is kept", async () => {
  const disk = new MemoryDisk();
  await disk.protect(old, code);
  const onProgress = () => disk.put("/out", fresh);
  await expect(disk.restore({ force: false, onProgress })).rejects.toThrow("EEXIST");
  expect(disk.get("/out")).toEqual(fresh);
});

test("an aborted run leaves nothing", async () => {
  const [disk, controller] = [new MemoryDisk(), new AbortController()];
  const onProgress = ({ phase }) => phase === "protecting" && controller.abort();
  await expect(disk.protect(old, code, { onProgress, signal: controller.signal })).rejects.toThrow(
    "abort",
  );
  expect(disk.list("/shards")).toEqual([]);
});
