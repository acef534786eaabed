import type { FluidProperties, PhaseProperties } from "./fluid.js";

/** One phase's properties at many points. */
export class PhaseFields {
  readonly density: Float64Array;
  /** Of a kilogram. */
  readonly volume: Float64Array;
  /** The relative changes of density with pressure and, with the sign reversed, with temperature. */
  readonly compressibility: Float64Array;
  readonly expansivity: Float64Array;
  readonly enthalpy: Float64Array;
  readonly enthalpyByPressure: Float64Array;
  readonly enthalpyByTemperature: Float64Array;
  readonly heatCapacity: Float64Array;
  readonly viscosity: Float64Array;
  readonly conductivity: Float64Array;

  constructor(size: number) {
    this.density = new Float64Array(size);
    this.volume = new Float64Array(size);
    this.compressibility = new Float64Array(size);
    this.expansivity = new Float64Array(size);
    this.enthalpy = new Float64Array(size);
    this.enthalpyByPressure = new Float64Array(size);
    this.enthalpyByTemperature = new Float64Array(size);
    this.heatCapacity = new Float64Array(size);
    this.viscosity = new Float64Array(size);
    this.conductivity = new Float64Array(size);
  }

  store(at: number, phase: PhaseProperties): void {
    const volume = 1 / phase.density;
    this.density[at] = phase.density;
    this.volume[at] = volume;
    this.compressibility[at] = phase.densityByPressure * volume;
    this.expansivity[at] = -phase.densityByTemperature * volume;
    this.enthalpy[at] = phase.enthalpy;
    this.enthalpyByPressure[at] = phase.enthalpyByPressure;
    this.enthalpyByTemperature[at] = phase.enthalpyByTemperature;
    this.heatCapacity[at] = phase.heatCapacity;
    this.viscosity[at] = phase.viscosity;
    this.conductivity[at] = phase.conductivity;
  }
}

/** `FluidProperties` at many points. */
export class FluidFields {
  readonly gas: PhaseFields;
  readonly oil: PhaseFields;
  readonly water: PhaseFields;
  readonly saturatedOilDensity: Float64Array;
  readonly gasFraction: Float64Array;
  readonly gasFractionByPressure: Float64Array;
  readonly gasFractionByTemperature: Float64Array;
  readonly vapourFraction: Float64Array;
  readonly gasOilTension: Float64Array;
  readonly gasWaterTension: Float64Array;
  readonly oilWaterTension: Float64Array;
  /** Whether the point is beyond its fluid's range. */
  readonly extrapolated: Uint8Array;

  constructor(size: number) {
    this.gas = new PhaseFields(size);
    this.oil = new PhaseFields(size);
    this.water = new PhaseFields(size);
    this.saturatedOilDensity = new Float64Array(size);
    this.gasFraction = new Float64Array(size);
    this.gasFractionByPressure = new Float64Array(size);
    this.gasFractionByTemperature = new Float64Array(size);
    this.vapourFraction = new Float64Array(size);
    this.gasOilTension = new Float64Array(size);
    this.gasWaterTension = new Float64Array(size);
    this.oilWaterTension = new Float64Array(size);
    this.extrapolated = new Uint8Array(size);
  }

  store(at: number, fluid: FluidProperties, isInRange: boolean): void {
    this.gas.store(at, fluid.gas);
    this.oil.store(at, fluid.oil);
    this.water.store(at, fluid.water);
    this.saturatedOilDensity[at] = fluid.saturatedOilDensity;
    this.gasFraction[at] = fluid.gasFraction;
    this.gasFractionByPressure[at] = fluid.gasFractionByPressure;
    this.gasFractionByTemperature[at] = fluid.gasFractionByTemperature;
    this.vapourFraction[at] = fluid.vapourFraction;
    this.gasOilTension[at] = fluid.gasOilTension;
    this.gasWaterTension[at] = fluid.gasWaterTension;
    this.oilWaterTension[at] = fluid.oilWaterTension;
    this.extrapolated[at] = isInRange ? 0 : 1;
  }
}
