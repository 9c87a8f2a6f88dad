import { InputError, LimitError } from "@paritykit/core";
import { readMatrix } from "@paritykit/formats";
import { gzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { BANNER, BINARY, file, LIFTED, npyNumbers, npz, pchk, samples } from "./samples.js";

const read = (data, options) => readMatrix(typeof data === "string" ? file(data) : data, options);
const sample = (title) => samples.find(([own]) => own === title)[2];
const MTX = `${BANNER} coordinate integer general`;
const UNDECIDED = "2 1 8 / 1 2 / 1 1 / 2 / 1 2 / 1 3 / 1 2 2 3";

/** Changes the numbers, and not the words or comments around them. */
const respell = (text, suffix) =>
  text.replace(/%.*|[a-z]\w*|\d+/gi, (token) => (/^\d/.test(token) ? token + suffix : token));

describe.each(samples)("%s", (_, format, text, options, expected) => {
  test("is read, however it was saved", () => {
    const variants = {
      clean: text,
      BOM: Buffer.from(`\ufeff${text}`),
      "UTF-16": Buffer.from(`\ufeff${text}`, "utf16le"),
      "UTF-16, big-endian": Buffer.from(text, "utf16le").swap16(),
      CRLF: text.replaceAll("\n", "\r\n"),
      tabs: text.replaceAll(" ", "\t"),
      "blank lines": `\n${text.replaceAll("\n", "\n \n")}`,
      comments: `# 3 by [4]\n${text.replaceAll("\n", "\n% 1 0 1\n")}// end`,
      title: `Parity checks of my [7,4] code\n${text}`,
      fence: ["```text\n", text, "```"].join(""),
      "no last newline": text.trimEnd(),
      "1.0": respell(text, ".0"),
      NumPy: respell(text, ".000000000000000000e+00"),
    };
    for (const [name, data] of Object.entries(variants)) {
      const result = readMatrix(data, options);
      expect([name, result.format, result.H.toDense()]).toEqual([name, format, expected]);
    }
    expect(readMatrix(text, { ...options, format }).H.toDense()).toEqual(expected);
  });
});

test.each(["coo", "csr", "csc"])("npz in %s is read in any type, packed or not", (layout) => {
  for (const type of ["|b1", "|i1", "<u2", ">i4", "<i8", "<u8", "<f8"]) {
    for (const level of [0, 6]) {
      const { H, format } = read(npz(layout, { data: npyNumbers([1, 1, 1, 1, 1], type) }, level));
      expect([format, H.toDense()]).toEqual(["npz", BINARY]);
    }
  }
});

test("pchk is read, from an ArrayBuffer too", () => {
  const { H, format } = read(pchk(2, 4, -1, 1, 2, 4, -2, 2, 3, 0).buffer);
  expect([format, H.toDense()]).toEqual(["pchk", BINARY]);
});

test("the last line of a QC file punctures blocks, and their columns stay", () => {
  const { H, punctured } = read(`${sample("QC")}1 0 1`);
  expect([H.toDense(), punctured]).toEqual([LIFTED, [3, 4, 5]]);
});

test("options settle what a file leaves open", () => {
  const dense = (data, options) => read(data, options).H.toDense();
  expect(dense(UNDECIDED, { values: "integers" })).toEqual([[2, 3]]);
  expect(dense(UNDECIDED, { values: "exponents" })).toEqual([[4, 3]]);
  expect(dense(UNDECIDED, { values: "exponents", polynomial: "0xD" })).toEqual([[4, 5]]);
  expect(dense(sample("alist with rows first"), { alistOrder: "columns-first" })).toEqual([
    [1, 0],
    [1, 1],
    [0, 1],
    [1, 0],
  ]);
  expect(dense("3 1 2 / 0 1 1", { field: 4, format: "dense" })).toEqual([
    [3, 1, 2],
    [0, 1, 1],
  ]);
  expect(read(sample("unpadded alist"), { field: 16 }).H.field.order).toBe(16);
});

test.each([
  [sample("unpadded alist"), {}, []],
  [sample("alist with rows first"), {}, [/rows first and n = 4; alistOrder: columns-first/]],
  [sample("alist of exponents"), {}, [/x\^3\+x\+1 is used/, /read as exponents, since 0/]],
  [sample("alist of integers"), { polynomial: 13 }, [/read as integers, since 7/]],
  [`${MTX} / 1 2 1 / 1 1 -1`, {}, [/over GF\(2\), where -1 is 1/]],
  ["My code / 1 0", {}, [/skipped "My code"/]],
  ["G = [1 0; 1 1]", {}, [/calls its matrix G/]],
  ["1 0 / 1 1", { lift: 2 }, [/read as shifts/]],
])("notes what it inferred from %j", (data, options, notes) => {
  expect(read(data, options).notes).toEqual(notes.map((note) => expect.stringMatching(note)));
});

test.each(
  [
    ["", {}, /holds no numbers/],
    [UNDECIDED, {}, /neither 0 nor 7 .* Set values: integers or values: exponents/],
    ["2 1 8 / 1 2 / 1 1 / 2 / 1 0 / 1 7 / 1 0 2 7", {}, /both 0, .* and 7/],
    [sample("alist of exponents"), { values: "integers" }, /line 5: 0 stands for zero/],
    [sample("alist of integers"), { field: 16 }, /line 1: the matrix is over GF\(8\)/],
    [sample("mtx of powers"), { polynomial: 11 }, /both x\^3\+x\^2\+1 and x\^3\+x\+1/],
    [sample("mtx of powers"), { values: "integers" }, /says that the values are exponents/],
    [sample("unpadded alist"), { lift: 3 }, /^lift: has no bearing on this alist file/],
    [sample("dense"), { polynomial: 19 }, /Set field too/],
    [sample("dense"), { lfit: 3 }, /lfit: is not a known option/],
    [
      sample("unpadded alist").replace("4 1 2", "3 1 2"),
      {},
      /line 8: .*row 1, column 4 is missing from/,
    ],
    [sample("unpadded alist").replace("4 1 2", "4 1 1"), {}, /line 9: repeats/],
    [sample("unpadded alist").replace("4 1 2", "3 0 1"), {}, /line 9: there is no column 0/],
    [sample("unpadded alist").replace("4 1 2", "4 1 2 3"), {}, /line 9: has 4 numbers.*degree 3/],
    [sample("unpadded alist").slice(0, -4), {}, /line 9: the file ends here.*row 2/],
    [sample("alist of integers").replace("1 4 0", "1 6 0"), {}, /line 8: .*has another value/],
    [sample("Kaiserslautern").replace("3 6", "4 6"), {}, /column 3 has degree 1, but is in 0 rows/],
    [sample("base matrix"), {}, /line 1, entry 3: -1 .* set lift: Z if this is a base matrix/],
    [sample("5G table"), {}, /Set lift: Z/],
    [sample("5G table"), { lift: 17 }, /17 is not a lifting size/],
    ["4 1 3 / 0 1 -1 2", { lift: 5 }, /states Z = 3/],
    ["4 2 3 / 0 1 -1 2", {}, /the file ends here.*block row 2/],
    ["3 1 2 / 0 1 1", { field: 4 }, /Set format: qc or format: dense/],
    ["1 0 1 / 0 1", {}, /line 2: has 2 numbers. Give 3/],
    ["1 ? 1", {}, /"\?" is not a whole number/],
    ["101 / 011", { field: 256 }, /one number to a row/],
    ["1 0 1; 0 1 1", {}, /one row or several/],
    ["[[1 0; 0 1]]", {}, /semicolon stands inside a row/],
    ["[[1, 0], [0, 1]", {}, /ends inside a bracket/],
    ["[[1, 0], ..., [0, 1]]", {}, /outside every row/],
    ["[1 0; 0 1]'", {}, /outside the matrix/],
    ["[1 0; 0 1] / [1 1; 0 1]", {}, /line 2: a second matrix/],
    ["sparse([1 1], [1 0], [1 1])", {}, /a second matrix/],
    ["circulant([1, 0, 1])", {}, /line 1/],
    ["2 3 / 1 0 1 / 0 1 1", {}, /under a size line/],
    ["4 / 1 0 8 / 2 4 0", { lift: 4 }, /bit masks/],
    ["6 2 4 0 / 1 2 5 6 / 3 4 5 0", { field: 8 }, /PEG program/],
    ["3 1 8 / 1 1 1 / 3 / 0 1 2 / 5 6 7", {}, /Lab-STICC/],
    ["2 3 4 / 1 1 1 / 1 2 1 / 2 2 1 / 2 3 1", { field: 8 }, /without their banner/],
    [`${BANNER} coordinate complex general / 1 1 1 / 1 1 1 0`, {}, /complex/],
    [`${MTX} / 1 2 2 / 1 1 1`, {}, /announces 2 entries, and 1 follow/],
    [`${MTX} / 1 2 1 / 1 1 3`, {}, /line 3: 3 is not an element of GF\(2\). Set field/],
    [`${MTX} / % Ring: Z(4) / 1 2 1 / 1 1 1`, {}, /line 2: .* is not understood/],
    [`${MTX} / % Field: GF(8) / 1 2 1 / 1 1 3`, {}, /integers or exponents/],
    [pchk(2, 4, -1, 1), {}, /ends before the 0/],
    [pchk(2, 4, -1, 5, 0), {}, /byte 16: there is no column 5/],
    [npz("bsr"), {}, /"bsr" is not read/],
    [npz("coo", { row: [0, 0, 0, 0, 0] }), {}, /data.npy\[4\]: repeats/],
    [npz("csr", { indptr: [0, 6, 5] }), {}, /indptr.npy: does not ascend/],
    [npz("csr", { data: npyNumbers([1, 1, 0.5, 1, 1], "<f8") }), {}, /0.5 is not a whole number/],
    [npz("csr").slice(0, -9), {}, /damaged or cut short/],
    [zipSync({ "H.npy": npyNumbers([1]) }), {}, /no SciPy sparse matrix/],
    [npyNumbers([1]), {}, /NumPy .npy array/],
    [gzipSync(Buffer.from("1 0")), {}, /gzip/],
  ].map(([data, options, message]) => [message, data, options]),
)("refuses with %s", (message, data, options) => {
  expect(() => read(data, options)).toThrow(message);
  expect(() => read(data, options)).toThrow(InputError);
});

/** An npz whose last member, data.npy, states another size than it unpacks to. */
function misstated(data, size) {
  const bytes = Buffer.from(npz("csr", { data }));
  bytes.writeUInt32LE(size, bytes.lastIndexOf("data.npy") - 46 + 24);
  return bytes;
}

test.each([
  ["alist", "1000000000 5 / 2 3 / 1 2 1"],
  ["alist with rows first", "5 1000000000 / 2 3 / 1 2 1"],
  ["Kaiserslautern", "1000000000 5 64 / 1 1 1 1 1 / 2"],
  ["QC", "2 1 1000000000 / 0 1"],
  ["field", "2 1 1073741824 / 1 2 / 1 1 / 2 / 1 2 / 1 3 / 1 2 2 3"],
  ["mtx columns", `${MTX} / 1 1000000000 0`],
  ["mtx rows", `${MTX} / 1000000000 1 0`],
  ["mtx entries", `${MTX} / 5 5 1000000000`],
  ["mtx array", `${BANNER} array integer general / 1000000 1000000`],
  ["pchk", pchk(1, 1e9, 0)],
  ["npz shape", npz("coo", { shape: [2, 1e9] })],
  ["zip member", misstated([1], 2 ** 31)],
])("a huge claim is past the limit: %s", (_, data) => {
  expect(() => read(data)).toThrow(LimitError);
});

test("a zip member may not outgrow its stated size", () => {
  expect(() => read(misstated(new Uint8Array(2 ** 20), 100))).toThrow(/data.npy: is damaged/);
});

test("deep brackets are refused", () => {
  expect(() => read("[".repeat(10_000))).toThrow(/nested more than two deep/);
});
