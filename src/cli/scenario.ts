import { type Command, Option } from "commander";
import { load } from "./load.js";
import type * as Scenarios from "./scenario-runs.js";

export function addScenarioCommand(program: Command): void {
  program
    .command("scenario")
    .description("run training scenarios against scripted actions, without a server")
    .argument("[plant]", "a plant file or a case (default: the demo plant)")
    .argument("[scenarios...]", "files, or names in the plant's folder of scenarios (default: all of those)")
    .option("--script <file>", "the actions to take (default: each scenario's own solution)")
    .addOption(new Option("--idle", "take no action at all").conflicts("script"))
    .option("--junit <file>", "write the results as JUnit XML")
    .option("--reports <folder>", "write each debrief there, as NAME.html")
    .option("--data <folder>", "a server's data folder, for its initial conditions and recorded scenarios")
    .option("--json", "print the results as JSON")
    .action(async (plant: string | undefined, scenarios: string[], options: Scenarios.ScenarioOptions) => {
      const { runScenarios } = await load<typeof Scenarios>("./scenario-runs.js");
      runScenarios(plant, scenarios, options);
    });
}
