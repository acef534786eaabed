import { type Command, Option } from "commander";
import { wholeNumber } from "./arguments.js";
import { load } from "./load.js";
import type * as Studies from "./study-run.js";

export const redisOption = (description: string): Option =>
  new Option("--redis <url>", `${description}; the password is TIEBACK_REDIS_PASSWORD`).env("TIEBACK_REDIS_URL");

export function addStudyCommand(program: Command): void {
  program
    .command("study")
    .description("run a case over a grid or a sample of its keys, and write a table and a plot of the results")
    .argument("<study>", "a study's YAML file")
    .option("-o, --out <folder>", "where to write the results; a study that was stopped goes on from there", ".")
    .option("--parallel <count>", "how many runs at once (default: one a core, or 64 on Redis)", wholeNumber(1, 1000))
    .addOption(redisOption("hand the runs to workers, through such as redis://host:6379"))
    .option("--fresh", "set earlier results aside, and start again")
    .option("--list", "check the study and list its runs, without making them")
    .action(async (file: string, options: Studies.StudyOptions) => {
      const { runStudy } = await load<typeof Studies>("./study-run.js");
      await runStudy(file, options);
    });
}
