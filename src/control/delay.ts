import type { Device } from "../plant/contract.js";

/** The history has a fixed size, so records are at least a delay over this number apart. */
const INTERVALS = 100;
const RECORDS = INTERVALS + 3;

/** Gives back a signal as it was a fixed time ago, interpolating between records. */
export class Delay {
  /** Newest first. */
  private readonly times: Float64Array;
  private readonly values: Float64Array;

  constructor(
    private readonly delay: number,
    device: Device,
    name: string,
  ) {
    this.times = new Float64Array(delay > 0 ? RECORDS : 0).fill(NaN);
    this.values = this.times.slice();
    if (delay === 0) return;
    device.keepTimes(`${name} times`, this.times);
    device.keep(`${name} history`, this.values);
  }

  /** Records the signal's present value, and returns the delayed one. Before the first record it is taken as steady. */
  pass(time: number, value: number): number {
    if (this.delay === 0) return value;
    const { times, values } = this;
    if (Number.isNaN(times[0])) {
      times.fill(time);
      values.fill(value);
    }
    if (times[0] - times[1] >= this.delay / INTERVALS) {
      times.copyWithin(1, 0);
      values.copyWithin(1, 0);
    }
    times[0] = time;
    values[0] = value;
    const then = time - this.delay;
    const older = times.findIndex((recorded) => recorded <= then);
    if (older <= 0) return older === 0 ? value : values[RECORDS - 1];
    const share = (then - times[older]) / (times[older - 1] - times[older]);
    return values[older] + share * (values[older - 1] - values[older]);
  }
}
