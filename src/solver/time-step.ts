import { clamp } from "../numerics/scalar.js";
import { COLDEST, HOTTEST, isAtLowestPressure, LOWEST_PRESSURE } from "./limits.js";
import type { Model } from "./model.js";
import { closureOf } from "./settings.js";
import type { Stages } from "./stages.js";
import { GAS, OIL, WATER } from "./state.js";
import { StepControl } from "./step-control.js";

const SHORTEST_STEP = 1e-9;
/** After long steps, what they left owing is made good over a time that shrinks by this factor with each short one. */
const ERROR_TIME_DECAY = 0.7;
/** But never below this, in seconds, so that a short enough step always changes little. */
const LEAST_ERROR_TIME = 1e-4;

/** No step, however short, could be made. The state is that of the last good step. */
export class StepFailure extends Error {
  constructor(place: string, quantity: string) {
    super(`the ${quantity} at ${place} cannot be followed, even with steps of ${SHORTEST_STEP} s`);
    this.name = "StepFailure";
  }
}

/** Advances the state by one accepted step. */
export class TimeStep {
  rejections = 0;
  readonly control: StepControl;

  constructor(
    private readonly model: Model,
    private readonly stages: Stages,
  ) {
    this.control = new StepControl(model, stages);
  }

  take(span: number, prepare: (dt: number) => void): number {
    const { control, stages } = this;
    stages.start.copyFrom(this.model.state);
    control.begin();
    const proposed = control.propose(span);
    stages.energy.walls.makeWayFor(proposed);
    for (let dt = proposed; dt >= Math.min(proposed, SHORTEST_STEP); dt = control.retry(dt)) {
      stages.fronts.clear();
      prepare(dt);
      this.attempt(dt);
      if (control.accepts(dt)) {
        this.accept(dt, dt < proposed);
        return dt;
      }
      this.rejections++;
      this.undo();
    }
    throw new StepFailure(this.model.grid.cells[control.worstCell].label, control.cause);
  }

  private attempt(dt: number): void {
    const { stages, control } = this;
    this.setStride(dt);
    stages.moveFluid();
    const shortCell = stages.shortfalls.makeGood();
    stages.flash.carryOwed();
    stages.components.carry(stages.start);
    stages.setVelocities();
    this.keepPressuresPositive();
    stages.energy.solve();
    this.updateCells();
    control.measure();
    if (shortCell >= 0) control.fail(shortCell, "mass");
  }

  private setStride(dt: number): void {
    const { settings, state } = this.model;
    const { stride } = this.stages;
    const { errorTime } = state.total;
    // Making good a long step's volume error in one short step would be a hammer blow.
    errorTime[0] = Math.max(dt, errorTime[0] * ERROR_TIME_DECAY, LEAST_ERROR_TIME);
    stride.dt = dt;
    stride.catchUp = dt / errorTime[0];
    stride.steady = false;
    stride.energy = settings.energy;
    stride.closure = closureOf(settings);
  }

  private readonly keepPressuresPositive = (): void => {
    const { pressure } = this.model.state.cell;
    const { pressureChange } = this.stages.balance;
    for (let cell = 0; cell < pressure.length; cell++) {
      if (pressureChange[cell] < 0)
        pressureChange[cell] = Math.max(pressureChange[cell], LOWEST_PRESSURE - pressure[cell]);
    }
  };

  private readonly updateCells = (): void => {
    const { grid, properties, state } = this.model;
    const { balance, dissolvedGas, energy, transport, stride } = this.stages;
    const { pressure, temperature, flashRate } = state.cell;
    const { innerCells } = grid;
    for (let i = 0; i < innerCells.length; i++) {
      const cell = innerCells[i];
      pressure[cell] += balance.pressureChange[cell];
      temperature[cell] = clamp(temperature[cell] + energy.temperatureChange[cell], COLDEST, HOTTEST);
      flashRate[cell] = transport.evaporated[cell] / stride.dt;
    }
    properties.lookUp(0, grid.cells.length);
    dissolvedGas.follow();
    properties.shareVolume(0, grid.cells.length);
    for (let i = 0; i < innerCells.length; i++)
      if (isAtLowestPressure(pressure[innerCells[i]])) this.cavitate(innerCells[i]);
  };

  /** Fills the room that a liquid has left at the lowest pressure with its own vapour. */
  private cavitate(cell: number): void {
    const { properties, state } = this.model;
    const liquid = properties.waterCut[cell] > 0.5 ? WATER : OIL;
    const vapour = -properties.volumeError[cell] * properties.volume[cell] * properties.gas.density[cell];
    const mass = clamp(vapour, 0, state.mass[liquid][cell]);
    this.stages.components.dilute(cell, liquid, -mass);
    this.stages.components.dilute(cell, GAS, mass);
    this.stages.transport.evaporate(cell, liquid, mass);
    properties.update(cell);
  }

  private accept(dt: number, wasRejected: boolean): void {
    const { grid, state } = this.model;
    const { gasFlow, oilFlow, waterFlow } = state.face;
    this.stages.energy.commit();
    this.control.plan(dt, wasRejected);
    for (const face of grid.boundaryFaces) {
      const forward = dt * (gasFlow[face] + oilFlow[face] + waterFlow[face]);
      const gained = grid.isBoundary[grid.from[face]] ? forward : -forward;
      if (gained > 0) state.total.inflow[0] += gained;
      else state.total.outflow[0] -= gained;
    }
  }

  private undo(): void {
    this.model.state.copyFrom(this.stages.start);
    this.model.properties.updateAll();
  }
}
