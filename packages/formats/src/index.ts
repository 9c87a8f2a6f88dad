export { formatsPlugin } from "./plugin.js";
export { decodeLines, decodeText } from "./text/decode-text.js";
export { NumberLineReader, type NumberLine } from "./text/number-lines.js";
export { writeMatrix, type MatrixFormat } from "./write/write-matrix.js";
