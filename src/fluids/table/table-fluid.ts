import { clamp } from "../../numerics/scalar.js";
import { STANDARD_PRESSURE, STANDARD_TEMPERATURE } from "../conditions.js";
import { type Fluid, FluidProperties, type PhaseProperties, type StandardState } from "../fluid.js";
import { bilinear, LAYOUT, type TableExtent, TableNodes } from "./nodes.js";
import type { FluidTable, Mesh, StatedStandard } from "./table.js";

const { STRIDE, GAS, OIL, WATER, MIXTURE } = LAYOUT;

/** A fluid that is interpolated bilinearly in a table. Its look-up is in arrow functions for speed: see `Stages`. */
export class TableFluid implements Fluid {
  readonly label: string;
  readonly totalWaterFraction: number;
  readonly extent: TableExtent;
  readonly standard: StandardState;
  readonly nodes: TableNodes;

  /** @param mesh the table made complete, physical and wide enough */
  constructor(table: FluidTable, mesh: Mesh) {
    this.label = table.label;
    this.totalWaterFraction = table.totalWaterFraction;
    this.extent = extentOf(table);
    this.nodes = new TableNodes(mesh, this.extent);
    this.standard = this.flash(table.standard);
  }

  readonly evaluate = (pressure: number, temperature: number, into: FluidProperties): boolean => {
    const { corner } = this.nodes.locate(pressure, temperature);
    this.fillPhase(corner + GAS, into.gas);
    this.fillPhase(corner + OIL, into.oil);
    this.fillPhase(corner + WATER, into.water);
    this.fillMixture(corner + MIXTURE, into);
    return this.nodes.covers(pressure, temperature);
  };

  private readonly fillPhase = (low: number, into: PhaseProperties): void => {
    const { values: nodes, rowStride } = this.nodes;
    const { pressureShare: x, temperatureShare: y, perPressure, perTemperature } = this.nodes.point;
    const high = low + rowStride;

    let lowRise = nodes[low + STRIDE] - nodes[low];
    let highRise = nodes[high + STRIDE] - nodes[high];
    let below = nodes[low] + y * lowRise;
    let step = nodes[high] + y * highRise - below;
    into.density = below + x * step;
    into.densityByPressure = step * perPressure;
    into.densityByTemperature = (lowRise + x * (highRise - lowRise)) * perTemperature;

    lowRise = nodes[low + STRIDE + 1] - nodes[low + 1];
    highRise = nodes[high + STRIDE + 1] - nodes[high + 1];
    below = nodes[low + 1] + y * lowRise;
    step = nodes[high + 1] + y * highRise - below;
    into.enthalpy = below + x * step;
    into.enthalpyByPressure = step * perPressure;
    into.enthalpyByTemperature = (lowRise + x * (highRise - lowRise)) * perTemperature;

    into.heatCapacity = bilinear(nodes, low + 2, high + 2, x, y);
    into.viscosity = bilinear(nodes, low + 3, high + 3, x, y);
    into.conductivity = bilinear(nodes, low + 4, high + 4, x, y);
  };

  private readonly fillMixture = (low: number, into: FluidProperties): void => {
    const { values: nodes, rowStride } = this.nodes;
    const { pressureShare: x, temperatureShare: y, perPressure, perTemperature } = this.nodes.point;
    const high = low + rowStride;
    const lowRise = nodes[low + STRIDE] - nodes[low];
    const highRise = nodes[high + STRIDE] - nodes[high];
    const below = nodes[low] + y * lowRise;
    const step = nodes[high] + y * highRise - below;
    into.gasFraction = clamp(below + x * step, 0, 1);
    into.gasFractionByPressure = step * perPressure;
    into.gasFractionByTemperature = (lowRise + x * (highRise - lowRise)) * perTemperature;
    into.vapourFraction = bilinear(nodes, low + 1, high + 1, x, y);
    into.gasOilTension = bilinear(nodes, low + 2, high + 2, x, y);
    into.gasWaterTension = bilinear(nodes, low + 3, high + 3, x, y);
    into.oilWaterTension = bilinear(nodes, low + 4, high + 4, x, y);
    into.saturatedOilDensity = bilinear(nodes, low + 5, high + 5, x, y);
  };

  /** What the header does not state is taken from the table. */
  private flash(stated: StatedStandard): StandardState {
    const at = new FluidProperties();
    this.evaluate(stated.pressure ?? STANDARD_PRESSURE, stated.temperature ?? STANDARD_TEMPERATURE, at);
    const {
      gasDensity = at.gas.density,
      oilDensity = at.saturatedOilDensity,
      waterDensity = at.water.density,
    } = stated;
    const gas = stated.gasOilRatio === undefined ? undefined : stated.gasOilRatio * gasDensity;
    return {
      gasDensity,
      oilDensity,
      waterDensity,
      gasFraction: gas === undefined ? at.gasFraction : gas / (gas + oilDensity),
    };
  }
}

function extentOf({ phases, pressures, temperatures }: FluidTable): TableExtent {
  return {
    phases,
    pressureCount: pressures.length,
    temperatureCount: temperatures.length,
    lowestPressure: pressures[0],
    highestPressure: pressures[pressures.length - 1],
    lowestTemperature: temperatures[0],
    highestTemperature: temperatures[temperatures.length - 1],
  };
}
