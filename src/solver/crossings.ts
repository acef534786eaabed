import type { FaceSides } from "./face-sides.js";
import { flashingMass } from "./flash.js";
import type { Model } from "./model.js";
import type { PhaseFlows } from "./phase-flows.js";

/** What becomes of a stream as it crosses a face: it flashes, and takes up another volume in the cell that it enters. */
export class Crossings {
  /** 1 where the phase moves in the face's positive direction. One at rest starts the way that the mixture moves. */
  readonly isGasForward: Uint8Array;
  readonly isLiquidForward: Uint8Array;
  /** The shares of each phase's mass that change phase. */
  readonly oilToGas: Float64Array;
  readonly gasToOil: Float64Array;
  readonly waterToGas: Float64Array;
  readonly gasToWater: Float64Array;
  /** The volumes of gas and liquid that arrive, for a unit volume of each that leaves. */
  readonly gasAsGas: Float64Array;
  readonly gasAsLiquid: Float64Array;
  readonly liquidAsGas: Float64Array;
  readonly liquidAsLiquid: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly sides: FaceSides,
    private readonly flows: PhaseFlows,
  ) {
    const { grid } = model;
    this.isGasForward = new Uint8Array(grid.faces.length);
    this.isLiquidForward = new Uint8Array(grid.faces.length);
    this.oilToGas = grid.perFace();
    this.gasToOil = grid.perFace();
    this.waterToGas = grid.perFace();
    this.gasToWater = grid.perFace();
    this.gasAsGas = grid.perFace();
    this.gasAsLiquid = grid.perFace();
    this.liquidAsGas = grid.perFace();
    this.liquidAsLiquid = grid.perFace();
  }

  /** For the flows as they were last divided. */
  plan(): void {
    this.flashOil();
    if (this.model.settings.waterFlash) this.flashWater();
    this.convertVolumes();
  }

  /** Only a stream whose phases move together flashes as it crosses. */
  private readonly flashOil = (): void => {
    const { total, liquid } = this.flows;
    const { openFaces, from, to } = this.model.grid;
    const { gas, oil, gasFraction } = this.model.properties;
    const { gasFractionStep } = this.model.state.face;
    const { isGasForward, isLiquidForward, oilToGas, gasToOil, sides } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const gasFlow = total[face] - liquid[face];
      const isForward = (liquid[face] === 0 ? total[face] : liquid[face]) >= 0;
      isGasForward[face] = (gasFlow === 0 ? total[face] : gasFlow) >= 0 ? 1 : 0;
      isLiquidForward[face] = isForward ? 1 : 0;
      oilToGas[face] = gasToOil[face] = 0;
      if (isGasForward[face] !== isLiquidForward[face] || gasFractionStep[face] === 0) continue;
      const donor = isForward ? from[face] : to[face];
      const waterCut = isForward ? sides.from.waterCut[face] : sides.to.waterCut[face];
      const gasMass = Math.abs(gasFlow) * gas.density[donor];
      const oilMass = Math.abs(liquid[face]) * (1 - waterCut) * oil.density[donor];
      const step = isForward ? gasFractionStep[face] : -gasFractionStep[face];
      const evaporation = step * flashingMass(gasMass, oilMass, gasFraction[donor]);
      if (evaporation > 0 && oilMass > 0) oilToGas[face] = Math.min(1, evaporation / oilMass);
      if (evaporation < 0 && gasMass > 0) gasToOil[face] = Math.min(1, -evaporation / gasMass);
    }
  };

  private readonly flashWater = (): void => {
    const { total, liquid } = this.flows;
    const { openFaces, from, to, sharesFluid } = this.model.grid;
    const { gas, water, vapourFraction } = this.model.properties;
    const { isGasForward, isLiquidForward, gasToOil, waterToGas, gasToWater, sides } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const isForward = isLiquidForward[face] === 1;
      const donor = isForward ? from[face] : to[face];
      const step = sharesFluid[face] ? vapourFraction[isForward ? to[face] : from[face]] - vapourFraction[donor] : 0;
      gasToWater[face] = step < 0 ? Math.min(1 - gasToOil[face], -step) : 0;
      waterToGas[face] = 0;
      if (!(step > 0) || isGasForward[face] !== isLiquidForward[face]) continue;
      const waterCut = isForward ? sides.from.waterCut[face] : sides.to.waterCut[face];
      const waterMass = Math.abs(liquid[face]) * waterCut * water.density[donor];
      const gasMass = Math.abs(total[face] - liquid[face]) * gas.density[donor];
      if (waterMass > 0) waterToGas[face] = Math.min(1, (step * gasMass) / waterMass);
    }
  };

  private readonly convertVolumes = (): void => {
    const { openFaces, from, to } = this.model.grid;
    const { gas, oil, water } = this.model.properties;
    const { isGasForward, isLiquidForward, oilToGas, gasToOil, waterToGas, gasToWater, sides } = this;
    const { gasAsGas, gasAsLiquid, liquidAsGas, liquidAsLiquid } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const ends = from[face] + to[face];
      let cell = isGasForward[face] ? to[face] : from[face];
      const gasMass = gas.density[ends - cell];
      gasAsGas[face] = gasMass * (1 - gasToOil[face] - gasToWater[face]) * gas.volume[cell];
      gasAsLiquid[face] = gasMass * (gasToOil[face] * oil.volume[cell] + gasToWater[face] * water.volume[cell]);

      cell = isLiquidForward[face] ? to[face] : from[face];
      const waterCut = isLiquidForward[face] ? sides.from.waterCut[face] : sides.to.waterCut[face];
      const oilMass = (1 - waterCut) * oil.density[ends - cell];
      const waterMass = waterCut * water.density[ends - cell];
      liquidAsGas[face] = (oilMass * oilToGas[face] + waterMass * waterToGas[face]) * gas.volume[cell];
      liquidAsLiquid[face] =
        oilMass * (1 - oilToGas[face]) * oil.volume[cell] + waterMass * (1 - waterToGas[face]) * water.volume[cell];
    }
  };
}
