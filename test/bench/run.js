// The figures of docs/performance.md.
// usage: npm run bench -- [PART...] [--data DIR]          every part by default; `network` needs the data folder
//        npm run bench -- CASE [--hours H] [--max-dt SECONDS]
// Each case is timed in three processes, or --tries N, and the fastest counts: a shared machine only ever slows one down.
import { availableParallelism, cpus, loadavg } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { gatheringNetwork } from "./gathering-network.js";
import { inProject, median, node, report, show, wallSeconds } from "./measure.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: "string" },
    hours: { type: "string", default: "6" },
    "max-dt": { type: "string" },
    tries: { type: "string", default: "3" },
  },
});

function timeCase(...args) {
  const timeOnce = () => JSON.parse(node("test/bench/time-case.js", ...args.map((arg) => String(arg ?? ""))));
  const runs = Array.from({ length: Number(options.tries) }, timeOnce).sort((a, b) => a.sectionStep - b.sectionStep);
  return { ...runs[0], slowest: runs.at(-1) };
}

const whole = (value) => Number(value.toPrecision(3)).toLocaleString("en");
const milliseconds = (seconds) => `${(1000 * seconds).toFixed(1)} ms`;

function reportSpeed(name, run, aims = {}) {
  report(`${name}: times real time, in steps of ${run.meanStep.toFixed(1)} s`, whole(run.timesRealTime), aims.speed);
  report("  in the slowest try", whole(run.slowest.timesRealTime));
  report("  million section-steps a second", (1e-6 / run.sectionStep).toFixed(2), aims.rate);
  report("  yardsticks for a section-step", (run.sectionStep / run.yardstick).toFixed(1));
  report("  reading it and finding its steady state", `${run.loading.toFixed(2)} s`, aims.loading);
  report("  peak memory", `${Math.round(run.megabytes)} MB`, aims.memory);
}

/** Samples of the pressures come every ten minutes, and the network's chokes swing for its first three hours. */
const SWINGING_SAMPLES = 18;

/** How far the pressures of two runs differ: the worst of all while the chokes swing, and after. */
function pressureGaps(one, other) {
  const gaps = one.pressures.map((row, time) =>
    row.map((value, at) => Math.abs(other.pressures[time][at] / value - 1)),
  );
  return [gaps.slice(0, SWINGING_SAMPLES), gaps.slice(SWINGING_SAMPLES)].map(
    (some) => `${(100 * Math.max(...some.flat())).toFixed(2)} %`,
  );
}

const PARTS = {
  demo: () => reportSpeed("The demo", timeCase(inProject("config/demo/demo.key"), options.hours, options["max-dt"])),

  network() {
    if (!options.data) return console.log("The gas-lift network is left out: name its data folder with --data.");
    const file = join(options.data, "gas-lift-network", "SOC_OpenLoop_D1.genkey");
    const [short, long] = [timeCase(file, 48), timeCase(file, 48, 30)];
    reportSpeed("The gas-lift network", short, { speed: "7,000", rate: "1.8", loading: "1 s for the steady state" });
    report("  saving a snapshot", milliseconds(short.saving), "50 ms");
    report("  restoring it", milliseconds(short.restoring), "50 ms");
    const checking = median(5, () => wallSeconds(() => node("dist/src/cli/main.js", "check", file)));
    report("  tieback check", `${checking.toFixed(2)} s`, "0.5 s");
    reportSpeed("The same with --max-dt 30s", long, { speed: "30,000" });
    const [swinging, calm] = pressureGaps(short, long);
    report("  largest difference of a pressure, in the first 3 h", swinging, "1 %");
    report("  and after", calm, "1 %");
    return undefined;
  },

  large() {
    const large = timeCase(gatheringNetwork(200, 100), 0.5);
    reportSpeed("20,000 sections in 200 lines", large, { speed: "50", memory: "500 MB" });
    for (const [lines, sections] of [
      [20, 20],
      [20, 100],
      [200, 20],
      [200, 100],
      [1000, 20],
    ]) {
      const runs = Math.max(2, Math.ceil(20000 / (lines * sections)));
      const { sectionStep } = timeCase(gatheringNetwork(lines, sections), 0.5, "", runs);
      report(
        `A compiled section-step with ${lines} lines of ${sections}`,
        `${Math.round(sectionStep * 1e9)} ns`,
        "the same for all",
      );
    }
  },

  forecast: () => show("test/bench/forecast.js"),
  classroom: () => show("test/bench/classroom.js"),
};

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (Object.hasOwn(PARTS, name)) PARTS[name]();
  else reportSpeed(name, timeCase(name, options.hours, options["max-dt"]));
}
