/**
 * What needs Node: threads and files.
 *
 * @module paritykit/node
 */
export { threadRunner, type ThreadRunnerOptions } from "../thread-runner.js";
