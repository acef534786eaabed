import type { Ambient } from "./ambient.js";
import type { CellStream, HeatFlow, WallLaw } from "./heat-law.js";
import { innerFilmCoefficient } from "./inner-film.js";
import { conductivityFactorAt, heatContent, temperatureHolding } from "./material.js";
import type { WallGrid } from "./wall-grid.js";

export interface WallOptions {
  readonly grid: WallGrid;
  /** m. */
  readonly length: number;
  readonly ambient: Ambient;
  /** HMININNERWALL, W/m²K. */
  readonly minimumInnerCoefficient?: number;
  /** False for TEMPERATURE=FASTWALL, where the profile is always the steady one. */
  readonly storesHeat?: boolean;
}

// A wall's state: these values, then the temperature of each ring.
const INNER_DROP = 0;
const OUTER_DROP = 1;
const INNER_COEFFICIENT = 2;
const OUTER_COEFFICIENT = 3;
const INNER_SURFACE = 4;
const FIRST_RING = 5;

// A ring's terms in the recurrence. Its new temperature is the offset, plus the passed share of its inner neighbour's.
const OFFSET = 0;
const PASSED = 1;
const RESISTANCE = 2;
const TERMS = 3;

/** The films depend on the profile as its cube root at most, so each pass gains half a digit or more. */
const MOST_PASSES = 30;
const SETTLED_KELVIN = 1e-9;
/** The span over which a freezing ring's heat capacity is taken while its temperature stands still, K. */
const SMALLEST_SPAN = 1e-6;

/**
 * The wall of one section: implicit radial conduction through its rings. They are eliminated from the outside inwards,
 * which leaves a heat flow that is linear in the fluid's temperature; `commit` substitutes back.
 */
export class LayeredWall implements WallLaw {
  /** All that lasts from step to step. Copy it out to save the wall, and back in to restore it. */
  readonly state: Float64Array;
  readonly ambient: Ambient;
  readonly storesHeat: boolean;
  /** The share of the electric heating that is switched on. It may be changed between steps. */
  heatingShare = 1;
  minimumInnerCoefficient: number;
  /** A deposit on the inside, which stores no heat: m, and K m/W. They may be changed between steps. */
  liningThickness = 0;
  liningResistance = 0;

  private readonly grid: WallGrid;
  private readonly length: number;
  /** A guess at the state after the step, where the coefficients depend on it. */
  private readonly trial: Float64Array;
  private readonly capacity: Float64Array;
  private readonly halfResistance: Float64Array;
  private readonly recurrence: Float64Array;
  /** The films and the storage rate that the recurrence was last factored for, and what came of them at the two faces. */
  private readonly factored = {
    inner: NaN,
    outer: NaN,
    rate: NaN,
    innerResistance: NaN,
    outerShare: NaN,
    outermost: NaN,
  };
  private innerCoefficient = NaN;
  private outerCoefficient = NaN;
  /** For a metre of pipe, as in `HeatFlow`. */
  private power = NaN;
  private conductance = NaN;
  /** 1/dt, or 0 for a steady profile. */
  private storageRate = 0;

  constructor({ grid, length, ambient, minimumInnerCoefficient = 0, storesHeat = true }: WallOptions) {
    this.grid = grid;
    this.length = length;
    this.ambient = ambient;
    this.minimumInnerCoefficient = minimumInnerCoefficient;
    this.storesHeat = storesHeat;
    this.state = new Float64Array(FIRST_RING + grid.size);
    this.trial = new Float64Array(this.state.length);
    this.recurrence = new Float64Array(TERMS * grid.size);
    const freezes = grid.freezing.length > 0;
    this.capacity = freezes ? grid.capacity.slice() : grid.capacity;
    this.halfResistance = freezes ? grid.halfResistance.slice() : grid.halfResistance;
    this.fill(ambient.temperature);
  }

  /** Gives the whole wall one temperature. */
  fill(temperature: number): void {
    this.state.fill(0).fill(temperature, INNER_SURFACE);
  }

