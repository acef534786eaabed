import { Level, liquidLevelSlope } from "../flow/geometry.js";
import { GRAVITY } from "../numerics/constants.js";
import type { FaceConditions } from "./face-conditions.js";
import type { FaceEquations } from "./face-equations.js";
import type { FaceSides } from "./face-sides.js";
import type { Model } from "./model.js";

/** Bestion's interfacial pressure, as a multiple of the least that keeps the two-fluid equations hyperbolic. */
const INTERFACIAL_PRESSURE = 1.2;
/** The slip that it acts on is at most this beyond twice the mixture velocity, m/s. */
const MOST_STILL_SLIP = 2;

/** The force on the slip from a difference of the liquid's level across each pipe face. */
export class Levels {
  /** Pa/m. It grows by `byTo` with the holdup on the side `to`, and falls by `byFrom` with the other. */
  readonly force: Float64Array;
  readonly byFrom: Float64Array;
  readonly byTo: Float64Array;
  /** The derivative of h/D by holdup, at the holdup of a face that blends its two sides. */
  private readonly slope: Float64Array;
  private readonly level = new Level();

  constructor(
    private readonly model: Model,
    private readonly sides: FaceSides,
    private readonly flow: FaceConditions,
    private readonly equations: FaceEquations,
  ) {
    const { grid } = model;
    this.force = grid.perFace();
    this.byFrom = grid.perFace();
    this.byTo = grid.perFace();
    this.slope = grid.perFace();
  }

  update(): void {
    this.measure();
    this.weigh();
  }

  /** The difference in h/D. One face's side `to` is mostly the next one's side `from`, and is looked up once. */
  private readonly measure = (): void => {
    const { pipeFaces } = this.model.grid;
    const { holdup: fromHoldup } = this.sides.from;
    const { holdup: toHoldup } = this.sides.to;
    const { fromWeight } = this.flow;
    const { force, byFrom, byTo, level } = this;
    let last = NaN;
    for (let i = 0; i < pipeFaces.length; i++) {
      const face = pipeFaces[i];
      if (fromHoldup[face] !== last) level.find(fromHoldup[face]);
      const fromHeight = level.height;
      byFrom[face] = level.slope;
      level.find((last = toHoldup[face]));
      force[face] = level.height - fromHeight;
      byTo[face] = level.slope;
      if (fromWeight[face] > 0 && fromWeight[face] < 1)
        this.slope[face] = liquidLevelSlope(this.equations.holdup[face]);
    }
  };

  /** Multiplies by the force for a unit difference: gravity's, or the interfacial pressure's. */
  private readonly weigh = (): void => {
    const { pipeFaces, isEnd, span } = this.model.grid;
    const { fromWeight, mixtureVelocity, slipVelocity, gasDensity, liquidDensity, diameter, cosine } = this.flow;
    const { force, byFrom, byTo } = this;
    const { holdup } = this.equations;
    for (let i = 0; i < pipeFaces.length; i++) {
      const face = pipeFaces[i];
      const weight = fromWeight[face];
      const liquid = holdup[face];
      const gravity = (liquidDensity[face] - gasDensity[face]) * GRAVITY * cosine[face] * diameter[face];
      // Where a level or a shut valve blocks the slip, nothing evens out the holdups, and the suction would feed on itself.
      const slip = Math.min(Math.abs(slipVelocity[face]), 2 * Math.abs(mixtureVelocity[face]) + MOST_STILL_SLIP);
      const crossed = liquid * gasDensity[face] + (1 - liquid) * liquidDensity[face];
      const slope = weight === 1 ? byFrom[face] : weight === 0 ? byTo[face] : this.slope[face];
      const suction = (INTERFACIAL_PRESSURE * gasDensity[face] * liquidDensity[face] * slip * slip) / (crossed * slope);
      // A node's holdup is that of the flow and not a level, until the flow stops.
      const pressure = isEnd[face] ? (1 - Math.abs(2 * weight - 1)) * gravity : Math.max(gravity, suction);
      const stiffness = liquid > 0 && liquid < 1 && pressure > 0 ? pressure / span[face] : 0;
      force[face] *= stiffness;
      byFrom[face] *= stiffness;
      byTo[face] *= stiffness;
    }
  };
}
