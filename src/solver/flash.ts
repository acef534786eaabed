import { clamp } from "../numerics/scalar.js";
import type { Model, Stride } from "./model.js";

/**
 * Mass transfer between the phases. It follows changes of the equilibrium gas fraction RS and never RS itself, so gas
 * that was put in stays gas. It has two parts: a cell's content flashes as its RS changes in time, and a stream flashes
 * as it enters a cell with another RS (see `Crossings`). Water evaporates in the same way, by changes of RSW.
 */
export class Flash {
  /** The content's oil turns to gas by `evaporation + evaporationByPressure * δp` kilograms over the step. */
  readonly evaporation: Float64Array;
  readonly evaporationByPressure: Float64Array;
  /** The content's water that turns to vapour over the step, kg. */
  readonly vaporisation: Float64Array;
  /** The part of the change of RS with pressure that is taken within the step. */
  private readonly implicitSlope: Float64Array;
  /** Latent heat works against a flash. Taking this share of it in each step keeps the two from ringing. */
  private readonly thermalShare: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly stride: Stride,
  ) {
    const { grid } = model;
    this.evaporation = grid.perCell();
    this.evaporationByPressure = grid.perCell();
    this.vaporisation = grid.perCell();
    this.implicitSlope = grid.perCell();
    this.thermalShare = grid.perCell().fill(1);
  }

  plan(): void {
    this.weighLatentHeat();
    if (this.stride.steady) {
      for (const masses of [this.evaporation, this.evaporationByPressure, this.vaporisation]) masses.fill(0);
    } else {
      this.planOil();
      if (this.model.settings.waterFlash) this.planWater();
    }
    this.followSteps();
  }

  /**
   * Where a change of pressure would flash more of a phase than the cell has, flashes just that much, and says so.
   * A liquid whose last gas dissolves is stiff at once; taken as soft, it would be overfilled and then hammer.
   */
  readonly runsOut = (pressureChange: Float64Array): boolean => {
    const { gasMass, oilMass, pendingFlash } = this.model.state.cell;
    const { evaporation, evaporationByPressure } = this;
    let runsOut = false;
    for (let cell = 0; cell < evaporation.length; cell++) {
      if (evaporationByPressure[cell] === 0) continue;
      const wanted = evaporation[cell] + evaporationByPressure[cell] * pressureChange[cell];
      const possible = clamp(wanted, -gasMass[cell], oilMass[cell]);
      if (possible === wanted) continue;
      pendingFlash[cell] += evaporation[cell] - possible;
      evaporation[cell] = possible;
      evaporationByPressure[cell] = this.implicitSlope[cell] = 0;
      runsOut = true;
    }
    return runsOut;
  };

  /** Notes the RS that the contents have been flashed to, once the pressures' changes are known. */
  readonly finish = (pressureChange: Float64Array): void => {
    const { flashedGasFraction } = this.model.state.cell;
    for (let cell = 0; cell < pressureChange.length; cell++) {
      flashedGasFraction[cell] += this.implicitSlope[cell] * pressureChange[cell];
    }
  };

  /** Undersaturated oil takes its appetite for gas along, once the masses have moved. */
  readonly carryOwed = (): void => {
    const { openFaces, from, to, isBoundary } = this.model.grid;
    const { oilMass, pendingFlash } = this.model.state.cell;
    const { oilFlow } = this.model.state.face;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const moved = oilFlow[face] * this.stride.dt;
      const donor = moved > 0 ? from[face] : to[face];
      if (moved === 0 || pendingFlash[donor] >= 0) continue;
      const owed = (pendingFlash[donor] * Math.abs(moved)) / (oilMass[donor] + Math.abs(moved));
      const receiver = moved > 0 ? to[face] : from[face];
      pendingFlash[donor] -= owed;
      if (!isBoundary[receiver]) pendingFlash[receiver] += owed;
    }
  };

  /** Takes a cell's content as being at equilibrium. */
  settle(cell: number): void {
    const { properties, state } = this.model;
    state.cell.flashedGasFraction[cell] = properties.gasFraction[cell];
    state.cell.flashedVapourFraction[cell] = properties.vapourFraction[cell];
    state.cell.pendingFlash[cell] = 0;
  }

  private readonly weighLatentHeat = (): void => {
    const { innerCells } = this.model.grid;
    const { gas, oil, gasFractionByTemperature } = this.model.properties;
    const { thermalShare } = this;
    for (let i = 0; i < innerCells.length; i++) {
      const cell = innerCells[i];
      const latent = this.stride.energy
        ? (gas.enthalpy[cell] - oil.enthalpy[cell]) * gasFractionByTemperature[cell]
        : 0;
      thermalShare[cell] = oil.enthalpyByTemperature[cell] / (oil.enthalpyByTemperature[cell] + Math.abs(latent));
    }
  };

  private readonly planOil = (): void => {
    const { innerCells, tuning } = this.model.grid;
    const { gasFraction, gasFractionByPressure } = this.model.properties;
    const { gasMass, oilMass, flashedGasFraction, pendingFlash } = this.model.state.cell;
    const { evaporation, evaporationByPressure, implicitSlope, thermalShare } = this;
    const { catchUp } = this.stride;
    for (let i = 0; i < innerCells.length; i++) {
      const cell = innerCells[i];
      const gas = gasMass[cell];
      const oil = oilMass[cell];
      const mass = flashingMass(gas, oil, gasFraction[cell]) * tuning.massTransfer[cell];
      // What cannot dissolve for want of gas stays owed. If it were forgotten, oil would give off gas at the top of
      // every pressure wave, and pump it up.
      const owed = clamp(pendingFlash[cell] + mass * (gasFraction[cell] - flashedGasFraction[cell]), -gas - oil, oil);
      evaporation[cell] = Math.max(owed, -gas) * thermalShare[cell] * catchUp;
      pendingFlash[cell] = owed - evaporation[cell];
      // With a phase missing, the pressure could move RS the way that has nothing to flash.
      const follows = gas + owed > 0 && oil - owed > 0 && gasFractionByPressure[cell] < 0;
      implicitSlope[cell] = follows ? thermalShare[cell] * gasFractionByPressure[cell] : 0;
      evaporationByPressure[cell] = mass * implicitSlope[cell];
      flashedGasFraction[cell] = gasFraction[cell];
    }
  };

  private readonly planWater = (): void => {
    const { innerCells } = this.model.grid;
    const { vapourFraction } = this.model.properties;
    const { gasMass, waterMass, flashedVapourFraction } = this.model.state.cell;
    for (let i = 0; i < innerCells.length; i++) {
      const cell = innerCells[i];
      const change = this.stride.catchUp * (vapourFraction[cell] - flashedVapourFraction[cell]);
      this.vaporisation[cell] = Math.min(gasMass[cell] * change, waterMass[cell]);
      flashedVapourFraction[cell] += change;
    }
  };

  /** Follows the change of RS across each face. Between two tables, only the slopes count. */
  private readonly followSteps = (): void => {
    const { openFaces, from, to, sharesFluid, tuning } = this.model.grid;
    const {
      gasFraction,
      gasFractionByPressure: byPressure,
      gasFractionByTemperature: byTemperature,
    } = this.model.properties;
    const { pressure, temperature } = this.model.state.cell;
    const { gasFractionStep } = this.model.state.face;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const one = from[face];
      const other = to[face];
      const step = sharesFluid[face]
        ? gasFraction[other] - gasFraction[one]
        : byPressure[other] * (pressure[other] - pressure[one]) +
          byTemperature[other] * (temperature[other] - temperature[one]);
      const share = Math.min(this.thermalShare[one], this.thermalShare[other]);
      gasFractionStep[face] += share * (step * tuning.massTransfer[other] - gasFractionStep[face]);
    }
  };
}

/**
 * The mass that a change of RS acts on. Gas beyond what belongs to the oil counts by RS: hardly at all as lift gas in
 * an oil, and almost fully as the gas of a condensate.
 */
export function flashingMass(gas: number, oil: number, gasFraction: number): number {
  const excess = gas * (1 - gasFraction) - oil * gasFraction;
  return gas + oil - Math.max(0, excess);
}
