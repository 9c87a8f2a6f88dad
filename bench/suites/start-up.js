// Elapsed time of whole commands, beside a Node that does nothing. They take turns, so that a slow
// spell of the machine falls on all of them.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { rounded } from "../support/measure.js";

const ROUNDS = 21;
const bin = fileURLToPath(new URL("../../entry/bin.js", import.meta.url));
const commands = {
  "node -e 0": ["-e", "0"],
  "paritykit --help": [bin, "--help"],
  "paritykit info": [bin, "info", "((1,1,2),(1,2,3))", "--row-length", "7"],
};

const rounds = Array.from({ length: ROUNDS }, () =>
  Object.values(commands).map((args) => {
    const start = performance.now();
    execFileSync(process.execPath, args);
    return performance.now() - start;
  }),
);
const median = (index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[ROUNDS >> 1];
const bare = median(0);
console.table(
  Object.keys(commands).map((command, index) => ({
    command,
    ms: rounded(median(index)),
    "times bare Node": rounded(median(index) / bare),
  })),
);
console.log(`The aim is under 3 times bare Node plus 150 ms: ${rounded(3 * bare + 150)} ms.`);
