// What can be said of a case without solving it. The solver is not loaded.
import { assemble } from "./assembly/assemble.js";
import { describeCase } from "./assembly/describe.js";
import type { CaseSummary, FileReader } from "./face.js";
import { FEATURES } from "./features.js";

/** Checks a case and its files without solving it. Throws an `InputError` with every fault. */
export function checkCase(path: string, readFile: FileReader): CaseSummary {
  const assembly = assemble(path, readFile, FEATURES, {});
  const { plant } = assembly;
  const devices: Record<string, number> = {};
  for (const { kind } of plant.devices) if (kind !== "flowpath") devices[kind] = (devices[kind] ?? 0) + 1;
  return {
    info: describeCase(assembly),
    fluids: plant.fluids.labels,
    devices,
    tags: assembly.tags.length,
    warnings: plant.diagnostics.warnings,
  };
}
