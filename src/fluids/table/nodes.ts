import { clamp } from "../../numerics/scalar.js";
import { Axis } from "./axis.js";
import { FIELDS } from "./columns.js";
import type { Mesh } from "./table.js";

/** The size of a table as its file gave it, with the ranges in Pa and K. */
export interface TableExtent {
  readonly phases: 2 | 3;
  readonly pressureCount: number;
  readonly temperatureCount: number;
  readonly lowestPressure: number;
  readonly highestPressure: number;
  readonly lowestTemperature: number;
  readonly highestTemperature: number;
}

/** The size of a node, and where each phase's fields start in it. The mixture's follow them. */
export const LAYOUT = {
  STRIDE: FIELDS.length,
  GAS: FIELDS.indexOf("ROG"),
  OIL: FIELDS.indexOf("ROHL"),
  WATER: FIELDS.indexOf("ROWT"),
  MIXTURE: FIELDS.indexOf("RS"),
};
const { STRIDE, GAS } = LAYOUT;
/** Equidistant tables miss round temperatures by rounding, K. */
const EDGE_SLACK = 1e-3;

/** A table's values, laid out for looking up. */
export class TableNodes {
  readonly pressures: Axis;
  readonly temperatures: Axis;
  /** All `FIELDS` of a node stand together, and the nodes of a pressure after each other. */
  readonly values: Float64Array;
  readonly rowStride: number;

  constructor(
    mesh: Mesh,
    private readonly extent: TableExtent,
  ) {
    this.pressures = new Axis(mesh.pressures, extent.highestPressure);
    this.temperatures = new Axis(mesh.temperatures, extent.highestTemperature);
    this.rowStride = STRIDE * mesh.temperatures.length;
    this.values = new Float64Array(this.rowStride * mesh.pressures.length);
    FIELDS.forEach((field, offset) => {
      mesh.fields[field].forEach((line, row) => {
        line.forEach((value, column) => (this.values[row * this.rowStride + column * STRIDE + offset] = value));
      });
    });
  }

  /** For those who need nothing else. */
  gasDensity(pressure: number, temperature: number): number {
    const { pressures, temperatures, values, rowStride } = this;
    const heldPressure = clamp(pressure, pressures.lowest, pressures.highest);
    const heldTemperature = clamp(temperature, temperatures.lowest, temperatures.highest);
    const row = pressures.find(heldPressure);
    const column = temperatures.find(heldTemperature);
    const x = (heldPressure - pressures.nodes[row]) * pressures.inverseWidths[row];
    const y = (heldTemperature - temperatures.nodes[column]) * temperatures.inverseWidths[column];
    const low = row * rowStride + column * STRIDE + GAS;
    return bilinear(values, low, low + rowStride, x, y);
  }

  /** Whether the file's own range holds a point. */
  covers(pressure: number, temperature: number): boolean {
    const { extent } = this;
    return (
      pressure >= extent.lowestPressure &&
      pressure <= extent.highestPressure &&
      temperature >= extent.lowestTemperature - EDGE_SLACK &&
      temperature <= extent.highestTemperature + EDGE_SLACK
    );
  }
}

/** Between the nodes at `low` and `high`, by `x`, and towards the next temperature, by `y`. */
export function bilinear(values: Float64Array, low: number, high: number, x: number, y: number): number {
  const below = values[low] + y * (values[low + STRIDE] - values[low]);
  return below + x * (values[high] + y * (values[high + STRIDE] - values[high]) - below);
}
