import type { Command } from "commander";
import { moment, quantity } from "./arguments.js";
import { load } from "./load.js";
import type * as Running from "./run-case.js";

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("run a case at full speed, and write its trends, profiles, printout and a snapshot")
    .argument("<case>", "a .key, .genkey or .inp file")
    .option("-o, --out <folder>", "where to write the results", ".")
    .option("--end <time>", "stop at this time, such as 12h, in place of ENDTIME", moment)
    .option("--max-dt <time>", "the longest step, such as 30s, in place of MAXDT", quantity("time", "s", { above: 0 }))
    .option("--restart <snapshot>", "go on from this snapshot")
    .option("--json", "print the run's figures as JSON")
    .action(async (file: string, options: Running.RunOptions) => {
      const { runCase } = await load<typeof Running>("./run-case.js");
      await runCase(file, options);
    });
}
