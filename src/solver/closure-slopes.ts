import { type FlowConditions, FlowForces } from "../flow/conditions.js";
import type { Stride } from "./model.js";
import type { State } from "./state.js";

const HOLDUP_NUDGE = 1e-4;
/** As a share of the velocities' scale. */
const VELOCITY_NUDGE = 1e-5;

/** Takes the closures' derivatives by finite differences, and keeps them in `State.memory`. */
export class ClosureSlopes {
  private readonly nudged = new FlowForces();

  /** @param forces what the closures have just given for `conditions` */
  constructor(
    private readonly memory: State["memory"],
    private readonly conditions: FlowConditions,
    private readonly forces: FlowForces,
    private readonly stride: Stride,
  ) {}

  readonly byHoldup = (face: number): void => {
    const { conditions, forces, nudged } = this;
    const { wallByHoldup, slipByHoldup } = this.memory;
    const { holdup } = conditions;
    wallByHoldup[face] = slipByHoldup[face] = 0;
    if (holdup < HOLDUP_NUDGE / 100 || holdup > 1 - HOLDUP_NUDGE / 100) return;
    const nudge = holdup < 0.5 ? HOLDUP_NUDGE : -HOLDUP_NUDGE;
    conditions.holdup = holdup + nudge;
    this.stride.closure(conditions, nudged);
    conditions.holdup = holdup;
    wallByHoldup[face] = (nudged.wall - forces.wall) / nudge;
    slipByHoldup[face] = (nudged.slip - forces.slip) / nudge;
  };

  /** A step can do with the closures' own estimates of these; Newton's method cannot. */
  byVelocities(face: number): void {
    const { conditions, forces, nudged, memory } = this;
    const { mixtureVelocity, slipVelocity } = conditions;
    const nudge = VELOCITY_NUDGE * (0.1 + Math.abs(mixtureVelocity));
    conditions.mixtureVelocity = mixtureVelocity + nudge;
    this.stride.closure(conditions, nudged);
    conditions.mixtureVelocity = mixtureVelocity;
    memory.wallByMixture[face] = Math.max((nudged.wall - forces.wall) / nudge, forces.wallByMixture / 4);
    memory.slipByMixture[face] = (nudged.slip - forces.slip) / nudge;
    memory.wallBySlip[face] = forces.wallBySlip;
    memory.slipBySlip[face] = forces.slipBySlip;
    // Forces that are linear in the slip know those two exactly.
    if (forces.slipCurvature === 0) return;
    conditions.slipVelocity = slipVelocity + nudge;
    this.stride.closure(conditions, nudged);
    conditions.slipVelocity = slipVelocity;
    memory.wallBySlip[face] = (nudged.wall - forces.wall) / nudge;
    memory.slipBySlip[face] = Math.min((nudged.slip - forces.slip) / nudge, forces.slipBySlip / 4);
  }
}