  exchange(stream: CellStream, dt: number, into: HeatFlow): void {
    this.storageRate = this.storesHeat ? 1 / dt : 0;
    if (dt === Infinity || this.grid.freezing.length > 0) this.iterate(stream, dt === Infinity);
    else {
      this.setFilms(stream, this.state);
      this.eliminate();
    }
    into.power = this.power * this.length;
    into.conductance = this.conductance * this.length;
  }

  commit(fluidTemperature: number): void {
    if (this.grid.freezing.length === 0) this.substitute(fluidTemperature, this.state);
    else {
      this.substitute(fluidTemperature, this.trial);
      if (this.storageRate > 0) this.conserveLatentHeat();
      this.state.set(this.trial);
    }
  }

  /** From the fluid to the wall, W for each metre. This and the readings below are those of the last accepted step. */
  get heatLoss(): number {
    return this.state[INNER_DROP] * this.state[INNER_COEFFICIENT] * Math.PI * this.grid.innerDiameter;
  }

  get innerFilmCoefficient(): number {
    return this.state[INNER_COEFFICIENT];
  }

  get innerSurfaceTemperature(): number {
    return this.state[INNER_SURFACE];
  }

  get outerSurfaceTemperature(): number {
    return this.ambient.temperature + this.state[OUTER_DROP];
  }

  /** The steady coefficient from the fluid to the ambient, W/m²K on the inner surface. */
  get overallCoefficient(): number {
    const { grid, state } = this;
    let resistance = 2 * grid.halfResistance.reduce((sum, half) => sum + half, 0);
    for (const { ring, change } of grid.freezing) {
      resistance += 2 * grid.halfResistance[ring] * (1 / conductivityFactorAt(change, state[FIRST_RING + ring]) - 1);
    }
    const outer = grid.innerDiameter / (grid.outerDiameter * state[OUTER_COEFFICIENT]);
    return 1 / (1 / state[INNER_COEFFICIENT] + Math.PI * grid.innerDiameter * resistance + outer);
  }

  /** The mean temperature of a layer, counted from 0 at the inside. */
  layerTemperature(layer: number): number {
    const { layerOf, capacity } = this.grid;
    let [sum, weight] = [0, 0];
    for (let ring = layerOf.indexOf(layer); layerOf[ring] === layer; ring++) {
      const share = capacity[ring] || 1;
      sum += share * this.state[FIRST_RING + ring];
      weight += share;
    }
    return sum / weight;
  }

