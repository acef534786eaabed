import { Command } from "commander";
import { VERSION } from "../server/installation.js";
import { addCheckCommand } from "./check.js";
import { addCompareCommand } from "./compare.js";
import { reportFailure } from "./exit.js";
import { addExportCommand } from "./export.js";
import { addFluidCommand } from "./fluid.js";
import { addGeometryCommand } from "./geometry.js";
import { addInitCommand } from "./init.js";
import { addMonitoringCommand } from "./monitoring.js";
import { addPlotCommand } from "./plot.js";
import { addPointCommand } from "./point.js";
import { addReplayCommands } from "./replay.js";
import { addRunCommand } from "./run.js";
import { addScenarioCommand } from "./scenario.js";
import { addServeCommand } from "./serve.js";
import { addStudyCommand } from "./study.js";
import { addUserCommand } from "./user.js";
import { addWorkerCommand } from "./worker.js";

// Each command imports what it works with only when it runs, so that none pays for the others.
const COMMANDS = [
  addInitCommand,
  addRunCommand,
  addServeCommand,
  addUserCommand,
  addScenarioCommand,
  addStudyCommand,
  addWorkerCommand,
  addReplayCommands,
  addMonitoringCommand,
  addCheckCommand,
  addFluidCommand,
  addGeometryCommand,
  addPlotCommand,
  addExportCommand,
  addCompareCommand,
  addPointCommand,
];

/** A reader that has seen enough, such as `head`, closes its pipe. The command still finishes its files. */
function bearClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE" && stream === process.stdout) process.exitCode = reportFailure(error);
    });
  }
}

export async function runProgram(): Promise<void> {
  bearClosedPipes();
  const program = new Command("tieback")
    .description("An open real-time simulator of multiphase oil and gas pipelines")
    .version(VERSION)
    .showHelpAfterError("(add --help for the usage)")
    .exitOverride();
  for (const add of COMMANDS) add(program);
  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = reportFailure(error);
  }
}
