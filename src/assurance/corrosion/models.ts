// The three models, applied to a section of a flowpath.
import { Regime } from "../../flow/conditions.js";
import { balanceCharges, type Water } from "./chemistry.js";
import type { Exposure } from "./exposure.js";
import { NORSOK_RANGE, norsokRate } from "./norsok.js";
import { deWaardRate, deWaardScaleFactor, glycolFactor, topOfLineRate } from "./rates.js";

type Quantity = keyof typeof NORSOK_RANGE;

export interface CorrosionModel {
  readonly name: string;
  readonly range: Partial<Record<Quantity, readonly [number, number]>>;
  pH(exposure: Exposure, section: number): number;
  /** In m/s, of a wall that is wet, under some CO2. */
  rate(exposure: Exposure, section: number, pH: number): number;
  isWet(exposure: Exposure, section: number): boolean;
}

/** Above this ionic strength, in mol/m³, water is from the formation, and de Waard allows it no protective scale. */
const FORMATION_WATER = 200;
const COMMON_RANGE = {
  temperature: [0, NORSOK_RANGE.temperature[1]],
  pH: [0, NORSOK_RANGE.pH[1]],
  partialPressure: [0, NORSOK_RANGE.partialPressure[1]],
} as const;
/** How a warning words the two ends of each range. */
const LIMITS: Readonly<Record<Quantity, readonly string[]>> = {
  temperature: ["the temperature", "5 °C", "150 °C"],
  pH: ["the pH", "3.5", "6.5"],
  partialPressure: ["the partial pressure of CO2", "0.1 bar", "10 bar"],
  shearStress: ["the wall shear stress", "1 Pa", "150 Pa"],
};

function condensed(water: Water, isSaturated: boolean): Water {
  return { ...water, bicarbonate: 0, ionicStrength: 0, isSaturated };
}

const IN_BULK_WATER: Pick<CorrosionModel, "pH" | "isWet"> = {
  pH: (exposure, section) => exposure.keys.PH ?? balanceCharges(exposure.water(section)).pH,
  isWet: (exposure, section) => exposure.isWaterWet(section),
};

export const NORSOK: CorrosionModel = {
  ...IN_BULK_WATER,
  name: "NORSOK M-506",
  range: NORSOK_RANGE,
  rate(exposure, section, pH) {
    const { temperature, fugacity } = exposure.water(section);
    const protection = Math.min(glycolFactor(exposure.glycolFraction(section)), 1 - exposure.inhibitorEfficiency);
    return protection * norsokRate(temperature, fugacity, exposure.flow(section).shearStress, pH);
  },
};

export const DE_WAARD: CorrosionModel = {
  ...IN_BULK_WATER,
  name: "de Waard 95",
  range: COMMON_RANGE,
  rate(exposure, section, pH) {
    const water = exposure.water(section);
    const { temperature, fugacity, ionicStrength } = water;
    const { speed, hydraulicDiameter } = exposure.flow(section);
    const pHRise = pH - balanceCharges(condensed(water, false)).pH;
    const scale = ionicStrength > FORMATION_WATER ? 1 : deWaardScaleFactor(temperature, fugacity);
    const protection = scale * glycolFactor(exposure.glycolFraction(section)) * (1 - exposure.inhibitorEfficiency);
    return protection * deWaardRate(temperature, fugacity, pHRise, speed, hydraulicDiameter);
  },
};

/** The mass fraction of iron that saturates condensed water. */
export function ironSolubility(exposure: Exposure, section: number): number {
  return balanceCharges(condensed(exposure.water(section), true)).saturatedIron;
}

/** Neither glycol nor an inhibitor reaches the top of a stratified flow, and any other flow washes it. */
export const TOP_OF_LINE: CorrosionModel = {
  name: "top-of-line",
  range: COMMON_RANGE,
  pH: (exposure, section) => balanceCharges(condensed(exposure.water(section), true)).pH,
  isWet: (exposure, section) => exposure.flow(section).regime === Regime.stratified,
  rate: (exposure, section) =>
    topOfLineRate(
      exposure.water(section).temperature,
      exposure.condensation(section),
      ironSolubility(exposure, section),
    ),
};

/** A model's rate on a wall that is wet, with a warning, once for each cause, where it is beyond its range. */
export function wetRate(model: CorrosionModel, exposure: Exposure, section: number): number {
  const partialPressure = exposure.partialPressure(section);
  if (partialPressure === 0) return 0;
  const pH = model.pH(exposure, section);
  const { temperature } = exposure.water(section);
  const found = { temperature, pH, partialPressure, shearStress: exposure.flow(section).shearStress };
  for (const [quantity, [lowest, highest]] of Object.entries(model.range)) {
    const value = found[quantity as Quantity];
    if (value >= lowest && value <= highest) continue;
    const [subject, low, high] = LIMITS[quantity as Quantity];
    const cause = `${subject} is ${value < lowest ? `below ${low}` : `above ${high}`}`;
    exposure.plant.warn(`the ${model.name} model is beyond its range in flowpath ${exposure.flowpath.label}: ${cause}`);
  }
  return model.rate(exposure, section, pH);
}
