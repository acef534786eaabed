import type { Plant, Variable, Variables } from "../../plant/contract.js";
import { accumulated, extremeOf, output } from "../../plant/feature.js";
import { type Flowpath, type Location, locationAt } from "../../plant/flowpath.js";
import { fluidIn } from "../../plant/local-fluid.js";
import { ALL_PHASES, LIQUID } from "../../plant/phases.js";
import { flashToStandard } from "../../plant/standard-rates.js";
import type { Phase } from "../../solver/readings.js";
import { GAS, OIL, WATER } from "../../solver/state.js";
import { massFlow } from "./boundary-variables.js";
import { additionalDrop, frictionDrop, gravityDrop } from "./pressure-drops.js";
import { upTo } from "./read.js";
import { volumeOf } from "./section-variables.js";

type Read = (flowpath: Flowpath, plant: Plant) => number;
type Quantity = "pressure" | "temperature";

function total(term: (location: Location, plant: Plant) => number): Read {
  return (flowpath, plant) => {
    const last = flowpath.sections.length - 1;
    return upTo(term)(locationAt(flowpath, last, last), plant);
  };
}

function content(...phases: Phase[]): Read {
  return total(volumeOf("whole", ...phases));
}

function mass(...phases: Phase[]): Read {
  return total(({ cell }, { readings }) => phases.reduce<number>((sum, phase) => sum + readings.mass(cell, phase), 0));
}

function perVolume(read: Read): Read {
  return (flowpath, plant) => read(flowpath, plant) / content(...ALL_PHASES)(flowpath, plant);
}

function standardContent(phase: "gas" | "oil" | "water"): Variable<Flowpath> {
  const inSection = ({ cell }: Location, plant: Plant): number => {
    const { readings } = plant;
    const [gas, oil, water] = ALL_PHASES.map((one) => readings.mass(cell, one));
    return flashToStandard(fluidIn(plant, cell), readings.gasFraction(cell), gas, oil, water)[phase];
  };
  return output("volume", `Content of ${phase} in branch at standard conditions`, total(inSection));
}

function along({ sections, pipeline }: Flowpath, { readings }: Plant, quantity: Quantity): number[] {
  return sections.map((_, index) => readings[quantity](pipeline.firstCell + index));
}

function drop(quantity: Quantity): Read {
  return ({ pipeline: { firstCell, sections } }, { readings }) =>
    readings[quantity](firstCell) - readings[quantity](firstCell + sections - 1);
}

function extreme(quantity: Quantity, pick: (a: number, b: number) => number): Read {
  return (flowpath, plant) => along(flowpath, plant, quantity).reduce((a, b) => pick(a, b));
}

function mean(quantity: Quantity): Read {
  return perVolume(total(({ cell }, { readings }) => readings[quantity](cell) * readings.volume(cell)));
}

function passed(what: string, end: "inlet" | "outlet", ...phases: Phase[]): Variable<Flowpath> {
  return accumulated("mass", `Accumulated ${what} flow at the ${end}`, (flowpath, plant) => {
    const { sections } = flowpath.pipeline;
    const location = end === "inlet" ? locationAt(flowpath, 0, 0) : locationAt(flowpath, sections - 1, sections);
    return massFlow(...phases)(location, plant);
  });
}

/** The masses that have passed the ends. Those whose names start with R count from the last restart. */
function passedMasses(): Variables<Flowpath> {
  const streams = [
    ["mass", "MASSIN", "MASOUT", "MAS", ALL_PHASES],
    ["gas", "GASIN", "GASOUT", "GAS", [GAS]],
    ["liquid", "LIQIN", "LIQOUT", "LIQ", LIQUID],
    ["oil", "OILIN", "OILOUT", "OIL", [OIL]],
    ["water", "WATIN", "WATOUT", "WAT", [WATER]],
  ] as const;
  const anew = (sum: Variable<Flowpath>): Variable<Flowpath> => ({
    ...sum,
    description: `${sum.description} since the restart`,
    sinceRestart: true,
  });
  return Object.fromEntries(
    streams.flatMap(([what, inName, outName, stem, phases]) => {
      const [inlet, outlet] = [passed(what, "inlet", ...phases), passed(what, "outlet", ...phases)];
      return Object.entries({
        [inName]: inlet,
        [outName]: outlet,
        [`R${stem}IN`]: anew(inlet),
        [`R${stem}OUT`]: anew(outlet),
      });
    }),
  );
}

