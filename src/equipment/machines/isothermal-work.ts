import { GRAVITY } from "../../numerics/constants.js";
import type { Stream } from "../../solver/laws.js";

const NEWTON_STEPS = 6;

/** The work that takes a kilogram of a stream up by a pressure, with the liquid keeping its gas cool. J/kg. */
export function isothermalWork(stream: Stream, rise: number): number {
  const { gasMassFraction, gasDensity, liquidDensity, pressure } = stream;
  const gasWork = (pressure / gasDensity) * Math.log1p(Math.max(0, rise) / pressure);
  return gasMassFraction * gasWork + ((1 - gasMassFraction) * Math.max(0, rise)) / liquidDensity;
}

/** The pressure rise that a head in metres gives a stream: the inverse of `isothermalWork`. */
export function riseOfHead(stream: Stream, head: number): number {
  const { gasMassFraction, gasDensity, liquidDensity, pressure } = stream;
  const work = GRAVITY * head;
  let rise = work * stream.density;
  if (head <= 0 || gasMassFraction === 0) return rise;
  for (let i = 0; i < NEWTON_STEPS; i++) {
    const volume = gasMassFraction / (gasDensity * (1 + rise / pressure)) + (1 - gasMassFraction) / liquidDensity;
    rise += (work - isothermalWork(stream, rise)) / volume;
  }
  return rise;
}
