// Usage, in a package's folder: node build-package.js [FILE_LOADED_BY_URL…] [--inline LIBRARY]
// Writes the code to dist as a few bundles. Node pays for each module that it loads, and
// with a module per file that was most of the command line's start-up.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isAbsolute, join, posix, relative, sep } from "node:path";
import { parseArgs } from "node:util";
import { build } from "rolldown";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { inline: { type: "string", multiple: true, default: [] } },
});
const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = [...Object.values(exports), ...positionals].map((path) =>
  path.replace(/^(\.\/)?(dist|src)\/|\.[jt]s$/g, ""),
);

const isLibraryFile = (path = "") => path.includes(`${sep}node_modules${sep}`);
const isPath = (specifier) => specifier.startsWith(".") || isAbsolute(specifier);

/** Keeps `import.meta.url` at the place that each source file would have in dist by itself. */
const keepModuleUrls = {
  name: "keep-module-urls",
  transform(code, path) {
    const place = relative("src", path).replaceAll(sep, "/");
    if (place.startsWith("..")) return undefined;
    return code.replaceAll("import.meta.url", `MODULE_URL(${JSON.stringify(place)})`);
  },
  renderChunk: (code, { fileName }) =>
    code.replace(/MODULE_URL\("(.+?)\.ts"\)/g, (_, place) => {
      const fromChunk = posix.relative(posix.dirname(fileName), `${place}.js`);
      return `new URL("./${fromChunk}", import.meta.url).href`;
    }),
};

function writeLicences(chunks) {
  const paths = chunks.flatMap(({ moduleIds = [] }) => moduleIds).filter(isLibraryFile);
  const folders = new Set(paths.map((path) => /^.*node_modules.(@[\w-]+.)?[\w-]+/.exec(path)[0]));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|(copyright)?notice)/i.test(file))
      .map((file) => readFileSync(join(folder, file), "utf8"));
    return [`${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  if (notices.length > 0) writeFileSync("dist/BUNDLED-LICENCES.txt", notices.join("\n\n---\n\n"));
}

rmSync("dist", { recursive: true, force: true });
const { output } = await build({
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
  platform: "neutral",
  resolve: { mainFields: ["module", "main"] },
  external: (specifier, importer) =>
    !isPath(specifier) && !values.inline.includes(specifier) && !isLibraryFile(importer),
  // Without this, an entry would load the libraries of modules that it only passes through.
  treeshake: { moduleSideEffects: (_, external) => !external },
  transform: { target: "es2023" },
  plugins: [keepModuleUrls],
  output: {
    dir: "dist",
    paths: { zod: "@paritykit/core/zod" },
    chunkFileNames: "chunks/[name]-[hash].js",
    comments: { jsdoc: false },
  },
});
writeLicences(output);
