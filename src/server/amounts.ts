// Numbers that may be written with a unit. A fault is a `RangeError`.
import { excerpt } from "../case/diagnostics.js";
import { requireWithin } from "../training/facts.js";
import { LONGEST_WAIT } from "../training/time.js";
import { DIMENSIONS } from "../units/dimensions.js";
import { type Dimension, findUnit, fromSI, toSI, unitsOf } from "../units/units.js";

const QUANTITY = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([^\s\d.,:].*)?$/i;
/** Rounding to this many digits hides the error of the way through SI. */
const DIGITS = 13;

/** @param isDifference whether the zeros of the two units are to be left aside */
export function amountIn(unit: string, given: number | string, isDifference = false): number {
  if (typeof given === "number") return given;
  const [, digits = "", name = unit] = QUANTITY.exec(given.trim()) ?? [];
  if (digits === "") {
    const advice = given.includes(",") ? ", with a point for decimals" : "";
    throw new RangeError(`"${excerpt(given)}" must be a number${advice}, and may have a unit`);
  }
  if (name === unit) return Number(digits);
  for (const dimension of Object.keys(DIMENSIONS) as Dimension[]) {
    const [from, to] = [findUnit(dimension, name), unitsOf(dimension).find((one) => one.name === unit)];
    if (!from || !to) continue;
    const value = isDifference ? (Number(digits) * from.scale) / to.scale : fromSI(toSI(Number(digits), from), to);
    return Number(value.toPrecision(DIGITS));
  }
  throw new RangeError(
    unit === "-" ? `"${excerpt(given)}" takes no such unit` : `"${excerpt(given)}" cannot be converted to ${unit}`,
  );
}

export function secondsIn(given: number | string): number {
  const seconds = amountIn("s", given);
  requireWithin("a time", seconds, { min: 0, max: LONGEST_WAIT, unit: "s" });
  return seconds;
}
