import { GRAVITY } from "../../numerics/constants.js";
import { clamp } from "../../numerics/scalar.js";
import type { FaceFlow } from "../../solver/laws.js";
import { type Characteristic, gasVolumeFraction } from "./characteristic.js";
import { isothermalWork, riseOfHead } from "./isothermal-work.js";

/** The state of a displacement pump that its leakage depends on, in SI. */
export interface Duty {
  readonly speed: number;
  readonly suctionPressure: number;
  readonly kinematicViscosity: number;
  readonly gasVolumeFraction: number;
}

/** The volume flow that slips back through a pump's clearances at a pressure rise. */
export type Backflow = (rise: number, duty: Duty) => number;

/** A friction loss that is `power` at the reference speed, and goes with a power of the speed. */
export interface Dissipation {
  readonly power: number;
  readonly exponent: number;
}

export interface DisplacementDesign {
  /** m³ for each radian. */
  readonly sweptVolume: number;
  readonly referenceSpeed: number;
  readonly backflow: Backflow;
  readonly losses: readonly Dissipation[];
}

/** The span over which the backflow's slope is taken, Pa. */
const RISE_SPAN = 1e3;
/** No pump is tighter than to lose its reference flow at this pressure rise, Pa. */
const TIGHTEST = 1e11;
/** The share of the highest rise from which a pump is said to have reached its limit. */
const NEARLY_AT_LIMIT = 0.95;

/** PUMPTYPE=DISPLACEMENT: the swept flow less the backflow, which is taken as linear around the present pressures. */
export class DisplacementPump implements Characteristic {
  speed = 0;
  private knownRise = 0;
  private knownBackflow = 0;
  private leakiness = NaN;
  /** At the speed that it is told to run at. */
  private sweptFlow = 0;
  private mostRise = Infinity;

  constructor(private readonly design: DisplacementDesign) {}

  sweptFlowAt(speed: number): number {
    return this.design.sweptVolume * speed;
  }

  /** Call it before each step, once the speed is set. */
  linearise({ forward, backward }: FaceFlow, liquidViscosity: number): void {
    const { backflow, sweptVolume, referenceSpeed } = this.design;
    const duty = {
      speed: this.speed,
      suctionPressure: forward.pressure,
      kinematicViscosity: liquidViscosity / forward.liquidDensity,
      gasVolumeFraction: gasVolumeFraction(forward),
    };
    this.knownRise = backward.pressure - forward.pressure;
    this.knownBackflow = backflow(this.knownRise, duty);
    const slope = (backflow(this.knownRise + RISE_SPAN, duty) - this.knownBackflow) / RISE_SPAN;
    this.leakiness = Math.max(slope, (sweptVolume * referenceSpeed) / TIGHTEST);
    this.sweptFlow = this.sweptFlowAt(this.speed);
    this.mostRise = Infinity;
  }

  /**
   * Its torque goes with the pressure rise, whatever the speed. So a limit on the torque is one on the rise, and the
   * speed is then that which sweeps the flow. Returns whether the pressures hold it at that limit.
   */
  limitTorque(torque: number, { forward, previous }: FaceFlow): boolean {
    const { sweptVolume } = this.design;
    const speed = clamp((previous + this.knownBackflow) / sweptVolume, 0, this.speed);
    const useful = Math.max(0, torque - (speed > 0 ? this.friction(speed) / speed : 0));
    this.mostRise = riseOfHead(forward, useful / (sweptVolume * forward.density * GRAVITY));
    if (this.riseWhenSweeping(this.sweptFlow, previous) <= this.mostRise) return false;
    this.speed = speed;
    return this.knownRise > NEARLY_AT_LIMIT * this.mostRise;
  }

  rise(flow: number): number {
    const turning = Math.min(this.riseWhenSweeping(this.sweptFlow, flow), this.mostRise);
    return Math.max(turning, this.riseWhenSweeping(0, flow));
  }

  power(_flow: number, _rise: number, { forward }: FaceFlow): number {
    const useful = this.sweptFlowAt(this.speed) * forward.density * isothermalWork(forward, this.knownRise);
    return useful + this.friction(this.speed);
  }

  private riseWhenSweeping(sweptFlow: number, flow: number): number {
    return this.knownRise + (sweptFlow - this.knownBackflow - flow) / this.leakiness;
  }

  private friction(speed: number): number {
    const ratio = speed / this.design.referenceSpeed;
    return this.design.losses.reduce((sum, { power, exponent }) => sum + power * ratio ** exponent, 0);
  }
}

export interface BatteryDesign {
  /** The flows at full speed and at the least speed at which it runs, m³/s. */
  readonly mostFlow: number;
  readonly leastFlow: number;
  readonly fullSpeed: number;
  readonly mostPower: number;
  readonly mostPressure: number;
}

/** The pressure rise at which a battery would lose its whole flow, and the fall of its limit over that flow. Pa. */
const BATTERY_STIFFNESS = 1e11;
const LIMIT_DROOP = 1e3;

/** PUMPTYPE=PUMPBATTERY: a flow in proportion to speed, which gives way at the limits of power and pressure. */
export class PumpBattery implements Characteristic {
  speed = 0;

  constructor(private readonly design: BatteryDesign) {}

  rise(flow: number, { forward }: FaceFlow): number {
    const { mostFlow, leastFlow, fullSpeed, mostPower, mostPressure } = this.design;
    const wanted = this.speed === 0 ? 0 : Math.max(leastFlow, (mostFlow * this.speed) / fullSpeed);
    return Math.min(
      (BATTERY_STIFFNESS * (wanted - flow)) / mostFlow,
      flow > 0 ? mostPower / flow : Infinity,
      mostPressure - forward.pressure - (LIMIT_DROOP * flow) / mostFlow,
    );
  }

  power(flow: number, _rise: number, { forward, backward }: FaceFlow): number {
    return Math.max(0, flow) * Math.max(0, backward.pressure - forward.pressure);
  }
}
