import type { Simulation } from "../simulation/face.js";
import { carryOut, type Hands } from "./actions.js";
import { Annunciator } from "./alarms/annunciator.js";
import { type Condition, parseCondition, type Witness } from "./condition.js";
import { isCued, nextCue } from "./cue.js";
import { Events, faultsOf } from "./events/events.js";
import { exerciseView, judgeExercise, nextDeadline } from "./scenario/exercise.js";
import { newProgress } from "./scenario/objectives.js";
import { type InitialCondition, type Scenario, type ScriptStep, START_CONDITION } from "./scenario/scenario.js";
import type { Scene } from "./scene.js";
import type { TrainingPlant } from "./setup.js";
import { actionsBetween, copyOf, type DrillState } from "./state.js";
import { isDue, nextOf, SAME_MOMENT } from "./time.js";
import { newTrends, sampleTrends, trendsView } from "./trends.js";
import type { Action, Alarm, Debrief, DrillView, LogEntry } from "./views.js";

const MOST_ENTRIES = 2000;
/** Each event may bring a condition of its own, so those that have been parsed are forgotten at this many. */
const MOST_PARSED = 1000;
const SCENARIO = "scenario";

/**
 * A model with events, alarms, a scenario and a log. It looks at the plant after every time step, and ends a step only
 * where something is due. Like the model, it knows no clock: the same calls from the same state give the same bits.
 */
export class Drill implements Scene, Witness {
  private state!: DrillState;
  private events!: Events;
  private alarms!: Annunciator;
  private shown?: DrillView;
  private readonly conditions = new Map<string, Condition>();

  constructor(
    private readonly simulation: Simulation,
    readonly plant: TrainingPlant,
    private readonly hands: Hands = simulation,
  ) {
    this.adopt(undefined);
    this.scan();
  }

  get time(): number {
    return this.simulation.time;
  }

  get elapsed(): number {
    return this.time - this.state.begin;
  }

  /** The same object for as long as nothing in it changes. */
  get view(): DrillView {
    const { exercise, replayUntil } = this.state;
    const { alarms, events } = this;
    return (this.shown ??= {
      alarms: alarms.view,
      events: events.view,
      exercise: exercise && exerciseView(exercise),
      replayUntil,
    });
  }

  /** Where a run should pause: at the end of the replay or of the scenario. */
  get haltTime(): number {
    const { exercise, replayUntil } = this.state;
    return nextOf([replayUntil, exercise?.state === "finished" ? undefined : exercise?.end], this.time);
  }

  get isPreparing(): boolean {
    return this.state.exercise?.state === "preparing";
  }

  get debrief(): Debrief & { readonly origin: InitialCondition } {
    const { begin, origin, exercise, log } = this.state;
    const isOver = exercise?.state === "finished";
    const trends = copyOf(this.state.trends);
    if (!isOver) sampleTrends(trends, this, true);
    const { title: plant } = this.simulation.info;
    const end = isOver ? exercise.end : this.time;
    return {
      plant,
      origin,
      begin,
      end,
      exercise: this.view.exercise,
      log: [...log],
      trends: trendsView(trends, this.plant),
    };
  }

  read(tag: string): number {
    return this.simulation.findTag(tag) ? Number(this.simulation.read(tag)) : NaN;
  }

  alarmState(id: string): Alarm["state"] {
    return this.alarms.stateOf(id);
  }

  holds(text: string): boolean {
    const condition = this.conditions.get(text) ?? this.parse(text);
    if (this.conditions.size >= MOST_PARSED) this.conditions.clear();
    this.conditions.set(text, condition);
    return condition(this);
  }

  note(entry: Omit<LogEntry, "number" | "time">): void {
    const { log } = this.state;
    if (log.push({ number: (log.at(-1)?.number ?? 0) + 1, time: this.time, ...entry }) > MOST_ENTRIES) log.shift();
    this.shown = undefined;
  }

  advanceTo(end: number): void {
    for (let reached = false; !reached;) {
      this.perform();
      const { script, exercise, replayUntil } = this.state;
      const next = Math.min(
        this.events.nextTime,
        script.length > 0 ? nextCue(script[0], this.time) : Infinity,
        exercise ? nextDeadline(exercise, this.time) : Infinity,
        nextOf([replayUntil], this.time),
      );
      const target = next < end - SAME_MOMENT ? next : end;
      reached = this.simulation.stepTowards(target) && target === end;
      this.scan();
    }
  }

  /** What a person does. It ends a replay. Throws a `RangeError`, and changes nothing, if it cannot be done. */
  act(action: Action, author: string): void {
    this.do(action, author);
    this.endReplay();
  }

  endReplay(): void {
    if (this.state.replayUntil === undefined) return;
    Object.assign(this.state, { script: [], replayUntil: undefined });
    this.shown = undefined;
  }

  save(): DrillState {
    return copyOf(this.state);
  }

