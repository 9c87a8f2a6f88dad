// Writes each package's declarations to its dist. One program for all of them is far
// quicker than one per package. The type check is a step of its own.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const root = fileURLToPath(new URL("..", import.meta.url));
const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(
  join(root, "tsconfig.json"),
  { noEmit: false, noCheck: true, emitDeclarationOnly: true },
  ts.sys,
);
const { diagnostics } = ts.createProgram(fileNames, options).emit(undefined, (path, text) => {
  ts.sys.writeFile(path.replace(/dist\/(packages\/[\w-]+)\/src\//, "$1/dist/"), text);
});
if (diagnostics.length > 0) {
  throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}
