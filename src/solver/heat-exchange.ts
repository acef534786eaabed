import { type CellStream, HeatFlow } from "../thermal/heat-law.js";
import type { CellStreams } from "./cell-streams.js";
import type { Model, Stride } from "./model.js";
import { PHASES } from "./state.js";

/** Takes the heat of the cells' heaters and coolers into the energy balance. */
export class HeatExchange {
  private readonly cells: Int32Array;
  private readonly heat = new HeatFlow();

  constructor(
    private readonly model: Model,
    private readonly streams: CellStreams,
    private readonly stride: Stride,
  ) {
    this.cells = model.grid.innerCells.filter((cell) => model.grid.cells[cell].heatLaws.length > 0);
  }

  addHeat(): void {
    const { entries, values } = this.model.system;
    const { heat } = this;
    const { dt, steady } = this.stride;
    for (const cell of this.cells) {
      const stream = this.describe(cell);
      for (const law of this.model.grid.cells[cell].heatLaws) {
        law.exchange(stream, steady ? Infinity : dt, heat);
        entries[cell] += dt * heat.conductance;
        values[cell] += dt * (heat.power - heat.conductance * stream.temperature);
      }
    }
  }

  /** Tells them the temperatures that the step ended with. */
  commit(): void {
    const { grid, state } = this.model;
    for (const cell of this.cells)
      for (const law of grid.cells[cell].heatLaws) law.commit(state.cell.temperature[cell]);
  }

  /** Takes the present state as steady. */
  settle(): void {
    for (const cell of this.cells) {
      const stream = this.describe(cell);
      for (const law of this.model.grid.cells[cell].heatLaws) law.exchange(stream, Infinity, this.heat);
    }
    this.commit();
  }

  private describe(cell: number): CellStream {
    const { grid, properties, state } = this.model;
    const stream = this.streams.describe(cell, false);
    stream.throughput = 0;
    for (let i = grid.firstCellFace[cell]; i < grid.firstCellFace[cell + 1]; i++) {
      const face = grid.cellFaces[i];
      for (let phase = 0; phase < PHASES; phase++) {
        const inflow = grid.to[face] === cell ? state.massFlow[phase][face] : -state.massFlow[phase][face];
        if (inflow > 0) stream.throughput += inflow * properties.phases[phase].enthalpyByTemperature[cell];
      }
    }
    return stream;
  }
}
