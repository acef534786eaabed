import { evaluateForces } from "../flow/forces.js";
import type { ScalarSystem } from "../numerics/scalar-system.js";
import type { Grid } from "./grid.js";
import type { Properties } from "./properties.js";
import type { Closure, SolverSettings } from "./settings.js";
import type { State } from "./state.js";

/** What every stage of a step works on. */
export interface Model {
  readonly grid: Grid;
  readonly state: State;
  readonly properties: Properties;
  readonly settings: SolverSettings;
  /** Room for one equation in each cell, which the stages use in turn. */
  readonly system: ScalarSystem;
}

/** The step that is being made: a record that the solver reuses. */
export class Stride {
  dt = NaN;
  /** The share of what earlier steps left owing, volume error and flash, that this step makes good. */
  catchUp = NaN;
  /** Whether this is an iteration of the steady-state search, with `dt` a very long time. */
  steady = false;
  energy = true;
  /** The closures to use. */
  closure: Closure = evaluateForces;
}
