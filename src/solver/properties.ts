import { liquidViscosity, OilWaterConditions } from "../flow/liquid-mixture.js";
import { FluidFields, type PhaseFields } from "../fluids/fields.js";
import { ATMOSPHERE } from "../numerics/constants.js";
import type { Grid } from "./grid.js";
import { LookUp } from "./look-up.js";
import type { SolverSettings } from "./settings.js";
import type { State } from "./state.js";

/** Whatever offset it carries, the oil stays this many times denser than the gas. */
const LIGHTEST_OIL = 1.02;
/** Half the span of a smoothed slope, as a share of the pressure or temperature. */
const SLOPE_SPAN = 0.02;

/** What follows in each cell from the state alone: fluid properties, and how the phases share the volume. */
export class Properties extends FluidFields {
  readonly phases: readonly PhaseFields[];
  /** The oil's density without its offset: see `DissolvedGas`. */
  readonly risingOilDensity: Float64Array;

  /** The cell's volume at its pressure. */
  readonly volume: Float64Array;
  /** The liquid's share of the fluid's volume, and water's share of the liquid's. */
  readonly holdup: Float64Array;
  readonly waterCut: Float64Array;
  /** The fluid's volume over the cell's, less one. */
  readonly volumeError: Float64Array;
  readonly liquidDensity: Float64Array;
  /** The mass of a cubic metre of the cell's content. */
  readonly mixtureDensity: Float64Array;
  readonly liquidViscosity: Float64Array;
  readonly surfaceTension: Float64Array;
  /** Of the cell's content: J/K, and the heat that each pascal of compression gives it. */
  readonly heatCapacity: Float64Array;
  readonly compressionWork: Float64Array;

  private readonly fluids: LookUp;
  private readonly liquids = new OilWaterConditions();

  constructor(
    private readonly grid: Grid,
    private readonly state: State,
    private readonly settings: SolverSettings,
  ) {
    super(grid.cells.length);
    this.fluids = new LookUp(grid, state, this);
    this.phases = [this.gas, this.oil, this.water];
    this.volume = grid.perCell();
    this.holdup = grid.perCell();
    this.waterCut = grid.perCell();
    this.volumeError = grid.perCell();
    this.liquidDensity = grid.perCell();
    this.mixtureDensity = grid.perCell();
    this.liquidViscosity = grid.perCell();
    this.surfaceTension = grid.perCell();
    this.risingOilDensity = grid.perCell();
    this.heatCapacity = grid.perCell();
    this.compressionWork = grid.perCell();
  }

  update(cell: number): void {
    this.lookUp(cell);
    this.shareVolume(cell);
  }

  updateAll(): void {
    this.lookUp(0, this.grid.cells.length);
    this.shareVolume(0, this.grid.cells.length);
  }

  /** Looks up a cell whose oil is as the table has it. */
  lookUpSaturated(cell: number): void {
    this.lookUp(cell);
    this.state.cell.oilDensityOffset[cell] = this.saturatedOilDensity[cell] - this.risingOilDensity[cell];
  }

  /** Gives a cell the masses that fill it exactly. */
  fill(cell: number, holdup: number, waterCut: number): void {
    const { gasMass, oilMass, waterMass } = this.state.cell;
    const volume = this.volume[cell];
    this.offsetOil(cell, cell + 1);
    gasMass[cell] = volume * (1 - holdup) * this.gas.density[cell];
    oilMass[cell] = volume * holdup * (1 - waterCut) * this.oil.density[cell];
    waterMass[cell] = volume * holdup * waterCut * this.water.density[cell];
    this.shareVolume(cell);
  }

  /** A property of the liquid as the mean of oil's and water's, by mass. */
  liquidMean(cell: number, ofOil: Float64Array, ofWater: Float64Array): number {
    const water = (this.waterCut[cell] * this.water.density[cell]) / this.liquidDensity[cell];
    return ofOil[cell] + water * (ofWater[cell] - ofOil[cell]);
  }

  /**
   * The gas's exponent n in p / ρⁿ = constant along an isentrope. Its slopes are taken over a span, since a table's own
   * jump at each node, and a choke's flow would jump with them.
   */
  isentropicExponent(cell: number): number {
    const pressure = this.state.cell.pressure[cell];
    const temperature = this.state.cell.temperature[cell];
    const density = this.gas.density[cell];
    const scale = 1 / (2 * SLOPE_SPAN * density);
    const byPressure = scale * (this.gasDensityAt(cell, SLOPE_SPAN, 0) - this.gasDensityAt(cell, -SLOPE_SPAN, 0));
    const byTemperature = scale * (this.gasDensityAt(cell, 0, SLOPE_SPAN) - this.gasDensityAt(cell, 0, -SLOPE_SPAN));
    const heating = (pressure * byTemperature * byTemperature) / (density * temperature * this.gas.heatCapacity[cell]);
    return 1 / Math.max(byPressure - heating, byPressure / 3);
  }

  private gasDensityAt(cell: number, pressureShift: number, temperatureShift: number): number {
    const { pressure, temperature } = this.state.cell;
    return this.fluids.gasDensity(
      cell,
      pressure[cell] * (1 + pressureShift),
      temperature[cell] * (1 + temperatureShift),
    );
  }

