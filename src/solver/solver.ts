import { ATMOSPHERE, ZERO_CELSIUS } from "../numerics/constants.js";
import { ScalarSystem } from "../numerics/scalar-system.js";
import { guessState } from "./first-guess.js";
import type { Fronts } from "./fronts.js";
import { Grid } from "./grid.js";
import { LOWEST_PRESSURE } from "./limits.js";
import type { Model } from "./model.js";
import type { Network } from "./network.js";
import { Properties } from "./properties.js";
import { Readings } from "./readings.js";
import type { SolverSettings } from "./settings.js";
import { Stages } from "./stages.js";
import { OIL, State } from "./state.js";
import { type SteadyResult, SteadySearch } from "./steady-state.js";
import { TimeStep } from "./time-step.js";

export { StepFailure } from "./time-step.js";
export type { SteadyResult };

/**
 * The two-fluid model of a network. Give it a state with `fill` and `startFlow`, or `findSteadyState`, or both;
 * call `start`; then `step`. To resume instead, write the arrays of `state` and call `refresh`.
 */
export class Solver {
  readonly state: State;
  readonly readings: Readings;
  readonly fronts: Fronts;
  private readonly model: Model;
  private readonly stages: Stages;
  private readonly timeStep: TimeStep;
  private readonly isGiven: Uint8Array;

  constructor(network: Network, settings: SolverSettings) {
    const grid = new Grid(network);
    this.state = new State(grid);
    const properties = new Properties(grid, this.state, settings);
    this.model = { grid, state: this.state, settings, properties, system: new ScalarSystem(grid.pattern) };
    this.readings = new Readings(this.model);
    this.stages = new Stages(this.model);
    this.fronts = this.stages.fronts;
    this.timeStep = new TimeStep(this.model, this.stages);
    this.isGiven = new Uint8Array(grid.cells.length);
    for (const cell of grid.cells.keys()) this.fill(cell, ATMOSPHERE, ZERO_CELSIUS + 15, 0, 0);
    this.isGiven.fill(0);
  }

  /** The steps that this solver has rejected and tried again. */
  get rejectedSteps(): number {
    return this.timeStep.rejections;
  }

  /** Sets the fluid outside a pressure node, source, well or leak. The fractions are of its total mass. */
  setBoundary(cell: number, pressure: number, temperature: number, gasFraction: number, waterFraction: number): void {
    const state = this.state.cell;
    const isSame =
      state.pressure[cell] === pressure &&
      state.temperature[cell] === temperature &&
      state.gasMass[cell] === gasFraction &&
      state.waterMass[cell] === waterFraction;
    if (isSame && this.state.share.length === 0) return;
    state.pressure[cell] = Math.max(pressure, LOWEST_PRESSURE);
    state.temperature[cell] = temperature;
    state.gasMass[cell] = gasFraction;
    state.waterMass[cell] = waterFraction;
    state.oilMass[cell] = Math.max(0, 1 - gasFraction - waterFraction);
    this.model.properties.lookUpSaturated(cell);
    this.model.properties.shareVolume(cell);
  }

  /** Gives a cell its initial state. Holdup and water cut are by volume. */
  fill(cell: number, pressure: number, temperature: number, holdup: number, waterCut: number): void {
    this.state.cell.pressure[cell] = Math.max(pressure, LOWEST_PRESSURE);
    this.state.cell.temperature[cell] = temperature;
    this.model.properties.lookUpSaturated(cell);
    this.model.properties.fill(cell, holdup, waterCut);
    this.isGiven[cell] = 1;
  }

  /** Gives a pipe face its initial mass flow, without slip, once its sections are filled. A closed end stays still. */
  startFlow(face: number, massFlow: number): void {
    const { grid, properties } = this.model;
    const [from, to] = [grid.from[face], grid.to[face]];
    if (from === to) return;
    const section = (massFlow >= 0 && grid.isSection[from]) || !grid.isSection[to] ? from : to;
    const volumeFlow = massFlow / properties.mixtureDensity[section];
    const { face: faces, mass, massFlow: massFlows } = this.state;
    faces.volumeFlow[face] = volumeFlow;
    faces.gasVelocity[face] = faces.liquidVelocity[face] = volumeFlow / grid.area[section];
    faces.realSlip[face] = 1;
    faces.upwindBias[face] = Math.sign(massFlow);
    massFlows.forEach(
      (flows, phase) => (flows[face] = (volumeFlow * mass[phase][section]) / properties.volume[section]),
    );
  }

  /**
   * Searches for the steady state, starting from the cells that were filled and a guess for the rest.
   * If it does not converge, it leaves the nearest state that it found.
   * @param prepare sets the boundaries and the laws for the start time; it is called before each iteration
   * @param energy false leaves the temperatures as they were given
   */
  findSteadyState(prepare: () => void, energy = this.model.settings.energy): SteadyResult {
    prepare();
    guessState(this.model, this.isGiven);
    return new SteadySearch(this.model, this.stages, prepare).run(energy);
  }

  /** Takes the present state as the start of a run: walls settled, phases at equilibrium, mass counted from here. */
  start(): void {
    const { grid, settings } = this.model;
    const { total } = this.state;
    this.refresh();
    for (const cell of grid.innerCells) this.stages.flash.settle(cell);
    this.stages.energy.settle();
    total.nextStep[0] = total.lastStep[0] = Math.min(settings.firstStep, settings.maxStep);
    this.restartMassBalance();
  }

  /** Counts the mass error from the present inventory, as is needed after loading a state into a changed case. */
  restartMassBalance(): void {
    const { total } = this.state;
    total.initialMass[0] = this.readings.inventory();
    total.inflow[0] = total.outflow[0] = 0;
  }

  /** Brings the readings up to date after the arrays of `state` were written. */
  refresh(): void {
    const { grid, properties } = this.model;
    const { lining } = this.state;
    lining?.liningThickness.forEach((thickness, cell) => {
      if (grid.isSection[cell]) grid.line(cell, thickness, lining.liningRoughness[cell]);
    });
    properties.updateAll();
  }

  /**
   * Between steps, lines a section with a deposit, in a network that `isLined`. The next step drives out any fluid
   * that no longer fits.
   * @param gain the mass that the deposit takes from the section's oil now, or gives back if it is negative
   */
  line(cell: number, thickness: number, roughness: number, gain: number): void {
    const { lining } = this.state;
    if (!lining) throw new Error("the network is not lined");
    lining.liningThickness[cell] = thickness;
    lining.liningRoughness[cell] = roughness;
    lining.liningMass[cell] += gain;
    this.stages.components.dilute(cell, OIL, -gain);
    this.state.cell.oilMass[cell] -= gain;
    this.model.grid.line(cell, thickness, roughness);
    this.model.properties.update(cell);
  }

  /**
   * Makes one step and returns its length: the span itself, or less. Throws a `StepFailure` if none can be made.
   * @param span the time to the next moment that a step must land on
   * @param prepare sets the boundaries and the laws for the end of a step of `dt`; it is called before each attempt
   */
  step(span: number, prepare: (dt: number) => void): number {
    return this.timeStep.take(span, prepare);
  }
}
