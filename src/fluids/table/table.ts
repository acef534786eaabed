import type { Diagnostics, Place } from "../../case/diagnostics.js";
import { type Column, type Field, FIELDS } from "./columns.js";

/** The most pressures, and the most temperatures, that a table may have. */
export const LONGEST_AXIS = 500;
/** What table files write for a value that is not known. */
export const UNKNOWN = -999;

/** One property: a row for each pressure, with a value for each temperature. NaN is unknown. */
export type Sheet = number[][];

/** Rising, in Pa and K. */
export interface Axes {
  readonly pressures: readonly number[];
  readonly temperatures: readonly number[];
}

/** What a table's header says of standard conditions, in SI. */
export interface StatedStandard {
  readonly pressure?: number;
  readonly temperature?: number;
  readonly gasDensity?: number;
  readonly oilDensity?: number;
  readonly waterDensity?: number;
  readonly gasOilRatio?: number;
}

/** A table as its file gives it, in SI. */
export interface FluidTable extends Axes {
  readonly label: string;
  readonly place: Place;
  readonly phases: 2 | 3;
  readonly totalWaterFraction: number;
  readonly standard: StatedStandard;
  /** The bubble point at each of the table's temperatures, or NaN. */
  readonly bubblePressures: readonly number[];
  readonly columns: Partial<Record<Column, Sheet>>;
}

/** A table on its way to being a fluid: every value is known. */
export interface Mesh extends Axes {
  readonly fields: Record<Field, Sheet>;
}

export function sheetOf(axes: Axes, value: (row: number, column: number) => number): Sheet {
  return axes.pressures.map((_, row) => axes.temperatures.map((_, column) => value(row, column)));
}

export function eachField(sheet: (field: Field) => Sheet): Record<Field, Sheet> {
  return Object.fromEntries(FIELDS.map((field) => [field, sheet(field)])) as Record<Field, Sheet>;
}

export function transpose(sheet: Sheet): Sheet {
  return sheet[0].map((_, column) => sheet.map((row) => row[column]));
}

export function rises(values: readonly number[]): boolean {
  return values.every((value, index) => index === 0 || value > values[index - 1]);
}

/** The values at other points of a rising axis, by straight lines; NaN beyond its ends. */
export function resample(axis: readonly number[], values: readonly number[], points: readonly number[]): number[] {
  let upper = 0;
  return points.map((point) => {
    while (upper < axis.length && axis[upper] < point) upper++;
    if (axis[upper] === point) return values[upper];
    if (upper === 0 || upper === axis.length) return NaN;
    const share = (point - axis[upper - 1]) / (axis[upper] - axis[upper - 1]);
    return values[upper - 1] + share * (values[upper] - values[upper - 1]);
  });
}

/** Why these axes cannot be used, if they cannot. */
export function axesFault({ pressures, temperatures }: Axes): string | undefined {
  for (const [name, axis] of Object.entries({ pressures, temperatures })) {
    if (axis.length < 2 || axis.length > LONGEST_AXIS) {
      return `a table needs from 2 to ${LONGEST_AXIS} ${name}, but this has ${axis.length}`;
    }
    if (!rises(axis)) return `the ${name} must rise from each to the next`;
  }
  if (pressures[0] < 0) return "the pressures must be absolute, and not negative";
  if (pressures[1] < 10 || pressures[pressures.length - 1] > 1e10)
    return "the pressures are not plausible; is the unit right?";
  if (temperatures[0] <= 0) return "the temperatures must be above absolute zero";
  return temperatures[temperatures.length - 1] > 5000 ? "the temperatures must be below 5000 K" : undefined;
}

const MOST_FLUIDS = 200;

export function limitFluids(count: number, place: Place, diagnostics: Diagnostics): void {
  if (count > MOST_FLUIDS) diagnostics.stop(place, `there are more than the limit of ${MOST_FLUIDS} fluids`);
}