  /** The oil and water of a section, as the oil-water closures take them. The record is reused. */
  liquidsIn(cell: number, liquidVelocity: number): OilWaterConditions {
    const { liquids } = this;
    liquids.waterCut = this.waterCut[cell];
    liquids.holdup = this.holdup[cell];
    liquids.liquidVelocity = liquidVelocity;
    liquids.diameter = this.grid.diameter[cell];
    liquids.temperature = this.state.cell.temperature[cell];
    liquids.sine = this.grid.sine[cell];
    liquids.cosine = this.grid.cosine[cell];
    liquids.oilDensity = this.oil.density[cell];
    liquids.waterDensity = this.water.density[cell];
    liquids.oilViscosity = this.oil.viscosity[cell];
    liquids.waterViscosity = this.water.viscosity[cell];
    liquids.oilWaterTension = this.oilWaterTension[cell];
    return liquids;
  }

  /** Finds the fluid's properties in one cell, or in those up to `end`. `shareVolume` or `fill` must follow. */
  readonly lookUp = (first: number, end = first + 1): void => {
    const { volume, compliance } = this.grid;
    const { pressure } = this.state.cell;
    const { waterFlash } = this.settings;
    this.fluids.fill(first, end);
    for (let cell = first; cell < end; cell++) {
      this.risingOilDensity[cell] = this.oil.density[cell];
      this.volume[cell] = volume[cell] * (1 + compliance[cell] * (pressure[cell] - ATMOSPHERE));
      if (!waterFlash) this.vapourFraction[cell] = 0;
    }
  };

  /** Finds what follows from the masses, in one cell or in those up to `end`. */
  readonly shareVolume = (first: number, end = first + 1): void => {
    const { gasMass, oilMass, waterMass } = this.state.cell;
    const { gas, oil, water, volume, holdup, waterCut, volumeError, liquidDensity, mixtureDensity } = this;
    const { surfaceTension, gasOilTension, gasWaterTension, liquidViscosity } = this;
    this.offsetOil(first, end);
    for (let cell = first; cell < end; cell++) {
      const waterVolume = waterMass[cell] * water.volume[cell];
      const liquidVolume = oilMass[cell] * oil.volume[cell] + waterVolume;
      const fluidVolume = gasMass[cell] * gas.volume[cell] + liquidVolume;
      const cut = waterVolume > 0 ? waterVolume / liquidVolume : 0;
      holdup[cell] = liquidVolume > 0 ? liquidVolume / fluidVolume : 0;
      waterCut[cell] = cut;
      volumeError[cell] = fluidVolume / volume[cell] - 1;
      liquidDensity[cell] = oil.density[cell] + cut * (water.density[cell] - oil.density[cell]);
      mixtureDensity[cell] = gas.density[cell] + holdup[cell] * (liquidDensity[cell] - gas.density[cell]);
      surfaceTension[cell] = gasOilTension[cell] + cut * (gasWaterTension[cell] - gasOilTension[cell]);
      liquidViscosity[cell] = oil.viscosity[cell];
    }
    for (let cell = first; cell < end; cell++)
      if (waterCut[cell] > 0) liquidViscosity[cell] = this.mixedViscosity(cell);
    this.sumHeat(first, end);
  };

  private readonly offsetOil = (first: number, end: number): void => {
    const { oilDensityOffset } = this.state.cell;
    const { gas, oil, risingOilDensity } = this;
    for (let cell = first; cell < end; cell++) {
      const rising = risingOilDensity[cell];
      oil.density[cell] = Math.max(rising + oilDensityOffset[cell], Math.min(rising, LIGHTEST_OIL * gas.density[cell]));
      oil.volume[cell] = 1 / oil.density[cell];
    }
  };

  private readonly sumHeat = (first: number, end: number): void => {
    const { gasMass, oilMass, waterMass } = this.state.cell;
    const { gas, oil, water, volume, heatCapacity, compressionWork } = this;
    for (let cell = first; cell < end; cell++) {
      heatCapacity[cell] =
        gasMass[cell] * gas.enthalpyByTemperature[cell] +
        oilMass[cell] * oil.enthalpyByTemperature[cell] +
        waterMass[cell] * water.enthalpyByTemperature[cell];
      compressionWork[cell] =
        volume[cell] -
        gasMass[cell] * gas.enthalpyByPressure[cell] -
        oilMass[cell] * oil.enthalpyByPressure[cell] -
        waterMass[cell] * water.enthalpyByPressure[cell];
    }
  };

  private mixedViscosity(cell: number): number {
    if (!this.grid.isSection[cell]) return this.liquidMean(cell, this.oil.viscosity, this.water.viscosity);
    const { liquidVelocity } = this.state.face;
    const inlet = this.grid.inletFace[cell];
    const velocity = (liquidVelocity[inlet] + liquidVelocity[inlet + 1]) / 2;
    return liquidViscosity(this.liquidsIn(cell, velocity), this.settings.mixing);
  }
}
