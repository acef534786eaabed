// What each thread of the server keeps after a collection, and whether that grows with time.
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

const KIBIBYTE = 1024;
const ANSWER_MS = 60_000;
/** KiB, over the days that are judged. In the main thread the history's open block, of 2 MiB, comes and goes. */
const MOST_GROWTH = { "the main thread": 2048, "the session main": 768 };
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
  const [first, last] = [judged[0], judged.at(-1)];
  const days = `from day ${first.day.toFixed(0)} to ${last.day.toFixed(0)}`;
  return THREADS.map((thread) => {
    const growth = slopeOf(judged.map(({ day, heaps }) => [day, heaps[thread]])) * (last.day - first.day);
    const size = `${(last.heaps[thread] / KIBIBYTE).toFixed(1)} MiB after collection`;
    const trend = `a trend of ${growth.toFixed(0)} KiB ${days}, of ${MOST_GROWTH[thread]} allowed`;
    return [growth <= MOST_GROWTH[thread], `${thread} has ${size}, and ${trend}`];
  });
}
