// The `monitor` section of a plant file. What it says of the model is checked when a monitor is built from it.
import { didYouMean, excerpt, fail, located, type Place } from "../../case/diagnostics.js";
import type { InstrumentPlan, LeakPlan, MonitorPlan } from "../../online/plan.js";
import { findTimeZone } from "../../online/readings/dates.js";
import { amountIn, secondsIn } from "../amounts.js";
import type { YamlFile } from "../yaml-file.js";
import type { MonitorSection } from "./schema.js";

const SCAN_RANGE = [0.1, 86_400];
const STEP_RANGE = [1e-3, 3600];

type InstrumentText = NonNullable<MonitorSection["measurements"]>[number];

function seconds(
  given: number | string | undefined,
  place: Place,
  [least, most] = [0, Infinity] as number[],
): number | undefined {
  if (given === undefined) return undefined;
  const value = located(place, () => secondsIn(given));
  return value >= least && value <= most ? value : fail(place, `the time must be from ${least} s to ${most} s`);
}

function readInstrument(text: InstrumentText, role: InstrumentPlan["role"], place: Place): InstrumentPlan {
  const { from, tag, unit, sigma, min, max, zeroError, spanError, slugging } = text;
  if (min !== undefined && max !== undefined && min >= max) fail(place, "min must be below max");
  // What follows the last slash of a topic, or the last equals sign of a node's id.
  const { name = from.replace(/^.*[/=](?=.)/, "") } = text;
  // JSON has no infinity, and a plan is stored as JSON.
  const frozenAfter = text.frozenAfter === "never" ? Number.MAX_VALUE : seconds(text.frozenAfter, place);
  const staleAfter = seconds(text.staleAfter, place);
  return {
    role,
    from,
    name,
    tag,
    unit,
    sigma,
    min,
    max,
    zeroError,
    spanError,
    slugging,
    frozenAfter,
    staleAfter,
    place,
  };
}

class SectionReader {
  readonly instruments: InstrumentPlan[];

  constructor(
    private readonly yaml: YamlFile,
    private readonly section: MonitorSection,
  ) {
    this.instruments = [
      ...this.each("inputs", (text, place) => readInstrument(text, "input", place)),
      ...this.each("measurements", (text, place) => readInstrument(text, "measurement", place)),
    ];
  }

  placeOf(...path: string[]): Place {
    return this.yaml.placeOf("monitor", ...path);
  }

  /** Reads the entries of a list, and leaves out those at fault. */
  each<Key extends "inputs" | "measurements" | "estimate" | "points" | "balances" | "chokes", Entry>(
    key: Key,
    read: (text: NonNullable<MonitorSection[Key]>[number], place: Place) => Entry,
  ): Entry[] {
    const texts: readonly NonNullable<MonitorSection[Key]>[number][] = this.section[key] ?? [];
    return texts.flatMap(
      (text, index) => this.yaml.diagnostics.attempt(() => [read(text, this.placeOf(key, String(index)))]) ?? [],
    );
  }

  /** The index of an instrument, by its name or its outside name. */
  find(wanted: string, place: Place): number {
    const index = this.instruments.findIndex(({ name, from }) =>
      [name, from].some((one) => one.toUpperCase() === wanted.toUpperCase()),
    );
    const names = this.instruments.map(({ name }) => name);
    return index >= 0 ? index : fail(place, `there is no instrument ${excerpt(wanted)}${didYouMean(wanted, names)}`);
  }

  /** The indices of some instruments that are added or subtracted, and so must have one unit. */
  findAlike(names: readonly string[], place: Place): number[] {
    const indices = names.map((name) => this.find(name, place));
    if (new Set(indices).size < indices.length) fail(place, "an instrument is named twice");
    if (new Set(indices.map((index) => this.instruments[index].unit)).size > 1)
      fail(place, `${names.join(", ")} must have one unit`);
    return indices;
  }

