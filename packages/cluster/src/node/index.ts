export { clusterRunner, type ClusterRunnerOptions } from "./runner.js";
export { startWorker, type ClusterWorker, type ClusterWorkerOptions } from "./worker.js";
