import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readResults } from "@paritykit/simulation";
import { expect, test } from "vitest";
import { json, printed, refusal, tempFile, tempFolder } from "./run.js";

const simulate = (line) => `simulate (1,1,2) --row-length 7 --threads 1 ${line}`.split(" ");
const FIRST = "--channel erasure --method first-failure --decoders gaussian";

test("first failures agree with frames, and are saved and resumed", async () => {
  const out = join(tempFolder(), "curve.json");
  const line = `${FIRST} --at 0.00001,0.1`;
  const counted = await json(
    simulate("--channel erasure --decoders gaussian --at 0.1 --min-errors 1000"),
  );
  await printed([...simulate(`${line} --trials 3000`), "--out", out]);
  const { results } = await json([...simulate(`${line} --trials 9000 --resume`), "--out", out]);
  expect(results[0]).toMatchObject({
    frames: 9000,
    frameErrors: null,
    miscorrections: 0,
    reliable: true,
  });
  expect(results[0].ferInterval[1]).toBeLessThan(1e-12);
  expect(Math.abs(results[1].fer / counted.results[0].fer - 1)).toBeLessThan(0.12);
  expect(readResults(readFileSync(out, "utf8")).results).toEqual(results);
  const unbroken = await json(simulate(`${line} --trials 9000`));
  expect(unbroken.results.map(({ fer }) => fer)).toEqual(results.map(({ fer }) => fer));
  const byFrames = simulate("--channel erasure --decoders gaussian --at 0.00001,0.1 --resume");
  expect(await refusal([...byFrames, "--out", out])).toContain("another method");
});

test("the table says where samples are too few, from an experiment file too", async () => {
  const file = tempFile(
    "curve.yaml",
    "{kind: simulate, codes: [{family: hamming, n: 15}], decoders: [peeling], channel: erasure, at: 0.0001, method: first-failure, trials: 500}",
  );
  expect(await printed(["run", file, "--threads", "1"])).toMatch(
    /500 .*no trial failed before 3 erasures/,
  );
});

test.each([
  [`${FIRST} --min-errors 5`, "--min-errors: does not apply to the first-failure method"],
  [`${FIRST} --codewords zero`, "--codewords: does not apply"],
  [`${FIRST} --channel erasure:burst=2`, "does not erase symbols independently"],
  [`${FIRST} --decoders bit-flip`, "decoder bit-flip: is not declared monotone"],
  [
    "--channel erasure --decoders gaussian --trials 5",
    "--trials: is only for the first-failure method",
  ],
])("refuses %s", async (line, message) => {
  expect(await refusal(simulate(`${line} --at 0.1`))).toContain(message);
});
