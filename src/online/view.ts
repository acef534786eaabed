// What the monitor shows. Plain data that survives JSON: null stands for a value that there is none of.
import type { Fault } from "../plant/faults.js";
import type { Health } from "./readings/reading.js";

/** Values are in the instrument's unit. */
export interface InstrumentView {
  /** Its tags are `Monitor.NAME.MEASURED`, `.MODELLED`, `.RESIDUAL`, `.BIAS` and `.HEALTH`. */
  readonly name: string;
  readonly from: string;
  readonly role: "input" | "measurement";
  readonly tag: string | null;
  readonly unit: string;
  readonly health: Health;
  readonly measured: number | null;
  readonly modelled: number | null;
  /** How much it is thought to read too high. */
  readonly bias: number | null;
  /** Measured, less modelled, less bias; and the standard deviation that is expected of that. */
  readonly residual: number | null;
  readonly spread: number | null;
}

export interface EstimateView {
  /** The factor's tag. `Monitor.TAG` shows the estimate, and `Monitor.TAG.SIGMA` its standard deviation. */
  readonly tag: string;
  readonly value: number;
  readonly sigma: number;
  readonly min: number;
  readonly max: number;
  readonly atBound: boolean;
}

export interface MonitorAlarm {
  readonly type: "leak" | "restriction" | "slugging" | "instrument";
  /** What it is about: a flowpath, a valve, a balance or an instrument. */
  readonly subject: string;
  readonly message: string;
  /** When it was raised, and when it ended, in milliseconds since 1970. */
  readonly date: number;
  readonly cleared?: number;
  /** The latest estimates, as far as there are any. Distances are from the flowpath's inlet, in metres. */
  readonly flowpath?: string;
  readonly distance?: number;
  readonly distanceSigma?: number;
  /** Lost, in kg/s. A balance of meters of volume has none. */
  readonly rate?: number;
  readonly rateSigma?: number;
  /** Over a restriction, in Pa. */
  readonly pressureDrop?: number;
  /** Of slugging, in seconds. */
  readonly period?: number;
  /** Of an instrument. */
  readonly health?: Health;
}

/** `learning` is the time after a start in which biases are found, and nothing is alarmed from the model. */
export type MonitorState = "waiting" | "learning" | "tracking" | "suspicious" | "leaking";

export interface MonitorView {
  /** The end of the last scan, in milliseconds since 1970. */
  readonly date: number;
  readonly state: MonitorState;
  readonly instruments: readonly InstrumentView[];
  readonly estimates: readonly EstimateView[];
  /** The names of the tags that are virtual instruments. */
  readonly virtual: readonly string[];
  /** Those that stand and the latest that have ended, from the oldest. */
  readonly alarms: readonly MonitorAlarm[];
  /** What the monitor no longer knows, a sentence each. */
  readonly unknowns: readonly string[];
}

/** What a forecast starts from. Load the case, set the faults, and restore the snapshot. */
export interface ForecastSeed {
  /** In milliseconds since 1970, and on the clock of the snapshot. */
  readonly date: number;
  readonly time: number;
  /** It holds the inputs at their latest readings, and the factors at their estimates. */
  readonly snapshot: Uint8Array;
  /** The leak and the restriction that the model has. */
  readonly faults: readonly Fault[];
  readonly estimates: readonly EstimateView[];
  /** Of the natural logarithms of the estimates. */
  readonly logCovariance: readonly (readonly number[])[];
  /**
   * For each modelled instrument, in its tag's unit. A measurement reads `bias` above the model, give or take `spread`,
   * of which `noise` is that of a single scan. An input is known to within `spread`.
   */
  readonly instruments: readonly {
    readonly tag: string;
    readonly role: "input" | "measurement";
    readonly bias: number;
    readonly spread: number;
    readonly noise: number;
  }[];
  /** The share of a change of operation that the model may get wrong. */
  readonly modelError: number;
}
