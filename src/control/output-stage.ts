import type { Checked } from "../case/schema.js";
import { clamp } from "../numerics/scalar.js";
import type { Device } from "../plant/contract.js";
import { type ACTUATING_KEYS, UNLIMITED } from "./keys.js";

/** A controller's output stage: its limits, and the time that it takes to travel between them. */
export class OutputStage {
  readonly lowest: number;
  readonly highest: number;
  readonly state;
  private readonly openingTime: number;
  private readonly closingTime: number;
  private readonly maxChange: number;

  constructor(statement: Checked<typeof ACTUATING_KEYS>, device: Device) {
    const { MINSIGNAL, MAXSIGNAL, STROKETIME, MAXCHANGE } = statement.values;
    if (MINSIGNAL >= MAXSIGNAL) {
      statement.fail("MINSIGNAL", `MINSIGNAL (${MINSIGNAL}) must be below MAXSIGNAL (${MAXSIGNAL})`);
    }
    this.lowest = MINSIGNAL;
    this.highest = MAXSIGNAL;
    this.maxChange = MAXCHANGE;
    this.openingTime = statement.values.OPENINGTIME ?? STROKETIME;
    this.closingTime = statement.values.CLOSINGTIME ?? STROKETIME;
    if (this.range >= UNLIMITED && !this.isInstant) {
      statement.warn("STROKETIME", "a stroke time has no effect without MINSIGNAL and MAXSIGNAL to travel between");
    }
    this.state = device.keepNumbers({
      /** What is sent: during a step, the value at its end. */
      output: this.limit(0),
      /** The output at the end of the last accepted step. */
      settled: this.limit(0),
      /** 1 if the demand was above what could be given, -1 if below. */
      saturated: 0,
      rateLimited: 0,
    });
  }

  get range(): number {
    return this.highest - this.lowest;
  }

  get isInstant(): boolean {
    return this.openingTime === 0 && this.closingTime === 0;
  }

  /** Puts the output at a value at once. */
  place(demand: number): void {
    this.state.output = this.state.settled = this.limit(demand);
  }

  /** Moves from the settled output towards a demand for `dt`. It can be tried again until `settle`. */
  travel(demand: number, dt: number): void {
    const { state } = this;
    const target = this.limit(demand);
    const distance = target - state.settled;
    const stroke = this.strokeTime(distance);
    const reach = stroke > 0 ? (this.range * dt) / stroke : Infinity;
    state.saturated = Math.sign(demand - target);
    state.rateLimited = Math.abs(distance) > reach ? Math.sign(distance) : 0;
    state.output = state.rateLimited ? state.settled + state.rateLimited * reach : target;
  }

  settle(): void {
    this.state.settled = this.state.output;
  }

  /** Whether `stepLimit` can ever ask for less than a step of this length. */
  limitsStepsOf(dt: number): boolean {
    return [this.openingTime, this.closingTime].some((stroke) => stroke > 0 && this.maxChange * stroke < dt);
  }

  /** The longest step in which the output moves by no more than MAXCHANGE. A stroke within `shortest` is a jump. */
  stepLimit(demand: number, shortest: number): number {
    const distance = this.limit(demand) - this.state.settled;
    const stroke = this.strokeTime(distance);
    return stroke > shortest && Math.abs(distance) > this.maxChange * this.range ? this.maxChange * stroke : Infinity;
  }

  private strokeTime(distance: number): number {
    return distance > 0 ? this.openingTime : this.closingTime;
  }

  private limit(demand: number): number {
    return clamp(demand, this.lowest, this.highest);
  }
}
