import { lastValueFrom, take, tap, toArray } from "rxjs";
import { expect, test } from "vitest";
import { runChunks } from "../src/engine/run-chunks.js";

function* endless(from) {
  for (let index = from; ; index++) yield { point: 0, index };
}

/** Finishes chunks out of order. */
function unevenRunner(failAt?) {
  const log = { started: 0, closed: 0 };
  const session = {
    capacity: 4,
    async run({ index }) {
      log.started++;
      if (index === failAt) throw new Error(`chunk ${index}`);
      await new Promise((resolve) => setTimeout(resolve, 6 - 2 * (index % 4)));
      return index;
    },
    close: async () => void log.closed++,
  };
  return { log, open: async () => session };
}

test("chunks come out in order, a bounded number is under way, and stopping closes once", async () => {
  const runner = unevenRunner();
  const finished = await lastValueFrom(runChunks({}, endless(10), runner).pipe(take(9), toArray()));
  expect(finished.map(({ counts }) => counts)).toEqual([10, 11, 12, 13, 14, 15, 16, 17, 18]);
  expect(runner.log).toEqual({ started: 12, closed: 1 });
});

test("a failure comes after the chunks before it", async () => {
  const runner = unevenRunner(2);
  const seen = [];
  const stream = runChunks({}, endless(0), runner).pipe(tap(({ counts }) => seen.push(counts)));
  await expect(lastValueFrom(stream)).rejects.toThrow("chunk 2");
  expect(seen).toEqual([0, 1]);
  expect(runner.log.closed).toBe(1);
});

test("unsubscribing while the runner opens still closes it", async () => {
  const runner = unevenRunner();
  runChunks({}, endless(0), runner).subscribe().unsubscribe();
  await expect.poll(() => runner.log).toEqual({ started: 0, closed: 1 });
});
