import type { FaceSides } from "./face-sides.js";
import type { Flash } from "./flash.js";
import type { Model, Stride } from "./model.js";
import { GAS, OIL } from "./state.js";
import type { VolumeBalance } from "./volume-balance.js";

/** Moves the masses. Whatever leaves one cell or phase enters another, so mass is conserved to round-off. */
export class Transport {
  /** The mass of oil, and of water, that has turned to gas in each cell over the step. */
  readonly evaporated: Float64Array;
  readonly vaporised: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly sides: FaceSides,
    private readonly flash: Flash,
    private readonly balance: VolumeBalance,
    private readonly stride: Stride,
  ) {
    this.evaporated = model.grid.perCell();
    this.vaporised = model.grid.perCell();
  }

  /** Carries out the flows of the volume balance. A mass may be left slightly negative. */
  move(): void {
    this.flashContents();
    this.findMassFlows();
    this.flashStreams();
    this.carry();
    this.applyFlash();
  }

  /** Adds a mass flow of one phase to a face, in kg/s, for the whole step. */
  send(face: number, phase: number, massFlow: number): void {
    const { grid, state } = this.model;
    const mass = state.mass[phase];
    state.massFlow[phase][face] += massFlow;
    if (!grid.isBoundary[grid.from[face]]) mass[grid.from[face]] -= massFlow * this.stride.dt;
    if (!grid.isBoundary[grid.to[face]]) mass[grid.to[face]] += massFlow * this.stride.dt;
  }

  /** Turns a mass of oil or water into gas, or the reverse if it is negative. */
  evaporate(cell: number, liquid: number, mass: number): void {
    const { state } = this.model;
    state.mass[liquid][cell] -= mass;
    state.mass[GAS][cell] += mass;
    (liquid === OIL ? this.evaporated : this.vaporised)[cell] += mass;
  }

  private readonly flashContents = (): void => {
    const { pressureChange } = this.balance;
    const { evaporation, evaporationByPressure, vaporisation } = this.flash;
    const { evaporated } = this;
    for (let cell = 0; cell < evaporated.length; cell++) {
      evaporated[cell] = evaporation[cell] + evaporationByPressure[cell] * pressureChange[cell];
    }
    this.vaporised.set(vaporisation);
    this.flash.finish(pressureChange);
  };

  private readonly findMassFlows = (): void => {
    const { totalFlow, liquidFlow } = this.balance;
    const { openFaces, from, to } = this.model.grid;
    const { gas, oil, water } = this.model.properties;
    const { gasFlow, oilFlow, waterFlow } = this.model.state.face;
    const { sides } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const liquidVolume = liquidFlow[face];
      const gasVolume = totalFlow[face] - liquidVolume;
      const donor = liquidVolume >= 0 ? from[face] : to[face];
      const waterVolume = liquidVolume * (liquidVolume >= 0 ? sides.from.waterCut[face] : sides.to.waterCut[face]);
      // Adding 0 turns -0 into 0, which reads better.
      gasFlow[face] = 0 + gasVolume * gas.density[gasVolume >= 0 ? from[face] : to[face]];
      oilFlow[face] = 0 + (liquidVolume - waterVolume) * oil.density[donor];
      waterFlow[face] = 0 + waterVolume * water.density[donor];
    }
  };

  private readonly flashStreams = (): void => {
    const { totalFlow, crossings } = this.balance;
    const { openFaces, from, to, isBoundary } = this.model.grid;
    const { gasFlow, oilFlow, waterFlow } = this.model.state.face;
    const { oilToGas, gasToOil, waterToGas, gasToWater } = crossings;
    const { evaporated, vaporised } = this;
    const { dt } = this.stride;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const receiver = totalFlow[face] >= 0 ? to[face] : from[face];
      if (isBoundary[receiver]) continue;
      const duration = totalFlow[face] >= 0 ? dt : -dt;
      evaporated[receiver] += duration * (oilFlow[face] * oilToGas[face] - gasFlow[face] * gasToOil[face]);
      vaporised[receiver] += duration * (waterFlow[face] * waterToGas[face] - gasFlow[face] * gasToWater[face]);
    }
  };

  private readonly carry = (): void => {
    const { openFaces, from, to, isBoundary } = this.model.grid;
    const { gasMass, oilMass, waterMass } = this.model.state.cell;
    const { gasFlow, oilFlow, waterFlow } = this.model.state.face;
    const { dt } = this.stride;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const one = from[face];
      const other = to[face];
      const gas = gasFlow[face] * dt;
      const oil = oilFlow[face] * dt;
      const water = waterFlow[face] * dt;
      if (!isBoundary[one]) {
        gasMass[one] -= gas;
        oilMass[one] -= oil;
        waterMass[one] -= water;
      }
      if (!isBoundary[other]) {
        gasMass[other] += gas;
        oilMass[other] += oil;
        waterMass[other] += water;
      }
    }
  };

  private readonly applyFlash = (): void => {
    const { gasMass, oilMass, waterMass } = this.model.state.cell;
    const { evaporated, vaporised } = this;
    for (let cell = 0; cell < evaporated.length; cell++) {
      gasMass[cell] += evaporated[cell] + vaporised[cell];
      oilMass[cell] -= evaporated[cell];
      waterMass[cell] -= vaporised[cell];
    }
  };
}
