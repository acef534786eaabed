// The entry point of a monitor's thread.
import { boot, loadCase } from "../live/worker/boot.js";
import { loadSimulation } from "../simulation/index.js";
import { MonitorHost } from "./host.js";
import type { MonitorOptions } from "./plan.js";
import { AttendedMonitor } from "./attended.js";

boot((port, given) => {
  const options = given as MonitorOptions;
  const { casePath, plan, training = {} } = options;
  const [attended, identity] = loadCase(
    options,
    (read) => new AttendedMonitor((overrides) => loadSimulation(casePath, read, overrides), plan, training, Date.now()),
  );
  return new MonitorHost(port, attended, identity, options);
});
