import { firstAfter } from "../../numerics/time-series.js";
import type { Device, Input } from "../../plant/contract.js";

/** Two times closer than this share of their size, or of a second, count as one. */
const SAME_TIME = 1e-10;

/** Says when a pig is to be launched: at its INSERTTIME, and when its LAUNCH tag is written. */
export class Launcher {
  private readonly times: readonly number[];
  private readonly command: Input;
  private readonly state;

  constructor(device: Device, times: readonly number[] = []) {
    this.times = [...times].sort((a, b) => a - b);
    const description = "Launch command: 1 launches the pig, and is reset at once";
    this.command = device.input("LAUNCH", 0, { dimension: "none", min: 0, max: 1, integer: true, description });
    this.state = device.keepNumbers({ lastInsertTime: NaN }, ["lastInsertTime"]);
  }

  next(time: number): number {
    return firstAfter(this.times, time);
  }

  /** Whether a launch has come due in the step that ended at this time. Each is told once. */
  takeOrder(time: number, dt: number): boolean {
    const isCommanded = this.command.at(time) === 1;
    if (isCommanded) this.command.release();
    const slack = SAME_TIME * Math.max(1, Math.abs(time));
    const from = time - dt - slack;
    const { lastInsertTime } = this.state;
    const due = this.next(lastInsertTime > from && lastInsertTime <= time + slack ? lastInsertTime : from);
    if (due > time + slack) return isCommanded;
    this.state.lastInsertTime = due;
    return true;
  }
}
