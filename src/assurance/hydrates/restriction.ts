// A hydrate restriction for training. It is not kinetics: it takes up no water or gas, and gives off no heat.
import { circleArea, clamp } from "../../numerics/scalar.js";
import { CELL_VARIABLES } from "../../plant/cell-variables.js";
import type { Device } from "../../plant/contract.js";
import { severity } from "../../plant/faults.js";
import type { Flowpath } from "../../plant/flowpath.js";
import { WATER } from "../../solver/state.js";

/** At this subcooling in K it grows at the fault's own rate, and at this margin it melts as fast. */
const NOMINAL_SUBCOOLING = 5;
/** Neither goes faster than this many times that rate. */
const FASTEST = 2;
/** It grows at the full rate where free water fills this share of the pipe, and in proportion below. */
const AMPLE_WATER = 0.01;
/** The largest share of the radius that it takes. That leaves 0.16 % of the bore's area. */
const THICKEST = 0.96;
/** The loss is taken as linear below this velocity in the pipe, in m/s, so that it resists a flow that starts. */
const SLOW = 1e-3;

/**
 * How fast the layer's thickness changes, in units of the fault's own rate.
 * @param subcooling the hydrate temperature less the fluid's, K
 * @param water free water's share of the volume
 */
function growthRate(subcooling: number, water: number): number {
  const drive = clamp(subcooling / NOMINAL_SUBCOOLING, -FASTEST, FASTEST);
  return drive > 0 ? drive * Math.min(1, water / AMPLE_WATER) : drive;
}

export class Restriction {
  /** Of the layer on each section's wall, as a share of the radius. */
  private readonly thickness: Float64Array;

  constructor(
    private readonly device: Device,
    private readonly flowpath: Flowpath,
  ) {
    this.thickness = device.keep("thickness", new Float64Array(flowpath.sections.length));
  }

  /** The share of a section's area that is blocked. */
  blocked(section: number): number {
    return 1 - (1 - this.thickness[section]) ** 2;
  }

  /** Each section's hydrate is an orifice at its outlet, which loses Δp = ρ (v / (1 - blocked) - v)² / 2. */
  prepare(): void {
    const { plant, faults } = this.device;
    if (faults.length === 0) return;
    const { pipeline, sections } = this.flowpath;
    sections.forEach(({ diameter }, section) => {
      const blocked = this.blocked(section);
      if (blocked === 0) return;
      const face = pipeline.firstFace + section + 1;
      const area = circleArea(diameter);
      const density = CELL_VARIABLES.RHOMIX.read({ cell: pipeline.firstCell + section }, plant);
      const resistance = (density / 2) * (blocked / (1 - blocked) / area) ** 2;
      const flow = plant.solver.state.face.volumeFlow[face];
      const secant = resistance * Math.max(Math.abs(flow), SLOW * area);
      plant.solver.fronts.resist(face, flow, secant * flow, 2 * secant);
    });
  }

  /** Once no fault is left, nor is any hydrate. */
  grow(time: number, dt: number, subcooling: (section: number) => number): void {
    const { thickness } = this;
    const { plant, faults } = this.device;
    if (faults.length === 0) {
      thickness.fill(0);
      return;
    }
    const pace = faults.reduce((sum, { amount, ramp }) => sum + severity(ramp, time) / amount, 0);
    for (let section = 0; section < thickness.length; section++) {
      const water = plant.readings.volumeFraction(this.flowpath.pipeline.firstCell + section, WATER);
      thickness[section] = clamp(thickness[section] + dt * pace * growthRate(subcooling(section), water), 0, THICKEST);
    }
  }
}
