import type { Command } from "commander";
import { load } from "./load.js";
import type * as Checking from "./check-files.js";

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("read cases, fluid tables and plant files, and print a summary of each, or every fault")
    .argument("<files...>", "cases, .tab files, .wax files and .yaml files")
    .action(async (files: string[]) => {
      const { checkFiles } = await load<typeof Checking>("./check-files.js");
      await checkFiles(files);
    });
}
