// Ways for a consumer to take frames at its own rate.
import { distinctUntilChanged, map, type Observable, Subscription } from "rxjs";
import type { Frame, SessionHandle } from "./handle.js";

/** Keeps rounding from putting a time that is a whole multiple of the interval into the one before. */
const ROUNDING = 1e-6;

/**
 * Hands frames to a consumer, one in each interval of the clock at most, and never while it is busy. Only the latest
 * frame waits, so a stalled consumer costs no memory, and it always gets the last one.
 */
export function consumeLatest(
  frames$: Observable<Frame>,
  seconds: number,
  consume: (frame: Frame) => Promise<unknown>,
): Subscription {
  const interval = 1000 * seconds;
  let waiting: Frame | undefined;
  let timer: NodeJS.Timeout | undefined;
  let [busy, due] = [false, -Infinity];

  function handOver(at: number): void {
    const frame = waiting;
    waiting = timer = undefined;
    if (!frame) return;
    [busy, due] = [true, at + interval];
    void consume(frame).then(() => {
      busy = false;
      offer();
    });
  }

  function offer(): void {
    if (!waiting || busy || timer) return;
    const now = performance.now();
    if (now >= due) handOver(now);
    // A timer that fires late does not put the next one off, or a consumer at the rate of the ticks would miss some.
    else timer = setTimeout(() => handOver(Math.max(due, performance.now() - interval / 2)), due - now);
  }

  const subscription = new Subscription(() => {
    clearTimeout(timer);
    waiting = undefined;
  });
  subscription.add(
    frames$.subscribe((frame) => {
      waiting = frame;
      offer();
    }),
  );
  return subscription;
}

/** The values of the tags that are not profiles, in the order of the session's tags. */
export interface Sample {
  readonly time: number;
  readonly date: number;
  readonly run: number;
  readonly values: Float64Array;
}

/** A sample from the first frame in each interval of simulated time. */
export function samples$({ frames$, tags }: SessionHandle, seconds: number): Observable<Sample> {
  const offsets = tags.filter(({ profile }) => !profile).map(({ offset }) => offset);
  const slot = ({ status }: Frame): number => Math.floor(status.time / seconds + ROUNDING);
  return frames$.pipe(
    distinctUntilChanged((a, b) => a.status.run === b.status.run && slot(a) === slot(b)),
    map(({ status: { time, date, run }, values: all }) => {
      const values = new Float64Array(offsets.length);
      offsets.forEach((offset, column) => (values[column] = all[offset]));
      return { time, date, run, values };
    }),
  );
}
