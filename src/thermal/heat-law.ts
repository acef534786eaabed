/** One phase as the wall sees it, in SI. */
export class PhaseStream {
  velocity = NaN;
  density = NaN;
  viscosity = NaN;
  heatCapacity = NaN;
  conductivity = NaN;
  /** Thermal expansion, 1/K. */
  expansivity = NaN;
}

/** The fluid in one cell at the start of a step: a reusable argument record. */
export class CellStream {
  readonly gas = new PhaseStream();
  readonly liquid = new PhaseStream();
  temperature = NaN;
  holdup = NaN;
  /** 1 stratified, 2 annular, 3 slug, 4 bubble. */
  regime = 1;
  /** The heat capacity of all that flows into the cell in a second, W/K. A wall is not told. */
  throughput = NaN;
  /** If so, the flow is much as it was at the last `commit`, and only the temperature is given. */
  isAsBefore = false;
}

/** The fluid gains `power - conductance * T` watts, with T its temperature at the end of the step. */
export class HeatFlow {
  power = NaN;
  conductance = NaN;
}

/** Whatever gives heat to a cell or takes it: a wall, a heater, a heat exchanger. */
export interface HeatLaw {
  /**
   * Sets `into` for a step of `dt` seconds, or for the steady state if `dt` is infinite.
   * The step may be rejected, so this changes no lasting state.
   */
  exchange(stream: CellStream, dt: number, into: HeatFlow): void;
  /** The step of the last `exchange` was accepted, and ended with the fluid at this temperature. */
  commit(fluidTemperature: number): void;
}

/** What lies between a section and its ambient. */
export interface WallLaw extends HeatLaw {
  /** If so, the fluid feels a change outside only slowly, and the wall may take longer steps than the fluid. */
  readonly storesHeat: boolean;
}
