import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { output, root, userFolder } from "./user-folder.js";

const manual = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...manual.map((name) => `docs/${name}`)];

/** A block that starts with a comment holding only a file name is that file. */
const FILE_NAME = /^(?:#|\/\/) ([\w-]+\.\w+)\n/;
/** `console.log(…); // text` promises that it prints the text. */
const PROMISED_OUTPUT = /^\s*console\.log\(.*\); \/\/ (.+)$/gm;

function runShell(folder, script) {
  const bin = JSON.stringify(join(root, "entry/bin.js"));
  // Lines with npm would install or run this very suite.
  const lines = script.replace(/^npm .*/gm, "").replaceAll("npx paritykit", "paritykit");
  const prelude = `paritykit() { node ${bin} "$@"; }`;
  return output(folder, "bash", "-eo", "pipefail", "-c", `${prelude}\n${lines}`);
}

describe.each(pages)("%s", (page) => {
  const text = readFileSync(join(root, page), "utf8");
  const blocks = [...text.matchAll(/^```(js|ts|sh|yaml|json|text)\n(.*?)^```/gms)];

  test("links only to files that exist", () => {
    const links = [...text.matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g)].map(([, path]) => path);
    expect(links.filter((path) => !existsSync(join(root, dirname(page), path)))).toEqual([]);
  });

  test.runIf(blocks.length > 0)("has snippets that run, and print what they promise", async () => {
    const folder = userFolder();
    for (const [, language, body] of blocks) {
      const file = FILE_NAME.exec(body)?.[1];
      if (file) writeFileSync(join(folder, file), body);
      else if (language === "sh") await runShell(folder, body);
      else if (language === "js") {
        writeFileSync(join(folder, "snippet.js"), body);
        const printed = await output(folder, process.execPath, "snippet.js");
        for (const [, promised] of body.matchAll(PROMISED_OUTPUT)) {
          expect(printed).toContain(promised);
        }
      }
    }
  });
});
