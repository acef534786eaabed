import { CellStream } from "../thermal/heat-law.js";
import type { Model } from "./model.js";

/** Describes a cell's fluid as walls, heaters and coolers see it. The record is reused. */
export class CellStreams {
  private readonly stream = new CellStream();

  constructor(private readonly model: Model) {}

  readonly describe = (cell: number, isAsBefore: boolean): CellStream => {
    this.stream.temperature = this.model.state.cell.temperature[cell];
    this.stream.isAsBefore = isAsBefore;
    if (!isAsBefore) this.describePhases(cell);
    return this.stream;
  };

  private readonly describePhases = (cell: number): void => {
    const { grid, properties, state } = this.model;
    const { gas, liquid } = this.stream;
    const { oil, water } = properties;
    const { volumeFlow, gasVelocity, liquidVelocity, regime } = state.face;
    const inlet = grid.inletFace[cell];
    const outlet = volumeFlow[inlet] + volumeFlow[inlet + 1] >= 0 ? inlet + 1 : inlet;
    const isSection = grid.isSection[cell] === 1;
    this.stream.holdup = properties.holdup[cell];
    this.stream.regime = isSection ? regime[outlet] || 1 : 1;
    gas.velocity = isSection ? gasVelocity[outlet] : 0;
    gas.density = properties.gas.density[cell];
    gas.viscosity = properties.gas.viscosity[cell];
    gas.heatCapacity = properties.gas.heatCapacity[cell];
    gas.conductivity = properties.gas.conductivity[cell];
    gas.expansivity = properties.gas.expansivity[cell];
    liquid.velocity = isSection ? liquidVelocity[outlet] : 0;
    liquid.density = properties.liquidDensity[cell];
    liquid.viscosity = properties.liquidViscosity[cell];
    liquid.heatCapacity = properties.liquidMean(cell, oil.heatCapacity, water.heatCapacity);
    liquid.conductivity = properties.liquidMean(cell, oil.conductivity, water.conductivity);
    liquid.expansivity = properties.liquidMean(cell, oil.expansivity, water.expansivity);
  };
}
