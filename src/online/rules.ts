// What an instrument's readings are judged by, where its plan leaves that open.
import { type Dimension, findUnit, fromSI } from "../units/units.js";
import type { Gauge } from "./binding.js";
import type { InstrumentPlan } from "./plan.js";
import { mayRest, type InstrumentRules } from "./readings/reading.js";

/** A reading may be this share of an input's range beyond it, as a shut valve's often is. */
const RANGE_SLACK = 0.1;
/** No plant has a value of this size, in SI. Such a reading stands for a fault, as −9999 and 32767 often do. */
const IMPOSSIBLE: readonly (readonly [Dimension, number])[] = [
  ["pressure", 2e8],
  ["temperature", 1500],
  ["massRate", 1e4],
];

/** In the tag's unit. */
function rangeOf({ tag: { min, max, unit } }: Gauge): number[] {
  if (min !== undefined && max !== undefined) return [min - RANGE_SLACK * (max - min), max + RANGE_SLACK * (max - min)];
  return IMPOSSIBLE.flatMap(([dimension, size]) => {
    const own = findUnit(dimension, unit);
    return own ? [fromSI(-size, own), fromSI(size, own)] : [];
  });
}

/** An input that is given no noise is a setting, such as a valve's opening, and may rest for as long as it likes. */
export function rulesOf(instrument: InstrumentPlan, gauge: Gauge | undefined): InstrumentRules {
  const { role, sigma, frozenAfter } = instrument;
  const range = gauge ? rangeOf(gauge).map((limit) => (limit - gauge.offset) / gauge.scale) : [];
  const { min = range.at(0), max = range.at(1) } = instrument;
  const rests = frozenAfter === undefined ? role === "input" && sigma === undefined : mayRest(instrument);
  return { ...instrument, min, max, frozenAfter: rests ? Infinity : frozenAfter };
}
