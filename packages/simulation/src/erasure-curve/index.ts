export { mdsBound, type CodeSize } from "./mds-bound.js";
