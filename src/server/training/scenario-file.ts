// Reads scenarios and scripts, and checks them against the plant.
import { located } from "../../case/diagnostics.js";
import { LONGEST_SHELVING } from "../../training/alarms/annunciator.js";
import { parseCondition } from "../../training/condition.js";
import { checkOrder } from "../../training/events/order.js";
import { alarmId, inputTag, type PlantFacts, requireWithin, scalarTag } from "../../training/facts.js";
import { type Objective, type Scenario, type ScriptStep, START_CONDITION } from "../../training/scenario/scenario.js";
import type { Action } from "../../training/views.js";
import { checkedVersion } from "../versioned.js";
import { YamlFile } from "../yaml-file.js";
import { amountIn, secondsIn } from "../amounts.js";
import { orderIn } from "./event-order.js";
import { FORMAT_VERSION, type ObjectiveText, ScenarioSchema, ScriptSchema, type StepText } from "./schemas.js";

type Path = readonly (string | number)[];
const OWN_KEYS = { keep: ["grace"], reach: ["hold"], produce: ["rate", "mostLost"] } as const;
const KINDS = Object.keys(OWN_KEYS) as (keyof typeof OWN_KEYS)[];

export interface ScenarioFile {
  readonly scenario: Scenario;
  readonly solution?: readonly ScriptStep[];
}

/** Each method records its faults and gives what it can, so that one pass finds them all. */
class Reader {
  constructor(
    private readonly yaml: YamlFile,
    private readonly facts: PlantFacts,
  ) {}

  at<Result>(path: Path, work: () => Result): Result | undefined {
    return this.yaml.diagnostics.attempt(() => located(this.yaml.placeOf(...path.map(String)), work));
  }

  seconds(path: Path, given: number | string | undefined): number | undefined {
    return given === undefined ? undefined : this.at(path, () => secondsIn(given));
  }

  condition<Text extends string | undefined>(path: Path, text: Text): Text {
    if (text !== undefined) this.at(path, () => parseCondition(text, this.facts));
    return text;
  }

  settings(path: Path, set: StepText["set"] = {}): [tag: string, value: number][] {
    const read = (name: string, given: number | string): [string, number] => {
      const tag = inputTag(this.facts, name);
      const value = amountIn(tag.unit, given);
      requireWithin(tag.name, value, tag);
      return [tag.name, value + 0];
    };
    return Object.entries(set).flatMap(([name, given]) => this.at([...path, name], () => [read(name, given)]) ?? []);
  }

  script(key: string, steps: readonly StepText[]): ScriptStep[] {
    return steps.map((step, index) => {
      const path = [key, index];
      const [at, after] = (["at", "after"] as const).map((name) => this.seconds([...path, name], step[name]));
      return { at, after, when: this.condition([...path, "when"], step.when), actions: this.actions(path, step) };
    });
  }

  objective(path: Path, text: ObjectiveText, duration: number): Objective {
    const kinds = KINDS.filter((kind) => text[kind] !== undefined);
    if (kinds.length !== 1) throw new RangeError("an objective needs just one of keep, reach and produce");
    for (const other of KINDS.filter((kind) => kind !== kinds[0])) {
      const stray = OWN_KEYS[other].find((key) => text[key] !== undefined);
      if (stray) throw new RangeError(`${stray} goes with ${other}, and not with ${kinds[0]}`);
    }
    const [from = 0, by, within, grace = 0, hold = 0] = (["from", "by", "within", "grace", "hold"] as const).map(
      (key) => this.seconds([...path, key], text[key]),
    );
    if (from >= Math.min(by ?? Infinity, duration))
      throw new RangeError("from must come before by, and before the end");
    const { title, weight = 1, required = false, keep, reach, produce = "" } = text;
    const aim = { title, weight, required, from, by, within, after: this.condition([...path, "after"], text.after) };
    if (keep !== undefined) return { ...aim, type: "keep", condition: this.condition([...path, "keep"], keep), grace };
    if (reach === undefined) return { ...aim, type: "produce", ...this.production(produce, text) };
    const steps = [reach].flat().map((step, index) => this.condition([...path, "reach", index], step));
    return { ...aim, type: "reach", steps, hold };
  }

