import type { Diagnostic } from "../case/diagnostics.js";
import type { Fault } from "../plant/faults.js";
import type { Plots } from "./plots.js";
import type { Topology } from "./topology.js";

/** Gives the bytes of a file, or throws. Paths that a case names arrive joined to the case's folder. */
export type FileReader = (path: string) => Uint8Array;

/** A named value that can be read, and written if it is an input. Plain data. */
export interface Tag {
  /** `LABEL.VARIABLE` or `LABEL.KEY`, spelled as in the case. Unique whatever the letter case. */
  readonly name: string;
  readonly unit: string;
  readonly description: string;
  /** The kind of thing that it belongs to, such as `valve`, `controller`, `position` or `flowpath`. */
  readonly kind: string;
  /** The label of that thing. */
  readonly owner: string;
  /** Where its values start in a frame. */
  readonly offset: number;
  /** How many values it has: 1, unless it is a profile. */
  readonly length: number;
  /** For an array along a flowpath: where its values stand. */
  readonly profile?: "section" | "boundary";
  readonly writable: boolean;
  /** Whether the case names this input in an EXPOSE key. */
  readonly exposed: boolean;
  /** The range that a write must lie in, in `unit`. Every input has one. */
  readonly min?: number;
  readonly max?: number;
  /** Whether a write must be a whole number, as a controller's MODE must. */
  readonly integer?: boolean;
  /** Set by a server on what no instrument shows, and a trainee is therefore not sent. */
  readonly hidden?: boolean;
}

/** A flowpath's route: the distance along it and the elevation of each section boundary, in metres. */
export interface Route {
  readonly label: string;
  readonly distance: readonly number[];
  readonly elevation: readonly number[];
}

/** What a case says about itself. Plain data; times in seconds. */
export interface CaseInfo {
  readonly title: string;
  readonly startTime: number;
  readonly endTime: number;
  readonly maxStep: number;
  readonly sections: number;
  readonly routes: readonly Route[];
  readonly server: {
    readonly mode: "SIMULATOR" | "EXTERNAL";
    readonly moduleName?: string;
    readonly modelName?: string;
    readonly stopAtEndTime: boolean;
  };
}

/** What a sound case holds. Plain data. */
export interface CaseSummary {
  readonly info: CaseInfo;
  /** The labels of the fluids in its files, or of its black-oil feeds. */
  readonly fluids: readonly string[];
  /** How many devices it has of each kind. */
  readonly devices: Readonly<Record<string, number>>;
  readonly tags: number;
  readonly warnings: readonly Diagnostic[];
}

export interface Statistics {
  readonly steps: number;
  readonly rejectedSteps: number;
  /** (change of inventory - net inflow) / (initial inventory + inflow). */
  readonly massError: number;
}

/** A running model. Synchronous and deterministic: the same calls from the same snapshot give the same bits. */
export interface Simulation {
  readonly info: CaseInfo;
  readonly tags: readonly Tag[];
  readonly topology: Topology;
  /** The number of values in a frame. */
  readonly frameLength: number;
  /** What the case asks to have written to files. Take it anew after `setFaults`, which may build the model again. */
  readonly plots: Plots;
  /** Simulated seconds. */
  readonly time: number;
  readonly statistics: Statistics;
  /**
   * Steps to exactly this time. If a step cannot be made, throws a `SimulationError` that says where and why, and
   * keeps the last good state.
   */
  advanceTo(time: number): void;
  /** Makes the next of the steps that `advanceTo` would make, and returns whether the time is reached. */
  stepTowards(time: number): boolean;
  /**
   * Replaces the malfunctions, and warns of one whose target is not there. The tags stay the same. A snapshot holds what
   * they have done, and not the faults themselves: set those that it was taken with before restoring it.
   */
  setFaults(faults: readonly Fault[]): void;
  /** Finds a tag whatever the letter case. */
  findTag(name: string): Tag | undefined;
  /** A tag's value in its unit. Reading never changes the run. */
  read(name: string): number | number[];
  /** Puts every tag's values at its offset. */
  readFrame(into: Float64Array): void;
  /** Holds an input at a value in place of its time series. Throws a `RangeError` for a bad name or value. */
  write(name: string, value: number): void;
  /** Gives an input back to its time series. */
  release(name: string): void;
  /** The whole state, with a format version and a checksum. */
  snapshot(): Uint8Array;
  /** Loads a snapshot, and returns how it differs from this case. A damaged one throws and changes nothing. */
  restore(snapshot: Uint8Array): string[];
  /** The warnings raised since the last call. */
  takeWarnings(): string[];
}
