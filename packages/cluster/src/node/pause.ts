import { setTimeout } from "node:timers/promises";

/** Waits, but no longer than until `signal` aborts. Returns whether to go on. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<boolean> {
  return setTimeout(milliseconds, true, { signal }).catch(() => false);
}