  private production(name: string, text: ObjectiveText): { tag: string; rate?: number; mostLost: number } {
    const { name: tag, unit } = scalarTag(this.facts, name);
    if (text.mostLost === undefined) throw new RangeError("produce needs mostLost, such as 10 %");
    const [mostLost, rate] = [
      amountIn("-", text.mostLost),
      text.rate === undefined ? undefined : amountIn(unit, text.rate),
    ];
    requireWithin("mostLost, as a share,", mostLost, { min: 0, max: 1 });
    requireWithin("the rate", rate ?? 1, { min: 1e-9, unit });
    return { tag, rate, mostLost };
  }

  private actions(path: Path, { set, release = [], acknowledge, shelve = {} }: StepText): Action[] {
    const { facts } = this;
    const acknowledging = (name: string): Action => ({
      type: "acknowledge",
      alarm: name.toLowerCase() === "all" ? undefined : alarmId(facts, name),
    });
    const shelving = (name: string, given: number | string): Action => {
      const seconds = secondsIn(given);
      requireWithin("the time on the shelf", seconds, { min: 0, max: LONGEST_SHELVING, unit: "s" });
      return { type: "shelve", alarm: alarmId(facts, name), seconds };
    };
    const actions = [
      acknowledge === undefined ? undefined : this.at([...path, "acknowledge"], () => acknowledging(acknowledge)),
      ...Object.entries(shelve).map(([name, given]) => this.at([...path, "shelve", name], () => shelving(name, given))),
      ...this.settings([...path, "set"], set).map(([tag, value]): Action => ({ type: "write", tag, value })),
      ...release.map((name) =>
        this.at([...path, "release"], (): Action => ({ type: "release", tag: inputTag(facts, name).name })),
      ),
    ];
    return actions.filter((action) => action !== undefined);
  }
}

/** Throws an `InputError` with every fault and its line. */
export function readScenario(file: string, bytes: Uint8Array, facts: PlantFacts): ScenarioFile {
  const yaml = new YamlFile(file, bytes);
  const text = checkedVersion(yaml, ScenarioSchema, FORMAT_VERSION, "a scenario");
  const read = new Reader(yaml, facts);
  const { title, briefing = "", pass = 100, initial = {}, events = [], objectives = [] } = text;
  const duration = read.seconds(["duration"], text.duration) ?? Infinity;
  read.at(["duration"], () => requireWithin("the duration", duration, { min: 1, max: Infinity, unit: "s" }));
  const prepare = (initial.prepare ?? []).map(({ set, run }, index) => ({
    set: Object.fromEntries(read.settings(["initial", "prepare", index, "set"], set)),
    run: read.seconds(["initial", "prepare", index, "run"], run) ?? 0,
  }));
  const scenario = {
    title,
    briefing: briefing.trim(),
    initial: { condition: initial.condition ?? START_CONDITION, prepare },
    duration,
    pass,
    events: events.flatMap(
      (event, index) => read.at(["events", index], () => checkOrder(orderIn(event, facts), facts).order) ?? [],
    ),
    objectives: objectives.flatMap((objective, index) => {
      const path = ["objectives", index];
      return read.at(path, () => read.objective(path, objective, duration || Infinity)) ?? [];
    }),
    trends: text.trends?.flatMap((name, index) => read.at(["trends", index], () => scalarTag(facts, name).name) ?? []),
  };
  const solution = text.solution && read.script("solution", text.solution);
  yaml.diagnostics.throwIfErrors();
  return { scenario, solution };
}

/** Throws an `InputError` with every fault and its line. */
export function readScript(file: string, bytes: Uint8Array, facts: PlantFacts): ScriptStep[] {
  const yaml = new YamlFile(file, bytes);
  const { actions } = checkedVersion(yaml, ScriptSchema, FORMAT_VERSION, "a script");
  const script = new Reader(yaml, facts).script("actions", actions);
  yaml.diagnostics.throwIfErrors();
  return script;
}
