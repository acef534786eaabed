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

/** Where a point lies in a table: a reusable result record. */
class TablePoint {
  /** The rectangle of nodes around it, and the first value of its lowest corner. */
  row = 0;
  column = 0;
  corner = 0;
  /** From 0 to 1 across that rectangle, and one over its sides. */
  pressureShare = NaN;
  temperatureShare = NaN;
  perPressure = NaN;
  perTemperature = NaN;
}

/** A table's values, laid out for looking up. */
export class TableNodes {
  readonly pressures: Axis;
  readonly temperatures: Axis;
  /** All `FIELDS` of a node stand together, and the nodes of a pressure after each other. */
  readonly values: Float64Array;
  readonly rowStride: number;
  /** As last located. */
  readonly point = new TablePoint();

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

  /** A point beyond the mesh is held at its edge. */
  locate(pressure: number, temperature: number): TablePoint {
    const { pressures, temperatures, point } = this;
    const heldPressure = clamp(pressure, pressures.lowest, pressures.highest);
    const heldTemperature = clamp(temperature, temperatures.lowest, temperatures.highest);
    const row = (point.row = pressures.find(heldPressure));
    const column = (point.column = temperatures.find(heldTemperature));
    point.corner = row * this.rowStride + column * STRIDE;
    point.perPressure = pressures.inverseWidths[row];
    point.perTemperature = temperatures.inverseWidths[column];
    point.pressureShare = (heldPressure - pressures.nodes[row]) * point.perPressure;
    point.temperatureShare = (heldTemperature - temperatures.nodes[column]) * point.perTemperature;
    return point;
  }

  /** For those who need nothing else. */
  gasDensity(pressure: number, temperature: number): number {
    const { corner, pressureShare, temperatureShare } = this.locate(pressure, temperature);
    return bilinear(this.values, corner + GAS, corner + GAS + this.rowStride, pressureShare, temperatureShare);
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
