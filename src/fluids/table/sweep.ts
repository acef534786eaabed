import { clamp } from "../../numerics/scalar.js";
import type { FluidFields, PhaseFields } from "../fields.js";
import { type Field, FIELDS, GAS, OIL, type PhaseColumns, WATER } from "./columns.js";
import { bilinear, LAYOUT, type TableNodes } from "./nodes.js";

const { STRIDE } = LAYOUT;
/** Within this share of a node, rounding might decide a point's rectangle. */
const MARGIN = 1e-9;

type PhaseNodes = Readonly<Record<keyof PhaseColumns, Float64Array>>;

/**
 * Looks up many points at once. It gives what `TableFluid.evaluate` does, to the bit, but sooner: the
 * tables stand in one array, and each field is a view of it, so that V8 can compile the addresses into the loops.
 */
export class TableSweep {
  private readonly starts = new Map<TableNodes, number>();
  private readonly gas: PhaseNodes;
  private readonly oil: PhaseNodes;
  private readonly water: PhaseNodes;
  private readonly mixture;
  /** For each point: its nodes at the lower and the higher pressure, where it lies between them, and the spacing. */
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private readonly pressureShare: Float64Array;
  private readonly temperatureShare: Float64Array;
  private readonly perPressure: Float64Array;
  private readonly perTemperature: Float64Array;
  /** The lowest corner of its rectangle; NaN where it must be searched for again, as beyond the range. */
  private readonly lowPressure: Float64Array;
  private readonly lowTemperature: Float64Array;

  constructor(
    tables: ReadonlySet<TableNodes>,
    private readonly pressure: Float64Array,
    private readonly temperature: Float64Array,
    private readonly into: FluidFields,
  ) {
    const values = this.join([...tables]);
    const view = (field: Field): Float64Array =>
      values.subarray(FIELDS.indexOf(field)).subarray(0, values.length - STRIDE + 1);
    const viewPhase = ({ density, enthalpy, heatCapacity, viscosity, conductivity }: PhaseColumns): PhaseNodes => ({
      density: view(density),
      enthalpy: view(enthalpy),
      heatCapacity: view(heatCapacity),
      viscosity: view(viscosity),
      conductivity: view(conductivity),
    });
    this.gas = viewPhase(GAS);
    this.oil = viewPhase(OIL);
    this.water = viewPhase(WATER);
    this.mixture = {
      gasFraction: view("RS"),
      vapourFraction: view("RSW"),
      gasOilTension: view("SIGGHL"),
      gasWaterTension: view("SIGGWT"),
      oilWaterTension: view("SIGHLWT"),
      saturatedOilDensity: view("SATURATED"),
    };
    this.low = new Int32Array(pressure.length);
    this.high = new Int32Array(pressure.length);
    this.pressureShare = new Float64Array(pressure.length);
    this.temperatureShare = new Float64Array(pressure.length);
    this.perPressure = new Float64Array(pressure.length);
    this.perTemperature = new Float64Array(pressure.length);
    this.lowPressure = new Float64Array(pressure.length).fill(NaN);
    this.lowTemperature = new Float64Array(pressure.length);
  }

  /** For the points from `first` up to `end`, in one of its tables. */
  lookUp(table: TableNodes, first: number, end: number): void {
    this.locate(table, first, end);
    this.fillGas(first, end);
    this.fillOil(first, end);
    this.fillWater(first, end);
    this.fillTransport(first, end);
    this.fillMixture(first, end);
  }

  private join(tables: readonly TableNodes[]): Float64Array {
    let size = 0;
    for (const table of tables) {
      this.starts.set(table, size);
      size += table.values.length;
    }
    if (tables.length === 1) return tables[0].values;
    const values = new Float64Array(size);
    for (const [table, start] of this.starts) values.set(table.values, start);
    return values;
  }

  /** Most points are where they were, in the same rectangle of nodes. */
  private readonly locate = (table: TableNodes, first: number, end: number): void => {
    for (let at = first; at < end; at++) {
      const x = (this.pressureShare[at] = (this.pressure[at] - this.lowPressure[at]) * this.perPressure[at]);
      const y = (this.temperatureShare[at] =
        (this.temperature[at] - this.lowTemperature[at]) * this.perTemperature[at]);
      if (x > MARGIN && x < 1 - MARGIN && y > MARGIN && y < 1 - MARGIN) this.into.extrapolated[at] = 0;
      else this.search(table, at);
    }
  };

