import type { CaseInfo } from "../face.js";
import type { Assembly } from "./assemble.js";

export function describeCase({ plant, options }: Assembly): CaseInfo {
  return {
    title: options.heading.TITLE,
    startTime: plant.time,
    endTime: options.integration.values.ENDTIME ?? plant.time,
    maxStep: options.solver.maxStep,
    sections: plant.flowpaths.reduce((sum, { sections }) => sum + sections.length, 0),
    routes: plant.flowpaths.map(({ label, distance, elevation }) => ({ label, distance, elevation })),
    server: options.server,
  };
}
