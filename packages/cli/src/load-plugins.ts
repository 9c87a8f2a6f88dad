export { loadPlugins } from "@paritykit/simulation/node";