  private search(table: TableNodes, at: number): void {
    const { pressures, temperatures, rowStride } = table;
    const point = table.locate(this.pressure[at], this.temperature[at]);
    const { row, column } = point;
    this.low[at] = (this.starts.get(table) ?? 0) + point.corner;
    this.high[at] = this.low[at] + rowStride;
    this.perPressure[at] = point.perPressure;
    this.perTemperature[at] = point.perTemperature;
    this.pressureShare[at] = point.pressureShare;
    this.temperatureShare[at] = point.temperatureShare;
    this.into.extrapolated[at] = table.covers(this.pressure[at], this.temperature[at]) ? 0 : 1;
    const isInside =
      table.covers(pressures.nodes[row], temperatures.nodes[column]) &&
      table.covers(pressures.nodes[row + 1], temperatures.nodes[column + 1]);
    this.lowPressure[at] = isInside ? pressures.nodes[row] : NaN;
    this.lowTemperature[at] = temperatures.nodes[column];
  }

  private readonly fillGas = (first: number, end: number): void => {
    for (let at = first; at < end; at++) this.fillState(this.gas, this.into.gas, at);
  };

  private readonly fillOil = (first: number, end: number): void => {
    for (let at = first; at < end; at++) this.fillState(this.oil, this.into.oil, at);
  };

  private readonly fillWater = (first: number, end: number): void => {
    for (let at = first; at < end; at++) this.fillState(this.water, this.into.water, at);
  };

  private fillState({ density, enthalpy }: PhaseNodes, into: PhaseFields, at: number): void {
    const low = this.low[at];
    const high = this.high[at];
    const x = this.pressureShare[at];
    const y = this.temperatureShare[at];
    const perPressure = this.perPressure[at];
    const perTemperature = this.perTemperature[at];

    let lowRise = density[low + STRIDE] - density[low];
    let highRise = density[high + STRIDE] - density[high];
    let below = density[low] + y * lowRise;
    let step = density[high] + y * highRise - below;
    const volume = (into.volume[at] = 1 / (into.density[at] = below + x * step));
    into.compressibility[at] = step * perPressure * volume;
    into.expansivity[at] = -((lowRise + x * (highRise - lowRise)) * perTemperature) * volume;

    lowRise = enthalpy[low + STRIDE] - enthalpy[low];
    highRise = enthalpy[high + STRIDE] - enthalpy[high];
    below = enthalpy[low] + y * lowRise;
    step = enthalpy[high] + y * highRise - below;
    into.enthalpy[at] = below + x * step;
    into.enthalpyByPressure[at] = step * perPressure;
    into.enthalpyByTemperature[at] = (lowRise + x * (highRise - lowRise)) * perTemperature;
  }

  private readonly fillTransport = (first: number, end: number): void => {
    const { gas, oil, water, into } = this;
    for (let at = first; at < end; at++) {
      const low = this.low[at];
      const high = this.high[at];
      const x = this.pressureShare[at];
      const y = this.temperatureShare[at];
      into.gas.heatCapacity[at] = bilinear(gas.heatCapacity, low, high, x, y);
      into.gas.viscosity[at] = bilinear(gas.viscosity, low, high, x, y);
      into.gas.conductivity[at] = bilinear(gas.conductivity, low, high, x, y);
      into.oil.heatCapacity[at] = bilinear(oil.heatCapacity, low, high, x, y);
      into.oil.viscosity[at] = bilinear(oil.viscosity, low, high, x, y);
      into.oil.conductivity[at] = bilinear(oil.conductivity, low, high, x, y);
      into.water.heatCapacity[at] = bilinear(water.heatCapacity, low, high, x, y);
      into.water.viscosity[at] = bilinear(water.viscosity, low, high, x, y);
      into.water.conductivity[at] = bilinear(water.conductivity, low, high, x, y);
    }
  };

  private readonly fillMixture = (first: number, end: number): void => {
    const { gasFraction, vapourFraction, gasOilTension, gasWaterTension, oilWaterTension, saturatedOilDensity } =
      this.mixture;
    const { into } = this;
    for (let at = first; at < end; at++) {
      const low = this.low[at];
      const high = this.high[at];
      const x = this.pressureShare[at];
      const y = this.temperatureShare[at];
      const lowRise = gasFraction[low + STRIDE] - gasFraction[low];
      const highRise = gasFraction[high + STRIDE] - gasFraction[high];
      const below = gasFraction[low] + y * lowRise;
      const step = gasFraction[high] + y * highRise - below;
      into.gasFraction[at] = clamp(below + x * step, 0, 1);
      into.gasFractionByPressure[at] = step * this.perPressure[at];
      into.gasFractionByTemperature[at] = (lowRise + x * (highRise - lowRise)) * this.perTemperature[at];
      into.vapourFraction[at] = bilinear(vapourFraction, low, high, x, y);
      into.gasOilTension[at] = bilinear(gasOilTension, low, high, x, y);
      into.gasWaterTension[at] = bilinear(gasWaterTension, low, high, x, y);
      into.oilWaterTension[at] = bilinear(oilWaterTension, low, high, x, y);
      into.saturatedOilDensity[at] = bilinear(saturatedOilDensity, low, high, x, y);
    }
  };
}
