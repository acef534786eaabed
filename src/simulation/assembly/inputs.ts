import type { Checked, Keys } from "../../case/schema.js";
import { TimeSeries } from "../../numerics/time-series.js";
import type { Input, InputDeclaration, SeriesOptions } from "../../plant/contract.js";
import { drawn, type Fault } from "../../plant/faults.js";
import type { TIME_KEY } from "../../plant/keys.js";
import { checkTimes } from "../../plant/tables.js";
import { defaultUnit, type Dimension, fromSI, toSI, type Unit } from "../../units/units.js";

/** The range of a write where neither the key nor the feature gives one, in the default unit. */
const USUAL_RANGES: Partial<Record<Dimension, readonly [number, number]>> = {
  fraction: [0, 1],
  pressure: [1e3, 2e8],
  temperature: [-150, 600],
  massRate: [-1e4, 1e4],
};
const WIDEST_RANGE = [-1e12, 1e12] as const;
const JUST_ABOVE = 1e-9;
/** Rounding to this many digits hides the error of a round trip through SI. */
const SHOWN_DIGITS = 13;

const NO_FAULTS: readonly Fault[] = [];

export class WritableInput implements Input {
  /** The written value in the default unit, so that it reads back exactly; NaN while the series rules. */
  written = NaN;
  readonly unit: Unit;
  readonly min: number;
  readonly max: number;
  faults = NO_FAULTS;
  /** The value of a series that has only one; otherwise NaN. Most have, and every step reads them. */
  private readonly constant: number;

  constructor(
    private readonly series: TimeSeries,
    readonly declaration: InputDeclaration,
    private readonly sentinel?: number,
  ) {
    this.constant = series.onlyValue;
    this.unit = defaultUnit(declaration.dimension);
    const [min, max] = USUAL_RANGES[declaration.dimension] ?? WIDEST_RANGE;
    const given = series.values.filter((value) => value !== sentinel).map((value) => this.show(value));
    this.min = given.reduce((a, b) => Math.min(a, b), declaration.min ?? min);
    this.max = given.reduce((a, b) => Math.max(a, b), declaration.max ?? max);
  }

  get held(): boolean {
    return !Number.isNaN(this.written) || this.faults.length > 0;
  }

  at(time: number): number {
    if (this.held) return toSI(this.shownAt(time), this.unit);
    return Number.isNaN(this.constant) ? this.series.at(time) : this.constant;
  }

  release(): void {
    this.written = NaN;
  }

  /** In the default unit. */
  shownAt(time: number): number {
    let value = Number.isNaN(this.written) ? this.show(this.series.at(time)) : this.written;
    // No ramp can start from a value that only stands for "as the fluid table says".
    for (const fault of this.faults)
      value = value === this.sentinel ? fault.amount : drawn(value, fault.amount, fault, time);
    return value;
  }

  private show(value: number): number {
    const shown = fromSI(value, this.unit);
    return shown === value ? value : Number(shown.toPrecision(SHOWN_DIGITS));
  }
}

/** The series that a key and TIME give, and how to offer it as an input. */
export function readSeries(
  statement: Checked<Keys & typeof TIME_KEY>,
  name: string,
  options: SeriesOptions,
): { series: TimeSeries; declaration: InputDeclaration; sentinel?: number } {
  const key = statement.keys[name];
  const given = statement.values[name] ?? options.fallback ?? statement.need(name);
  const values = [given as number | readonly number[]].flat();
  const times = statement.values.TIME;
  checkTimes(statement, times);
  if (values.length !== 1 && values.length !== times.length) {
    statement.fail(name, `${name} has ${values.length} values, but TIME has ${times.length}`);
  }
  const stepped = options.stepped ?? values.some((value) => value === key.sentinel);
  const usualMin = USUAL_RANGES[key.dimension ?? "none"]?.[0] ?? -Infinity;
  const keyMin = key.above === undefined ? key.min : Math.max(usualMin, key.above + JUST_ABOVE);
  return {
    series: values.length === 1 ? TimeSeries.constant(values[0]) : new TimeSeries(times, values, stepped),
    sentinel: key.sentinel,
    declaration: {
      dimension: options.dimension ?? key.dimension ?? "none",
      description: options.description ?? key.description.replace(/\.$/, ""),
      min: options.min ?? keyMin,
      max: options.max ?? key.max,
      integer: options.integer ?? key.kind === "integer",
    },
  };
}
