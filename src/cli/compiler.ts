import { setFlagsFromString } from "node:v8";

/**
 * Keeps V8 from compiling a loop while it runs. That code does not know the addresses of the solver's arrays (see
 * `Stages`), and the long loops of a large case stay in it for thousands of steps, at up to three times the cost.
 * It suits a run of fixed length. Reading a huge file takes up to twice as long with it.
 */
export function compileWholeFunctions(): void {
  setFlagsFromString("--no-use-osr");
}
