import { clamp } from "../numerics/scalar.js";
import { asDriftFlux } from "./drift-flux.js";
import { COLDEST, HOTTEST, LOWEST_PRESSURE } from "./limits.js";
import type { Model } from "./model.js";
import { type Closure, closureOf } from "./settings.js";
import type { Stages } from "./stages.js";
import { State } from "./state.js";

export interface SteadyResult {
  readonly converged: boolean;
  readonly iterations: number;
  /** The largest relative change that the best iteration still asked for, and where. */
  readonly residual: number;
  readonly place: string;
}

/** One run of iterations: the length of each one's step, and the share of its changes that is taken. */
interface Pass {
  readonly dt: number;
  readonly share: number;
  readonly iterations: number;
  /** If given, twice as many iterations with steps this short come first. They follow the real flow past fronts and flips. */
  readonly leadIn?: number;
  /** If so, the step is cut while the changes are wild, as they are from a crude guess, and grows back as they calm. */
  readonly isWary?: boolean;
}

/** The search first solves drift-flux models with these shares of the slip, each as the start of the next. */
const SLIP_SHARES = [0, 0.5, 1];
const APPROACH: readonly Pass[] = [
  { dt: 1e5, share: 0.6, iterations: 40 },
  { dt: 1e4, share: 0.25, iterations: 80 },
];
/** Residuals above and below which a wary pass cuts its step and lets it grow; and its shortest step, s. */
const WILD = 10;
const TAME = 1;
const SHORTEST_WARY_STEP = 100;
const NEAR = 1e-2;
const WARY_APPROACH = APPROACH.map((pass) => ({ ...pass, isWary: true }));
const PASSES: readonly Pass[] = [
  { dt: 1e6, share: 0.7, iterations: 150 },
  { dt: 1e6, share: 0.3, iterations: 300 },
  { dt: 1e4, share: 0.3, iterations: 200, leadIn: 20 },
  { dt: 1e6, share: 0.15, iterations: 400, leadIn: 200 },
];
const LEAD_IN_SHARE = 0.5;
const CONVERGED = 1e-9;
/** A residual below this is a steady state for every practical purpose. */
const GOOD_ENOUGH = 1e-5;
/** The most that one iteration may change a cell. */
const HOLDUP_LIMIT = 0.15;
const PRESSURE_FALL_LIMIT = 0.3;
const PRESSURE_RISE_LIMIT = 0.6;
const TEMPERATURE_LIMIT = 15;
const TRACE = 1e-12;

/**
 * Finds the state that the time step leaves unchanged, by running the step's own equations over a very long time.
 * That is Newton's method with a few couplings lagged, so it settles on an unstable steady state as readily as on a
 * stable one. Pressure, holdup, water cut and temperature are corrected directly, and the masses follow from them.
 */
export class SteadySearch {
  private iterations = 0;
  private residual = Infinity;
  private worstCell = 0;
  private readonly best: State;
  private bestResidual = Infinity;
  private bestCell = 0;

  constructor(
    private readonly model: Model,
    private readonly stages: Stages,
    private readonly prepare: () => void,
  ) {
    this.best = new State(model.grid);
  }

  run(energy: boolean): SteadyResult {
    const { grid, state } = this.model;
    const { stride } = this.stages;
    stride.steady = true;
    stride.catchUp = 0;
    stride.energy = energy;
    const guess = new State(grid);
    guess.copyFrom(state);
    const first = this.search(WARY_APPROACH);
    if (first.converged) return first;

    // Where the search is lost it wanders, so another way from the same guess may still arrive.
    const nearest = new State(grid);
    nearest.copyFrom(state);
    this.returnTo(guess);
    const second = this.search(APPROACH);
    if (second.residual < first.residual) return second;
    this.returnTo(nearest);
    return { ...first, iterations: second.iterations };
  }

  private search(approach: readonly Pass[]): SteadyResult {
    const closure = closureOf(this.model.settings);
    for (const slipShare of SLIP_SHARES) this.solveWith(asDriftFlux(closure, slipShare), approach, NEAR, NEAR);
    this.solveWith(closure, PASSES, CONVERGED, GOOD_ENOUGH);
    const { iterations, bestResidual: residual } = this;
    return {
      converged: residual <= GOOD_ENOUGH,
      iterations,
      residual,
      place: this.model.grid.cells[this.bestCell].label,
    };
  }

  /** Runs passes until one reaches `enough`, each aiming at `tolerance`, and ends in the best state found. */
  private solveWith(closure: Closure, passes: readonly Pass[], tolerance: number, enough: number): void {
    this.stages.stride.closure = closure;
    this.model.state.memory.slopeLife.fill(0);
    this.best.copyFrom(this.model.state);
    this.bestResidual = Infinity;
    for (const pass of passes) if (this.bestResidual > enough) this.runPass(pass, tolerance);
    this.returnTo(this.best);
  }

