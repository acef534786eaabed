import type { StandardState } from "../fluids/fluid.js";

/** Ratios of volumes at standard conditions. A negative one is not given. */
export interface Ratios {
  readonly GOR: number;
  readonly CGR: number;
  readonly GLR: number;
  readonly WATERCUT: number;
  readonly WGR: number;
}

/** Standard volumes of gas, oil and water in these ratios, at any scale. What is not given is the fluid's own. */
export function volumesInRatios(ratios: Ratios, standard: StandardState, ownWater: number): [number, number, number] {
  const { GOR, CGR, GLR, WATERCUT, WGR } = ratios;
  if (GLR > 0 && WGR >= 0) return [1, Math.max(0, 1 / GLR - WGR), WGR];
  const { gasDensity, oilDensity, waterDensity, gasFraction } = standard;
  const own = [gasFraction / gasDensity, (1 - gasFraction) / oilDensity];
  const [gas, oil] = GOR >= 0 ? [GOR, 1] : CGR >= 0 ? [1, CGR] : own;
  // The hydrocarbons are scaled down, rather than the water up, so that pure water is within reach.
  const [kept, water] =
    WATERCUT >= 0
      ? [1 - WATERCUT, oil > 0 ? oil * WATERCUT : Number(WATERCUT === 1)]
      : WGR >= 0
        ? [1, gas * WGR]
        : [1 - ownWater, (ownWater * (gas * gasDensity + oil * oilDensity)) / waterDensity];
  const liquid = kept * oil + water;
  return [GLR >= 0 && liquid > 0 ? GLR * liquid : kept * gas, kept * oil, water];
}
