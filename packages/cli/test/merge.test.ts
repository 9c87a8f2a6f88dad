import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { json, printed, refusal, run, SMALL, tempFile, tempFolder } from "./run.js";

const words = (text) => [...text.split(" "), "--threads", "1"];
const EII = "{family: eii, capability: '(1,1,2)', rowLength: 7}";
/** Its chunks hold 2048 frames, and the short codes' hold 16384. */
const LONG = "{family: repetition, n: 2048}";
const compare = (trials = 7000) => ["compare", EII, ...words(`--trials ${trials}`)];
const frames = (rest) => [
  "simulate",
  SMALL,
  ...words(`--channel erasure --at 0.02 --decoders peeling,gaussian ${rest}`),
];

const withoutSeconds = (value) =>
  JSON.parse(JSON.stringify(value, (key, inner) => (key === "seconds" ? undefined : inner)));
const stored = (path) => withoutSeconds(JSON.parse(readFileSync(path, "utf8")));
const newFile = () => join(tempFolder(), "results.json");

async function share(argv, shard, path = newFile()) {
  await printed([...argv, "--shard", shard, "--out", path, "--resume"]);
  return path;
}

async function shares(argv, count) {
  const paths = [];
  for (let index = 1; index <= count; index++) paths.push(await share(argv, `${index}/${count}`));
  return paths;
}

async function expectWhole(paths, argv) {
  const [merged, whole] = [newFile(), newFile()];
  const summary = await json(["merge", ...paths.toReversed(), "--out", merged]);
  expect(withoutSeconds(summary)).toEqual(withoutSeconds(await json([...argv, "--out", whole])));
  expect(stored(merged)).toEqual(stored(whole));
  return merged;
}

describe("merged shares equal the whole run", () => {
  test("of frames, which can then be replayed, reported and resumed", async () => {
    const argv = frames("--max-frames 33000");
    const paths = await shares(argv, 2);
    const merged = await expectWhole(paths, argv);
    const { results, differences } = stored(merged);
    expect(differences[0].onlyFirst).toBeGreaterThan(0);
    // The first 100 failed frames come from both shares.
    const frame = stored(paths[1]).results[0].failedFrames[0];
    expect(results[0].failedFrames).toContain(frame);
    for (const path of [merged, paths[1]]) {
      const replayed = await json(["replay", path, "--frame", `${frame}`, "--decoder", "peeling"]);
      expect(replayed.outcome).toBe("failure");
    }
    expect(await run(["report", merged])).toMatchObject({ exitCode: 0, stderr: "" });
    const longer = frames("--max-frames 34000");
    const resumed = await json([...longer, "--out", merged, "--resume"]);
    expect(withoutSeconds(resumed)).toEqual(withoutSeconds(await json(longer)));
  });

  test("with iterations, codes of unequal chunks, and more shares than chunks", async () => {
    const rest = "--channel awgn --at 0,1 --decoders min-sum:iterations=1 --max-frames 2100";
    const argv = ["simulate", "{family: hamming, n: 7}", LONG, ...words(rest)];
    const paths = await shares(argv, 3);
    const counts = paths.map((path) => stored(path).results.map((row) => row.frames));
    expect(counts).toEqual([
      [2100, 2100, 2048, 2048],
      [0, 0, 52, 52],
      [0, 0, 0, 0],
    ]);
    await expectWhole(paths, argv);
  });

  test.each([1, 3, 6])("of a comparison in %i, with the exact ANETF", async (count) => {
    const paths = await shares(compare(), count);
    await expectWhole(paths, compare());
    expect(await printed(["merge", ...paths])).toContain("exact");
  });

  test.each([2, 4])("of first failures in %i", async (count) => {
    const rest = "--channel erasure --at 0.001,0.1 --method first-failure --trials 5000";
    const argv = ["simulate", EII, SMALL, ...words(rest)];
    const paths = await shares(argv, count);
    await expectWhole(paths, argv);
    expect(await printed(["merge", ...paths])).toContain("trials");
  });

  test.each([
    [frames("--max-frames 17000"), frames("--max-frames 33000")],
    [compare(2500), compare(9000)],
  ])("after the shares are resumed within a chunk (%#)", async (shorter, longer) => {
    const paths = await shares(shorter, 2);
    for (const [at, path] of paths.entries()) await share(longer, `${at + 1}/2`, path);
    await expectWhole(paths, longer);
    expect(await refusal([...shorter, "--shard", "1/2", "--out", paths[0], "--resume"])).toContain(
      "is fewer than",
    );
  });
});

