import type { Tag } from "../../simulation/face.js";
import { type Command, eachInput, FASTEST, LONGEST_LABEL, LONGEST_STEP, SLOWEST } from "../commands.js";
import { Refusal } from "../errors.js";
import type { Machine } from "./machine.js";
import { TIME_RESOLUTION } from "../ticks.js";

/** InfluxDB's timestamps end in 2262. */
const LATEST_DATE = Date.UTC(2200, 0, 1);
/** A date is whole milliseconds, so a clock read from one may be this far short of the model's time. */
const DATE_RESOLUTION = 1e-3;
/** What an operator does. During a scenario's preparation it would change the start, and be missing from the log. */
const OPERATING: readonly Command["type"][] = ["write", "release", "inputs", "acknowledge", "shelve"];

function requireBetween(what: string, value: number, min = -Infinity, max = Infinity, unit = ""): void {
  if (!Number.isFinite(value)) throw new Refusal("BAD_VALUE", `${what} must be a finite number`);
  if (value >= min && value <= max) return;
  const range = `${min} and ${max}${unit === "" || unit === "-" ? "" : ` ${unit}`}`;
  throw new Refusal("OUT_OF_RANGE", `${what} must lie between ${range}, and ${value} does not`);
}

export function checkWrite(tag: Tag, value: number): void {
  if (!tag.writable) {
    const why = tag.min === undefined ? "is an output" : "is not among the inputs that may be written";
    throw new Refusal("NOT_WRITABLE", `${tag.name} ${why}`);
  }
  requireBetween(tag.name, value, tag.min, tag.max, tag.unit);
  if (tag.integer && !Number.isInteger(value)) throw new Refusal("BAD_VALUE", `${tag.name} must be a whole number`);
}

function requireBeforeEnd(machine: Machine, seconds: number): void {
  if (machine.time + seconds <= machine.endTime + TIME_RESOLUTION / 2) return;
  const remedy = "restore a snapshot, or set STOPATENDTIME=OFF in the case";
  throw new Refusal("PAST_END_TIME", `the case stops at its end time, ${machine.endTime} s: ${remedy}`);
}

function checkStep(machine: Machine, seconds: number): void {
  requireBetween("a step", seconds, TIME_RESOLUTION, LONGEST_STEP, "s");
  if (machine.settings.running) throw new Refusal("NOT_PAUSED", "only a paused session can be stepped");
  if (machine.stepping) throw new Refusal("NOT_PAUSED", "another step is under way");
  requireBeforeEnd(machine, seconds);
}

function checkClock(machine: Machine, time: number): void {
  if (!machine.external) throw new Refusal("NOT_EXTERNAL", "an external clock needs SIMULATORMODE=EXTERNAL");
  requireBetween("the external clock", time, machine.time - DATE_RESOLUTION, machine.time + LONGEST_STEP, "s");
}

function checkLabel(label: string): void {
  if (label.trim() !== "" && label.length <= LONGEST_LABEL && !/\p{Cc}/u.test(label)) return;
  throw new Refusal("BAD_VALUE", `a snapshot's label must be 1 to ${LONGEST_LABEL} printable characters`);
}

/** Refuses a command that cannot be applied now. Returns it as it is journalled, with the case's spelling of a tag. */
export function checkCommand(command: Command, machine: Machine, findTag: (name: string) => Tag): Command {
  if (machine.drill.isPreparing && OPERATING.includes(command.type)) {
    throw new Refusal("PREPARING", "a scenario is being prepared: the plant can be operated once it has begun");
  }
  switch (command.type) {
    case "write":
      checkWrite(findTag(command.tag), command.value);
      // JSON has no negative zero, and a replay must write the same bits.
      return { type: "write", tag: findTag(command.tag).name, value: command.value + 0 };
    case "release": {
      const { name, writable } = findTag(command.tag);
      if (writable || machine.held.has(name)) return { type: "release", tag: name };
      throw new Refusal("NOT_WRITABLE", `${name} cannot be written, so there is nothing to release`);
    }
    case "inputs": {
      const checked = eachInput(command).map((each) => checkCommand(each, machine, findTag) as typeof each);
      const values = checked.map((each) => [each.tag, "value" in each ? each.value : null] as const);
      return { type: "inputs", values: Object.fromEntries(values) };
    }
    case "speed":
      if (command.speed !== "max") requireBetween("the speed", command.speed, SLOWEST, FASTEST);
      break;
    case "run":
      requireBeforeEnd(machine, TIME_RESOLUTION);
      break;
    case "step":
      checkStep(machine, command.seconds);
      break;
    case "clock":
      checkClock(machine, command.time);
      break;
    case "date":
      requireBetween("the date, in milliseconds since 1970,", command.date, 0, LATEST_DATE);
      break;
    case "backtrack":
    case "replay": {
      const { points } = machine.shelves;
      requireBetween(
        "the time to go back to",
        command.time,
        points.list.at(0)?.time ?? machine.time,
        machine.time,
        "s",
      );
      return { ...command, from: points.list.findLast(({ time }) => time <= command.time) };
    }
    case "save":
      checkLabel(command.label);
      break;
  }
  return command;
}
