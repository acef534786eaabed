import { fail } from "../../case/diagnostics.js";
import type { Checked } from "../../case/schema.js";
import { ZERO_CELSIUS } from "../../numerics/constants.js";
import type { Behaviour, Device, Input, Plant, Variable } from "../../plant/contract.js";
import { flowpathFeature, output } from "../../plant/feature.js";
import type { Flowpath, Layout, Pipe } from "../../plant/flowpath.js";
import type { SectionTuning } from "../../solver/tuning.js";
import { LayeredWall } from "../../thermal/layered-wall.js";
import { OverallCoefficient } from "../../thermal/overall-coefficient.js";
import type { Dimension } from "../../units/units.js";
import { HEATTRANSFER, Surroundings } from "./surroundings.js";
import { factorsOf } from "./tuning.js";
import { type Wall, walls } from "./wall.js";

type Law = LayeredWall | OverallCoefficient;

/** A section's exchange of heat with what lies outside it. */
interface SectionHeat {
  readonly law: Law;
  readonly factors: SectionTuning;
  readonly surroundings: Surroundings;
  /** The ambient temperature that the case gives, before time series and writes. */
  readonly givenTemperature: number;
}

function wallOf({ wall, label, place }: Pipe, plant: Plant): Wall {
  if (wall === undefined) fail(place, `pipe ${label} needs a WALL with TEMPERATURE=${plant.options.temperature}`);
  return plant.lookUp(walls, wall, place);
}

const wallsByFlowpath = new WeakMap<Flowpath, readonly (LayeredWall | undefined)[]>();

/** The wall of each section that has one and loses heat through it. */
export function wallsOf(flowpath: Flowpath): readonly (LayeredWall | undefined)[] {
  return wallsByFlowpath.get(flowpath) ?? [];
}

class HeatTransfer implements Behaviour {
  /** Nothing for a section that exchanges no heat. */
  readonly sections: (SectionHeat | undefined)[];
  private readonly ambientTemperatures: Float64Array;
  private readonly meanAmbient?: { readonly given: number; readonly input: Input };
  private heating?: Input;
  /** Whether a time series moves any ambient temperature; if not, they stand while the inputs are as last applied. */
  private varies = false;
  private readonly applied = { shift: NaN, heatingShare: NaN };

  constructor(
    statements: readonly Checked<typeof HEATTRANSFER.keys>[],
    private readonly device: Device,
    readonly flowpath: Flowpath,
  ) {
    const { diagnostics, options } = device.plant;
    this.sections = flowpath.sections.map(() => undefined);
    this.ambientTemperatures = device.keep("ambient temperature", new Float64Array(this.sections.length));
    if (options.temperature === "OFF" || options.temperature === "ADIABATIC") return;
    const sound = statements.map((statement) => diagnostics.attempt(() => this.cover(statement)));
    if (sound.every(Boolean)) this.warnOfBareSections();
    this.install();
    const given = this.meanGivenTemperature();
    if (Number.isNaN(given)) return;
    const description = "Mean ambient temperature; a write shifts the whole profile";
    const input = device.input("TAMBIENT", given, { dimension: "temperature", description, min: -100, max: 400 });
    this.meanAmbient = { given, input };
  }

  prepare(time: number, dt: number): void {
    if (!this.meanAmbient) return;
    const shift = this.meanAmbient.input.at(time) - this.meanAmbient.given;
    const heatingShare = this.heating?.at(time) ?? 1;
    const { applied } = this;
    if (dt > 0 && !this.varies && shift === applied.shift && heatingShare === applied.heatingShare) return;
    // Other features may still be setting their factors while the initial state is found.
    applied.shift = dt > 0 ? shift : NaN;
    applied.heatingShare = heatingShare;
    for (let index = 0; index < this.sections.length; index++) {
      const section = this.sections[index];
      if (!section) continue;
      const { law, factors, surroundings, givenTemperature } = section;
      const celsius = givenTemperature + surroundings.warming(time) - ZERO_CELSIUS;
      law.ambient.temperature = ZERO_CELSIUS + celsius * factors.ambientTemperature + shift;
      this.ambientTemperatures[index] = law.ambient.temperature;
      if (law instanceof LayeredWall) law.heatingShare = heatingShare;
    }
  }

  restored(): void {
    this.applied.shift = NaN;
    this.sections.forEach((section, index) => {
      if (section) section.law.ambient.temperature = this.ambientTemperatures[index];
    });
  }

  private cover(statement: Checked<typeof HEATTRANSFER.keys>): true {
    const surroundings = new Surroundings(statement, this.flowpath, this.device.plant);
    const factors = factorsOf(this.flowpath, this.device.plant);
    this.varies ||= statement.has("TAMBIENTSERIES");
    const laws =
      this.device.plant.options.temperature === "UGIVEN" ? this.given(surroundings) : this.walls(surroundings);
    surroundings.sections.forEach((section, index) => {
      const givenTemperature = surroundings.temperatures[index];
      this.sections[section] = { law: laws[index], factors: factors[section], surroundings, givenTemperature };
    });
    return true;
  }

