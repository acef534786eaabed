// Output variables of what crosses a device's faces.
import type { Plant, Variable } from "../plant/contract.js";
import { accumulated, output } from "../plant/feature.js";
import { PHASE_NAMES } from "../plant/phases.js";
import { standardRates } from "../plant/standard-rates.js";
import type { Phase } from "../solver/readings.js";

/** A face, and whether its flow counts as it is or negated. */
export interface Crossing {
  readonly face: number;
  readonly sign: 1 | -1;
}

type Measure = (plant: Plant, face: number, phase: Phase) => number;
type Declare<Model> = (description: string, ...phases: readonly Phase[]) => Variable<Model>;

const MEASURES = {
  massRate: ({ readings }, face, phase) => readings.massFlow(face, phase),
  volumeRate: ({ readings }, face, phase) => readings.volumeFlow(face, phase),
  standardRate: (plant, face, phase) => standardRates(plant, face)[PHASE_NAMES[phase]],
  power: ({ readings }, face, phase) =>
    readings.massFlow(face, phase) * readings.enthalpy(readings.donor(face, phase), phase),
} satisfies Record<string, Measure>;

export function totalFlow(
  plant: Plant,
  measure: keyof typeof MEASURES,
  crossings: readonly Crossing[],
  phases: readonly Phase[],
): number {
  const flowOf: Measure = MEASURES[measure];
  let sum = 0;
  for (const { face, sign } of crossings) for (const phase of phases) sum += sign * flowOf(plant, face, phase);
  return sum;
}

/** Ways to declare a variable of some phases' flow through a model's faces; `mass` and `volume` sum it over the run. */
export function streamVariables<Model>(
  crossingsOf: (model: Model) => readonly Crossing[],
): Record<keyof typeof MEASURES | "mass" | "volume", Declare<Model>> {
  const reader = (measure: keyof typeof MEASURES, phases: readonly Phase[]) => (model: Model, plant: Plant) =>
    totalFlow(plant, measure, crossingsOf(model), phases);
  const rate =
    (measure: keyof typeof MEASURES): Declare<Model> =>
    (description, ...phases) =>
      output(measure, description, reader(measure, phases));
  return {
    massRate: rate("massRate"),
    volumeRate: rate("volumeRate"),
    standardRate: rate("standardRate"),
    power: rate("power"),
    mass: (description, ...phases) => accumulated("mass", description, reader("massRate", phases)),
    volume: (description, ...phases) => accumulated("volume", description, reader("volumeRate", phases)),
  };
}
