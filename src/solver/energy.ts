import { GRAVITY } from "../numerics/constants.js";
import { positivePart } from "../numerics/scalar.js";
import { CellStreams } from "./cell-streams.js";
import type { FaceEquations } from "./face-equations.js";
import { HeatExchange } from "./heat-exchange.js";
import type { Model, Stride } from "./model.js";
import type { State } from "./state.js";
import type { Transport } from "./transport.js";
import { Walls } from "./walls.js";

/** The heat capacity of a cubic metre that holds nothing, J/K: enough to give an empty cell a temperature. */
const EMPTY_CAPACITY = 1e-6;

/**
 * The mixture's energy balance, implicit in temperature and coupled to the walls. It is written in the phases'
 * enthalpies, so the Joule-Thomson effect, latent heat and friction heating all follow from the fluid's table.
 */
export class Energy {
  readonly temperatureChange: Float64Array;
  readonly walls: Walls;
  private readonly exchange: HeatExchange;
  /** Of a kilogram of the mixture, at the end of the step and at its start. */
  private readonly kineticEnergy: Float64Array;
  private readonly startKineticEnergy: Float64Array;

  /** @param start the state before the masses were moved */
  constructor(
    private readonly model: Model,
    private readonly equations: FaceEquations,
    private readonly pressureChange: Float64Array,
    private readonly transport: Transport,
    private readonly start: State,
    private readonly stride: Stride,
  ) {
    const streams = new CellStreams(model);
    this.temperatureChange = model.grid.perCell();
    this.walls = new Walls(model, streams, start.face.volumeFlow, stride);
    this.exchange = new HeatExchange(model, streams, stride);
    this.kineticEnergy = model.grid.perCell();
    this.startKineticEnergy = model.grid.perCell();
  }

  solve(): void {
    const { system } = this.model;
    this.temperatureChange.fill(0);
    if (!this.stride.energy) return;
    system.clear();
    this.findKineticEnergies();
    this.addInflows(1);
    this.addInflows(-1);
    this.addContents();
    this.walls.addHeat();
    this.exchange.addHeat();
    system.solve();
    this.temperatureChange.set(system.values);
  }

  /** Tells the walls, heaters and coolers that the step stands. */
  commit(): void {
    if (!this.stride.energy) return;
    this.walls.commit();
    this.exchange.commit();
  }

  /** Has them take the present state as steady. */
  settle(): void {
    this.walls.settle();
    this.exchange.settle();
  }

  /** The flow that leaves a cell is measured at the cell's own state. */
  private readonly findKineticEnergies = (): void => {
    const { sections, inletFace, area } = this.model.grid;
    const { volumeFlow } = this.model.state.face;
    const { volumeFlow: startFlow } = this.start.face;
    for (let i = 0; i < sections.length; i++) {
      const cell = sections[i];
      const inlet = inletFace[cell];
      const scale = 0.5 / (area[cell] * area[cell]);
      this.kineticEnergy[cell] = scale * outflow(volumeFlow[inlet], volumeFlow[inlet + 1]) ** 2;
      this.startKineticEnergy[cell] = scale * outflow(startFlow[inlet], startFlow[inlet + 1]) ** 2;
    }
  };

  /** What flows in must be brought to the cell's enthalpy; what flows out has it already. */
  private readonly addInflows = (way: 1 | -1): void => {
    const { openFaces, from, to, isBoundary, isLink, sharesFluid, halfRise, forwardSlot, backwardSlot } =
      this.model.grid;
    const { gas, oil, water } = this.model.properties;
    const { pressure, temperature } = this.model.state.cell;
    const { gasFlow, oilFlow, waterFlow } = this.model.state.face;
    const { entries, values } = this.model.system;
    const { kineticEnergy, pressureChange } = this;
    const isForward = way > 0;
    const duration = way * this.stride.dt;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const gasMass = positivePart(duration * gasFlow[face]);
      const oilMass = positivePart(duration * oilFlow[face]);
      const waterMass = positivePart(duration * waterFlow[face]);
      const mass = gasMass + oilMass + waterMass;
      const cell = isForward ? to[face] : from[face];
      if (mass === 0 || isBoundary[cell]) continue;
      const donor = isForward ? from[face] : to[face];
      const capacity =
        gasMass * gas.enthalpyByTemperature[cell] +
        oilMass * oil.enthalpyByTemperature[cell] +
        waterMass * water.enthalpyByTemperature[cell];
      const donorCapacity =
        gasMass * gas.enthalpyByTemperature[donor] +
        oilMass * oil.enthalpyByTemperature[donor] +
        waterMass * water.enthalpyByTemperature[donor];
      const byPressure =
        gasMass * gas.enthalpyByPressure[cell] +
        oilMass * oil.enthalpyByPressure[cell] +
        waterMass * water.enthalpyByPressure[cell];
      const donorByPressure =
        gasMass * gas.enthalpyByPressure[donor] +
        oilMass * oil.enthalpyByPressure[donor] +
        waterMass * water.enthalpyByPressure[donor];
      const enthalpyGap = sharesFluid[face]
        ? gasMass * (gas.enthalpy[donor] - gas.enthalpy[cell]) +
          oilMass * (oil.enthalpy[donor] - oil.enthalpy[cell]) +
          waterMass * (water.enthalpy[donor] - water.enthalpy[cell])
        : capacity * (temperature[donor] - temperature[cell]) + byPressure * (pressure[donor] - pressure[cell]);
      const compression = donorByPressure * pressureChange[donor] - byPressure * pressureChange[cell];
      const rise = isLink[face] ? 0 : halfRise[donor] + halfRise[cell];
      const slowing = isBoundary[donor] ? 0 : kineticEnergy[donor] - kineticEnergy[cell];
      const mechanical = this.equations.work[face] + slowing - GRAVITY * way * rise;
      values[cell] += enthalpyGap + compression + mass * mechanical;
      entries[cell] += capacity;
      entries[isForward ? backwardSlot[face] : forwardSlot[face]] -= donorCapacity;
    }
  };

  private readonly addContents = (): void => {
    const { evaporated, vaporised } = this.transport;
    const { isBoundary } = this.model.grid;
    const { gas, oil, water, volume, heatCapacity, compressionWork } = this.model.properties;
    const { gasMass, oilMass, waterMass } = this.start.cell;
    const { entries, values } = this.model.system;
    const { kineticEnergy, startKineticEnergy, pressureChange } = this;
    for (let cell = 0; cell < volume.length; cell++) {
      if (isBoundary[cell]) {
        entries[cell] = 1;
        continue;
      }
      const latentHeat =
        evaporated[cell] * (gas.enthalpy[cell] - oil.enthalpy[cell]) +
        vaporised[cell] * (gas.enthalpy[cell] - water.enthalpy[cell]);
      const speeding =
        (gasMass[cell] + oilMass[cell] + waterMass[cell]) * (kineticEnergy[cell] - startKineticEnergy[cell]);
      entries[cell] += heatCapacity[cell] + EMPTY_CAPACITY * volume[cell];
      values[cell] += compressionWork[cell] * pressureChange[cell] - latentHeat - speeding;
    }
  };
}

function outflow(atInlet: number, atOutlet: number): number {
  return positivePart(atOutlet > -atInlet ? atOutlet : -atInlet);
}
