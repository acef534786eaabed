// What each thread of the server keeps after a collection, and whether that grows with time.
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const KIBIBYTE = 1024;
const ANSWER_MS = 60_000;
/** KiB in a simulated day. The main thread's is less sharp, as the history's open block comes and goes in it. */
const MOST_GROWTH = { "the main thread": 150, "the session main": 30 };
const THREADS = Object.keys(MOST_GROWTH);

export const PROBED = ["--expose-gc", "--require", fileURLToPath(new URL("./heap-probe.cjs", import.meta.url))];

/** In KiB, by thread. The server must have been started with `PROBED`. */
export async function readHeaps(server) {
  const [from, began] = [server.log().length, performance.now()];
  server.signal("SIGUSR2");
  while (performance.now() - began < ANSWER_MS) {
    await sleep(20);
    const log = server.log().slice(from);
    const found = THREADS.map((thread) => [thread, RegExp(`heap of ${thread}: (\\d+)\n`).exec(log)?.[1] / KIBIBYTE]);
    if (found.every(([, size]) => size > 0)) return Object.fromEntries(found);
  }
  throw new Error("a thread of the server has not reported its heap");
}

/** The median of the slopes between all pairs of points (Theil and Sen), which a few odd ones do not move. */
function slopeOf(points) {
  const slopes = points.flatMap(([x, y], index) => points.slice(index + 1).map(([x2, y2]) => (y2 - y) / (x2 - x)));
  const sorted = slopes.filter(Number.isFinite).sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)];
}

/** For each thread, whether it is flat and a line that says so. The first half is left for caches and logs to fill. */
export function judgeHeaps(samples) {
  const judged = samples.slice(Math.floor(samples.length / 2));
  const days = `from day ${judged[0].day.toFixed(0)} to ${judged.at(-1).day.toFixed(0)}`;
  return THREADS.map((thread) => {
    const growth = slopeOf(judged.map(({ day, heaps }) => [day, heaps[thread]]));
    const size = `${(judged.at(-1).heaps[thread] / KIBIBYTE).toFixed(1)} MiB after collection`;
    const line = `${thread} has ${size}, and grew by ${growth?.toFixed(0)} KiB a day ${days}, of ${MOST_GROWTH[thread]} allowed`;
    return [growth <= MOST_GROWTH[thread], line];
  });
}
