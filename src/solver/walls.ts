import { HeatFlow, type WallLaw } from "../thermal/heat-law.js";
import type { CellStreams } from "./cell-streams.js";
import type { Model, Stride } from "./model.js";

/** A rest lasts no longer than this, in seconds and in the fluid's steps. */
const LONGEST_REST = 30;
const MOST_STEPS = 32;
/** It ends sooner once the fluid has moved this far: in kelvin, and as shares of its flow and of the pipe. */
const TEMPERATURE_REACH = 0.05;
const FLOW_REACH = 0.01;
const HOLDUP_REACH = 0.01;
/** A change of speed below this is none, m/s. */
const STILL = 1e-3;
/** The next rest aims to use this share of the reach, and is at most this many times longer than the last. */
const AIM = 0.7;
const MOST_GROWTH = 4;
/** A shorter rest would cost more than it saves. */
const FEWEST_STEPS = 3;
const ROUNDING = 1e-9;

/**
 * Takes the heat of the walls into the energy balance.
 *
 * Beside a calm flow, a wall that stores heat takes one implicit step for several of the fluid's: it rests. The fluid
 * has the heat flow of that long step, and at its end the wall loses just the heat that the fluid has taken. Where the
 * fluid changes quickly, the wall steps with it.
 */
export class Walls {
  private readonly cells: Int32Array;
  private readonly laws: readonly WallLaw[];
  private readonly heat = new HeatFlow();

  /** @param startFlow the faces' volume flows as the step found them */
  constructor(
    private readonly model: Model,
    private readonly streams: CellStreams,
    private readonly startFlow: Float64Array,
    private readonly stride: Stride,
  ) {
    const { cells, sections } = model.grid;
    this.cells = sections.filter((cell) => cells[cell].wall !== undefined);
    this.laws = [...this.cells].flatMap((cell) => cells[cell].wall ?? []);
  }

  /** Before a step is tried, ends the rests that it would outlast. */
  readonly makeWayFor = (dt: number): void => {
    const { restSpan, rested } = this.model.state.wallMemory;
    for (let i = 0; i < this.cells.length; i++) {
      const cell = this.cells[i];
      if (rested[cell] > 0 && rested[cell] + dt > restSpan[cell] * (1 + ROUNDING)) this.catchUp(i);
    }
  };

  readonly addHeat = (): void => {
    const { rested, restPower, restConductance } = this.model.state.wallMemory;
    const { temperature } = this.model.state.cell;
    const { heatTransfer } = this.model.grid.tuning;
    const { entries, values } = this.model.system;
    const { dt } = this.stride;
    for (let i = 0; i < this.cells.length; i++) {
      const cell = this.cells[i];
      if (rested[cell] === 0) this.begin(i);
      const exposure = dt * heatTransfer[cell];
      entries[cell] += exposure * restConductance[cell];
      values[cell] += exposure * (restPower[cell] - restConductance[cell] * temperature[cell]);
    }
  };

  /** Takes note of an accepted step. */
  readonly commit = (): void => {
    const { restSpan, rested, restHeat, restPower, restConductance } = this.model.state.wallMemory;
    const { temperature } = this.model.state.cell;
    const { dt, steady } = this.stride;
    const mostSteps = steady ? 0 : Math.min(LONGEST_REST / dt, MOST_STEPS);
    for (let i = 0; i < this.cells.length; i++) {
      const cell = this.cells[i];
      const moved = this.movement(cell);
      const elapsed = rested[cell] + dt;
      if (this.stepsWithFluid(cell)) this.laws[i].commit(temperature[cell]);
      else {
        rested[cell] = elapsed;
        restHeat[cell] += dt * (restPower[cell] - restConductance[cell] * temperature[cell]);
        if (moved <= 1 && elapsed + dt <= restSpan[cell] * (1 + ROUNDING)) continue;
        this.catchUp(i);
      }
      const steps = Math.min(mostSteps, (elapsed / dt) * Math.min(MOST_GROWTH, AIM / moved));
      restSpan[cell] = this.laws[i].storesHeat && steps >= FEWEST_STEPS ? Math.floor(steps) * dt : 0;
    }
  };

  /** Gives every wall the steady profile between the fluid's temperature and the outside's. */
  settle(): void {
    const { wallMemory, cell } = this.model.state;
    for (const field of Object.values(wallMemory)) field.fill(0);
    this.laws.forEach((law, i) => {
      law.exchange(this.streams.describe(this.cells[i], false), Infinity, this.heat);
      law.commit(cell.temperature[this.cells[i]]);
    });
  }

  private stepsWithFluid(cell: number): boolean {
    const { restSpan, rested } = this.model.state.wallMemory;
    return rested[cell] === 0 && restSpan[cell] < 2 * this.stride.dt;
  }

  /** How far the fluid has moved since the rest or the step began, as a share of the reach. */
  private movement(cell: number): number {
    const { grid, properties, state } = this.model;
    const { restTemperature, restFlow, restHoldup } = state.wallMemory;
    const flowReach = FLOW_REACH * Math.abs(restFlow[cell]) + STILL * grid.area[cell];
    return (
      Math.abs(state.cell.temperature[cell] - restTemperature[cell]) * (1 / TEMPERATURE_REACH) +
      Math.abs(state.face.volumeFlow[grid.inletFace[cell]] - restFlow[cell]) / flowReach +
      Math.abs(properties.holdup[cell] - restHoldup[cell]) * (1 / HOLDUP_REACH)
    );
  }

  /** Finds the heat flow for a rest, or for one step. A rest follows a step or a rest that has just found the films. */
  private readonly begin = (i: number): void => {
    const { grid, properties, state } = this.model;
    const { restSpan, restPower, restConductance, restTemperature, restFlow, restHoldup } = state.wallMemory;
    const { heat, stride } = this;
    const cell = this.cells[i];
    const rests = !this.stepsWithFluid(cell);
    const span = rests ? restSpan[cell] : stride.steady ? Infinity : stride.dt;
    this.laws[i].exchange(this.streams.describe(cell, rests), span, heat);
    restPower[cell] = heat.power;
    restConductance[cell] = heat.conductance;
    restTemperature[cell] = state.cell.temperature[cell];
    restFlow[cell] = this.startFlow[grid.inletFace[cell]];
    restHoldup[cell] = properties.holdup[cell];
  };

  /** Steps a wall over its rest, beside the steady fluid temperature at which it gives up the heat that was taken. */
  private readonly catchUp = (i: number): void => {
    const { rested, restHeat } = this.model.state.wallMemory;
    const { heat } = this;
    const cell = this.cells[i];
    const stream = this.streams.describe(cell, false);
    this.laws[i].exchange(stream, rested[cell], heat);
    const given = restHeat[cell] / rested[cell];
    this.laws[i].commit(heat.conductance > 0 ? (heat.power - given) / heat.conductance : stream.temperature);
    rested[cell] = restHeat[cell] = 0;
  };
}
