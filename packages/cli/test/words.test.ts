import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { json, printed, refusal, run, SMALL, tempFile } from "./run.js";

const CODEWORDS = "1 2 4 3\n1 0 2 2\n";

describe("encode", () => {
  test("reads standard input or a file", async () => {
    expect(await printed(["encode", SMALL], "1 2\n1 0\n")).toBe(CODEWORDS);
    expect(await printed(["encode", SMALL, "-"], "1 2\n1 0\n")).toBe(CODEWORDS);
    expect(await printed(["encode", SMALL, tempFile("in.txt", "1 2\n1 0\n")])).toBe(CODEWORDS);
    expect(await printed(["encode", SMALL], "")).toBe("");
  });

  test("--json gives the input's line", async () => {
    const document = await json(["encode", SMALL], "# first\n1 2\n");
    expect(document).toEqual({ version: 1, line: 2, symbols: [1, 2, 4, 3] });
  });

  test("prints the lines before a bad one", async () => {
    const { stderr, ...rest } = await run(["encode", SMALL], "1 2\n1 0\n1 9\n0 0\n");
    expect(rest).toEqual({ exitCode: 2, stdout: CODEWORDS });
    expect(stderr).toMatch(/^paritykit: stdin, line 3, entry 2: 9 [^\n]+\n$/);
  });

  test.each([
    ["1 2 3", /^stdin, line 1: has 3 symbols. Give k = 2/],
    ["1 ?", /^stdin, line 1, entry 2: "\?" is an erasure/],
    ["1 5", /^stdin, line 1, entry 2: 5 .*GF\(5\)/],
    ["-1 0", /^stdin, line 1, entry 1: -1 /],
    ["1 1.5", /^stdin, line 1, entry 2: "1.5" is not a whole number/],
    ["hello", /^stdin, line 1: "hello" is not a message, and none follows/],
    ["PK\x03\x04", /^stdin: is binary/],
  ])("refuses %j", async (text, message) => {
    expect(await refusal(["encode", SMALL], text)).toMatch(message);
  });
});

describe("decode", () => {
  const mixed = "? ? ? 3\n1 2 4 0\n? 0 ? 2\n";

  test("exits with 1 for words it cannot decode, and goes on", async () => {
    const { stderr, ...rest } = await run(["decode", SMALL], mixed);
    expect(rest).toEqual({ exitCode: 1, stdout: "? ? ? 3\n1 2 4 0\n1 0 2 2\n" });
    expect(stderr).toMatch(/^.*line 1: failed: .* 3 of 3 erasures.\n.*line 2: inconsistent.*\n$/);
  });

  test("--json gives each word's status", async () => {
    const { stdout } = await run(["decode", SMALL, "--json"], mixed);
    expect(JSON.parse(`[${stdout.trimEnd().replaceAll("\n", ",")}]`)).toMatchObject([
      { version: 1, line: 1, status: "failed", symbols: [null, null, null, 3] },
      { version: 1, line: 2, status: "inconsistent", symbols: [1, 2, 4, 0] },
      { version: 1, line: 3, status: "decoded", symbols: [1, 0, 2, 2] },
    ]);
  });

  test("keeps what it recovered of a word that fails", async () => {
    const argv = ["decode", "(1,1)", "--row-length", "3"];
    expect(await run(argv, "1 2 ? ? ? 1")).toMatchObject({ exitCode: 1, stdout: "1 2 3 ? ? 1\n" });
  });
});

describe.each([
  [["((1,1,2),(1,2,3))", "--row-length", "7"], "recursive"],
  [["(1,2,4)", "--row-length", "6", "--field", "7"], "recursive:inner=gaussian"],
  [["(0,2,5)", "--row-length", "5", "--field", "9"], "hybrid:first=peeling"],
  [["{family: reed-solomon, n: 20, k: 12, field: 256}"], "gaussian"],
])("%j with %s", (code, decoder) => {
  test("gives back each codeword after d − 1 erasures", async () => {
    const { n, k, field, distance } = await json(["info", ...code]);
    const exactly = (count) => ({ minLength: count, maxLength: count });
    const messages = fc.array(fc.nat(field.order - 1), exactly(k));
    const patterns = fc.uniqueArray(fc.nat(n - 1), exactly(distance.atLeast - 1));
    const cases = fc.sample(fc.tuple(messages, patterns), { numRuns: 30, seed: 1 });
    const input = cases.map(([message]) => message.join(" ")).join("\n");
    const codewords = await printed(["encode", ...code], input);
    const received = cases.map(([, erased], line) => {
      const symbols = codewords.split("\n")[line].split(" ");
      return symbols.map((symbol, at) => (erased.includes(at) ? "?" : symbol)).join(" ");
    });
    expect(new Set(codewords.split("\n")).size).toBe(new Set(input.split("\n")).size + 1);
    const argv = ["decode", ...code, "--decoder", decoder];
    expect(await printed(argv, received.join("\n"))).toBe(codewords);
  });
});

describe("a word list reads like the clean one", () => {
  const clean = "1 ? 4 ?\n? 0 2 2\n";

  test.each(
    Object.entries({
      "a BOM": `\ufeff${clean}`,
      "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "big-endian UTF-16 without a BOM": Buffer.from(clean, "utf16le").swap16(),
      CRLF: clean.replaceAll("\n", "\r\n"),
      tabs: clean.replaceAll(" ", "\t"),
      commas: clean.replaceAll(" ", ","),
      "blank lines": `\n \n${clean.replaceAll("\n", "\n\n")}`,
      comments: `# words\n${clean.replace("\n", " % first\n// second\n")}`,
      "a Markdown fence": ["```text\n", clean, "```\n"].join(""),
      "no last newline": clean.trimEnd(),
      "1.0": clean.replace(/\d/g, "$&.0"),
      "NumPy's floats": clean.replace(/\d/g, "$&.000000000000000000e+00"),
    }),
  )("with %s", async (_, content) => {
    const expected = { exitCode: 0, stdout: CODEWORDS, stderr: "" };
    expect(await run(["decode", SMALL], content)).toEqual(expected);
    expect(await run(["decode", SMALL, tempFile("words.txt", content)])).toEqual(expected);
  });

  test("with a title, of which it warns", async () => {
    expect(await run(["decode", SMALL], `Received words\n${clean}`)).toEqual({
      exitCode: 0,
      stdout: CODEWORDS,
      stderr: 'paritykit: stdin, line 1: skipped "Received words" as a title.\n',
    });
  });
});