  private runPass({ dt, share, iterations, leadIn, isWary }: Pass, tolerance: number): void {
    const { stride } = this.stages;
    this.returnTo(this.best);
    if (leadIn !== undefined) {
      stride.dt = leadIn;
      for (let i = 0; i < 2 * iterations; i++) this.iterate(LEAD_IN_SHARE);
    }
    stride.dt = dt;
    for (let i = 0; i < iterations && this.bestResidual > tolerance; i++) {
      this.iterate(share);
      if (!Number.isFinite(this.residual)) {
        this.returnTo(this.best);
        return;
      }
      // A shorter step asks for less change, so its residual does not count.
      if (stride.dt === dt && this.residual < this.bestResidual) this.noteBest();
      if (isWary) stride.dt = Math.min(dt, warily(stride.dt, this.residual));
    }
  }

  private noteBest(): void {
    this.best.copyFrom(this.model.state);
    this.bestResidual = this.residual;
    this.bestCell = this.worstCell;
  }

  private returnTo(state: State): void {
    this.model.state.copyFrom(state);
    this.model.properties.updateAll();
  }

  private iterate(share: number): void {
    const { grid, properties, state } = this.model;
    const { stages } = this;
    this.iterations++;
    this.residual = 0;
    this.prepare();
    stages.start.copyFrom(state);
    stages.moveFluid();
    stages.components.carry(stages.start);
    for (const face of grid.openFaces) this.correctFlow(face, share);
    stages.setVelocities();
    for (const cell of grid.innerCells) this.limitPressure(cell, share);
    stages.energy.solve();
    for (const cell of grid.innerCells) this.correctState(cell, share);
    properties.lookUp(0, grid.cells.length);
    stages.dissolvedGas.follow();
    for (const cell of grid.innerCells) this.refill(cell, share);
    for (const cell of grid.boundaryCells) properties.shareVolume(cell);
    if (Number.isFinite(this.residual)) stages.energy.commit();
  }

  /** Cuts the balance's new flow and slip back to what this iteration takes of them. */
  private correctFlow(face: number, share: number): void {
    const { grid, state } = this.model;
    const { balance, equations } = this.stages;
    const flow = state.face.volumeFlow[face];
    if (grid.isLink[face]) return;
    const area = equations.area[face];
    const slip = state.face.gasVelocity[face] - state.face.liquidVelocity[face];
    const scale = 1 + Math.abs(flow / area);
    const speeding = (balance.totalFlow[face] - flow) / area;
    const slipping = balance.slip[face] - slip;
    // The slip of a phase that is absent does not matter.
    const twoPhase = Math.min(1, 1e4 * equations.holdup[face] * (1 - equations.holdup[face]));
    this.note(grid.from[face], (Math.abs(speeding) + twoPhase * Math.abs(slipping)) / scale);
    const slipScale = scale + Math.abs(slip);
    if (balance.totalFlow[face] !== 0) balance.totalFlow[face] = flow + area * clamp(share * speeding, -scale, scale);
    balance.slip[face] = slip + clamp(share * slipping, -slipScale, slipScale);
  }

  private limitPressure(cell: number, share: number): void {
    const { pressureChange } = this.stages.balance;
    const pressure = this.model.state.cell.pressure[cell];
    this.note(cell, Math.abs(pressureChange[cell]) / pressure);
    const lowest = Math.max(-PRESSURE_FALL_LIMIT * pressure, LOWEST_PRESSURE - pressure);
    pressureChange[cell] = clamp(share * pressureChange[cell], lowest, PRESSURE_RISE_LIMIT * pressure);
  }

  private correctState(cell: number, share: number): void {
    const { balance, energy, transport, stride } = this.stages;
    const { pressure, temperature, flashRate } = this.model.state.cell;
    const warming = clamp(share * energy.temperatureChange[cell], -TEMPERATURE_LIMIT, TEMPERATURE_LIMIT);
    pressure[cell] += balance.pressureChange[cell];
    temperature[cell] = clamp(temperature[cell] + warming, COLDEST, HOTTEST);
    flashRate[cell] = transport.evaporated[cell] / stride.dt;
  }

  private refill(cell: number, share: number): void {
    const { properties } = this.model;
    const { balance, energy, waterCut, start } = this.stages;
    const holdup = properties.holdup[cell];
    const cut = properties.waterCut[cell];
    const holdupStep = fractionStep(holdup, balance.holdupChange[cell], share);
    const cutStep = fractionStep(cut, waterCut.change[cell], share);
    const warming = Math.abs(energy.temperatureChange[cell]) / start.cell.temperature[cell];
    this.note(cell, (Math.abs(holdupStep) + holdup * Math.abs(cutStep)) / share + warming);
    properties.fill(cell, snapped(holdup + holdupStep), snapped(cut + cutStep));
  }

  private note(cell: number, change: number): void {
    if (change <= this.residual) return;
    this.residual = Number.isNaN(change) ? Infinity : change;
    this.worstCell = cell;
  }
}

function warily(dt: number, residual: number): number {
  return residual > WILD ? Math.max(SHORTEST_WARY_STEP, dt / 100) : residual > TAME ? dt : 4 * dt;
}

/** The part of a correction to a volume fraction that is taken. */
function fractionStep(fraction: number, change: number, share: number): number {
  return clamp(share * clamp(change, -fraction, 1 - fraction), -HOLDUP_LIMIT, HOLDUP_LIMIT);
}

/** Iteration only approaches the absence of a phase; this completes it. */
function snapped(fraction: number): number {
  return fraction < TRACE ? 0 : fraction > 1 - TRACE ? 1 : fraction;
}
