import { clamp } from "../../numerics/scalar.js";
import { PSI, STANDARD_PRESSURE } from "../conditions.js";
import type { FluidProperties } from "../fluid.js";
import { liveOil, OIL_EXPANSIVITY, saturation, standardState } from "./black-oil.js";
import type { Correlations, Makeup } from "./feeds.js";
import * as oil from "./oil.js";
import { sheetsOf, Spot, WeightedSheets } from "./sheets.js";
import type { Gravities } from "./solubility.js";

/** No oil takes up more gas than this, Sm³/Sm³. The correlations were fitted to half as much. */
const MOST_DISSOLVED = 600;
/** The widest steps between the gravities that are tabulated. */
const OIL_GRAVITY_STEP = 0.01;
const GAS_GRAVITY_STEP = 0.04;
/** 1/Pa. */
const DEAD_OIL_COMPRESSIBILITY = 7.25e-10;

const [DISSOLVED, DENSITY, DEAD_DENSITY, ENTHALPY, HEAT_CAPACITY, VISCOSITY, CONDUCTIVITY, TENSION] = Array(8).keys();
/** For an undersaturated oil: its compressibility at low pressure, and the exponent of its viscosity in pressure. */
const [COMPRESSIBILITY, THICKENING, PROPERTIES] = [TENSION + 1, TENSION + 2, TENSION + 3];

function saturatedSheets(gravities: Gravities, correlations: Correlations): Float64Array {
  const fluid = { ...gravities, ...correlations, waterGravity: 1, gasOilRatio: 2 * MOST_DISSOLVED };
  const standard = standardState(fluid);
  return sheetsOf((pressure, temperature) => {
    const dissolved = Math.min(MOST_DISSOLVED, saturation(pressure, temperature, fluid));
    const live = liveOil(pressure, temperature, dissolved, fluid, standard);
    const squeeze = 1 + DEAD_OIL_COMPRESSIBILITY * (pressure - STANDARD_PRESSURE);
    const dead = (squeeze * standard.oilDensity) / oil.standingVolumeFactor(0, temperature, fluid);
    const tension = oil.abdulMajeedTension(dissolved, temperature, fluid.oilGravity);
    return [
      dissolved,
      live.density,
      dead,
      live.enthalpy,
      live.heatCapacity,
      live.viscosity,
      live.conductivity,
      tension,
      oil.vazquezBeggsCompressibility(dissolved, 0, temperature, fluid),
      Math.log(oil.vazquezBeggsThickening(pressure, pressure / Math.E)),
    ];
  });
}

/** The feeds' own gravities with even steps between them, and the step that holds `gravity`. */
class GravityScale {
  readonly nodes: Float64Array;
  gravity = NaN;
  index = 0;
  share = NaN;

  constructor(gravities: readonly number[], widest: number) {
    const own = [...new Set(gravities)].sort((a, b) => a - b);
    if (own.length === 1) own.push(own[0] + widest);
    const nodes = own.flatMap((gravity, index) => {
      const span = (own.at(index + 1) ?? gravity) - gravity;
      const parts = Math.max(1, Math.ceil(span / widest - 1e-9));
      return Array.from({ length: parts }, (_, part) => gravity + (span * part) / parts);
    });
    this.nodes = Float64Array.from(nodes);
  }

  locate(): void {
    const { nodes, gravity } = this;
    let index = 0;
    while (index < nodes.length - 2 && gravity > nodes[index + 1]) index++;
    this.index = index;
    this.share = clamp((gravity - nodes[index]) / (nodes[index + 1] - nodes[index]), 0, 1);
  }
}

/**
 * The oil of a mixture of feeds. Saturated oil is tabulated for a mesh of oil and gas gravities, each table when it is
 * first needed. An oil that has taken up all the gas is the saturated one at its bubble point, compressed.
 */
export class MixedOil {
  private readonly oilGravities: GravityScale;
  private readonly gasGravities: GravityScale;
  private readonly tables: (Float64Array | undefined)[];
  private readonly saturated: WeightedSheets;
  private readonly bubble = new Spot();

  constructor(
    private readonly makeup: Makeup,
    private readonly correlations: Correlations,
  ) {
    const gravities = (key: keyof Gravities): number[] => makeup.feeds.map(({ stock }) => stock[key]);
    this.oilGravities = new GravityScale(gravities("oilGravity"), OIL_GRAVITY_STEP);
    this.gasGravities = new GravityScale(gravities("gasGravity"), GAS_GRAVITY_STEP);
    this.tables = Array.from({ length: this.oilGravities.nodes.length * this.gasGravities.nodes.length });
    const corners = new Set(gravities("oilGravity")).size + new Set(gravities("gasGravity")).size > 2 ? 4 : 1;
    this.saturated = new WeightedSheets(Array<Float64Array>(corners).fill(this.table(0, 0)), PROPERTIES);
  }