  private given(surroundings: Surroundings): Law[] {
    return surroundings.overallCoefficients().map((coefficient, index) => {
      const { diameter, length } = this.flowpath.sections[surroundings.sections[index]];
      const ambient = { temperature: surroundings.temperatures[index] };
      return new OverallCoefficient(Math.PI * diameter * length, coefficient, ambient);
    });
  }

  private walls(surroundings: Surroundings): Law[] {
    const { plant } = this.device;
    const least = surroundings.leastInnerCoefficients();
    return surroundings.ambients().map((ambient, index) => {
      const { diameter, length, pipe } = this.flowpath.sections[surroundings.sections[index]];
      const wall = wallOf(pipe, plant);
      if (wall.isHeated) {
        const description = "Share of the walls' electric heating that is on";
        this.heating ??= this.device.input("ELECTRICHEAT", 1, { dimension: "fraction", description, min: 0, max: 1 });
      }
      const storesHeat = plant.options.temperature === "WALL";
      const grid = wall.gridFor(diameter);
      return new LayeredWall({ grid, length, ambient, storesHeat, minimumInnerCoefficient: least[index] });
    });
  }

  private install(): void {
    const { device, flowpath } = this;
    wallsByFlowpath.set(
      flowpath,
      this.sections.map((section) => (section?.law instanceof LayeredWall ? section.law : undefined)),
    );
    this.sections.forEach((section, index) => {
      if (!section) return;
      device.plant.network.cells[flowpath.pipeline.firstCell + index].wall = section.law;
      const { pipe } = flowpath.sections[index];
      const name = `wall of ${pipe.label} section ${index - pipe.firstSection + 1}`;
      if (section.law instanceof LayeredWall) device.keep(name, section.law.state);
    });
  }

  private warnOfBareSections(): void {
    const { label, place, sections } = this.flowpath;
    const bare = sections.filter((_, index) => !this.sections[index]);
    if (bare.length === 0) return;
    const which =
      bare.length === sections.length ? "" : `${bare.length} sections, from pipe ${bare[0].pipe.label} on, of `;
    this.device.plant.diagnostics.warn(
      place,
      `no HEATTRANSFER covers ${which}flowpath ${label}, so no heat is lost there`,
    );
  }

  private meanGivenTemperature(): number {
    let [sum, total] = [0, 0];
    this.sections.forEach((section, index) => {
      if (!section) return;
      const { length } = this.flowpath.sections[index];
      sum += length * section.givenTemperature;
      total += length;
    });
    return sum / total;
  }
}

function stretchWalls(layout: Layout, plant: Plant): void {
  if (!plant.options.elasticWalls) return;
  for (const section of layout.sections) {
    if (section.pipe.wall !== undefined) section.compliance = wallOf(section.pipe, plant).compliance(section.diameter);
  }
  if (layout.sections.some(({ compliance }) => compliance > 0)) return;
  plant.diagnostics.warn(layout.place, `flowpath ${layout.label} is rigid: none of its walls has ELASTIC=ON`);
}

interface AtSection {
  readonly model: HeatTransfer;
  readonly section: number;
}

function fluidTemperature({ model, section }: AtSection, { readings }: Plant): number {
  return readings.temperature(model.flowpath.pipeline.firstCell + section);
}

/** Where there is no wall or no ambient, the temperature given is the fluid's. */
function temperatureOf(description: string, read: (law: Law) => number | undefined): Variable<AtSection> {
  return output("temperature", description, (at, plant) => {
    const law = at.model.sections[at.section]?.law;
    return (law && read(law)) ?? fluidTemperature(at, plant);
  });
}

function ofWall(description: string, read: (wall: LayeredWall) => number): Variable<AtSection> {
  return temperatureOf(description, (law) => (law instanceof LayeredWall ? read(law) : undefined));
}

function ofExchange(
  dimension: Dimension,
  description: string,
  read: (law: Law, at: AtSection, plant: Plant) => number,
): Variable<AtSection> {
  return output(dimension, description, (at, plant) => {
    const heat = at.model.sections[at.section];
    return heat ? heat.factors.heatTransfer * read(heat.law, at, plant) : 0;
  });
}

function heatGain(law: Law, at: AtSection, plant: Plant): number {
  if (law instanceof LayeredWall) return -law.heatLoss;
  const perimeter = Math.PI * at.model.flowpath.sections[at.section].diameter;
  return law.coefficient * perimeter * (law.ambient.temperature - fluidTemperature(at, plant));
}

export const heatTransfer = flowpathFeature({
  keyword: HEATTRANSFER,
  variables: {
    TU: temperatureOf("Ambient temperature", ({ ambient }) => ambient.temperature),
    TW: ofWall("Temperature of the innermost wall layer", (wall) => wall.layerTemperature(0)),
    TWS: ofWall("Inner wall surface temperature", (wall) => wall.innerSurfaceTemperature),
    TWSO: ofWall("Outer wall surface temperature", (wall) => wall.outerSurfaceTemperature),
    Q2: ofExchange("heatTransfer", "Overall heat transfer coefficient", (law) =>
      law instanceof LayeredWall ? law.overallCoefficient : law.coefficient,
    ),
    QM: ofExchange("powerPerLength", "Heat flow per unit length from pipe wall to fluid", heatGain),
  },
  shape: stretchWalls,
  build: (statements, device, flowpath) => new HeatTransfer(statements, device, flowpath),
});
