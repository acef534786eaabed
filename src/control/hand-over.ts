// How an outside control system takes the place of a controller, or of a signal that leads to one.
import { TimeSeries } from "../numerics/time-series.js";
import type { Device } from "../plant/contract.js";

/** What sets the output while a written SIGNAL does. Otherwise the mode's number says. */
export const OUTSIDE = -1;

/** For an input that, until it is written, shows what the controller has anyway. Steps land on the times of `series`. */
export class Following extends TimeSeries {
  constructor(
    private readonly follow: (time: number) => number,
    series = TimeSeries.constant(0),
  ) {
    super(series.times, series.values, series.stepped);
  }

  override get onlyValue(): number {
    return NaN;
  }

  override at(time: number): number {
    return this.follow(time);
  }
}

/**
 * Whoever takes over, from or for the outside, seldom asks for just the output that is there. The difference at that
 * moment is added to what they ask for, and fades away in a straight line.
 */
export class HandOver {
  private readonly state;

  constructor(
    device: Device,
    private readonly fadeTime: number,
  ) {
    this.state = device.keepNumbers({ outputSource: 0, handOverOffset: 0, handOverTime: 0 }, ["handOverTime"]);
  }

  /** Notes what sets the output from this time on. A step that is tried again finds no change. */
  note(source: number, time: number, difference: () => number): void {
    const { state } = this;
    if (source === state.outputSource) return;
    const offset = source === OUTSIDE || state.outputSource === OUTSIDE ? difference() : 0;
    state.outputSource = source;
    state.handOverOffset = Number.isFinite(offset) ? offset : 0;
    state.handOverTime = time;
  }

  offsetAt(time: number): number {
    const { handOverOffset, handOverTime } = this.state;
    const elapsed = Math.max(0, time - handOverTime);
    return elapsed < this.fadeTime ? handOverOffset * (1 - elapsed / this.fadeTime) : 0;
  }
}
