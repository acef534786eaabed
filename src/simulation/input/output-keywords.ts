import type { Place } from "../../case/diagnostics.js";
import { choice, flag, integers, noEffect, real, reals, text, texts, unsupported, variables } from "../../case/keys.js";
import { keyword, type Keyword } from "../../case/schema.js";
import { PROBE_KEYS } from "../../plant/keys.js";
import type { RestartSettings, Schedule } from "../plots.js";
import { besideCase } from "./files.js";
import { steppedSeries } from "./options.js";
import type { Scope } from "./outline.js";

const SHORTEST_INTERVAL = 1e-6;

const SCHEDULE_KEYS = {
  DTPLOT: reals("time", "The interval, from each TIME on; without it, only the start and the end are written.", {
    min: 0,
    aliases: ["DTOUT"],
  }),
  TIME: reals("time", "The times from which the intervals hold.", { default: [0], aliases: ["DTTIME"] }),
  WRITEFILE: flag("Whether the file is written.", true),
  COLUMNS: noEffect("the layout of the file is fixed"),
  EXPOSE: noEffect("the interval cannot be written while a model runs"),
};

export const TREND = keyword("TREND", "When trends are written to the .tpl file.", SCHEDULE_KEYS);
export const PROFILE = keyword("PROFILE", "When profiles are written to the .ppl file.", SCHEDULE_KEYS);
export const OUTPUT = keyword(
  "OUTPUT",
  "When the .out file is written. The interval is also called DTOUT.",
  SCHEDULE_KEYS,
);

export const REQUEST_KEYS = {
  VARIABLE: variables("The variables, each with a unit if it is not to have its default.", { required: true }),
  ...PROBE_KEYS,
  SLUGID: integers("Tracked slugs, numbered from 1 in the order of their birth.", { min: 1 }),
  LABEL: text("A name for the statement."),
  TRACERFEED: texts("The tracers that its tracer variables are of; all by default."),
  LAYER: unsupported("the choice of a wall layer", [1]),
  COMPONENT: noEffect("every variable is of the whole fluid"),
  FEEDNAME: noEffect("every variable is of the whole fluid"),
};

export const TRENDDATA = keyword("TRENDDATA", "Variables for the .tpl file. Each is a tag too.", REQUEST_KEYS);
export const PROFILEDATA = keyword("PROFILEDATA", "Variables along a flowpath for the .ppl file.", {
  VARIABLE: REQUEST_KEYS.VARIABLE,
  LABEL: REQUEST_KEYS.LABEL,
  TRACERFEED: REQUEST_KEYS.TRACERFEED,
  LAYER: REQUEST_KEYS.LAYER,
  COMPONENT: REQUEST_KEYS.COMPONENT,
});
export const OUTPUTDATA = keyword("OUTPUTDATA", "Variables for the .out file.", REQUEST_KEYS);
export const SERVERDATA = keyword("SERVERDATA", "Variables that a live session offers as tags.", {
  ...REQUEST_KEYS,
  DTPLOT: noEffect("each client samples at its own rate"),
});

export const RESTART = keyword("RESTART", "Snapshots to start from and to write.", {
  READFILE: flag("Whether to start from FILE; by default, if it is given.", true),
  FILE: text("The snapshot to start from. NAME.rsw stands for NAME.snapshot."),
  WRITE: choice(["OVERWRITE", "APPEND", "OFF"], "Whether the latest snapshot is kept, each one, or none.", {
    default: "OVERWRITE",
    synonyms: { ON: "OVERWRITE" },
  }),
  DTWRITE: real("time", "The interval between snapshots.", { min: SHORTEST_INTERVAL }),
  WRITETIME: reals("time", "The times of snapshots.", { default: [] }),
  READTIME: real("time", "The time of the snapshot to start from, among those that WRITE=APPEND kept beside FILE."),
});

export function readSchedule(top: Scope, schema: Keyword<typeof SCHEDULE_KEYS>): Schedule {
  const statement = top.takeOrDefaults(schema);
  const { DTPLOT = [0], TIME, WRITEFILE } = statement.values;
  const intervals = DTPLOT.map((interval) => (interval === 0 ? Infinity : Math.max(interval, SHORTEST_INTERVAL)));
  const key = schema === OUTPUT ? "DTOUT" : "DTPLOT";
  top.diagnostics.attempt(() => steppedSeries(statement, [key, intervals], ["TIME", TIME]));
  return { write: WRITEFILE, times: TIME, intervals };
}

/** What RESTART says, and the place that names its FILE. */
export function readRestart(top: Scope): { settings: RestartSettings; place: Place } {
  const statement = top.takeOrDefaults(RESTART);
  const { READFILE, FILE, WRITE, DTWRITE, WRITETIME, READTIME } = statement.values;
  if (READFILE && statement.has("READFILE")) top.diagnostics.attempt(() => statement.need("FILE", "with READFILE=ON"));
  const readFile = READFILE && FILE !== undefined ? besideCase(top.place.file, FILE) : undefined;
  if (!readFile && READTIME !== undefined) statement.warn("READTIME", "READTIME has no effect without a FILE to read");
  const settings = { write: WRITE, interval: DTWRITE, times: WRITETIME, readFile, readTime: READTIME };
  return { settings, place: statement.placeOf("FILE") };
}
