// Usage: node build-wasm.js SOURCE.ts TARGET.generated.ts [COMPILER_FLAG…]
// Compiles AssemblyScript into a module of bytes, which loads anywhere without a file or a fetch.
import asc from "assemblyscript/asc";
import { writeFileSync } from "node:fs";

const [source, target, ...extraFlags] = process.argv.slice(2);
const flags = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
// It warns of vectors in exports, even in those that only another AssemblyScript file imports.
flags.push("--disableWarning", "112", ...extraFlags);
let binary;
const { error } = await asc.main([source, "--outFile", "kernel.wasm", ...flags], {
  stderr: process.stderr,
  writeFile: (_name, contents) => void (binary = contents),
});
if (error) throw error;
writeFileSync(
  target,
  `// Generated from ${source} by the build.\n` +
    `export const wasmBytes: Uint8Array = new Uint8Array([${binary.join(",")}]);\n`,
);