/** An extreme along the flowpath: as it is now, as it has been since the start, and where that was. */
function extremes(name: string, which: "highest" | "lowest", quantity: Quantity): Variables<Flowpath> {
  const read = extreme(quantity, which === "highest" ? Math.max : Math.min);
  const now = output(quantity, `${which === "highest" ? "Highest" : "Lowest"} ${quantity} in branch`, read);
  const ever = extremeOf(which, `${now.description} since start`, now);
  const where: Read = (flowpath, plant) => {
    const section = along(flowpath, plant, quantity).indexOf(read(flowpath, plant));
    return (flowpath.distance[section] + flowpath.distance[section + 1]) / 2;
  };
  const position = output("length", `Distance from inlet of the ${which} ${quantity} since start`, where);
  return { [`${name}BRCT`]: now, [`${name}BR`]: ever, [`${name}POS`]: { ...ever, ...position } };
}

/** The variables of a whole flowpath. */
export const BRANCH_VARIABLES: Variables<Flowpath> = {
  LIQC: output("volume", "Total liquid content in branch", content(...LIQUID)),
  OILC: output("volume", "Total oil content in branch", content(OIL)),
  WATC: output("volume", "Total water content in branch", content(WATER)),
  GASC: output("volume", "Gas content in branch", content(GAS)),
  LIQBC: output("volume", "Liquid film content in branch", total(volumeOf("film", ...LIQUID))),
  OILBC: output("volume", "Oil film content in branch", total(volumeOf("film", OIL))),
  WATBC: output("volume", "Water film content in branch", total(volumeOf("film", WATER))),
  LIQDC: output("volume", "Liquid droplet content in branch", total(volumeOf("droplets", ...LIQUID))),
  OILDC: output("volume", "Oil droplet content in branch", total(volumeOf("droplets", OIL))),
  WATDC: output("volume", "Water droplet content in branch", total(volumeOf("droplets", WATER))),
  LIQCFR: output("fraction", "Liquid volume fraction in branch", perVolume(content(...LIQUID))),
  OILCFR: output("fraction", "Oil volume fraction in branch", perVolume(content(OIL))),
  WATCFR: output("fraction", "Water volume fraction in branch", perVolume(content(WATER))),
  GASCFR: output("fraction", "Gas volume fraction in branch", perVolume(content(GAS))),
  GASCST: standardContent("gas"),
  OILCST: standardContent("oil"),
  WATCST: standardContent("water"),
  LIQMASS: output("mass", "Total liquid mass in branch", mass(...LIQUID)),
  OILMASS: output("mass", "Total oil mass in branch", mass(OIL)),
  WATMASS: output("mass", "Total water mass in branch", mass(WATER)),
  GASMASS: output("mass", "Gas mass in branch", mass(GAS)),
  DPBR: output("pressureDifference", "Pressure drop from first to last section", drop("pressure")),
  DPFBR: output("pressureDifference", "Frictional pressure drop", total(frictionDrop)),
  DPGBR: output("pressureDifference", "Gravitational pressure drop", total(gravityDrop)),
  DPABR: output("pressureDifference", "Pressure drop of equipment and acceleration", total(additionalDrop)),
  DTBR: output("temperatureDifference", "Temperature drop from first to last section", drop("temperature")),
  MEANPTBRCT: output("pressure", "Mean pressure in branch", mean("pressure")),
  MEANTMBRCT: output("temperature", "Mean temperature in branch", mean("temperature")),
  ...extremes("MAXPT", "highest", "pressure"),
  ...extremes("MINPT", "lowest", "pressure"),
  ...extremes("MAXTM", "highest", "temperature"),
  ...extremes("MINTM", "lowest", "temperature"),
  ...passedMasses(),
};
