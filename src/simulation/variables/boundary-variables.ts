import type { StandardVolumes } from "../../fluids/fluid.js";
import { clamp } from "../../numerics/scalar.js";
import type { Variable, Variables } from "../../plant/contract.js";
import { CELL_VARIABLES } from "../../plant/cell-variables.js";
import { accumulated, output } from "../../plant/feature.js";
import type { Location } from "../../plant/flowpath.js";
import { fluidIn } from "../../plant/local-fluid.js";
import { ALL_PHASES, LIQUID } from "../../plant/phases.js";
import { standardRates } from "../../plant/standard-rates.js";
import type { Phase } from "../../solver/readings.js";
import { GAS, OIL, WATER } from "../../solver/state.js";
import type { Dimension } from "../../units/units.js";
import { additionalGradient, gravityGradient } from "./pressure-drops.js";
import type { Read } from "./read.js";

/** API RP 14E's C factor of 100, in SI. */
const EROSION_FACTOR = 121.99;

function sumOf(reading: "massFlow" | "volumeFlow" | "superficialVelocity", phases: readonly Phase[]): Read {
  return ({ face }, { readings }) => phases.reduce<number>((sum, phase) => sum + readings[reading](face, phase), 0);
}

export const massFlow = (...phases: Phase[]): Read => sumOf("massFlow", phases);
const volumeFlow = (...phases: Phase[]): Read => sumOf("volumeFlow", phases);
const superficial = (...phases: Phase[]): Read => sumOf("superficialVelocity", phases);

function velocity(...phases: Phase[]): Read {
  return ({ face }, { readings }) => readings.velocity(face, ...phases);
}

/** 0 where nothing flows. */
function ratio(part: number, whole: number): number {
  return Math.abs(whole) > 1e-30 ? part / whole : 0;
}

/** The share of some phases in all that crosses, in either direction. */
function shareOf(reading: "massFlow" | "volumeFlow", ...phases: Phase[]): Read {
  return ({ face }, { readings }) => {
    const size = (sum: number, phase: Phase): number => sum + Math.abs(readings[reading](face, phase));
    return ratio(phases.reduce(size, 0), ALL_PHASES.reduce(size, 0));
  };
}

function droplets(flow: Read): Read {
  return (location, plant) => flow(location, plant) * plant.readings.entrainment(location.face);
}

function film(flow: Read): Read {
  return (location, plant) => flow(location, plant) * (1 - plant.readings.entrainment(location.face));
}

/** Over the same bore as the superficial velocity, which matters where the diameter changes. */
function massFlux(...phases: Phase[]): Read {
  return ({ face }, { readings }) =>
    phases.reduce<number>(
      (sum, phase) =>
        sum + readings.superficialVelocity(face, phase) * readings.density(readings.donor(face, phase), phase),
      0,
    );
}

/** Of what is left of a liquid beside its droplets, which move with the gas. */
function filmVelocity(phase: Phase): Read {
  return ({ face }, { readings }) => {
    const [mean, entrained] = [readings.velocity(face, phase), readings.entrainment(face)];
    const dropletShare = clamp(ratio(entrained * mean, readings.velocity(face, GAS)), 0, 1);
    return ratio((1 - entrained) * mean, 1 - dropletShare);
  };
}

function standard(dimension: Dimension, what: string, pick: (rates: StandardVolumes) => number): Variable<Location> {
  return output(dimension, `${what} at standard conditions`, ({ face }, plant) => pick(standardRates(plant, face)));
}

function standardDensity(phase: "gas" | "oil" | "water"): Variable<Location> {
  return output("density", `Standard ${phase} density`, ({ face }, plant) => {
    const donor = plant.readings.donor(face, { gas: GAS, oil: OIL, water: WATER }[phase] as Phase);
    return fluidIn(plant, donor).standard[`${phase}Density`];
  });
}

/** The share of a section's volume that these liquids fill as droplets, from their flow into it. */
export function dropletFraction(...phases: Phase[]): Read {
  return ({ flowpath, section, cell }, { readings }) => {
    const face = flowpath.pipeline.firstFace + section;
    const speed = readings.velocity(face, GAS);
    return phases.reduce<number>((sum, phase) => {
      const carried = ratio(readings.entrainment(face) * readings.superficialVelocity(face, phase), speed);
      return sum + clamp(carried, 0, readings.volumeFraction(cell, phase));
    }, 0);
  };
}

const erosionRatio: Read = (location, plant) => {
  const speed = Math.abs(superficial(...ALL_PHASES)(location, plant));
  return Math.sqrt(Math.abs(massFlux(...ALL_PHASES)(location, plant)) * speed) / EROSION_FACTOR;
};

