#!/usr/bin/env node
import { load } from "./load.js";
import type * as Program from "./program.js";

const { runProgram } = await load<typeof Program>("./program.js");
await runProgram();