test("merge names what is wrong with a set of files", async () => {
  const [a, b, c, d, e] = await shares(compare(), 5);
  const edited = (change) =>
    tempFile("edited.json", JSON.stringify({ ...JSON.parse(readFileSync(b, "utf8")), ...change }));
  const whole = newFile();
  await printed(["merge", a, b, c, d, e, "--out", whole]);
  for (const [paths, message] of [
    [[b, e], "3 of 5 are missing: 1,3-4."],
    [[a, b, c, d], "1 of 5 is missing: 5."],
    [[a, b, a], `is share 1 of 5, and so is ${a}`],
    [[a, whole], "is a whole run"],
    [[a, await share([...compare(), "--seed", "2"], "2/5")], "it has seed 2, not 1"],
    [[a, await share(compare(10), "2/5")], "it has trials 10, not 7000"],
    [[a, await share(compare(), "2/6")], "it has shares 6, not 5"],
    [[a, await share(frames("--max-frames 9"), "2/5")], "it has kind simulate, not compare"],
    [
      [a, edited({ done: false, progress: 0.5 }), c, d],
      "not finished (50%). Resume or start the shares still to do: 2,5.",
    ],
    [
      [a, b, c, d, edited({ shard: { index: 5, count: 5 } })],
      "does not hold the counts of share 5",
    ],
    [[a, edited({ shard: { index: 6, count: 5 } })], "shard"],
    [[a, b, c, d, e, "--out", whole], "already exists"],
    [[a, b, c, d, e, "--out", a, "--force"], "is one of the shares"],
  ]) {
    expect(await refusal(["merge", ...paths])).toContain(message);
  }
  await printed(["merge", a, b, c, d, e, "--out", whole, "--force"]);
});

test("a share needs a fixed length, a file, and its own number to resume", async () => {
  const refused = (argv, shard = "1/2") => refusal([...argv, "--shard", shard, "--out", newFile()]);
  for (const rule of ["--min-errors", "--relative-width", "--max-seconds"]) {
    expect(await refused(frames(`--max-frames 9 ${rule} 5`))).toMatch(
      `${rule}: 5 cannot end a share`,
    );
  }
  expect(await refused(frames("--seed 1"))).toMatch("--max-frames: is needed");
  for (const shard of ["0/2", "3/2", "2", "/2", "1/0", "1.5/2"]) {
    expect(await refused(compare(), shard)).toContain("i from 1 to n");
  }
  expect(await refusal([...compare(), "--shard", "1/2"])).toContain("--out FILE");
  const again = [...compare(), "--out", await share(compare(), "1/2"), "--resume"];
  expect(await refusal(again)).toContain("holds share 1 of 2, not the whole run");
  expect(await refusal([...again, "--shard", "2/2"])).toContain("not share 2 of 2");
});

test("run gives each share a file of its own, and report labels it", async () => {
  const folder = tempFolder();
  writeFileSync(
    join(folder, "x.yaml"),
    `{kind: compare, codes: [${EII}], trials: 3000, out: x.json}`,
  );
  await printed(["run", join(folder, "x.yaml"), ...words("--shard 2/3")]);
  const path = join(folder, "x.2-of-3.json");
  const { stdout, stderr } = await run(["report", path]);
  expect(stderr).toContain("Run 1 is only share 2 of 3.");
  expect(stdout).toContain('"2 of 3"');
  expect(await printed(["report", path, "--format", "html"])).toContain("only share 2 of 3");
});
