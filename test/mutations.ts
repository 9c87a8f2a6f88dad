import fc from "fast-check";

const PIECES = [
  ..."0123456789-+.,;:?#%&*!|<>'\"\\()[]{} \t\n\r\0é",
  ..."-1|1e9|1e999|99999999999999999999|0x10|NaN|null|__proto__|...|---|: |- ".split("|"),
];

const edit = fc.record({
  at: fc.nat(9999),
  cut: fc.constantFrom(0, 0, 1, 1, 2, 5, 9999),
  put: fc.oneof(fc.constant(""), fc.constantFrom(...PIECES), fc.nat(12).map(String)),
});

/** The text after one to three slips: pieces cut, put in or replaced. */
export const mutated = (text) =>
  fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((result, { at, cut, put }) => {
      const start = at % (result.length + 1);
      return result.slice(0, start) + put + result.slice(start + cut);
    }, text),
  );

/** What `step` returns, or undefined if it refuses clearly: with a place, a problem and a remedy. */
export async function resultOrRefusal(step) {
  try {
    return await step();
  } catch (error) {
    const isClear =
      error.place &&
      error.problem &&
      error.remedy &&
      !/\[object |\bundefined\b/.test(error.message);
    if (!isClear) throw error;
    return undefined;
  }
}
