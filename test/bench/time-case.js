// Times one case in this process, and prints the figures as JSON. usage: time-case.js CASE HOURS [MAX-DT [RUNS]]
// Several runs start from one snapshot, and the last is timed: it has its code compiled.
import { readFileSync } from "node:fs";
import { compileWholeFunctions } from "../../dist/src/cli/compiler.js";
import { loadSimulation } from "../../dist/src/simulation/index.js";
import { cpuSeconds, median, wallSeconds, yardstick } from "./measure.js";

const TREND_INTERVAL = 600;
const [caseFile, hours, maxStep, runs = "1"] = process.argv.slice(2);
const readFile = (path) => readFileSync(path);

const unit = yardstick();
compileWholeFunctions();
let simulation;
const loading = wallSeconds(() => {
  simulation = loadSimulation(caseFile, readFile, maxStep ? { maxStep: Number(maxStep) } : {});
});
const { sections, startTime } = simulation.info;
const duration = Number(hours) * 3600;
const pressureTags = simulation.tags.filter(({ name, kind }) => kind === "position" && name.endsWith(".PT"));
const opening = runs > 1 && simulation.snapshot();
for (let run = 1; run < runs; run++) {
  simulation.advanceTo(startTime + duration);
  simulation.restore(opening);
}
const pressures = [];
const running = cpuSeconds(() => {
  while (simulation.time < startTime + duration) {
    simulation.advanceTo(Math.min(simulation.time + TREND_INTERVAL, startTime + duration));
    pressures.push(pressureTags.map(({ name }) => simulation.read(name)));
  }
});
const { steps, rejectedSteps } = simulation.statistics;
const megabytes = process.resourceUsage().maxRSS / 1024;
const snapshot = simulation.snapshot();

console.log(
  JSON.stringify({
    sections,
    loading,
    megabytes,
    pressures,
    timesRealTime: duration / running,
    meanStep: duration / steps,
    sectionStep: running / (sections * (steps + rejectedSteps)),
    yardstick: unit,
    saving: median(5, () => wallSeconds(() => simulation.snapshot())),
    restoring: median(5, () => wallSeconds(() => simulation.restore(snapshot))),
  }),
);
