import { findRoot } from "../../numerics/roots.js";
import { Stream } from "../../solver/laws.js";
import { type RestrictionCurve, DEPTH_TOLERANCE } from "./restriction.js";

/** A liquid has no speed of sound to reach: its flow is critical once the throat has lost all but 0.1 % of the pressure. */
const GREATEST_DEPTH = Math.sqrt(0.999);
/** That of an orifice that is given none. */
export const DISCHARGE_COEFFICIENT = 0.84;
/** A throat smaller than this is shut, m². */
export const SMALLEST_AREA = 1e-14;
const NEARLY_ISOTHERMAL = 0.01;
const SCAN_POINTS = 8;
/** A throat as wide as its pipe would have no pressure drop to trace. */
const WIDEST_THROAT = 0.999;

/** How readily the mixture in a throat expands, which sets its speed of sound. */
export interface ThroatModel {
  /** -dv/dp in m³/kg/Pa, given the throat's pressure and the specific volume of its gas. */
  compliance(upstream: Stream, pressure: number, gasVolume: number): number;
}

/** No mass transfer and no heat transfer between the phases. */
export const FROZEN: ThroatModel = {
  compliance: ({ gasMassFraction, isentropicExponent }, pressure, gasVolume) =>
    (gasMassFraction * gasVolume) / (isentropicExponent * pressure),
};

/**
 * Homogeneous flow through a choke. The liquid keeps its density and the gas expands isentropically. With W the mass
 * flow, v the specific volume and u = W v / A, from the pipe (1) to the throat (t) and back to the pipe (2):
 *
 *     (ut² - u1²) / 2 = ∫ v dp        Bernoulli
 *     (p2 - pt) A = W (ut - u2)       momentum
 *
 * For a liquid that is Δp = ρ Q² (1/At - 1/A)² / 2. The depth is √(1 - pt / p1).
 */
export class Choke implements RestrictionCurve {
  flow = NaN;
  drop = NaN;
  throatPressure = NaN;
  throatVelocity = NaN;
  /** The specific volume of the gas in the throat. */
  private gasVolume = NaN;
  private throatArea = NaN;
  readonly upstream = new Stream();

  /** @param pipeArea infinite for a hole in a wall, which has no speed of approach and recovers no pressure */
  constructor(
    private readonly pipeArea: number,
    private readonly model: ThroatModel,
  ) {}

  /** The area of the vena contracta, m². */
  get area(): number {
    return this.throatArea;
  }

  set area(area: number) {
    this.throatArea = Math.min(area, WIDEST_THROAT * this.pipeArea);
  }

  trace(depth: number): void {
    const { pressure, density, gasMassFraction, gasDensity, isentropicExponent } = this.upstream;
    const fall = depth * depth * pressure;
    const logRatio = Math.log1p(-depth * depth);
    const growth = Math.expm1(-logRatio / isentropicExponent);
    const gasPart = gasMassFraction / gasDensity;
    const inlet = 1 / density;
    const swelling = gasPart * growth;
    const throat = inlet + swelling;
    const work =
      (inlet - gasPart) * fall + gasPart * pressure * expansionWork(logRatio, growth, depth, isentropicExponent);
    const massFlow = Math.sqrt((2 * work) / ((throat / this.area) ** 2 - (inlet / this.pipeArea) ** 2));
    this.flow = massFlow * inlet;
    this.throatPressure = pressure - fall;
    this.throatVelocity = (massFlow * throat) / this.area;
    this.gasVolume = (1 + growth) / gasDensity;

    // Between the inlet and the throat, the volume after the recovery is taken as linear in the pressure.
    const flux = massFlow / this.pipeArea;
    const loss = fall - flux * (this.throatVelocity - flux * inlet);
    this.drop = loss > 0 ? Math.min(fall, loss / Math.max(0, 1 - (flux * flux * swelling) / fall)) : 0;
  }

  criticalDepth(): number {
    // A flashing throat may be subsonic again at a lower pressure, so the first crossing is bracketed by a scan.
    const stride = GREATEST_DEPTH / SCAN_POINTS;
    for (let point = 1; point <= SCAN_POINTS; point++) {
      const depth = point * stride;
      if (this.machExcess(depth) >= 0) return findRoot(this.machExcess, (point - 1) * stride, depth, DEPTH_TOLERANCE);
    }
    return GREATEST_DEPTH;
  }

  resistance(): number {
    return 0.5 * this.upstream.density * (1 / this.area - 1 / this.pipeArea) ** 2;
  }

  depthAtLowFlow(flow: number): number {
    const { density, pressure } = this.upstream;
    return flow * Math.sqrt((0.5 * density * (1 / this.area ** 2 - 1 / this.pipeArea ** 2)) / pressure);
  }

  isSubcritical(depth: number): boolean {
    return this.model === FROZEN && depth < GREATEST_DEPTH && this.machExcess(depth) < 0;
  }

  /** Zero at Mach 1, and bounded, which suits the root finder. */
  private readonly machExcess = (depth: number): number => {
    this.trace(depth);
    const compliance = this.model.compliance(this.upstream, this.throatPressure, this.gasVolume);
    const mach = ((this.flow * this.upstream.density) / this.area) * Math.sqrt(compliance);
    return (mach - 1) / (mach + 1);
  };
}

/** ∫ v dp / (p1 v1) along p vⁿ = constant, given the logarithm of the pressure ratio and the volume's growth. */
function expansionWork(logRatio: number, growth: number, depth: number, exponent: number): number {
  const power = 1 - 1 / exponent;
  // (p1 v1 - pt vt) / power is the cheaper form, but loses its digits as the expansion nears an isotherm.
  if (Math.abs(power) > NEARLY_ISOTHERMAL) return (depth * depth * (1 + growth) - growth) / power;
  return power === 0 ? -logRatio : -Math.expm1(power * logRatio) / power;
}
