import type { Tag } from "../../../src/simulation/face.js";
import { type Dimension, findUnit, fromSI, toSI } from "../../../src/units/units.js";

export type UnitSystem = "metric" | "field";

/** How a tag's values are shown. */
export interface Display {
  readonly unit: string;
  readonly show: (value: number) => number;
  /** From what is shown back to the tag's own unit. */
  readonly unshow: (value: number) => number;
}

type Quantity = Pick<Tag, "name" | "unit" | "description">;

interface Rule extends Record<UnitSystem, string> {
  readonly dimension: Dimension;
  readonly when?: (quantity: Quantity) => boolean;
}

/** The first rule whose dimension knows the tag's unit holds. */
const RULES: readonly Rule[] = [
  { dimension: "pressure", metric: "barg", field: "psig", when: ({ unit }) => /(bar|psi|Pa)g$/i.test(unit) },
  { dimension: "pressure", metric: "bar", field: "psi" },
  { dimension: "temperatureDifference", metric: "C", field: "F", when: ({ name }) => /\.M?DT[^.]*$/i.test(name) },
  { dimension: "temperature", metric: "C", field: "F" },
  {
    dimension: "fraction",
    metric: "%",
    field: "%",
    when: ({ name }) => /\.(VALVOP|OPENING|INHIBMFR|M?HYDBLOCK)$/i.test(name),
  },
  { dimension: "massRate", metric: "kg/s", field: "lb/s" },
  { dimension: "standardRate", metric: "Sm3/d", field: "Mscf/d", when: ({ description }) => /gas/i.test(description) },
  { dimension: "standardRate", metric: "Sm3/d", field: "STB/d" },
  { dimension: "volumeRate", metric: "m3/h", field: "bbl/d" },
  { dimension: "length", metric: "m", field: "ft" },
  { dimension: "velocity", metric: "m/s", field: "ft/s" },
  { dimension: "density", metric: "kg/m3", field: "lb/ft3" },
  { dimension: "volume", metric: "m3", field: "bbl" },
  { dimension: "mass", metric: "kg", field: "lb" },
  { dimension: "pressureGradient", metric: "Pa/m", field: "psi/ft" },
  { dimension: "heatTransfer", metric: "W/m2-C", field: "Btu/ft2-h-F" },
];

/** These are in their instrument's unit, which may be one with a zero of its own, such as °C. */
const MONITORS_DIFFERENCES = /^Monitor\..+\.(?:BIAS|RESIDUAL)$/;

export const LENGTH: Quantity = { name: "", unit: "m", description: "" };

export const PERCENT: Display = { unit: "%", show: (share) => 100 * share, unshow: (percent) => percent / 100 };

function typeset(unit: string): string {
  return unit.replace(/^[CF]$/, "°$&").replace(/(?<=m|ft)[23]/g, (power) => (power === "2" ? "²" : "³"));
}

export function displayOf(quantity: Quantity, system: UnitSystem): Display {
  for (const rule of RULES) {
    const own = findUnit(rule.dimension, quantity.unit);
    const shown = findUnit(rule.dimension, rule[system]);
    if (!own || !shown || rule.when?.(quantity) === false) continue;
    const display: Display = {
      unit: typeset(shown.name),
      show: (value) => fromSI(toSI(value, own), shown),
      unshow: (value) => fromSI(toSI(value, shown), own),
    };
    return MONITORS_DIFFERENCES.test(quantity.name) ? ofDifferences(display) : display;
  }
  return {
    unit: quantity.unit === "-" ? "" : typeset(quantity.unit),
    show: (value) => value,
    unshow: (value) => value,
  };
}

/** For a difference, in which the units' zeros cancel: a bias of 9 °F is one of 5 °C, and not of −12.8. */
export function ofDifferences({ unit, show, unshow }: Display): Display {
  const zero = show(0);
  return { unit, show: (size) => show(size) - zero, unshow: (size) => unshow(size + zero) };
}

export function shown(value: number | null, { show }: Display): number | null {
  return value === null ? null : show(value);
}
