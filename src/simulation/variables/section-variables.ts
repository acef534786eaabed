import { CELL_VARIABLES } from "../../plant/cell-variables.js";
import type { Variable, Variables } from "../../plant/contract.js";
import { extremeOf, output } from "../../plant/feature.js";
import type { Location, Section } from "../../plant/flowpath.js";
import { ALL_PHASES, LIQUID } from "../../plant/phases.js";
import type { Phase } from "../../solver/readings.js";
import { GAS, OIL, WATER } from "../../solver/state.js";
import type { Dimension } from "../../units/units.js";
import { BOUNDARY_VARIABLES, dropletFraction } from "./boundary-variables.js";
import { additionalDrop, frictionDrop, gravityDrop } from "./pressure-drops.js";
import { type Read, upTo } from "./read.js";

function ofShape(dimension: Dimension, description: string, pick: (shape: Section) => number): Variable<Location> {
  return output(dimension, description, ({ flowpath, section }) => pick(flowpath.sections[section]));
}

function massFraction(name: string, phase: Phase): Variable<Location> {
  return output("fraction", `${name} mass fraction`, ({ cell }, { readings }) => {
    return readings.mass(cell, phase) / ALL_PHASES.reduce<number>((sum, one) => sum + readings.mass(cell, one), 0);
  });
}

/** The room that these phases take up in a section, as a whole, as droplets, or as the film that is left. */
export function volumeOf(part: "whole" | "film" | "droplets", ...phases: Phase[]): Read {
  return (location, plant) => fractionOf(part, ...phases)(location, plant) * plant.readings.volume(location.cell);
}

function fractionOf(part: "whole" | "film" | "droplets", ...phases: Phase[]): Read {
  return (location, plant) => {
    const whole = phases.reduce<number>((sum, phase) => sum + plant.readings.volumeFraction(location.cell, phase), 0);
    if (part === "whole") return whole;
    const droplets = dropletFraction(...phases)(location, plant);
    return part === "film" ? whole - droplets : droplets;
  };
}

function specificMass(part: "film" | "droplets", ...phases: Phase[]): Read {
  return (location, plant) =>
    phases.reduce<number>(
      (sum, phase) => sum + fractionOf(part, phase)(location, plant) * plant.readings.density(location.cell, phase),
      0,
    );
}

/** Between the middles of the sections on either side, or of this one at an end. */
const pressureGradient: Read = ({ flowpath: { distance, pipeline }, section }, { readings }) => {
  const [before, after] = [Math.max(0, section - 1), Math.min(pipeline.sections - 1, section + 1)];
  const span = (distance[after] + distance[after + 1] - distance[before] - distance[before + 1]) / 2;
  const rise = readings.pressure(pipeline.firstCell + after) - readings.pressure(pipeline.firstCell + before);
  return span > 0 ? rise / span : 0;
};

const liquidEnthalpy: Read = ({ cell }, { readings }) => {
  const water = (readings.waterCut(cell) * readings.density(cell, WATER)) / readings.liquidDensity(cell);
  return (1 - water) * readings.enthalpy(cell, OIL) + water * readings.enthalpy(cell, WATER);
};

/** What one section adds to each of the sums from the inlet. */
export const TERMS_FROM_INLET: Readonly<Record<string, Read>> = {
  ACCDPZA: additionalDrop,
  ACCDPZF: frictionDrop,
  ACCDPZG: gravityDrop,
  ACCLIQBR: volumeOf("whole", ...LIQUID),
  ACCOILBR: volumeOf("whole", OIL),
  ACCWATBR: volumeOf("whole", WATER),
};

const { PT, TM, RSW, SSP } = CELL_VARIABLES;
const [GASMFR, WATMFR] = [massFraction("Gas", GAS), massFraction("Water", WATER)];

/** The variables of a section, besides those that flowpath features add. */
export const SECTION_VARIABLES: Variables<Location> = {
  ...CELL_VARIABLES,
  GASMFR,
  OILMFR: massFraction("Oil", OIL),
  WATMFR,
  TWATMFR: output(
    "fraction",
    "Mass fraction of water and vapour",
    (...at) => WATMFR.read(...at) + GASMFR.read(...at) * RSW.read(...at),
  ),
  PTMAX: extremeOf("highest", "Highest pressure since start", PT),
  PTMIN: extremeOf("lowest", "Lowest pressure since start", PT),
  TMMAX: extremeOf("highest", "Highest fluid temperature since start", TM),
  TMMIN: extremeOf("lowest", "Lowest fluid temperature since start", TM),
  BE: output("fraction", "Liquid film volume fraction", fractionOf("film", ...LIQUID)),
  BEHL: output("fraction", "Oil film volume fraction", fractionOf("film", OIL)),
  BEWT: output("fraction", "Water film volume fraction", fractionOf("film", WATER)),
  GA: output("fraction", "Liquid droplet volume fraction", fractionOf("droplets", ...LIQUID)),
  GAHL: output("fraction", "Oil droplet volume fraction", fractionOf("droplets", OIL)),
  GAWT: output("fraction", "Water droplet volume fraction", fractionOf("droplets", WATER)),
  ML: output("density", "Specific mass of liquid film", specificMass("film", ...LIQUID)),
  MLHL: output("density", "Specific mass of oil in film", specificMass("film", OIL)),
  MLWT: output("density", "Specific mass of water in film", specificMass("film", WATER)),
  MD: output("density", "Specific mass of droplets", specificMass("droplets", ...LIQUID)),
  MDHL: output("density", "Specific mass of oil droplets", specificMass("droplets", OIL)),
  MDWT: output("density", "Specific mass of water droplets", specificMass("droplets", WATER)),
  HL: output("specificEnergy", "Liquid enthalpy", liquidEnthalpy),
  DPZ: output("pressureGradient", "Change of pressure along the pipe", pressureGradient),
  MACH: output("none", "Mach number", (...at) => Math.abs(BOUNDARY_VARIABLES.USTOT.read(...at)) / SSP.read(...at)),
  ACCDPZA: output(
    "pressureDifference",
    "Drop of equipment and acceleration from the inlet",
    upTo(TERMS_FROM_INLET.ACCDPZA),
  ),
  ACCDPZF: output("pressureDifference", "Frictional pressure drop from the inlet", upTo(TERMS_FROM_INLET.ACCDPZF)),
  ACCDPZG: output("pressureDifference", "Gravitational pressure drop from the inlet", upTo(TERMS_FROM_INLET.ACCDPZG)),
  ACCLIQBR: output("volume", "Liquid volume from the inlet", upTo(TERMS_FROM_INLET.ACCLIQBR)),
  ACCOILBR: output("volume", "Oil volume from the inlet", upTo(TERMS_FROM_INLET.ACCOILBR)),
  ACCWATBR: output("volume", "Water volume from the inlet", upTo(TERMS_FROM_INLET.ACCWATBR)),
  HDIAM: output("length", "Hydraulic diameter", ({ cell }, { readings }) => readings.bore(cell)),
  IDIAM: output("length", "Inner diameter", ({ cell }, { readings }) => readings.bore(cell)),
  DIAM: ofShape("length", "Pipe diameter", ({ diameter }) => diameter),
  SECLENGTH: ofShape("length", "Section length", ({ length }) => length),
  WALLROUGH: output("length", "Pipe wall roughness", ({ cell }, { readings }) => readings.roughness(cell)),
  INCL: ofShape("angle", "Inclination from horizontal", ({ rise, length }) =>
    Math.atan2(rise, Math.sqrt(Math.max(0, length ** 2 - rise ** 2))),
  ),
};
