export { ldpcPlugin } from "./plugin.js";