const enthalpyFlow: Read = ({ face }, { readings }) =>
  ALL_PHASES.reduce<number>(
    (sum, phase) => sum + readings.massFlow(face, phase) * readings.enthalpy(readings.donor(face, phase), phase),
    0,
  );

/** Droplets move with the gas. */
function dropletVelocity(...phases: Phase[]): Read {
  return (location, plant) =>
    droplets(massFlow(...phases))(location, plant) === 0 ? 0 : velocity(GAS)(location, plant);
}

const vapourFlow: Read = ({ face }, plant) =>
  plant.readings.massFlow(face, GAS) * CELL_VARIABLES.RSW.read({ cell: plant.readings.donor(face, GAS) }, plant);
const allWaterFlow: Read = (location, plant) => massFlow(WATER)(location, plant) + vapourFlow(location, plant);

const courantNumber: Read = ({ face, cell }, { readings, network }) => {
  const fastest = Math.max(Math.abs(readings.velocity(face, GAS)), Math.abs(readings.velocity(face, ...LIQUID)));
  return (fastest * readings.lastStep()) / network.cells[cell].length;
};

/** The variables of a section boundary. */
export const BOUNDARY_VARIABLES: Variables<Location> = {
  GT: output("massRate", "Total mass flow", massFlow(...ALL_PHASES)),
  GG: output("massRate", "Gas mass flow", massFlow(GAS)),
  GLT: output("massRate", "Total liquid mass flow", massFlow(...LIQUID)),
  GLTHL: output("massRate", "Mass flow rate of oil", massFlow(OIL)),
  GLTWT: output("massRate", "Mass flow rate of water excluding vapour", massFlow(WATER)),
  GL: output("massRate", "Liquid bulk mass flow", film(massFlow(...LIQUID))),
  GLHL: output("massRate", "Mass flow rate of oil in film", film(massFlow(OIL))),
  GLWT: output("massRate", "Mass flow rate of water in film", film(massFlow(WATER))),
  GD: output("massRate", "Droplet mass flow", droplets(massFlow(...LIQUID))),
  GDHL: output("massRate", "Mass flow rate of oil droplets", droplets(massFlow(OIL))),
  GDWT: output("massRate", "Mass flow rate of water droplets", droplets(massFlow(WATER))),
  GLWV: output("massRate", "Mass flow rate of water vapour", vapourFlow),
  GLWVT: output("massRate", "Mass flow rate of water including vapour", allWaterFlow),
  WTOT: output("massFlux", "Total mass flux", massFlux(...ALL_PHASES)),
  WG: output("massFlux", "Gas mass flux", massFlux(GAS)),
  WL: output("massFlux", "Liquid film mass flux", film(massFlux(...LIQUID))),
  WD: output("massFlux", "Droplet mass flux", droplets(massFlux(...LIQUID))),
  WLHL: output("massFlux", "Mass flux of oil in film", film(massFlux(OIL))),
  WLWT: output("massFlux", "Mass flux of water in film", film(massFlux(WATER))),
  WDHL: output("massFlux", "Mass flux of oil droplets", droplets(massFlux(OIL))),
  WDWT: output("massFlux", "Mass flux of water droplets", droplets(massFlux(WATER))),
  QT: output("volumeRate", "Total volume flow", volumeFlow(...ALL_PHASES)),
  QG: output("volumeRate", "Gas volume flow", volumeFlow(GAS)),
  QLT: output("volumeRate", "Total liquid volume flow", volumeFlow(...LIQUID)),
  QLTHL: output("volumeRate", "Oil volume flow", volumeFlow(OIL)),
  QLTWT: output("volumeRate", "Water volume flow", volumeFlow(WATER)),
  QL: output("volumeRate", "Liquid bulk volume flow", film(volumeFlow(...LIQUID))),
  QLHL: output("volumeRate", "Oil film volume flow", film(volumeFlow(OIL))),
  QLWT: output("volumeRate", "Water film volume flow", film(volumeFlow(WATER))),
  QD: output("volumeRate", "Droplet volume flow", droplets(volumeFlow(...LIQUID))),
  QDHL: output("volumeRate", "Oil droplet volume flow", droplets(volumeFlow(OIL))),
  QDWT: output("volumeRate", "Water droplet volume flow", droplets(volumeFlow(WATER))),
  QGST: standard("standardRate", "Gas volume flow", ({ gas }) => gas),
  QOST: standard("standardRate", "Oil volume flow", ({ oil }) => oil),
  QWST: standard("standardRate", "Water volume flow", ({ water }) => water),
  QLST: standard("standardRate", "Liquid volume flow", ({ oil, water }) => oil + water),
  GORST: standard("volumeRatio", "Gas/oil ratio", ({ gas, oil }) => ratio(gas, oil)),
  GLRST: standard("volumeRatio", "Gas/liquid ratio", ({ gas, oil, water }) => ratio(gas, oil + water)),
  WCST: standard("fraction", "Water cut", ({ oil, water }) => ratio(water, oil + water)),
  STDROG: standardDensity("gas"),
  STDROHL: standardDensity("oil"),
  STDROWT: standardDensity("water"),
  USTOT: output("velocity", "Total volume flux", superficial(...ALL_PHASES)),
  USG: output("velocity", "Superficial gas velocity", superficial(GAS)),
  USLT: output("velocity", "Superficial liquid velocity", superficial(...LIQUID)),
  USLTHL: output("velocity", "Superficial oil velocity", superficial(OIL)),
  USLTWT: output("velocity", "Superficial water velocity", superficial(WATER)),
  USL: output("velocity", "Superficial film velocity", film(superficial(...LIQUID))),
  USLHL: output("velocity", "Superficial oil film velocity", film(superficial(OIL))),
  USLWT: output("velocity", "Superficial water film velocity", film(superficial(WATER))),
  USD: output("velocity", "Superficial droplet velocity", droplets(superficial(...LIQUID))),
  USDHL: output("velocity", "Superficial oil droplet velocity", droplets(superficial(OIL))),
  USDWT: output("velocity", "Superficial water droplet velocity", droplets(superficial(WATER))),
  UD: output("velocity", "Droplet velocity", dropletVelocity(...LIQUID)),
  UDHL: output("velocity", "Oil droplet velocity", dropletVelocity(OIL)),
  UDWT: output("velocity", "Water droplet velocity", dropletVelocity(WATER)),
  UO: output(
    "velocity",
    "Gas velocity less liquid velocity",
    (...at) => velocity(GAS)(...at) - velocity(...LIQUID)(...at),
  ),
  CFLFACT: output("none", "Courant number of the last step", courantNumber),
  UG: output("velocity", "Gas velocity", velocity(GAS)),
  UL: output("velocity", "Liquid velocity", velocity(...LIQUID)),
  ULHL: output("velocity", "Oil film velocity", filmVelocity(OIL)),
  ULWT: output("velocity", "Water film velocity", filmVelocity(WATER)),
  GASMFRBOUN: output("fraction", "Gas mass fraction at boundary", shareOf("massFlow", GAS)),
  WATMFRBOUN: output("fraction", "Water mass fraction at boundary", shareOf("massFlow", WATER)),
  TWATMFRBOUN: output("fraction", "Mass fraction of water and vapour at boundary", (...at) =>
    ratio(allWaterFlow(...at), massFlow(...ALL_PHASES)(...at)),
  ),
  HOLNS: output("fraction", "No-slip liquid volume fraction", shareOf("volumeFlow", ...LIQUID)),
  HOLHLNS: output("fraction", "No-slip oil volume fraction", shareOf("volumeFlow", OIL)),
  HOLWTNS: output("fraction", "No-slip water volume fraction", shareOf("volumeFlow", WATER)),
  ID: output("none", "Flow regime: 1=Stratified, 2=Annular, 3=Slug, 4=Bubble.", ({ face }, { readings }) =>
    readings.regime(face),
  ),
  DPZF: output("pressureGradient", "Frictional pressure drop gradient", ({ face }, { readings }) =>
    readings.friction(face),
  ),
  DPZG: output("pressureGradient", "Gravitational pressure drop gradient", gravityGradient),
  DPZA: output("pressureGradient", "Pressure drop gradient of equipment and acceleration", additionalGradient),
  EVR: output("none", "Erosional velocity ratio", erosionRatio),
  HTOT: output("power", "Total enthalpy flow", enthalpyFlow),
  ACCGT: accumulated("mass", "Accumulated total mass flow", massFlow(...ALL_PHASES)),
  ACCGAG: accumulated("mass", "Accumulated gas mass flow", massFlow(GAS)),
  ACCLIG: accumulated("mass", "Accumulated liquid mass flow", massFlow(...LIQUID)),
  ACCOIG: accumulated("mass", "Accumulated oil mass flow", massFlow(OIL)),
  ACCWAG: accumulated("mass", "Accumulated water mass flow", massFlow(WATER)),
  ACCGAQ: accumulated("volume", "Accumulated gas volume flow", volumeFlow(GAS)),
  ACCLIQ: accumulated("volume", "Accumulated liquid volume flow", volumeFlow(...LIQUID)),
  ACCOIQ: accumulated("volume", "Accumulated oil volume flow", volumeFlow(OIL)),
  ACCWAQ: accumulated("volume", "Accumulated water volume flow", volumeFlow(WATER)),
};
