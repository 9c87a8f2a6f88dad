// Holds the built package against the corpus in PARITYKIT_CORPUS, or in ../shared/corpus.
import { folder, isPresent } from "./corpus/index.js";
import { matrixChecks } from "./corpus/matrices.js";

/** Each yields `[title, check]`, where the check throws or rejects to fail. */
const suites = [matrixChecks];

if (isPresent()) {
  const checks = suites.flatMap((suite) => [...suite()]);
  let failures = 0;
  for (const [title, check] of checks) {
    try {
      await check();
      console.log(`ok      ${title}`);
    } catch (error) {
      failures++;
      console.log(`FAILED  ${title}\n${error.message}`);
    }
  }
  console.log(`${checks.length - failures} of ${checks.length} corpus checks passed.`);
  if (failures > 0) process.exitCode = 1;
} else {
  console.log(`Skipped the corpus checks: there is no INDEX.tsv in ${folder}.`);
}
