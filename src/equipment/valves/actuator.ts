import { real, reals } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import type { Device, Input, Signal } from "../../plant/contract.js";
import { TIME_KEY } from "../../plant/keys.js";
import { askedShare } from "../asked-share.js";
import type { ValveCommands } from "./commands.js";
import { faultyStrokeTime, faultyTarget, leastOpening } from "./faults.js";

/** A step follows at most this share of a full stroke. */
const LONGEST_TRAVEL = 0.1;

export const ACTUATOR_KEYS = {
  ...TIME_KEY,
  OPENING: reals("fraction", "The relative opening, unless a signal sets it.", { default: [1], min: 0, max: 1 }),
  STROKETIME: real("time", "The least time for a full stroke, either way.", { default: 0, min: 0 }),
  OPENINGTIME: real("time", "The least time to open fully; STROKETIME by default.", { min: 0 }),
  CLOSINGTIME: real("time", "The least time to close fully; STROKETIME by default.", { min: 0 }),
};

/** Moves a valve towards its OPENING or its signal, no faster than its stroke times allow. */
export class Actuator {
  /** For the step that is being tried: the opening that the flow meets, and where the stem is. */
  passage = NaN;
  private opening = NaN;
  commands?: ValveCommands;
  private readonly kept: Float64Array;
  private readonly demand: Input;
  private readonly openingTime: number;
  private readonly closingTime: number;
  private signal?: Signal;

  constructor(
    statement: Checked<typeof ACTUATOR_KEYS>,
    private readonly device: Device,
  ) {
    const { STROKETIME, OPENINGTIME = STROKETIME, CLOSINGTIME = STROKETIME } = statement.values;
    this.openingTime = OPENINGTIME;
    this.closingTime = CLOSINGTIME;
    this.demand = device.series(statement, "OPENING");
    this.kept = device.keep("opening", Float64Array.of(this.demand.at(device.plant.options.startTime)));
  }

  /** The opening that the last step ended with. */
  get position(): number {
    return this.kept[0];
  }

  link(): void {
    this.signal = this.device.signal("INPSIG");
  }

  prepare(time: number, dt: number): void {
    const target = this.target(time);
    const travel = target - this.position;
    const reach = dt > 0 ? dt / this.strokeTime(travel) : Infinity;
    this.opening = Math.abs(travel) <= reach ? target : this.position + Math.sign(travel) * reach;
    this.passage = Math.max(this.opening, leastOpening(this.device.faults, time));
  }

  stepLimit(time: number): number {
    if (this.openingTime === 0 && this.closingTime === 0 && this.device.faults.length === 0) return Infinity;
    const travel = this.target(time) - this.position;
    const limit = LONGEST_TRAVEL * this.strokeTime(travel);
    return Math.abs(travel) > LONGEST_TRAVEL && limit > 0 ? limit : Infinity;
  }

  commit(): void {
    this.kept[0] = this.opening;
    this.commands?.commit();
  }

  private target(time: number): number {
    return faultyTarget(this.device.faults, time, this.told(time), this.position);
  }

  /** A written opening overrides the signal, as a hand wheel does, and an open or close command overrides both. */
  private told(time: number): number {
    const commanded = this.commands?.target ?? NaN;
    if (!Number.isNaN(commanded)) return commanded;
    return askedShare(this.demand, this.signal, time);
  }

  private strokeTime(travel: number): number {
    const { faults, plant } = this.device;
    return faultyStrokeTime(faults, plant.time, travel > 0 ? this.openingTime : this.closingTime);
  }
}
