import { choice, flag, noEffect, real, reals, text, texts, unsupported } from "../../case/keys.js";
import { type Checked, keyword } from "../../case/schema.js";
import type { Plant } from "../../plant/contract.js";
import { library } from "../../plant/feature.js";
import type { Material, PhaseChange } from "../../thermal/material.js";
import { soilLayer, WallGrid, type WallLayer } from "../../thermal/wall-grid.js";

const MATERIAL = keyword("MATERIAL", "A solid that walls are made of.", {
  LABEL: text("Its name.", { required: true }),
  TYPE: choice(["SOLID", "PCM"], "PCM is a material that freezes.", { default: "SOLID", unsupported: ["FLUID"] }),
  CAPACITY: real("specificHeat", "Heat capacity.", { required: true, above: 0, max: 1e6 }),
  CONDUCTIVITY: real("conductivity", "Thermal conductivity.", { required: true, min: 1e-5 }),
  DENSITY: real("density", "Density.", { required: true, above: 0, max: 1e5 }),
  EMOD: real("pressureDifference", "Young's modulus, for an elastic wall.", { min: 0 }),
  PHCHMIN: real("temperature", "The temperature below which a PCM is frozen."),
  PHCHMAX: real("temperature", "The temperature above which it is thawed."),
  CONDMULT: real("none", "Its conductivity when frozen, over CONDUCTIVITY.", { default: 1, above: 0 }),
  HCAPMULT: real("none", "Its heat capacity when frozen, over CAPACITY.", { default: 1, above: 0 }),
  FUSIONMULT: real("none", "The same while it freezes, latent heat included; 0 interpolates.", { default: 0, min: 0 }),
  EXPANSION: noEffect("only a fluid material uses it"),
  VISCOSITY: noEffect("only a fluid material uses it"),
});

function phaseChangeOf(statement: Checked<typeof MATERIAL.keys>): PhaseChange | undefined {
  const { TYPE, CONDMULT, HCAPMULT, FUSIONMULT } = statement.values;
  if (TYPE !== "PCM") {
    const stray = (["PHCHMIN", "PHCHMAX", "CONDMULT", "HCAPMULT", "FUSIONMULT"] as const).find((key) =>
      statement.has(key),
    );
    if (stray) statement.warn(stray, `${stray} has no effect without TYPE=PCM`);
    return undefined;
  }
  const frozenBelow = statement.need("PHCHMIN", "with TYPE=PCM");
  const thawedAbove = statement.need("PHCHMAX", "with TYPE=PCM");
  if (frozenBelow >= thawedAbove) statement.fail("PHCHMIN", "PHCHMIN must be below PHCHMAX");
  return { frozenBelow, thawedAbove, conductivityFactor: CONDMULT, capacityFactor: HCAPMULT, fusionFactor: FUSIONMULT };
}

export const materials = library(MATERIAL, (statement): Material & { readonly modulus?: number } => {
  const { CAPACITY, CONDUCTIVITY, DENSITY, EMOD } = statement.values;
  const phaseChange = phaseChangeOf(statement);
  return { heatCapacity: CAPACITY, conductivity: CONDUCTIVITY, density: DENSITY, modulus: EMOD, phaseChange };
});

const MOST_LAYERS = 100;

const WALL = keyword("WALL", "The layers of a pipe's wall, from the inside.", {
  LABEL: text("Its name.", { required: true }),
  THICKNESS: reals("length", "The thickness of each layer.", { required: true, above: 0, max: 100 }),
  MATERIAL: texts("The material of each layer, or one for all.", { required: true }),
  ELASTIC: flag("Whether it stretches with pressure when OPTIONS has ELASTICWALLS=ON.", false),
  ELECTRICHEAT: flag("Whether POWERINPUT heats it.", false),
  POWERINPUT: reals("powerPerLength", "The electric heating in each layer.", { min: 0 }),
  BURIALDEPTH: real("length", "The depth of a buried pipe's centre below the soil's surface.", { above: 0, max: 100 }),
  SOIL: text("The material that it is buried in."),
  POWERCONTROL: unsupported("a controller on the heating; write the flowpath's ELECTRICHEAT input instead", ["OFF"]),
  ERATIOMIN: noEffect("every layer of an elastic wall bears load"),
});

/** A WALL statement, which pipes of any bore can use. */
export class Wall {
  readonly isHeated: boolean;
  private readonly layers: readonly (WallLayer & { readonly material: { readonly modulus?: number } })[];
  private readonly burial?: { readonly depth: number; readonly soil: Material };
  private readonly grids = new Map<number, WallGrid>();

  constructor(
    private readonly statement: Checked<typeof WALL.keys>,
    plant: Plant,
  ) {
    const { THICKNESS, MATERIAL: names, ELECTRICHEAT } = statement.values;
    const count = THICKNESS.length;
    if (count > MOST_LAYERS) statement.fail("THICKNESS", `a wall can have at most ${MOST_LAYERS} layers`);
    const powers = ELECTRICHEAT ? statement.need("POWERINPUT", "with ELECTRICHEAT=ON") : THICKNESS.map(() => 0);
    const mismatch = (key: "MATERIAL" | "POWERINPUT", given: number): never =>
      statement.fail(key, `${key} has ${given} values, but THICKNESS has ${count}`);
    if (names.length !== count && names.length !== 1) mismatch("MATERIAL", names.length);
    if (powers.length !== count) mismatch("POWERINPUT", powers.length);
    if (!ELECTRICHEAT && statement.values.POWERINPUT?.some(Boolean)) {
      statement.warn("POWERINPUT", "POWERINPUT has no effect without ELECTRICHEAT=ON");
    }
    this.isHeated = ELECTRICHEAT;
    this.layers = THICKNESS.map((thickness, index) => ({
      thickness,
      material: plant.lookUp(materials, names.at(index) ?? names[0], statement.placeOf("MATERIAL")),
      heating: powers[index],
    }));
    if (statement.has("BURIALDEPTH") || statement.has("SOIL")) {
      const soil = plant.lookUp(materials, statement.need("SOIL", "with BURIALDEPTH"), statement.placeOf("SOIL"));
      this.burial = { depth: statement.need("BURIALDEPTH", "with SOIL"), soil };
    }
  }

  gridFor(diameter: number): WallGrid {
    const grid = this.grids.get(diameter) ?? new WallGrid(diameter, [...this.layers, ...this.soilAround(diameter)]);
    this.grids.set(diameter, grid);
    return grid;
  }

  /** The relative growth of the bore's area with pressure: Korteweg's D / (E t), with the layers sharing the load. */
  compliance(diameter: number): number {
    if (!this.statement.values.ELASTIC) return 0;
    let bore = diameter;
    let stiffness = 0;
    for (const { thickness, material } of this.layers) {
      stiffness += ((material.modulus ?? 0) * thickness) / bore;
      bore += 2 * thickness;
    }
    return stiffness > 0 ? 1 / stiffness : this.statement.fail("ELASTIC", "an elastic wall needs a material with EMOD");
  }

  private soilAround(diameter: number): WallLayer[] {
    if (!this.burial) return [];
    const outer = this.layers.reduce((sum, { thickness }) => sum + 2 * thickness, diameter);
    if (this.burial.depth <= outer / 2) {
      this.statement.fail("BURIALDEPTH", `BURIALDEPTH must exceed the outer radius, ${(outer / 2).toFixed(3)} m`);
    }
    return [soilLayer(outer, this.burial.depth, this.burial.soil)];
  }
}

export const walls = library(WALL, (statement, plant) => new Wall(statement, plant));
