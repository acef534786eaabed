import { STANDARD_TEMPERATURE } from "../../fluids/conditions.js";
import type { FluidProperties } from "../../fluids/fluid.js";
import { ATMOSPHERE } from "../../numerics/constants.js";
import type { Inhibitor, InhibitorName } from "../../plant/additives.js";
import type { Plant } from "../../plant/contract.js";
import type { LiquidLaw } from "../../solver/laws.js";
import { WATER } from "../../solver/state.js";
import { grunbergNissanViscosity, pureDensity, solutionDensity, type Substance, SUBSTANCES } from "./solution.js";

/** Adds an inhibitor to a network: a solute in the water, which changes the water's density and viscosity. */
export class TrackedInhibitor implements Inhibitor, LiquidLaw {
  readonly molarMass: number;
  readonly component: number;
  private readonly substance: Substance;

  constructor(
    readonly name: InhibitorName,
    private readonly plant: Plant,
  ) {
    const { components, liquidLaws } = plant.network;
    this.substance = SUBSTANCES[name];
    this.molarMass = this.substance.molarMass;
    this.component = components.push({ name, carriers: [WATER], solute: { startsAbsent: true } }) - 1;
    liquidLaws.push(this);
  }

  /** What is beyond 1 is a residue that evaporation has left. */
  fractionIn(cell: number): number {
    return Math.min(1, this.plant.readings.share(cell, this.component));
  }

  standardDensity(waterDensity: number, fraction: number): number {
    const pure = pureDensity(this.substance, ATMOSPHERE, STANDARD_TEMPERATURE);
    return solutionDensity(this.substance, fraction, waterDensity, pure);
  }

  alter(_cell: number, pressure: number, temperature: number, shares: Float64Array, { water }: FluidProperties): void {
    const { substance } = this;
    const fraction = Math.min(1, shares[this.component]);
    if (fraction === 0) return;
    const pure = pureDensity(substance, pressure, temperature);
    const density = solutionDensity(substance, fraction, water.density, pure);
    const byWater = (1 - fraction) * (density / water.density) ** 2;
    const byPure = fraction * (density / pure) ** 2;
    water.density = density;
    water.densityByPressure =
      byWater * water.densityByPressure + byPure * substance.density * substance.compressibility;
    water.densityByTemperature = byWater * water.densityByTemperature + byPure * substance.densityByTemperature;
    water.viscosity = grunbergNissanViscosity(substance, fraction, water.viscosity, temperature);
  }
}
