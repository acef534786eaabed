// What-ifs as they are asked for, and the ready-made ones. A fault is a `RangeError`.
import type { Tag } from "../../simulation/face.js";
import type { DevicePlan, FlowpathPlan, Topology } from "../../simulation/topology.js";
import { inputTag, named, requireWithin, withUnit } from "../../training/facts.js";
import { linesOf } from "../flowpaths.js";
import type { Course, Question, TimedWrite } from "./types.js";

export interface PlantOutline {
  readonly tags: readonly Tag[];
  readonly topology: Topology;
}

export interface ChangeText extends Omit<TimedWrite, "after" | "relative"> {
  readonly after?: number;
}

export interface WhatIfText {
  /** A rate change finds its liquid surge, and a shut-in its cooldown. Without a type it is only the changes. */
  readonly type?: "rate-change" | "shut-in";
  readonly title?: string;
  readonly changes?: readonly ChangeText[];
  /** The one whose outlet surges, or that cools. */
  readonly flowpath?: string;
  /** m3/s, and °C. */
  readonly drain?: number;
  readonly temperature?: number;
}

/** What the ready-made what-ifs take unless they are told otherwise. */
export interface Offers {
  readonly flowpath: string;
  readonly temperature: number;
  /** The inputs that a shut-in sets to zero. */
  readonly shutIn: readonly string[];
}

const USUAL_TEMPERATURE = 20;
const SECONDS_PER_HOUR = 3600;
const RATES = /\.(?:MASSFLOW|STDFLOWRATE|OPENING)$/;

const lengthOf = ({ distance }: FlowpathPlan): number => distance[distance.length - 1] - distance[0];

/** The longest flowpath that is not a well, if there is any such. */
function mainFlowpath(topology: Topology): FlowpathPlan {
  return linesOf(topology).reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
}

/** Stops every source and rate node, and shuts the last valve of each well and of the line, whose inlet too if open. */
function shutInputs({ tags, topology: { devices, signals } }: PlantOutline, line: FlowpathPlan): string[] {
  const isFree = ({ id }: DevicePlan): boolean => !signals.some(({ to }) => to === id);
  const valvesOn = (label?: string): DevicePlan[] =>
    devices
      .filter((one) => one.kind === "valve" && one.flowpath === label && isFree(one))
      .sort((a, b) => (a.distance ?? 0) - (b.distance ?? 0));
  const isFed = devices.some(({ id, type }) => id === line.inlet.node && type === "PRESSURE");
  const stopped = [
    ...devices.filter(({ kind, type }) => kind === "source" || type === "MASSFLOW"),
    ...devices.flatMap(({ kind, flowpath }) => (kind === "well" ? valvesOn(flowpath).slice(-1) : [])),
    ...valvesOn(line.label).slice(0, isFed ? 1 : 0),
    ...valvesOn(line.label).slice(-1),
  ];
  const inputs = new Set(tags.filter(({ min }) => min !== undefined).map(({ name }) => name));
  return [...new Set(stopped.flatMap((one) => one.tags.filter((name) => RATES.test(name) && inputs.has(name))))];
}

export function offersOf(plant: PlantOutline, line = mainFlowpath(plant.topology)): Offers {
  return { flowpath: line.label, temperature: USUAL_TEMPERATURE, shutIn: shutInputs(plant, line) };
}

function writeOf(plant: PlantOutline, { after = 0, value, ramp, ...change }: ChangeText, horizon: number): TimedWrite {
  const tag = inputTag(plant, change.tag);
  if (value !== null) requireWithin(tag.name, value, tag);
  if (ramp && (value === null || tag.integer)) throw new RangeError(`this change of ${tag.name} cannot be a ramp`);
  if (after >= horizon) throw new RangeError(`the change of ${tag.name} comes after the horizon`);
  return { after, tag: tag.name, value, ramp };
}

/** A flowpath's variable, named as its own tags are. */
function variableOf({ tags, label }: FlowpathPlan, variable: string): string {
  return (tags.find((name) => name.endsWith(".TM"))?.slice(0, -2) ?? `${label}.`) + variable;
}

function questionsOf({ type, drain, temperature = USUAL_TEMPERATURE }: WhatIfText, line: FlowpathPlan): Question[] {
  if (type === "shut-in") {
    const watch = { take: "time", tag: `min(${variableOf(line, "TM")})`, side: "below", limit: temperature } as const;
    return [{ name: `${line.label} cools to ${temperature} °C`, watch: { ...watch, unit: "C" } }];
  }
  if (type === undefined) return [];
  const rate = drain === undefined ? "the mean rate" : `${Number((drain * SECONDS_PER_HOUR).toPrecision(4))} m³/h`;
  const watch = { take: "surge", tag: `outlet(${line.label}.QLT)`, unit: "m3/s", drain } as const;
  return [{ name: `Surge from ${line.label}, drained at ${rate}`, watch }];
}

function titleOf(plant: PlantOutline, writes: readonly TimedWrite[]): string {
  const [{ tag, value }] = writes;
  const first = value === null ? `${tag} released` : `${tag} to ${withUnit(value, inputTag(plant, tag).unit)}`;
  return writes.length > 1 ? `${first}, and ${writes.length - 1} more` : first;
}

export function readWhatIf(text: WhatIfText, plant: PlantOutline, horizon: number): Course & { questions: Question[] } {
  const { topology } = plant;
  const { type, flowpath = mainFlowpath(topology).label } = text;
  if (text.drain !== undefined && type !== "rate-change") throw new RangeError("drain goes only with a rate-change");
  if (text.temperature !== undefined && type !== "shut-in")
    throw new RangeError("temperature goes only with a shut-in");
  const line = named("flowpath", flowpath, topology.flowpaths, ({ label }) => label);
  const changes = text.changes ?? (type === "shut-in" ? shutInputs(plant, line).map((tag) => ({ tag, value: 0 })) : []);
  if (changes.length === 0) {
    throw new RangeError(type === "shut-in" ? "there is nothing to shut: list the changes" : "a what-if needs changes");
  }
  const writes = changes.map((change) => writeOf(plant, change, horizon));
  const title = text.title ?? (type === "shut-in" ? "Shut in" : titleOf(plant, writes));
  return { title, writes, questions: questionsOf(text, line) };
}
