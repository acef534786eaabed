// The package's public face. docs/library.md describes it, and what is exported here stays.
import { assemble } from "./assembly/assemble.js";
import type { FileReader, Simulation } from "./face.js";
import { FEATURES } from "./features.js";
import type { Overrides } from "./input/options.js";
import { RunningModel } from "./running/running-model.js";

export { type Diagnostic, InputError } from "../case/diagnostics.js";
export type { Fault } from "../plant/faults.js";
export { checkCase } from "./check.js";
export type { CaseInfo, CaseSummary, FileReader, Route, Simulation, Statistics, Tag } from "./face.js";
export type { Overrides } from "./input/options.js";
export type { PlotEntry, Plots } from "./plots.js";
export { SimulationError } from "./running/stepper.js";
export type { Topology } from "./topology.js";

/**
 * Reads a case and brings it to its initial state. Throws an `InputError` with every fault.
 * The case's warnings wait in `takeWarnings`.
 *
 * @param readFile gives the bytes of the case and of each file that it names; `readFileSync` will do
 * @example
 * const plant = loadSimulation("well.key", readFileSync);
 * plant.write("CHOKE.OPENING", 0.3);
 * plant.advanceTo(600);
 * const pressure = plant.read("BOTTOM.PT");
 * const saved = plant.snapshot();
 */
export function loadSimulation(path: string, readFile: FileReader, overrides: Overrides = {}): Simulation {
  const { maxStep = 1 } = overrides;
  if (!(maxStep > 0 && Number.isFinite(maxStep))) throw new RangeError(`the longest step cannot be ${maxStep} s`);
  // A fault may have the case built again, and must then find it as it was.
  const files = new Map<string, Uint8Array>();
  const readOnce: FileReader = (file) => {
    const bytes = files.get(file) ?? readFile(file);
    files.set(file, bytes);
    return bytes;
  };
  return new RunningModel((faults) => assemble(path, readOnce, FEATURES, overrides, faults), overrides.steadyAt);
}
