/**
 * What needs Node: threads and files.
 *
 * @module paritykit/node
 */
export { loadPlugins } from "../load-plugins.js";
export { threadRunner, type ThreadRunnerOptions } from "../thread-runner.js";
