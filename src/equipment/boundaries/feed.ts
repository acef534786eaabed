import { reals, unsupported } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import { type Fluid, FluidProperties, type StandardState } from "../../fluids/fluid.js";
import { clamp } from "../../numerics/scalar.js";
import { TRACER_KEYS } from "../../plant/additives.js";
import { warnOfFeedKeys } from "../../plant/black-oil.js";
import type { Device, Input } from "../../plant/contract.js";
import { TIME_KEY } from "../../plant/keys.js";
import { setShares, withStandard } from "../../plant/local-fluid.js";
import type { Ratios } from "../../plant/ratios.js";
import { flashToStandard } from "../../plant/standard-rates.js";
import { allowOneOf, warnUnused } from "../keys.js";
import { BLACK_OIL_KEYS, Blend } from "./blend.js";
import { type Composition, fromRatios, withFreeWater, withTotalWater } from "./composition.js";
import { type Dose, DOSE_KEYS, doseOf } from "./dose.js";
import { takeWaxFraction, WAX_KEY } from "./wax-fraction.js";

const FROM_TABLE = { min: 0, sentinel: -1 } as const;
const SHARE = { ...FROM_TABLE, max: 1 } as const;
/** Less than this many standard cubic metres in a kilogram is round-off. */
const TRACE_VOLUME = 1e-12;

export const FEED_KEYS = {
  ...TIME_KEY,
  GASFRACTION: reals("fraction", "The gas's share of the mass of gas and oil; -1 for the table's.", {
    ...SHARE,
    default: [-1],
  }),
  WATERFRACTION: reals("fraction", "Free water's share of the mass; -1 for the table's.", { ...SHARE, default: [0] }),
  TOTALWATERFRACTION: reals("fraction", "The share of water, free and as vapour; -1 for the table's.", SHARE),
  GOR: reals("volumeRatio", "The gas-oil ratio; -1 for the table's.", { ...FROM_TABLE, aliases: ["GORST"] }),
  CGR: reals("volumeRatio", "The condensate-gas ratio, in place of GOR.", FROM_TABLE),
  GLR: reals("volumeRatio", "The gas-liquid ratio, in place of GOR.", FROM_TABLE),
  WATERCUT: reals("fraction", "Water's share of the standard volume of liquid; -1 for the table's.", SHARE),
  WGR: reals("volumeRatio", "The water-gas ratio, in place of WATERCUT.", FROM_TABLE),
  ...BLACK_OIL_KEYS,
  ...DOSE_KEYS,
  STEAMFRACTION: unsupported("steam", [-1]),
  ...WAX_KEY,
  DRILLINGFLUID: unsupported("drilling fluids"),
  DENSITY: unsupported("drilling fluids"),
  VISCOSITY: unsupported("drilling fluids"),
  ...TRACER_KEYS,
};

const FRACTION_KEYS = ["GASFRACTION", "WATERFRACTION", "TOTALWATERFRACTION"] as const;
const RATIO_KEYS = ["GOR", "CGR", "GLR", "WATERCUT", "WGR"] as const;

export type StandardPhase = "GAS" | "OIL" | "WATER" | "LIQUID";
/** Whether the device's rate is one of mass or of standard volume, or one for each black-oil feed. */
export type Basis = "mass" | "standard" | "feeds";
type Recipe = (time: number, properties: FluidProperties) => Composition;

function recipeOfFractions(statement: Checked<typeof FEED_KEYS>, device: Device, fluid: Fluid): Recipe {
  const isTotal = statement.has("TOTALWATERFRACTION");
  if (isTotal && statement.values.WATERFRACTION.some((share) => share !== 0)) {
    allowOneOf(statement, ["WATERFRACTION", "TOTALWATERFRACTION"]);
  }
  const gasInput = device.series(statement, "GASFRACTION");
  const waterInput = device.series(statement, isTotal ? "TOTALWATERFRACTION" : "WATERFRACTION");
  return (time, properties) => {
    const given = gasInput.at(time);
    const water = waterInput.at(time);
    const gas = given < 0 ? clamp(properties.gasFraction, 0, 1) : given;
    if (water < 0) return withTotalWater(gas, fluid.totalWaterFraction, properties);
    return isTotal ? withTotalWater(gas, water, properties) : withFreeWater(gas, water);
  };
}

