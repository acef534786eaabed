import { positivePart } from "../numerics/scalar.js";
import type { Model, Stride } from "./model.js";

/** Convection is explicit until it replaces this share of a phase's momentum in one step. */
const EXPLICIT_CONVECTION = 0.7;

/** What the neighbouring faces carry into one phase's momentum at each pipe face. */
export class PhaseConvection {
  /** The velocity that each kilogram here must gain, m/s². */
  readonly acceleration: Float64Array;
  /** The coefficient of the velocity's change over the step, 1/s. */
  readonly rate: Float64Array;
  /** The velocity without the slip that a level blocks. */
  readonly realVelocity: Float64Array;

  constructor(
    { grid }: Model,
    readonly velocity: Float64Array,
    readonly massFlow: Float64Array,
    readonly mass: Float64Array,
  ) {
    this.acceleration = grid.perFace();
    this.rate = grid.perFace();
    this.realVelocity = grid.perFace();
  }
}

/** The convection of momentum: upwind, and by the mass that really flows, so that an absent phase brings none. */
export class Convection {
  readonly gas: PhaseConvection;
  readonly liquid: PhaseConvection;
  /** For both phases together: mass flux times the velocity that it must gain, Pa. */
  readonly pressure: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly stride: Stride,
  ) {
    const { grid, state } = model;
    this.gas = new PhaseConvection(model, state.face.gasVelocity, state.face.gasFlow, state.cell.gasMass);
    this.liquid = new PhaseConvection(model, state.face.liquidVelocity, grid.perFace(), grid.perCell());
    this.pressure = grid.perFace();
  }

  update(): void {
    this.sumLiquids();
    this.findRealVelocities();
    this.convectGas();
    this.convectLiquid();
  }

  private readonly sumLiquids = (): void => {
    const { oilFlow, waterFlow } = this.model.state.face;
    const { oilMass, waterMass } = this.model.state.cell;
    const { massFlow, mass } = this.liquid;
    for (let face = 0; face < massFlow.length; face++) massFlow[face] = oilFlow[face] + waterFlow[face];
    for (let cell = 0; cell < mass.length; cell++) mass[cell] = oilMass[cell] + waterMass[cell];
  };

  private readonly findRealVelocities = (): void => {
    const { pipeFaces, fromSection, area } = this.model.grid;
    const { realSlip, volumeFlow } = this.model.state.face;
    const { gas, liquid } = this;
    for (let i = 0; i < pipeFaces.length; i++) {
      const face = pipeFaces[i];
      const real = realSlip[face];
      const blocked = real < 1 ? ((1 - real) * volumeFlow[face]) / area[fromSection[face]] : 0;
      gas.realVelocity[face] = real * gas.velocity[face] + blocked;
      liquid.realVelocity[face] = real * liquid.velocity[face] + blocked;
    }
  };

  private readonly convectGas = (): void => {
    const { pipeFaces } = this.model.grid;
    const perStep = 1 / this.stride.dt;
    for (let i = 0; i < pipeFaces.length; i++)
      this.pressure[pipeFaces[i]] = this.convect(this.gas, pipeFaces[i], perStep);
  };

  private readonly convectLiquid = (): void => {
    const { pipeFaces } = this.model.grid;
    const perStep = 1 / this.stride.dt;
    for (let i = 0; i < pipeFaces.length; i++)
      this.pressure[pipeFaces[i]] += this.convect(this.liquid, pipeFaces[i], perStep);
  };

  /** Takes in what flows towards a face through the section on either side, and returns the phase's pressure. */
  private convect(phase: PhaseConvection, face: number, perStep: number): number {
    const { from, to, isSection, area, halfLength } = this.model.grid;
    const { velocity, realVelocity, massFlow, mass } = phase;
    let pressure = 0;
    let acceleration = 0;
    let rate = 0;
    for (let way = 1; way >= -1; way -= 2) {
      const cell = way > 0 ? from[face] : to[face];
      const far = face - way;
      if (!isSection[cell] || !(way * massFlow[far] > 0)) continue;
      const inflow = way * massFlow[far];
      const speed = Math.abs(velocity[far]);
      const renewal = inflow * halfLength[cell] < speed * mass[cell] ? inflow / mass[cell] : speed / halfLength[cell];
      pressure += (inflow * (realVelocity[face] - realVelocity[far])) / area[cell];
      acceleration += renewal * (velocity[face] - velocity[far]);
      rate += renewal;
    }
    phase.acceleration[face] = acceleration;
    phase.rate[face] = perStep + positivePart(rate - EXPLICIT_CONVECTION * perStep);
    return pressure;
  }
}
