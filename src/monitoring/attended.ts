import type { Command } from "../live/commands.js";
import { Refusal } from "../live/errors.js";
import type { ModelLoader } from "../online/binding.js";
import { Monitor } from "../online/monitor.js";
import type { MonitorPlan } from "../online/plan.js";
import type { Reading } from "../online/readings/reading.js";
import { ServedMonitor } from "../online/served.js";
import type { MonitorAlarm } from "../online/view.js";
import { Drill } from "../training/drill.js";
import { prepareTraining, type TrainingPlant, type TrainingSetup } from "../training/setup.js";
import type { DrillState } from "../training/state.js";
import type { DrillView } from "../training/views.js";
import { alarmIdOf, inMonitorsWords, monitorAlarms } from "./alarms.js";
import type { Subject } from "./follower.js";

export interface AttendedState {
  readonly model: Uint8Array;
  readonly drill?: DrillState;
  readonly held: readonly string[];
}

export type MonitorCommand = Extract<Command, { type: "write" | "release" | "acknowledge" | "shelve" }>;

/** A monitor as a control room has it: with tags, an alarm list and a log. It knows no clock and no file. */
export class AttendedMonitor implements Subject {
  served: ServedMonitor;
  drill: Drill;
  readonly plant: TrainingPlant;
  /** Counts up whenever its time jumps. */
  run = 1;
  /** The inputs that are held by hand. Replaced when it changes, so that a change can be seen. */
  held: ReadonlySet<string> = new Set();
  private shown?: { readonly from: DrillView; readonly words: string; readonly view: DrillView };

  /** Throws an `InputError` if the plan or an alarm does not fit the model. */
  constructor(
    private readonly loader: ModelLoader,
    private readonly plan: MonitorPlan,
    { alarms = [] }: TrainingSetup,
    origin: number,
  ) {
    this.served = new ServedMonitor(new Monitor(loader, plan, origin));
    // Nothing is kept from anyone here, as it would be from a trainee.
    const setup = { alarms: [...monitorAlarms(plan), ...alarms], instruments: [{ pattern: "*" }] };
    this.plant = prepareTraining(this.served, setup);
    this.drill = new Drill(this.served, this.plant);
  }

  get monitor(): Monitor {
    return this.served.monitor;
  }

  get scan(): number {
    return this.monitor.scan;
  }

  get date(): number {
    return this.monitor.date;
  }

  /** The same object for as long as nothing in it changes. */
  get alarms(): DrillView {
    const { view: from } = this.drill;
    const alarms = inMonitorsWords(from.alarms, this.monitor.view);
    const words = alarms.map(({ message }) => message).join("\n");
    if (this.shown?.from !== from || this.shown.words !== words)
      this.shown = { from, words, view: { ...from, alarms } };
    return this.shown.view;
  }

  /** Alarms that the case's own initial state has raised say nothing of the plant, and are left behind. */
  begin(origin: number): void {
    this.jump(() => {
      this.served = new ServedMonitor(new Monitor(this.loader, this.plan, origin));
      this.drill = new Drill(this.served, this.plant);
    });
  }

  take(reading: Reading, latestDate: number): void {
    this.monitor.take(reading, latestDate);
  }

  *step(date: number): Generator<void> {
    for (const isWhole of this.monitor.advance(date)) {
      if (isWhole) break;
      yield;
    }
    this.drill.advanceTo(this.served.time);
    for (const alarm of this.raised) {
      if (alarm.type !== "instrument") this.drill.note({ kind: "alarm", alarm: alarmIdOf(alarm), text: alarm.message });
    }
  }

  /** The monitor's alarms that the last scan raised. */
  get raised(): MonitorAlarm[] {
    return this.monitor.view.alarms.filter(({ date }) => date === this.date);
  }

  save(): Uint8Array {
    return this.served.snapshot();
  }

  /** What people have done, and the alarms that they were given, stay as they are. */
  goBack(state: Uint8Array): void {
    this.jump(() => this.served.restore(state));
  }

  act(command: MonitorCommand, author: string): void {
    try {
      this.drill.act(command, author);
    } catch (error) {
      throw error instanceof RangeError ? new Refusal("BAD_VALUE", error.message) : error;
    }
    if (!("tag" in command)) return;
    const others = [...this.held].filter((tag) => tag !== command.tag);
    this.held = new Set(command.type === "write" ? [...others, command.tag] : others);
  }

  saveAll(): AttendedState {
    return { model: this.save(), drill: this.drill.save(), held: [...this.held] };
  }

  /** Returns how the state differs from the case and the plan. */
  loadAll({ model, drill, held }: AttendedState): string[] {
    const differences = this.drill.load(drill, model);
    this.held = new Set(held.filter((tag) => this.served.findTag(tag)?.writable));
    return differences;
  }

  private jump(change: () => unknown): void {
    const values = new Map([...this.held].map((tag) => [tag, Number(this.served.read(tag))]));
    change();
    for (const { name, writable } of this.served.tags) {
      const value = values.get(name);
      if (value !== undefined) this.served.write(name, value);
      else if (writable) this.served.release(name);
    }
    this.run++;
  }
}
