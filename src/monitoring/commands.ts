import { checkWrite } from "../live/worker/checks.js";
import type { Command } from "../live/commands.js";
import { Refusal } from "../live/errors.js";
import type { Tag } from "../simulation/face.js";
import type { AttendedMonitor, MonitorCommand } from "./attended.js";

const ITS_CLOCK = "its time is that of the readings";
const NO_PAST = "it cannot leave the plant's present; save an initial condition, and load that in another session";
const NO_DRILL = "it has no malfunctions or scenarios; use another session, or a forecast's what-if";

const REASONS: Record<Exclude<Command["type"], MonitorCommand["type"] | "run">, string> = {
  pause: ITS_CLOCK,
  speed: ITS_CLOCK,
  step: ITS_CLOCK,
  clock: ITS_CLOCK,
  date: ITS_CLOCK,
  inputs: "what comes from the plant must be listed among the monitor's inputs",
  save: NO_PAST,
  restore: NO_PAST,
  forget: NO_PAST,
  load: NO_PAST,
  backtrack: NO_PAST,
  replay: NO_PAST,
  "end-replay": NO_PAST,
  event: NO_DRILL,
  clear: NO_DRILL,
  scenario: NO_DRILL,
  finish: NO_DRILL,
};

/** Refuses a command that has no place in a monitor. Returns it with the case's spelling of a tag, or nothing to do. */
export function checkMonitorCommand(
  command: Command,
  attended: AttendedMonitor,
  findTag: (name: string) => Tag,
): MonitorCommand | undefined {
  switch (command.type) {
    case "run":
      return undefined;
    case "acknowledge":
    case "shelve":
      return command;
    case "write":
    case "release": {
      const tag = findTag(command.tag);
      if (attended.monitor.sets(tag.name))
        throw new Refusal("NOT_WRITABLE", `${tag.name} follows a reading or an estimate`);
      if (command.type === "write") checkWrite(tag, command.value);
      else if (!tag.writable && !attended.held.has(tag.name))
        throw new Refusal("NOT_WRITABLE", `${tag.name} cannot be written`);
      return { ...command, tag: tag.name };
    }
    default:
      throw new Refusal(
        "MONITORING",
        `this session follows a plant, and takes no ${command.type} command: ${REASONS[command.type]}`,
      );
  }
}
