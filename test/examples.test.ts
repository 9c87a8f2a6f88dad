import { expect, test } from "vitest";
import { runExample } from "./user-folder.js";

test("table1 prints sixteen codes, whose estimates lie near the printed figures", async () => {
  const lines = (await runExample("table1.js", "10000")).split("\n");
  const rows = lines.filter((line) => line.startsWith("(")).map((line) => line.split(/ +/));
  expect(rows).toHaveLength(16);
  for (const row of rows) {
    const [printedRecursive, , byRow, printedGaussian, gaussian] = row.slice(3).map(Number);
    expect(Math.abs(byRow - printedRecursive)).toBeLessThan(0.4);
    expect(Math.abs(gaussian - printedGaussian)).toBeLessThan(0.25);
  }
});

test("seven-by-seven recovers the rows from the lightest to the heaviest", async () => {
  const printed = await runExample("seven-by-seven.js");
  expect(printed).toContain("[49,24,12]");
  const erased = [...printed.matchAll(/^Row \d: (\d) erased/gm)].map(([, count]) => Number(count));
  expect(erased).toEqual([1, 1, 2, 4, 5, 5, 7]);
  expect(printed).toContain("The decoded array equals the one sent.");
});
