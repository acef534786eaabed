import { clamp } from "../numerics/scalar.js";
import { Components } from "./components.js";
import { DissolvedGas } from "./dissolved-gas.js";
import { Energy } from "./energy.js";
import { FaceDevices } from "./face-devices.js";
import { FaceEquations } from "./face-equations.js";
import { FaceSides } from "./face-sides.js";
import { Flash } from "./flash.js";
import { Fronts } from "./fronts.js";
import { FASTEST_SLIP } from "./limits.js";
import { type Model, Stride } from "./model.js";
import { Momentum } from "./momentum.js";
import { Shortfalls } from "./shortfalls.js";
import { State } from "./state.js";
import { Transport } from "./transport.js";
import { VolumeBalance } from "./volume-balance.js";
import { WaterCut } from "./water-cut.js";

/**
 * The discrete equations, stage by stage. The time step and the steady-state search both run exactly these.
 *
 * The stages' loops are arrow functions and not methods, on purpose. While a thread has made only one solver, V8 then
 * compiles the addresses of its arrays into them, which makes them twice as fast. With more they cost what methods do.
 */
export class Stages {
  readonly stride = new Stride();
  /** The state as the step found it. */
  readonly start: State;
  readonly fronts: Fronts;
  readonly flash: Flash;
  readonly balance: VolumeBalance;
  readonly transport: Transport;
  readonly waterCut: WaterCut;
  readonly shortfalls: Shortfalls;
  readonly energy: Energy;
  readonly components: Components;
  readonly dissolvedGas: DissolvedGas;
  private readonly sides: FaceSides;
  readonly equations: FaceEquations;
  private readonly momentum: Momentum;
  private readonly devices: FaceDevices;

  constructor(private readonly model: Model) {
    const { stride } = this;
    const sides = (this.sides = new FaceSides(model));
    const equations = (this.equations = new FaceEquations(model.grid));
    this.start = new State(model.grid);
    this.fronts = new Fronts(model.grid);
    this.momentum = new Momentum(model, sides, equations, stride);
    this.devices = new FaceDevices(model, sides, equations, stride);
    this.flash = new Flash(model, stride);
    this.balance = new VolumeBalance(model, sides, equations, this.flash, this.fronts, stride);
    this.transport = new Transport(model, sides, this.flash, this.balance, stride);
    this.waterCut = new WaterCut(model, sides, equations, this.balance.liquidFlow, this.transport, stride);
    this.shortfalls = new Shortfalls(model, this.transport, stride);
    this.dissolvedGas = new DissolvedGas(model, this.transport, this.start, stride);
    this.components = new Components(model, stride);
    this.energy = new Energy(model, equations, this.balance.pressureChange, this.transport, this.start, stride);
  }

  /** Momentum, pressure and holdup together; then the masses. */
  moveFluid(): void {
    this.sides.update(this.stride.steady ? 0 : this.stride.dt);
    this.momentum.linearise();
    this.devices.openLinks();
    this.fronts.addDrops(this.equations);
    this.devices.apply();
    this.flash.plan();
    this.balance.solve();
    this.transport.move();
    this.waterCut.separate();
  }

  /** Stores the balance's volume flows and slip velocities. */
  readonly setVelocities = (): void => {
    const { totalFlow: flow, slip } = this.balance;
    const { pipeFaces } = this.model.grid;
    const { volumeFlow, gasVelocity, liquidVelocity } = this.model.state.face;
    const { area, holdup } = this.equations;
    volumeFlow.set(flow);
    for (let i = 0; i < pipeFaces.length; i++) {
      const face = pipeFaces[i];
      const mixture = flow[face] / area[face];
      const most = Math.abs(mixture) + FASTEST_SLIP;
      const slipping = clamp(slip[face], -most, most);
      gasVelocity[face] = mixture + holdup[face] * slipping;
      liquidVelocity[face] = gasVelocity[face] - slipping;
    }
  };
}
