// The correlations of wax deposition. Arguments and results are in SI.
import { Regime } from "../../flow/conditions.js";

const CENTIPOISE = 1e-3;
const CM3_PER_MOL = 1e-6;
const GRAM_PER_MOL = 1e-3;

/** Hayduk and Minhas (1982), for paraffins: D = 13.3e-12 T^1.47 μ^(10.2 / V − 0.791) / V^0.71, in cP and cm³/mol. */
export function haydukMinhasDiffusivity(temperature: number, viscosity: number, molarVolume: number): number {
  const volume = molarVolume / CM3_PER_MOL;
  return (13.3e-12 * temperature ** 1.47 * (viscosity / CENTIPOISE) ** (10.2 / volume - 0.791)) / volume ** 0.71;
}

/** Wilke and Chang (1955), for a solvent that does not associate: D = 7.4e-12 T √M / (μ V^0.6), in the same units. */
export function wilkeChangDiffusivity(
  temperature: number,
  viscosity: number,
  molarVolume: number,
  solventMolarMass: number,
): number {
  const drag = (viscosity / CENTIPOISE) * (molarVolume / CM3_PER_MOL) ** 0.6;
  return (7.4e-12 * temperature * Math.sqrt(solventMolarMass / GRAM_PER_MOL)) / drag;
}

/** Where the linear and the logarithmic profiles of velocity meet: 11.6 ν / √(τ / ρ). */
export function viscousSublayer(shearStress: number, density: number, viscosity: number): number {
  return (11.6 * viscosity) / Math.sqrt(shearStress * density);
}

/** Matzain (2001): the oil's share of a new deposit, 1 − Re^0.15 / 8. */
export function matzainPorosity(reynolds: number): number {
  return 1 - reynolds ** 0.15 / 8;
}

/** Matzain's constants: C1 on diffusion, and C2 and C3 of stripping. */
export const MATZAIN = { enhancement: 15, stripping: 0.055, exponent: 1.4 } as const;

/** The density in Matzain's N_SR = ρ u δ / μ, for a flow regime. */
export function strippingDensity(regime: number, oilDensity: number, mixtureDensity: number): number {
  if (regime === Regime.stratified) return oilDensity;
  return regime === Regime.annular ? Math.sqrt(oilDensity * mixtureDensity) : mixtureDensity;
}

const MOST_PASSES = 60;
const SETTLED = 1e-9;
/** Below this relative growth, the factor at the start of the step is as good as the mean. */
const SLIGHT = 1e-6;

/**
 * The share of a step's growth that stripping leaves: the mean of Matzain's 1 / (1 + C2 N^C3), found by integrating
 * (1 + C2 N^C3) dN = dN₀ exactly. The factor falls steeply as a thin layer grows, so its first value would not do.
 * @param start N_SR as the step starts
 * @param growth how much N_SR would grow without stripping
 */
export function strippedShare(start: number, growth: number, coefficient: number, exponent: number): number {
  const resistance = (number: number): number => 1 + coefficient * number ** exponent;
  const integral = (number: number): number => number + (coefficient * number ** (exponent + 1)) / (exponent + 1);
  let gain = growth / resistance(start);
  if (!(gain > SLIGHT * start)) return 1 / resistance(start);
  // The integral is convex, so Newton's method closes in from above.
  const wanted = integral(start) + growth;
  for (let pass = 0, change = Infinity; pass < MOST_PASSES && change > SETTLED * gain; pass++) {
    change = (integral(start + gain) - wanted) / resistance(start + gain);
    gain -= change;
  }
  return gain / growth;
}

/** Maxwell's conductivity of wax in oil, as Singh, Venkatesan, Fogler and Nagarajan (2000) use it for a deposit. */
export function depositConductivity(ofWax: number, ofOil: number, waxMassFraction: number): number {
  const [base, contrast] = [2 * ofWax + ofOil, (ofWax - ofOil) * waxMassFraction];
  return (ofOil * (base + contrast)) / (base - 2 * contrast);
}

const SUSPENSION = [18.12, 405.1, 7.876e6] as const;
const LEAST_SHEAR_RATE = 10;

/**
 * Pedersen and Rønningsen's viscosity of an oil with a volume fraction φ of solid wax, over the oil's own:
 * exp(D φ) + E φ / √γ + F φ⁴ / γ, with the shear rate γ at least 10 /s.
 * @param multipliers on D, E and F
 */
export function suspensionViscosityRatio(solids: number, shearRate: number, multipliers: readonly number[]): number {
  const rate = Math.max(shearRate, LEAST_SHEAR_RATE);
  return (
    Math.exp(multipliers[0] * SUSPENSION[0] * solids) +
    (multipliers[1] * SUSPENSION[1] * solids) / Math.sqrt(rate) +
    (multipliers[2] * SUSPENSION[2] * solids ** 4) / rate
  );
}
