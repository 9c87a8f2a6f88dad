import type { Runner } from "./runner.js";

/** Browsers stretch a timeout of 0 to 4 ms, so pausing much more often than this would cost. */
const MILLISECONDS_BETWEEN_PAUSES = 50;

/** Works in the calling thread, and pauses between chunks so that timers and input get a turn. */
export const localRunner: Runner = {
  open(job) {
    const compute = job.prepare();
    let lastPause = performance.now();
    let closed = false;
    return Promise.resolve({
      capacity: 1,
      async run(chunk) {
        if (performance.now() - lastPause >= MILLISECONDS_BETWEEN_PAUSES) {
          await new Promise((resolve) => setTimeout(resolve, 0));
          lastPause = performance.now();
        }
        if (closed) throw new Error("The run was cancelled.");
        return compute(chunk);
      },
      close() {
        closed = true;
        return Promise.resolve();
      },
    });
  },
};
