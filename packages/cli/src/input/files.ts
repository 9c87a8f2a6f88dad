import { InputError, LimitError } from "@paritykit/core";
import { decodeLines } from "@paritykit/formats";
import { createReadStream } from "node:fs";

/** Half of what one string can hold. */
const LONGEST_TEXT = 2 ** 28;

const failures: Partial<Record<string, [problem: string, remedy: string]>> = {
  ENOENT: ["there is no such file", "Check the path."],
  EISDIR: ["is a folder", "Name a file."],
  EACCES: ["may not be read", "Check its permissions."],
};

/** The bytes of a file or a named pipe. A failure to read is bad input. */
export async function* readChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(
      path,
      ...(failures[code] ?? [`cannot be read (${code})`, "Check the path."]),
    );
  }
}

/** A whole text file. Read as a stream, so that binary or endless input is refused early. */
export async function readText(path: string): Promise<string> {
  let text = "";
  for await (const lines of decodeLines(readChunks(path), path)) {
    text += `${lines.join("\n")}\n`;
    if (text.length > LONGEST_TEXT) {
      const problem = `is past the limit of ${LONGEST_TEXT} characters`;
      throw new LimitError(path, problem, "Use a smaller file.");
    }
  }
  return text;
}