  /** Fills the oil's properties and RS, for the makeup as it stands. */
  fill(spot: Spot, into: FluidProperties): void {
    const { saturated, makeup } = this;
    if (saturated.sheets.length > 1) this.weighGravities();
    saturated.read(spot);
    const { value, byPressure, byTemperature } = saturated;
    if (value[DISSOLVED] > makeup.gasOilRatio) {
      this.fillUndersaturated(spot, into);
      return;
    }
    this.copyValues(into);
    const gasPerDissolved = makeup.oilVolume * makeup.gasDensity;
    into.gasFraction = Math.max(0, makeup.gasFraction - gasPerDissolved * value[DISSOLVED]);
    into.gasFractionByPressure = -gasPerDissolved * byPressure[DISSOLVED];
    into.gasFractionByTemperature = -gasPerDissolved * byTemperature[DISSOLVED];
    into.oil.densityByPressure = byPressure[DEAD_DENSITY];
    into.oil.enthalpyByPressure = byPressure[ENTHALPY];
    into.oil.enthalpyByTemperature = byTemperature[ENTHALPY];
  }

  /**
   * The density that rises with pressure is the dead oil's, not that of the mixture at its bubble point. So the offset
   * that the solver carries with the oil means the same in every mixture.
   */
  private copyValues(into: FluidProperties): void {
    const { value, byTemperature } = this.saturated;
    into.saturatedOilDensity = value[DENSITY];
    into.gasOilTension = value[TENSION];
    into.oil.density = value[DEAD_DENSITY];
    into.oil.densityByTemperature = byTemperature[DEAD_DENSITY];
    into.oil.enthalpy = value[ENTHALPY];
    into.oil.heatCapacity = value[HEAT_CAPACITY];
    into.oil.viscosity = value[VISCOSITY];
    into.oil.conductivity = value[CONDUCTIVITY];
  }

  private fillUndersaturated(spot: Spot, into: FluidProperties): void {
    const { saturated, makeup, bubble } = this;
    const { pressure, temperature } = spot;
    const thickening = saturated.value[THICKENING];
    bubble.row = spot.row;
    bubble.column = spot.column;
    bubble.temperatureShare = spot.temperatureShare;
    saturated.level = makeup.gasOilRatio;
    saturated.descend(bubble);
    saturated.read(bubble);
    this.copyValues(into);
    into.gasFraction = into.gasFractionByPressure = into.gasFractionByTemperature = 0;

    const excess = pressure - bubble.pressure;
    const middle = bubble.pressure + excess / 2;
    const stiffening = Math.max(1, middle / (oil.LEAST_FITTED_PSI * PSI));
    const fitted = saturated.value[COMPRESSIBILITY] / stiffening;
    const compressibility = Math.max(fitted, oil.LEAST_COMPRESSIBILITY / PSI);
    const fading = stiffening > 1 && compressibility === fitted ? bubble.pressure / middle : 1;
    const density = into.saturatedOilDensity * Math.exp(excess * compressibility);
    into.oil.density += density - into.saturatedOilDensity;
    into.oil.densityByPressure = density * compressibility * fading;
    into.saturatedOilDensity = density;
    into.oil.enthalpyByPressure = (1 - OIL_EXPANSIVITY * temperature) / makeup.oilDensity;
    into.oil.enthalpy += excess * into.oil.enthalpyByPressure;
    into.oil.heatCapacity -= (excess * OIL_EXPANSIVITY) / makeup.oilDensity;
    into.oil.enthalpyByTemperature = into.oil.heatCapacity;
    into.oil.viscosity *= (pressure / bubble.pressure) ** thickening;
  }

  private weighGravities(): void {
    const { oilGravities, gasGravities, makeup } = this;
    oilGravities.gravity = makeup.oilGravity;
    gasGravities.gravity = makeup.gasGravity;
    oilGravities.locate();
    gasGravities.locate();
    const { index: row, share: heavierOil } = oilGravities;
    const { index: column, share: heavierGas } = gasGravities;
    const { sheets, weights } = this.saturated;
    for (let corner = 0; corner < sheets.length; corner++) {
      const down = corner >> 1;
      const across = corner & 1;
      sheets[corner] = this.table(row + down, column + across);
      weights[corner] = (down ? heavierOil : 1 - heavierOil) * (across ? heavierGas : 1 - heavierGas);
    }
  }

  private table(row: number, column: number): Float64Array {
    return (this.tables[row * this.gasGravities.nodes.length + column] ??= saturatedSheets(
      { oilGravity: this.oilGravities.nodes[row], gasGravity: this.gasGravities.nodes[column] },
      this.correlations,
    ));
  }
}