function recipeOfRatios(statement: Checked<typeof FEED_KEYS>, device: Device, fluid: Fluid): Recipe {
  const given = RATIO_KEYS.filter((key) => statement.values[key]?.some((ratio) => ratio >= 0));
  allowOneOf(
    statement,
    given.filter((key) => key !== "WATERCUT" && key !== "WGR"),
  );
  allowOneOf(
    statement,
    given.filter((key) => key === "WATERCUT" || key === "WGR"),
  );
  const inputs = new Map<keyof Ratios, Input>(given.map((key) => [key, device.series(statement, key)]));
  return (time, { gasFraction }) => {
    const at = (key: keyof Ratios): number => inputs.get(key)?.at(time) ?? -1;
    const ratios = { GOR: at("GOR"), CGR: at("CGR"), GLR: at("GLR"), WATERCUT: at("WATERCUT"), WGR: at("WGR") };
    return fromRatios(ratios, fluid.standard, fluid.totalWaterFraction, clamp(gasFraction, 0, 1));
  };
}

/** Whichever kind of key the statement gives. With both kinds or neither, the one that goes with the rate. */
function chooseRecipe(statement: Checked<typeof FEED_KEYS>, device: Device, fluid: Fluid, basis: Basis): Recipe {
  const hasFractions = FRACTION_KEYS.some((key) => statement.has(key));
  const hasRatios = RATIO_KEYS.some((key) => statement.has(key));
  const byRatios = hasFractions === hasRatios ? basis === "standard" : hasRatios;
  if (byRatios) warnUnused(statement, FRACTION_KEYS, "where ratios at standard conditions are given");
  else warnUnused(statement, RATIO_KEYS, "where mass fractions are given");
  return (byRatios ? recipeOfRatios : recipeOfFractions)(statement, device, fluid);
}

/** The black-oil feeds that a statement names, in a case that has them. */
function blendOf(
  statement: Checked<typeof FEED_KEYS>,
  device: Device,
  fluid: Fluid,
  hasOwnRates: boolean,
): Blend | undefined {
  const { feeds } = device.plant;
  if (feeds) warnUnused(statement, [...FRACTION_KEYS, ...RATIO_KEYS], "with black oil, where the feeds give the fluid");
  else warnOfFeedKeys(statement, BLACK_OIL_KEYS);
  return feeds && new Blend(statement, device, fluid, feeds, hasOwnRates);
}

/** The fluid outside a node, a source or a well: a boundary cell, and what it is made of. */
export class Feed {
  readonly cell: number;
  readonly blend?: Blend;
  /** What enters, with the standard densities that its rates are given by. */
  readonly gauged: Fluid;
  /** As last set. */
  composition: Composition = { gas: 0, water: 0 };
  private readonly properties = new FluidProperties();
  /** What those properties are for. */
  private pressure = NaN;
  private temperature = NaN;
  private readonly recipe: Recipe;
  private readonly dose?: Dose;

  /** @param gauge densities that turn standard volumes into masses, in place of the fluid's own */
  constructor(
    statement: Checked<typeof FEED_KEYS>,
    private readonly device: Device,
    fluid: Fluid,
    basis: Basis,
    gauge: Partial<StandardState> = {},
  ) {
    const blend = (this.blend = blendOf(statement, device, fluid, basis === "feeds"));
    const dose = (this.dose = doseOf(statement, device));
    const gauged = (this.gauged = withStandard(dose?.mixedInto(blend ?? fluid) ?? blend ?? fluid, gauge));
    this.recipe = blend ? (...given) => blend.composition(...given) : chooseRecipe(statement, device, gauged, basis);
    this.cell = device.plant.network.addBoundary(device.label, fluid);
    takeWaxFraction(statement, device, this.cell);
  }

  /** Works out the composition, without touching the solver. */
  compose(time: number, pressure: number, temperature: number): void {
    this.blend?.set(time);
    if (this.blend || this.dose || pressure !== this.pressure || temperature !== this.temperature) {
      this.gauged.evaluate((this.pressure = pressure), (this.temperature = temperature), this.properties);
    }
    this.dose?.set(time);
    this.composition = this.recipe(time, this.properties);
  }

  set(time: number, pressure: number, temperature: number): void {
    const { plant } = this.device;
    this.compose(time, pressure, temperature);
    if (this.blend) setShares(plant, this.cell, this.blend.shares);
    this.dose?.give(this.cell, this.composition, this.properties.vapourFraction);
    plant.solver.setBoundary(this.cell, pressure, temperature, this.composition.gas, this.composition.water);
  }

  /** The mass of the whole fluid that holds a standard cubic metre of one phase; 0 if it has none of that phase. */
  massPerStandardVolume(phase: StandardPhase): number {
    const { gas, water } = this.composition;
    const gasFraction = clamp(this.properties.gasFraction, 0, 1);
    const volumes = flashToStandard(this.gauged, gasFraction, gas, Math.max(0, 1 - gas - water), water);
    const volume = { GAS: volumes.gas, OIL: volumes.oil, WATER: volumes.water, LIQUID: volumes.oil + volumes.water };
    return volume[phase] > TRACE_VOLUME ? 1 / volume[phase] : 0;
  }
}
