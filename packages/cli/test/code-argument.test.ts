import { describe, expect, test } from "vitest";
import { json, printed, refusal, SMALL, tempFile } from "./run.js";

const vector = (text) => ["info", text, "--row-length", "7"];

describe("a capability vector", () => {
  test.each([
    "((1,1,2),(1,2,3))",
    " ( (1, 1, 2), (1, 2, 3) ) ",
    "[[1,1,2],[1,2,3]]",
    "((1,1,2,),(1,2,3,),)",
  ])("may be written %j", async (text) => {
    const expected = { name: "((1,1,2),(1,2,3))", n: 42, k: 32, field: { order: 8 } };
    expect(await json(vector(text))).toMatchObject(expected);
  });

  test.each([
    ["((1,1,2),(1,2))", /^capability, column 10: the vector is ragged/],
    ["(1,(1,2))", /^capability, column 4: the vector is ragged/],
    ["((1,1,2),(1,2,3)", /^capability, column 1: this "\(" is never closed/],
    ["(1,2))", /^capability, column 6: "\)" closes nothing/],
    ["((1,1,3),(1,2,2))", /^capability, column 10: the codes are not nested/],
    ["(1,8)", /^capability, column 4: 8 is more than the row length, 7/],
    ["(1,-2)", /^capability, column 4: -2 /],
    ["(1,,2)", /^capability, column 4: expected a number/],
    ["()", /^capability, column 1: this list is empty/],
  ])("is refused as %s", async (text, message) => {
    expect(await refusal(vector(text))).toMatch(message);
  });
});

describe.each([
  ["code.json", '{\n  "family": "reed-solomon",\n  "field": 5,\n  "n": 4,\n  "k": 2\n}\n'],
  ["code.yaml", "family: reed-solomon\nfield:\n  order: 5\nn: 4\nk: 2\n"],
])("%s", (name, clean) => {
  test.each(
    Object.entries({
      "no change": clean,
      "a BOM": `\ufeff${clean}`,
      "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
      CRLF: clean.replaceAll("\n", "\r\n"),
      tabs: clean.replaceAll("  ", "\t").replaceAll(": ", ":\t"),
      "blank lines": `\n${clean.replaceAll("\n", "\n\n")}`,
      comments: `# a code\n${clean.replace("\n", " # first\n// second\n")}`,
      "a title": `My small code\n${clean}`,
      "a Markdown fence": ["```yaml\n", clean, "```\n"].join(""),
      "no-break spaces": clean.replaceAll(" ", "\u00a0"),
      "no last newline": clean.trimEnd(),
      "1.0": clean.replace(/\d/g, "$&.0"),
      "NumPy's floats": clean.replace(/\d/g, "$&.000000000000000000e+00"),
    }),
  )("is read with %s", async (_, content) => {
    expect(await printed(["matrix", tempFile(name, content)])).toBe("1 1 1 1\n1 2 4 3\n");
  });
});

test.each([
  ["", /code.yaml: is empty/],
  ["[{n: 7}]", /code.yaml: holds .*, which is not a spec/],
  ["n: 7\nk: 3", /code.yaml, family: is missing. Give one of eii, /],
  ["chain:\n\t- family: cauchy\n    n: 7", /line 3, .*do not mix tabs and spaces/],
  ["family: rs", /code.yaml, family: there is no code family "rs"/],
  ["{family: reed-solomon, n: 7, k: 9}", /code.yaml, k: 9 is not allowed.*0 to 7/],
  ["{family: reed-solomon, n: 7, k: 3, feild: 8}", /code.yaml, feild: is not a known option/],
  ["{family: reed-solomon, n: 7, k: 3, version: 2}", /code.yaml, version: 2 is newer/],
  ["{family: reed-solomon, n:7, k: 3}", /line 1, column 24: "n:7" has no value/],
  ["{family: eii, capability: (1,2), rowLength: 7}", /"2\)" has no value.*in quotes/],
  ['{"family": "cauchy", "n": 7, "k": 3,\n"k": 4}', /line 2: "k" is set twice/],
  ["family: cauchy\nn: 7\nk: 3\nk: 4", /line 4, column 1: .*unique/],
  ["field 16\nfamily: cauchy\nn: 7\nk: 3", /line 1: "field 16" may be a title or an option/],
  [`${SMALL}\n---\n${SMALL}`, /line 2, column 1: a second document starts/],
  ["{family: matrix, rows: [[1,1,0],[1,1]]}", /code.yaml, rows\[1\]/],
  [
    "{family: matrix, rows: [[1,1,0],[0,0,1]], informationPositions: [2]}",
    /not an information set/,
  ],
  [Buffer.from("{family: matrix, rows: [[1]], name: café}", "latin1"), /is not UTF-8/],
])("refuses the spec %j", async (content, message) => {
  expect(await refusal(["info", tempFile("code.yaml", content)])).toMatch(message);
});

describe("limits", () => {
  const deep = (open, close) => `${open.repeat(10_000)}1${close.repeat(10_000)}`;
  const aliases = Array.from(
    { length: 40 },
    (_, level) => `a${level + 1}: &a${level + 1} [*a${level}, *a${level}]`,
  );

  test.each([
    ["field order", [...vector("(1,2)"), "--field", "2^17"], /^--field: .*131072 .* 65536/],
    ["row length", ["info", "(1,2)", "--row-length", "1e9"], /^--row-length: .* 1048576/],
    ["length", ["info", `(${"1,".repeat(17)})`, "--row-length", "65535"], /1114095 .* 1048576/],
    ["claimed columns", ["info", "{family: matrix, n: 1000000000, rows: []}"], /n: .* 1048576/],
    ["nonzeros", ["matrix", "{family: reed-solomon, n: 65535, k: 1}"], /nonzeros .* 67108864/],
    ["nesting of a vector", vector(deep("(", ")")), /column 33: .* limit of 32/],
    ["nesting of JSON objects", ["info", deep('{"a":', "}")], /limit of 32/],
    ["nesting of JSON lists", ["info", `{"a":${deep("[", "]")}}`], /limit of 32/],
    ["nesting of YAML", ["info", deep("{a: ", "}")], /limit of 32/],
    ["aliases", ["info", `{a0: &a0 [1], ${aliases.join(", ")}}`], /aliases expand too far/],
  ])("refuses input past the limit on %s", async (_, argv, message) => {
    expect(await refusal(argv)).toMatch(message);
  });

  test("takes input at the limits", async () => {
    const nested = `${"(".repeat(32)}1${")".repeat(32)}`;
    expect(await json(vector(nested))).toMatchObject({ n: 7, k: 6 });
    const longest = ["info", `(${"1,".repeat(32)})`, "--row-length", "32768"];
    expect(await json(longest)).toMatchObject({ n: 2 ** 20, field: { order: 65536 } });
  });
});
