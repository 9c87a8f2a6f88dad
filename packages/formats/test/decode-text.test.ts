import { LimitError } from "@paritykit/core";
import { decodeLines, decodeText } from "@paritykit/formats";
import { describe, expect, test } from "vitest";

async function linesOf(chunks) {
  const all = [];
  for await (const lines of decodeLines(chunks)) all.push(...lines);
  return all;
}

const LINES = ["1 2", "", "# α → 𝔽", "3"];
const utf8 = (text) => Buffer.from(text);
const littleEndian = (text) => Buffer.from(text, "utf16le");
const bigEndian = (text) => littleEndian(text).swap16();

describe.each([
  ["UTF-8", utf8],
  ["UTF-16LE", littleEndian],
  ["UTF-16BE", bigEndian],
])("%s", (_, encode) => {
  const files = ["", "\ufeff"].flatMap((mark) =>
    ["\n", "\r\n", "\r"].map((ending) => encode(mark + LINES.join(ending))),
  );

  test("reads with or without a mark, and with any line ending", () => {
    for (const bytes of files) expect(decodeText(bytes)).toBe(LINES.join("\n"));
  });

  test("gives the same lines wherever the stream is cut", async () => {
    for (const bytes of files) {
      expect(await linesOf(Array.from(bytes, (byte) => Uint8Array.of(byte)))).toEqual(LINES);
      for (let cut = 0; cut <= bytes.length; cut++) {
        expect(await linesOf([bytes.subarray(0, cut), bytes.subarray(cut)])).toEqual(LINES);
      }
    }
  });
});

test("reads files of no bytes and of one", async () => {
  expect(await linesOf([])).toEqual([]);
  expect(await linesOf([utf8("7")])).toEqual(["7"]);
});

test("drops the marks of joined files and the DOS end mark", () => {
  expect(decodeText(utf8("\ufeff1\n\ufeff2\n\x1a"))).toBe("1\n2\n");
});

test("refuses binary data by name", () => {
  expect(() => decodeText(utf8("PK\x03\x04"), "a.xlsx")).toThrow(/^a.xlsx: is binary.*0x03/);
});

test("refuses a line that never ends", async () => {
  function* endless() {
    for (;;) yield Buffer.alloc(2 ** 22, "1");
  }
  await expect(linesOf(endless())).rejects.toThrow(LimitError);
});
