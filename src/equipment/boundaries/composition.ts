// The share of each phase in a fluid that enters the model.
import type { FluidProperties, StandardState } from "../../fluids/fluid.js";
import { clamp } from "../../numerics/scalar.js";
import { type Ratios, volumesInRatios } from "../../plant/ratios.js";

/** Shares of the total mass. The oil has the rest. */
export interface Composition {
  readonly gas: number;
  readonly water: number;
}

/** From the gas's share of gas and oil, and the free water's share of the whole. */
export function withFreeWater(gasFraction: number, water: number): Composition {
  return { gas: gasFraction * (1 - water), water };
}

/** The same where the water's share includes the vapour that saturates the gas. */
export function withTotalWater(gasFraction: number, water: number, { vapourFraction }: FluidProperties): Composition {
  const vapour = gasFraction * vapourFraction;
  return withFreeWater(gasFraction, water > vapour ? (water - vapour) / (1 - vapour) : 0);
}

/**
 * The composition, where the fluid's RS is `gasFraction`, that flashes to these ratios at standard conditions.
 * It undoes `flashToStandard`, as far as it can: gas that is dissolved here cannot be taken away.
 */
export function fromRatios(
  ratios: Ratios,
  standard: StandardState,
  ownWater: number,
  gasFraction: number,
): Composition {
  const volumes = volumesInRatios(ratios, standard, ownWater);
  const [gas, oil] = [volumes[0] * standard.gasDensity, volumes[1] * standard.oilDensity];
  const water = volumes[2] * standard.waterDensity;
  const hydrocarbons = gas + oil;
  const gasHere =
    gasFraction > standard.gasFraction
      ? standard.gasFraction > 0
        ? (gas * gasFraction) / standard.gasFraction
        : gas + oil * gasFraction
      : standard.gasFraction < 1
        ? hydrocarbons - (oil * (1 - gasFraction)) / (1 - standard.gasFraction)
        : gas * gasFraction;
  const total = hydrocarbons + water;
  return { gas: clamp(gasHere, 0, hydrocarbons) / total, water: water / total };
}
