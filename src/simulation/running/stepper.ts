import { ZERO_CELSIUS } from "../../numerics/constants.js";
import { firstAfter } from "../../numerics/time-series.js";
import { CELL_VARIABLES } from "../../plant/cell-variables.js";
import type { Behaviour } from "../../plant/contract.js";
import { StepFailure } from "../../solver/solver.js";
import type { Assembly } from "../assembly/assemble.js";

/** Two times closer than this share of their size, or of a second, count as one. */
const SAME_TIME = 1e-11;
/** But no more than this, s, or a late clock would pass over short steps without making them. */
const WIDEST_SLACK = 1e-5;
const SOUND_COURANT = 0.8;

/** The model cannot be advanced. It stands at its last good state, at `time`. */
export class SimulationError extends Error {
  override readonly name = "SimulationError";

  constructor(
    readonly time: number,
    cause: string,
  ) {
    super(`at ${Number(time.toPrecision(10))} s, ${cause}`);
  }
}

/** The models that have a hook. Calling only those keeps a plant's many idle devices out of the step. */
function having<Hook extends keyof Behaviour>({ devices }: Assembly, hook: Hook): Required<Pick<Behaviour, Hook>>[] {
  return devices
    .map(({ model }) => model)
    .filter((model): model is Required<Pick<Behaviour, Hook>> => Boolean(model[hook]));
}

/** Advances the solver and the devices together. */
export class Stepper {
  private readonly events: readonly number[];
  private readonly preparing;
  private readonly limiting;
  private readonly scheduling;
  private readonly committing;
  private readonly evaluating;
  /** The cells whose fluid has not yet been seen beyond its table. */
  private watched: number[];

  constructor(private readonly assembly: Assembly) {
    const { plant, options } = assembly;
    this.events = [...plant.ledger.events, ...options.maxStep.times.slice(1)].sort((a, b) => a - b);
    this.preparing = having(assembly, "prepare");
    this.limiting = having(assembly, "stepLimit");
    this.scheduling = having(assembly, "nextEvent");
    this.committing = having(assembly, "commit");
    this.evaluating = having(assembly, "evaluate");
    this.watched = [...plant.network.cells.keys()].filter((cell) => plant.network.cells[cell].kind !== "boundary");
  }

  /** Makes one step at most, and returns whether the target is reached. */
  stepTowards(target: number): boolean {
    const { plant } = this.assembly;
    const slack = Math.min(WIDEST_SLACK, SAME_TIME * Math.max(1, Math.abs(target)));
    if (!Number.isFinite(target) || target < plant.time - slack) {
      throw new RangeError(`cannot advance from ${plant.time} s to ${target} s`);
    }
    if (plant.time < target - slack) {
      const event = this.nextEvent(plant.time + slack);
      this.step(event < target - slack ? event : target);
    }
    if (plant.time < target - slack) return false;
    plant.progress.time[0] = target;
    return true;
  }

  /** Warns, once for each fluid, of a state beyond its table. */
  watchTables(): void {
    const { plant } = this.assembly;
    const { readings, network } = plant;
    if (!readings.isAnyExtrapolated()) return;
    const cell = this.watched.find((one) => readings.isExtrapolated(one));
    if (cell === undefined) return;
    const { fluid, label } = network.cells[cell];
    const state = `${(readings.pressure(cell) / 1e5).toFixed(2)} bara, ${(readings.temperature(cell) - ZERO_CELSIUS).toFixed(1)} °C`;
    const when = `${Number(plant.time.toPrecision(7))} s`;
    plant.warn(
      `at ${when}, ${label} is beyond the table of fluid ${fluid.label} (${state}); its properties are extrapolated`,
    );
    this.watched = this.watched.filter((one) => network.cells[one].fluid !== fluid);
  }

  private nextEvent(after: number): number {
    let next = firstAfter(this.events, after);
    for (const model of this.scheduling) {
      const event = model.nextEvent(after);
      if (event > after && event < next) next = event;
    }
    return next;
  }

  /** Makes one step towards a time that it must not pass. */
  private step(stop: number): void {
    const { plant } = this.assembly;
    const { solver, progress, time: start } = plant;
    const remaining = stop - start;
    const endOf = (dt: number): number => (dt === remaining ? stop : start + dt);
    const rejectedBefore = solver.rejectedSteps;
    let dt: number;
    try {
      dt = solver.step(this.span(remaining), (attempt) => {
        for (const model of this.preparing) model.prepare(endOf(attempt), attempt);
      });
    } catch (error) {
      throw error instanceof StepFailure ? new SimulationError(start, error.message) : error;
    }
    const time = (progress.time[0] = endOf(dt));
    progress.steps[0]++;
    progress.rejectedSteps[0] += solver.rejectedSteps - rejectedBefore;
    for (const model of this.committing) model.commit(time, dt);
    plant.ledger.accumulate(dt);
    for (const model of this.evaluating) model.evaluate(time, dt);
    this.watchTables();
  }

  /** The time that remains, or an equal part of it if the devices ask for a shorter step than the solver would take. */
  private span(remaining: number): number {
    const { plant, options } = this.assembly;
    let asked = options.soundLimited ? this.soundStep() : Infinity;
    for (const model of this.limiting) {
      const limit = model.stepLimit(plant.time);
      if (limit < asked) asked = limit;
    }
    const limit = Math.min(Math.max(asked, options.solver.minStep), options.maxStep.at(plant.time));
    const planned = Math.max(plant.solver.state.total.nextStep[0], options.solver.minStep);
    return limit < planned ? remaining / Math.ceil(remaining / limit) : remaining;
  }

  private soundStep(): number {
    const { plant } = this.assembly;
    return plant.network.cells.reduce((shortest, { kind, length }, cell) => {
      return kind === "section"
        ? Math.min(shortest, (SOUND_COURANT * length) / CELL_VARIABLES.SSP.read({ cell }, plant))
        : shortest;
    }, Infinity);
  }
}
