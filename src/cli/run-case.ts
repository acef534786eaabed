import { basename, parse } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fail } from "../case/diagnostics.js";
import { readFromDisk } from "../disk/read-file.js";
import { Recorder } from "../results/recording/recorder.js";
import { excessOutput } from "../results/recording/schedule.js";
import { duration, readable } from "../results/text.js";
import { VERSION } from "../server/installation.js";
import { loadSimulation, type Simulation, SimulationError, type Statistics } from "../simulation/index.js";
import { compileWholeFunctions } from "./compiler.js";
import { FAILED, printDiagnostics } from "./exit.js";
import { Progress } from "./progress.js";
import { ResultFiles } from "./result-files.js";
import { INTERRUPTS, statusAfter } from "./signals.js";

export interface RunOptions {
  readonly out: string;
  readonly end?: number;
  readonly maxDt?: number;
  readonly restart?: string;
  readonly json?: boolean;
}

interface Outcome {
  readonly status: number;
  readonly message: string;
}

/** How often a run shows its progress and looks for a signal, ms. */
const BREATH = 100;

/** @param mayExceed whether the case asks for more output than the limit */
async function runToEnd(
  simulation: Simulation,
  recorder: Recorder,
  progress: Progress,
  mayExceed: boolean,
): Promise<Outcome> {
  const startTime = simulation.time;
  let stopped: Outcome | undefined;
  for (const signal of INTERRUPTS) {
    process.on(signal, () => {
      stopped = { status: statusAfter(signal), message: `Stopped at ${duration(simulation.time)}.` };
    });
  }
  try {
    for (let lastBreath = performance.now(); !recorder.done && !stopped;) {
      recorder.advance();
      const excess = mayExceed && excessOutput(simulation.plots, startTime, simulation.time);
      if (excess) return { status: FAILED, message: `error: ${excess}` };
      if (performance.now() - lastBreath < BREATH) continue;
      progress.show(simulation.time);
      await setImmediate();
      lastBreath = performance.now();
    }
    return stopped ?? { status: 0, message: "Finished." };
  } catch (error) {
    if (!(error instanceof SimulationError)) throw error;
    return { status: FAILED, message: `error: the simulation failed ${error.message}` };
  } finally {
    progress.stop();
  }
}

function figures(
  { time, info, statistics }: Simulation,
  startTime: number,
  before: Statistics,
): Record<string, number> {
  const { user, system } = process.cpuUsage();
  return {
    simulatedSeconds: time - startTime,
    steps: statistics.steps - before.steps,
    rejectedSteps: statistics.rejectedSteps - before.rejectedSteps,
    sections: info.sections,
    cpuSeconds: (user + system) / 1e6,
    wallSeconds: process.uptime(),
    massError: statistics.massError,
  };
}

function summary({ simulatedSeconds, steps, rejectedSteps, wallSeconds, massError }: Record<string, number>): string {
  const speed = `${readable(simulatedSeconds / wallSeconds, 3)}× real time`;
  const effort = `${steps} steps and ${rejectedSteps} rejected; mass error ${readable(massError, 2)}`;
  return `Simulated ${duration(simulatedSeconds)} in ${readable(wallSeconds, 3)} s (${speed}), with ${effort}.`;
}

export async function runCase(file: string, options: RunOptions): Promise<void> {
  compileWholeFunctions();
  const simulation = loadSimulation(file, readFromDisk, { maxStep: options.maxDt, restartFile: options.restart });
  const { plots, time: startTime, statistics: before } = simulation;
  const endTime = options.end ?? simulation.info.endTime;
  const restarted = (options.restart ?? plots.restart.readFile) !== undefined;
  if (endTime < startTime || (restarted && endTime === startTime)) {
    fail(
      { file },
      `the run starts at ${readable(startTime, 9)} s and would end at ${readable(endTime, 9)} s; give a later end with --end`,
    );
  }
  const excess = excessOutput(plots, startTime, endTime);
  // People give a far end to a run that they mean to stop by hand, so this is no reason to refuse it.
  if (excess) printDiagnostics([{ file, severity: "warning", message: `${excess}; the run will stop there` }]);
  const files = new ResultFiles(options.out, parse(file).name, plots.restart.write === "APPEND");
  const earlier = restarted ? files.setEarlierAside() : [];
  if (earlier.length > 0) console.error(`The earlier results are kept as ${earlier.join(", ")}`);
  const progress = new Progress(startTime, endTime);
  const recorder = new Recorder(simulation, plots, endTime, {
    append: (kind, text) => files.append(kind, text),
    snapshot: (bytes, time) => files.snapshot(bytes, time),
    warn: (message) => progress.log(message),
  });
  try {
    recorder.start({ version: VERSION, caseFile: basename(file), date: new Date() });
    const { status, message } = await runToEnd(simulation, recorder, progress, excess !== undefined);
    recorder.finish(message);
    if (status !== 0)
      console.error(`${message}\nThe results so far are kept. To go on, add --restart ${files.snapshotFile}`);
    process.exitCode = status;
  } finally {
    progress.stop();
    files.close();
  }
  const result = figures(simulation, startTime, before);
  console.log(
    options.json
      ? JSON.stringify(result)
      : [summary(result), ...files.written.map((name) => `Wrote ${name}`)].join("\n"),
  );
}
