import { constants } from "node:os";

/** These end a run or a study early. */
export const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** These stop a service. Windows has no SIGTERM: it sends the other two for Ctrl-Break, and when the console is closed. */
const STOP_SIGNALS = process.platform === "win32" ? ["SIGINT", "SIGBREAK", "SIGHUP"] : ["SIGINT", "SIGTERM"];
/** By custom, a process that a signal stops exits with this plus the signal's number. */
const SIGNALLED = 128;

export function statusAfter(signal: (typeof INTERRUPTS)[number]): number {
  return SIGNALLED + constants.signals[signal];
}

/** Resolves at the next signal to stop. Later ones are ignored, since npm passes a Ctrl-C on a second time. */
export function stopRequested(): Promise<unknown> {
  return new Promise((resolve) => STOP_SIGNALS.forEach((signal) => process.on(signal, resolve)));
}
