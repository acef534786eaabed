import type { FlowpathPlan, Topology } from "../simulation/topology.js";

/** The flowpaths that are not wells; or all, if there are only wells. */
export function linesOf({ flowpaths, devices }: Topology): readonly FlowpathPlan[] {
  const lines = flowpaths.filter(({ label }) => !devices.some((one) => one.kind === "well" && one.flowpath === label));
  return lines.length > 0 ? lines : flowpaths;
}
