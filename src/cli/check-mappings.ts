import { type Mapping, readMappings } from "../coupling/mapping.js";
import { readFromDisk } from "../disk/read-file.js";
import { applyPolicy } from "../live/tags.js";
import { AttendedMonitor } from "../monitoring/attended.js";
import type { ModelLoader } from "../online/binding.js";
import { counted } from "../results/text.js";
import type { Plant } from "../server/plant-file.js";
import type { Tag } from "../simulation/face.js";
import { loadSimulation } from "../simulation/index.js";

function describe({ tag, link, point, range, unit, signal, deadband, fail, timeout }: Mapping): string {
  const isInput = point.direction === "in";
  const span = (ends: readonly number[], name: string): string => `${ends.join(" to ")} ${name}`.replace(/ -?$/, "");
  const details = [
    point.type,
    range ? span(range, unit) + (signal ? ` as ${span(signal.range, signal.unit)}` : "") : unit,
    ...(deadband > 0 ? [`deadband ${deadband}`] : []),
    ...(isInput ? [`on failure ${fail}`] : []),
    ...(isInput && timeout > 0 ? [`stale after ${timeout} s`] : []),
  ];
  return `  ${tag.name} ${isInput ? "from" : "to"} ${link} ${point.address}: ${details.join(", ")}`;
}

/** A monitor has more tags than its case. Finding them checks its alarms too. */
function monitorTags({ casePath, monitor, live }: Plant): readonly Tag[] | undefined {
  const load: ModelLoader = (overrides) => loadSimulation(casePath, readFromDisk, overrides);
  return monitor && new AttendedMonitor(load, monitor, { alarms: live?.alarms }, 0).plant.tags;
}

/** Says how each mapping has been understood. Throws an `InputError` with every wrong one. */
export function checkMappings(plant: Plant): string[] {
  const { casePath, writes, coupling, live } = plant;
  const tags = coupling.entries.length > 0 || live?.alarms ? monitorTags(plant) : undefined;
  if (coupling.entries.length === 0) return [];
  for (const remark of coupling.remarks) console.error(remark);
  const mappings = readMappings(coupling, applyPolicy(tags ?? loadSimulation(casePath, readFromDisk).tags, writes));
  return [counted(mappings.length, "mapped tag"), ...mappings.map(describe)];
}