  /** Loads a state, and the model's snapshot that goes with it. Returns how that differs from the case. */
  load(state: DrillState | undefined, model: Uint8Array): string[] {
    const before = this.state;
    let differences: string[];
    this.simulation.setFaults(state ? faultsOf(state.events) : []);
    try {
      differences = this.simulation.restore(model);
    } catch (error) {
      this.adopt(before);
      throw error;
    }
    this.adopt(state && copyOf(state));
    return differences;
  }

  /**
   * Loads an earlier state of this same log, and lines up what was done since, up to a time.
   * @param replays whether the rest is lined up too
   */
  rewind(load: () => void, earlier: DrillState, until: number, replays: boolean): void {
    const script = [...actionsBetween(earlier, this.state), ...this.state.script];
    const replayUntil = Math.max(this.time, this.state.replayUntil ?? -Infinity);
    load();
    this.state.script = replays ? script : script.filter(({ at = Infinity }) => !isDue(until, at));
    this.state.replayUntil = replays ? replayUntil : undefined;
  }

  /** Starts a new log from the state that stands. Its events and alarms stay. */
  beginAfresh(origin: InitialCondition, trends?: readonly string[]): void {
    const alarmed = this.plant.alarms.map(({ tag }) => tag);
    const fresh = { begin: this.time, origin, log: [], script: [], replayUntil: undefined, exercise: undefined };
    Object.assign(this.state, fresh, { trends: newTrends(this.plant, alarmed, trends) });
    sampleTrends(this.state.trends, this);
    this.shown = undefined;
  }

  /** The saved state that the scenario names must stand. Returns the time at which its preparation is over. */
  start(scenario: Scenario): number {
    this.beginAfresh(scenario.initial);
    let begin = this.time;
    for (const { set, run } of scenario.initial.prepare) {
      const actions = Object.entries(set).map(([tag, value]) => ({ type: "write", tag, value }) as const);
      this.state.script.push({ at: begin, author: SCENARIO, actions });
      begin += run;
    }
    this.state.exercise = { scenario, begin, end: begin + scenario.duration, state: "preparing", progress: [] };
    this.scan();
    return begin;
  }

  /** Lines up a script whose times count from the begin of the log. */
  follow(script: readonly ScriptStep[], author: string): void {
    this.state.script = script.map((step) => ({ ...step, author, at: this.state.begin + (step.at ?? 0) }));
  }

  private adopt(state: DrillState | undefined): void {
    const origin = { condition: START_CONDITION, prepare: [] };
    const trends = newTrends(this.plant, []);
    this.state = state ?? {
      begin: this.time,
      origin,
      events: { count: 0, list: [] },
      alarms: [],
      log: [],
      trends,
      script: [],
    };
    if (!state) this.beginAfresh(origin);
    const afflict = (): void => this.simulation.setFaults(faultsOf(this.state.events));
    this.events = new Events(this.state.events, this.plant, this, afflict);
    this.alarms = new Annunciator(this.state.alarms, this.plant.alarms, this);
    afflict();
    this.conditions.clear();
    this.shown = undefined;
  }

  /** Each condition was checked when it came, but the case or the alarms may have been edited since it was saved. */
  private parse(text: string): Condition {
    try {
      return parseCondition(text, this.plant);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.note({ kind: "plan", text: `A condition can no longer hold: ${error.message}` });
      return () => false;
    }
  }

  private scan(): void {
    const { state } = this;
    this.alarms.scan();
    if (state.exercise?.state === "preparing" && isDue(state.exercise.begin, this.time)) this.open(state.exercise);
    this.events.scan();
    if (isDue(state.replayUntil, this.time)) {
      this.perform();
      this.endReplay();
    }
    if (state.exercise?.state === "finished") return;
    if (state.exercise?.state === "running") judgeExercise(state.exercise, this);
    sampleTrends(state.trends, this, isDue(state.exercise?.end, this.time));
  }

  /** The preparation is over, and is no part of the log. Alarms that it has raised stand acknowledged. */
  private open(exercise: NonNullable<DrillState["exercise"]>): void {
    const { scenario, begin } = exercise;
    this.perform();
    this.alarms.acknowledge();
    this.beginAfresh(scenario.initial, scenario.trends);
    const progress = scenario.objectives.map((objective) => newProgress(objective, this));
    this.state.exercise = { ...exercise, state: "running", progress };
    this.note({ kind: "scenario", text: `The scenario begins: ${scenario.title}` });
    for (const order of scenario.events) {
      const event = { ...order, at: order.at === undefined ? undefined : begin + order.at };
      this.attempt({ type: "event", event }, SCENARIO);
    }
  }

  private perform(): void {
    const { state } = this;
    while (state.script.length > 0 && isCued(state.script[0], this)) {
      const [{ actions, author }] = state.script.splice(0, 1);
      for (const action of actions) this.attempt(action, author);
    }
  }

  /** In a replay, an event may have ended by itself a step before it was cleared. That is no reason to stop. */
  private attempt(action: Action, author: string): void {
    try {
      this.do(action, author);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.note({ kind: "plan", text: `A scripted action was left out: ${error.message}`, author });
    }
  }

  private do(action: Action, author: string): void {
    const { plant, hands, events, alarms, state } = this;
    carryOut(action, author, { scene: this, plant, hands, events, alarms, state });
  }
}
