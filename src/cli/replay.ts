import type { Command } from "commander";
import { load } from "./load.js";
import type * as Replaying from "./replay-runs.js";

function addRecordCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<plant>", "a plant file with a monitor section")
    .argument("<readings>", "a historian's CSV file")
    .option("--json", "print the result as JSON");
}

export function addReplayCommands(program: Command): void {
  addRecordCommand(program, "replay", "run the monitor over recorded readings, at full speed")
    .option("--out <file>", "write the virtual instruments, estimates and residuals of every scan, as CSV")
    .action(async (plant: string, readings: string, options: Replaying.ReplayOptions) => {
      (await load<typeof Replaying>("./replay-runs.js")).runReplay(plant, readings, options);
    });
  addRecordCommand(program, "fit", "find the constant factors that fit recorded readings best").action(
    async (plant: string, readings: string, options: Replaying.ReplayOptions) => {
      (await load<typeof Replaying>("./replay-runs.js")).runFit(plant, readings, options);
    },
  );
}