  /** Repeats the elimination until the coefficients agree with the profile that they give. */
  private iterate(stream: CellStream, steady: boolean): void {
    const { trial } = this;
    trial.set(this.state);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      if (steady || pass === 0) this.setFilms(stream, trial);
      this.setFreezingRings();
      this.eliminate();
      const innerDrop = trial[INNER_DROP];
      const outerDrop = trial[OUTER_DROP];
      this.substitute(stream.temperature, trial);
      const change = Math.abs(trial[INNER_DROP] - innerDrop) + Math.abs(trial[OUTER_DROP] - outerDrop);
      if (pass > 0 && change < SETTLED_KELVIN) return;
    }
  }

  private setFilms(stream: CellStream, profile: Float64Array): void {
    if (stream.isAsBefore) {
      this.innerCoefficient = this.state[INNER_COEFFICIENT];
      this.outerCoefficient = this.state[OUTER_COEFFICIENT];
    } else this.findFilms(stream, profile);
  }

  private findFilms(stream: CellStream, profile: Float64Array): void {
    const { innerDiameter, outerDiameter } = this.grid;
    // The inner coefficient and drop are those of the film and any lining together, on the bare wall's surface.
    const bore = innerDiameter - 2 * this.liningThickness;
    const lining = this.liningResistance * Math.PI * innerDiameter;
    const filmDrop = profile[INNER_DROP] * Math.max(0, 1 - lining * profile[INNER_COEFFICIENT]);
    const onBore = Math.max(innerFilmCoefficient(stream, bore, filmDrop), this.minimumInnerCoefficient);
    const film = onBore * (bore / innerDiameter);
    this.innerCoefficient = film / (1 + film * lining);
    this.outerCoefficient = this.ambient.filmCoefficient(outerDiameter, profile[OUTER_DROP]);
  }

  /** Gives each ring that can freeze its mean heat capacity on the way to its trial temperature. */
  private setFreezingRings(): void {
    const { grid } = this;
    for (const { ring, change } of grid.freezing) {
      const start = this.state[FIRST_RING + ring];
      const trial = this.trial[FIRST_RING + ring];
      const end = Math.abs(trial - start) < SMALLEST_SPAN ? start + SMALLEST_SPAN : trial;
      const factor = (heatContent(change, end) - heatContent(change, start)) / (end - start);
      this.capacity[ring] = grid.capacity[ring] * factor;
      this.halfResistance[ring] = grid.halfResistance[ring] / conductivityFactorAt(change, trial);
    }
  }

  /** Moves each ring that can freeze to the temperature at which it holds exactly the heat that it was given. */
  private conserveLatentHeat(): void {
    const { grid, trial } = this;
    for (const { ring, change } of grid.freezing) {
      if (grid.capacity[ring] === 0) continue;
      const start = this.state[FIRST_RING + ring];
      const gain = (this.capacity[ring] / grid.capacity[ring]) * (trial[FIRST_RING + ring] - start);
      trial[FIRST_RING + ring] = temperatureHolding(change, heatContent(change, start) + gain);
    }
  }

  private eliminate(): void {
    const { state, recurrence, capacity, storageRate, heatingShare, factored } = this;
    const { size, heating, freezing } = this.grid;
    const stands =
      factored.inner === this.innerCoefficient &&
      factored.outer === this.outerCoefficient &&
      factored.rate === storageRate;
    if (!stands || freezing.length > 0) this.factor();
    let power = factored.outermost * this.ambient.temperature;
    for (let ring = size - 1; ring >= 0; ring--) {
      const own = capacity[ring] * storageRate * state[FIRST_RING + ring] + heating[ring] * heatingShare;
      power = (power + own) * recurrence[TERMS * ring + PASSED];
      recurrence[TERMS * ring + OFFSET] = recurrence[TERMS * ring + RESISTANCE] * power;
    }
    this.power = power;
  }

  /** The part of the elimination that the temperatures do not enter. */
  private factor(): void {
    const { recurrence, capacity, halfResistance, storageRate, factored } = this;
    const { size, innerDiameter, outerDiameter } = this.grid;
    const outerFilm = this.outerCoefficient * Math.PI * outerDiameter;
    factored.inner = this.innerCoefficient;
    factored.outer = this.outerCoefficient;
    factored.rate = storageRate;
    factored.innerResistance = 1 / (this.innerCoefficient * Math.PI * innerDiameter);
    factored.outerShare = 1 / (1 + outerFilm * halfResistance[size - 1]);
    let conductance = (factored.outermost = outerFilm * factored.outerShare);
    for (let ring = size - 1; ring >= 0; ring--) {
      conductance += capacity[ring] * storageRate;
      const resistance = halfResistance[ring] + (ring > 0 ? halfResistance[ring - 1] : factored.innerResistance);
      const passed = 1 / (1 + resistance * conductance);
      conductance *= passed;
      recurrence[TERMS * ring + RESISTANCE] = resistance;
      recurrence[TERMS * ring + PASSED] = passed;
    }
    this.conductance = conductance;
  }

  private substitute(fluidTemperature: number, into: Float64Array): void {
    const { recurrence, factored } = this;
    const { size } = this.grid;
    let temperature = fluidTemperature;
    for (let ring = 0; ring < size; ring++) {
      temperature = recurrence[TERMS * ring + OFFSET] + recurrence[TERMS * ring + PASSED] * temperature;
      into[FIRST_RING + ring] = temperature;
    }
    into[INNER_DROP] = (this.conductance * fluidTemperature - this.power) * factored.innerResistance;
    into[OUTER_DROP] = (temperature - this.ambient.temperature) * factored.outerShare;
    into[INNER_COEFFICIENT] = factored.inner;
    into[OUTER_COEFFICIENT] = factored.outer;
    into[INNER_SURFACE] = fluidTemperature - into[INNER_DROP];
  }
}
