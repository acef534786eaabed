import { type Fluid, FluidProperties } from "../../fluids/fluid.js";
import { findRoot } from "../../numerics/roots.js";
import { clamp } from "../../numerics/scalar.js";
import { withStandard } from "../../plant/local-fluid.js";
import { PHASE_NAMES } from "../../plant/phases.js";
import { flashToStandard } from "../../plant/standard-rates.js";

/** The temperatures that an expansion is sought between, as shares of the one that it starts from. */
const COLDEST_SHARE = 0.4;
const HOTTEST_SHARE = 1.3;
const TEMPERATURE_TOLERANCE = 1e-6;

/** A stream at one pressure and temperature. Its flows are of gas, oil and water. */
export interface Discharge {
  readonly temperature: number;
  readonly massFlows: readonly number[];
  readonly volumeFlows: readonly number[];
}

const properties = new FluidProperties();

function enthalpyFlow(massFlows: readonly number[]): number {
  return PHASE_NAMES.reduce((sum, name, phase) => sum + massFlows[phase] * properties[name].enthalpy, 0);
}

/** A stream, none of whose mass flows is negative, once it has come to rest at another pressure with no heat lost. */
export function expand(
  fluid: Fluid,
  from: { readonly pressure: number; readonly temperature: number; readonly massFlows: readonly number[] },
  pressure: number,
): Discharge {
  const [gas, oil, water] = from.massFlows;
  fluid.evaluate(from.pressure, from.temperature, properties);
  const enthalpy = enthalpyFlow(from.massFlows);
  const gasFraction = clamp(properties.gasFraction, 0, 1);
  const flashAt = (temperature: number): Discharge => {
    fluid.evaluate(pressure, temperature, properties);
    const there = withStandard(fluid, {
      gasDensity: properties.gas.density,
      oilDensity: properties.oil.density,
      waterDensity: properties.water.density,
      gasFraction: clamp(properties.gasFraction, 0, 1),
    });
    const volumes = flashToStandard(there, gasFraction, gas, oil, water);
    const massFlows = PHASE_NAMES.map((name) => volumes[name] * properties[name].density);
    return { temperature, massFlows, volumeFlows: PHASE_NAMES.map((name) => volumes[name]) };
  };
  const surplus = (temperature: number): number => enthalpyFlow(flashAt(temperature).massFlows) - enthalpy;
  const [coldest, hottest] = [COLDEST_SHARE * from.temperature, HOTTEST_SHARE * from.temperature];
  if (surplus(coldest) >= 0) return flashAt(coldest);
  return flashAt(surplus(hottest) <= 0 ? hottest : findRoot(surplus, coldest, hottest, TEMPERATURE_TOLERANCE));
}
