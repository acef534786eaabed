// Readings as they come from a plant, and as the monitor may use them.

/** One value of one instrument, from a live link or a historian's file. */
export interface Reading {
  /** The instrument's index in the monitor's list. */
  readonly instrument: number;
  /** When it was measured, in milliseconds since 1970. */
  readonly date: number;
  /** In the instrument's unit. NaN where the source had no number. */
  readonly value: number;
  readonly quality: "good" | "uncertain" | "bad";
}

/** What is known of an instrument, to judge its readings by. Values in its own unit, and times in seconds. */
export interface InstrumentRules {
  /** The outside name: a CSV column, an OPC UA node or an MQTT topic. */
  readonly from: string;
  /** One standard deviation of a reading. */
  readonly sigma?: number;
  readonly min?: number;
  readonly max?: number;
  /** How long the same value may repeat before it counts as frozen. Infinity for one that may rest, as a valve does. */
  readonly frozenAfter?: number;
  /** How long its last good value stands when nothing more comes. */
  readonly staleAfter?: number;
}

/** A plan that has been through JSON has the largest number in place of Infinity. */
export const mayRest = ({ frozenAfter = 0 }: InstrumentRules): boolean => frozenAfter >= Number.MAX_VALUE;

/** `held` is a short gap, over which the last good value stands. The states after it leave no value. */
export type Health = "good" | "held" | "waiting" | "missing" | "frozen" | "bad" | "out-of-range";

/** What one instrument said over one scan. */
export interface Sample {
  readonly health: Health;
  /** The mean of the scan's good readings, or the value that is held; otherwise NaN. */
  readonly value: number;
  /** How many readings the mean is of, and their mean date. */
  readonly count: number;
  readonly date: number;
  /** The latest good reading. */
  readonly last: number;
}
