import { bch, codeFromChecks, compareDecoders, eii, peeling, withChecks } from "paritykit";
import { threadRunner } from "paritykit/node";
import { lastValueFrom } from "rxjs";
import { expect, test } from "vitest";

test("worker threads peel on the same H as the calling thread", async () => {
  const layered = eii({ capability: "((1,1,2),(1,2,3))", rowLength: 7 });
  const searched = codeFromChecks(bch({ n: 31, k: 16 }).H, { name: "from a matrix" });
  const codes = [
    layered,
    withChecks(layered, "sparse"),
    withChecks(layered, "redundant"),
    searched,
    withChecks(searched, "redundant"),
    withChecks(searched, "redundant", { seed: 2 }),
  ];
  const countsOn = async (threads) => {
    const runner = threadRunner({ threads });
    const { results } = await lastValueFrom(
      compareDecoders({ codes, decoders: [peeling()], trials: 10_000, seed: 3, runner }),
    );
    return results.map(({ failureCounts }) => failureCounts);
  };
  const single = await countsOn(1);
  // Each H gives other counts, so a worker that built another one would show.
  expect(new Set(single.map(String)).size).toBe(codes.length);
  expect(await countsOn(2)).toEqual(single);
});
