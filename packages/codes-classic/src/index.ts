export { classicPlugin } from "./plugin.js";