  leaks(): LeakPlan | undefined {
    const { leakDetection = false } = this.section;
    if (leakDetection === false) return undefined;
    const place = this.placeOf("leakDetection");
    const { flowpaths, smallest: given } = leakDetection === true ? {} : leakDetection;
    const smallest = given === undefined ? undefined : located(place, () => amountIn("kg/s", given));
    if (smallest !== undefined && !(smallest >= 0)) fail(place, "smallest cannot be negative");
    return { flowpaths, smallest, place };
  }
}

function checkNames(yaml: YamlFile, named: readonly { name: string; place: Place }[]): void {
  const taken = new Set<string>();
  for (const { name, place } of named) {
    if (taken.has(name.toUpperCase()))
      yaml.diagnostics.error(place, `${excerpt(name)} is in use already: give this one a name`);
    taken.add(name.toUpperCase());
  }
}

/** Faults where something is asked for that the rest of the file gives no means to do. */
function checkMeans(yaml: YamlFile, plan: MonitorPlan, hasCase: boolean): void {
  const { diagnostics } = yaml;
  const { instruments, estimates, points, leaks, balances } = plan;
  if (instruments.length === 0 && !diagnostics.hasErrors)
    diagnostics.error(yaml.placeOf("monitor"), "a monitor needs inputs or measurements");
  const needing = [...instruments.filter(({ tag }) => tag !== undefined), ...estimates, ...points].at(0);
  if (needing && !hasCase) diagnostics.error(needing.place, "this needs a model, and the key case is missing");
  if (instruments.some(({ role, tag }) => role === "measurement" && tag !== undefined)) return;
  if (estimates.length > 0)
    diagnostics.error(estimates[0].place, "nothing can be estimated without a measurement that has a tag");
  if (leaks && balances.length === 0)
    diagnostics.error(leaks.place, "leak detection needs a measurement that has a tag, or balances");
}

/** Faults go to the file's diagnostics. */
export function readMonitor(yaml: YamlFile, section: MonitorSection, hasCase: boolean): MonitorPlan {
  const reader = new SectionReader(yaml, section);
  const { diagnostics } = yaml;
  const { timeZone, dates, modelError } = section;
  if (timeZone !== undefined && !findTimeZone(timeZone)) {
    diagnostics.error(
      reader.placeOf("timeZone"),
      `${excerpt(timeZone)} is not a time zone, such as Europe/Oslo or UTC+1`,
    );
  }
  const plan: MonitorPlan = {
    instruments: reader.instruments,
    estimates: reader.each("estimate", (text, place) => ({
      ...(typeof text === "string" ? { tag: text } : text),
      place,
    })),
    points: reader.each("points", (text, place) => {
      const distance = located(place, () => amountIn("m", text.distance));
      return distance >= 0 ? { ...text, distance, place } : fail(place, "the distance cannot be negative");
    }),
    leaks: diagnostics.attempt(() => reader.leaks()),
    restrictions: section.restrictionDetection ?? true,
    balances: reader.each("balances", (text, place) => {
      const meters = reader.findAlike([...text.in, ...text.out], place);
      return {
        name: text.name,
        inflows: meters.slice(0, text.in.length),
        outflows: meters.slice(text.in.length),
        place,
      };
    }),
    chokes: reader.each("chokes", ({ name, upstream, downstream, opening }, place) => {
      const gauges = reader.findAlike(downstream === undefined ? [upstream] : [upstream, downstream], place);
      return {
        name,
        upstream: gauges[0],
        downstream: gauges.at(1),
        opening: opening === undefined ? undefined : reader.find(opening, place),
        place,
      };
    }),
    scan: diagnostics.attempt(() => seconds(section.scan, reader.placeOf("scan"), SCAN_RANGE)),
    maxStep: diagnostics.attempt(() => seconds(section.maxStep, reader.placeOf("maxStep"), STEP_RANGE)),
    modelError,
    record: { timeZone, dates },
  };
  for (const named of [[...plan.instruments, ...plan.points], plan.balances, plan.chokes]) checkNames(yaml, named);
  checkMeans(yaml, plan, hasCase);
  return plan;
}
