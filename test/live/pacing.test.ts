import fc from "fast-check";
import { Subject } from "rxjs";
import { expect, it, onTestFinished, vi } from "vitest";
import { Pacer } from "../../src/live/worker/pacer.js";
import { consumeLatest } from "../../src/live/sampling.js";
import { tickEnd, tickLength } from "../../src/live/ticks.js";
import { eventually } from "../support/temporary.js";

it("does not drift, however late each timer fires", () => {
  let [clock, time] = [500, 0];
  const pacer = new Pacer(() => clock);
  pacer.restart(time, 3);
  while (time < 86_400) {
    time = tickEnd(time, 0.3, Infinity);
    clock += Math.max(0, pacer.secondsUntil(time)) + 0.02;
    pacer.reached(time);
  }
  expect(time).toBe(86_400);
  expect(clock - 500).toBeCloseTo(86_400 / 3 + 0.02, 6);
  expect(pacer.achievedSpeed).toBeCloseTo(3, 6);
});

it("lets ticks fall at their phase, at the cost of less than a tenth of a second at the start", () => {
  for (const [clock, time, speed] of [
    [500.03, 0, 1],
    [77.09, 12.34, 1],
    [3.26, 600, 5],
  ]) {
    const pacer = new Pacer(() => clock, 0.7);
    pacer.restart(time, speed);
    const due = clock + pacer.secondsUntil(tickEnd(time, speed / 10, Infinity));
    expect(due % 0.1).toBeCloseTo(0.07, 9);
    expect(pacer.secondsUntil(time)).toBeGreaterThanOrEqual(0);
    expect(pacer.secondsUntil(time)).toBeLessThan(0.1);
  }
});

it("makes ticks that move on, land on their limit and are never a sliver", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(0, 1e8), between(0.1, 1e6), between(1e-5, 1e4), (time, speed, maxStep) => {
    const length = tickLength({ maxStep, sections: 300 }, speed);
    const taken = tickEnd(time, length, Infinity) - time;
    expect(taken).toBeGreaterThan(0.008 * length);
    expect(taken).toBeLessThan(1.02 * length);
    expect(tickEnd(time, length, time + taken / 2)).toBe(time + taken / 2);
  });
  fc.assert(property, { seed: 1 });
});

it("keeps only the latest frame for a consumer that is busy", async () => {
  const [frames$, seen] = [new Subject(), []];
  let finish;
  consumeLatest(frames$, 0, (frame) => new Promise((resolve) => (seen.push(frame), (finish = resolve))));
  for (let frame = 1; frame <= 1000; frame++) frames$.next(frame);
  finish();
  await eventually(() => expect(seen).toEqual([1, 1000]));
});

it("misses no frame at its own rate for timers that fire late, and never goes faster", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  for (const name of ["setTimeout", "setInterval"]) {
    const onTime = globalThis[name];
    const late = vi.spyOn(globalThis, name).mockImplementation((work, delay) => onTime(work, delay + 10));
    onTestFinished(() => late.mockRestore());
  }
  const taken = async (apart) => {
    const [frames$, seen] = [new Subject(), []];
    const consuming = consumeLatest(frames$, 0.1, async (frame) => seen.push(frame));
    // A command's frame comes just before the first tick's.
    frames$.next(-1);
    for (let frame = 1; frame <= 10_000 / apart; frame++) {
      frames$.next(frame);
      await vi.advanceTimersByTimeAsync(apart);
    }
    consuming.unsubscribe();
    return seen.length;
  };
  // In 10 s, with or without the one at their very end.
  for (const apart of [100, 20]) expect(await taken(apart)).toBeOneOf([100, 101]);
});
