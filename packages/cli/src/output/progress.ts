import type { Io } from "../io.js";

/** Shows how far a run has come. */
export interface Progress {
  /** `fraction` runs from 0 to 1. */
  update(fraction: number): void;
  /** Clears the display. */
  stop(): void;
}

const STEPS = 1000;
/** A log gets a line now and then, and none from a short run. */
const LOG_INTERVAL_MS = 10_000;

/** A bar if standard error is a terminal, and otherwise plain lines. */
export async function startProgress({ stderr }: Io, label: string): Promise<Progress> {
  if (!stderr.isTTY) {
    let logged = Date.now();
    return {
      update(fraction) {
        if (Date.now() - logged < LOG_INTERVAL_MS) return;
        logged = Date.now();
        stderr.write(`${label} ${Math.floor(100 * fraction)}%\n`);
      },
      stop: () => undefined,
    };
  }
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    stream: stderr,
    format: `${label} [{bar}] {percentage}%  {duration_formatted}`,
    barsize: 30,
    clearOnComplete: true,
    // Leaves the terminal's modes alone, so that Ctrl-C has nothing to restore.
    linewrap: true,
  });
  bar.start(STEPS, 0);
  return {
    update(fraction) {
      bar.update(Math.floor(STEPS * fraction));
    },
    stop() {
      bar.stop();
    },
  };
}
