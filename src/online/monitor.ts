// The monitor: readings in; a tuned model, virtual instruments and alarms out. It has no clock, so the same readings
// give the same bits, live or replayed.
import { readable } from "../results/text.js";
import type { Simulation } from "../simulation/face.js";
import { type Finding, type LoggedAlarm, updateAlarms } from "./alarms.js";
import type { Gauge, ModelLoader } from "./binding.js";
import { type MonitorPlan, USUAL_SCAN } from "./plan.js";
import { Conditioner, type ConditionerState, type Dropped } from "./readings/conditioner.js";
import type { Reading, Sample } from "./readings/reading.js";
import { rulesOf } from "./rules.js";
import { decodeState, encodeState } from "./saved.js";
import { type AddedTag, pointTags, virtualTags } from "./tags.js";
import type { Observation } from "./tracking/estimator.js";
import { estimatesOf, findingsOf, modelledView, seedOf, stateOf } from "./tracking/findings.js";
import { Tracker, type Tracking } from "./tracking/tracker.js";
import type { ForecastSeed, InstrumentView, MonitorView } from "./view.js";
import { LOSSES, Watches, type WatchState } from "./watches/watches.js";

/** After this long without any reading, s, the model is stopped. It starts again from the next readings. */
const LONGEST_SILENCE = 6 * 3600;
const LEARNS_ANEW = "the monitor has other instruments, estimates or flowpaths than in the snapshot; it learns anew";

interface Progress {
  /** The date at which the first scan starts, how many are done, and the last of them that had any reading. */
  readonly origin: number;
  scans: number;
  lastHeard: number;
  /** The latest date of any reading that was taken. */
  latest: number;
  samples: readonly Sample[];
  alarms: readonly LoggedAlarm[];
}

interface Saved {
  /** What the tracker's arrays were laid out for. */
  readonly shape: string;
  readonly scan: number;
  readonly progress: Progress;
  readonly conditioner: ConditionerState;
  readonly watches: WatchState;
  readonly tracking?: Tracking;
  readonly snapshot?: Uint8Array;
}

export class Monitor {
  /** The length of a scan, s. */
  readonly scan: number;
  /** The tags of the plan's points. */
  readonly points: readonly AddedTag[];
  private readonly conditioner: Conditioner;
  private readonly watches: Watches;
  private readonly tracker?: Tracker;
  private readonly gauges: readonly (Gauge | undefined)[];
  private readonly units: readonly string[];
  private readonly virtual: readonly string[];
  private progress: Progress;
  private shown?: MonitorView;

  /**
   * Throws an `InputError` if the plan does not fit the model.
   * @param loader gives the model; without one, the instruments are only conditioned and watched
   * @param origin the date at which the first scan starts, in milliseconds since 1970
   */
  constructor(
    loader: ModelLoader | undefined,
    readonly plan: MonitorPlan,
    origin: number,
  ) {
    const tracker = (this.tracker = loader && new Tracker(loader, plan));
    const gauges = tracker ? [...tracker.binding.inputs, ...tracker.binding.measurements] : [];
    this.scan = plan.scan ?? USUAL_SCAN;
    this.gauges = plan.instruments.map((_, index) => gauges.find(({ instrument }) => instrument === index));
    this.units = plan.instruments.map(({ unit }, index) => unit ?? this.gauges[index]?.tag.unit ?? "");
    this.conditioner = new Conditioner(plan.instruments.map((one, index) => rulesOf(one, this.gauges[index])));
    this.watches = new Watches(plan, this.units);
    this.points = tracker ? pointTags(tracker.model, tracker.binding.points) : [];
    this.virtual = [...(tracker ? virtualTags(tracker.model) : []), ...this.points.map(({ name }) => name)];
    this.progress = { origin, scans: 0, lastHeard: 0, latest: origin, samples: [], alarms: [] };
  }

  /** The end of the last scan. */
  get date(): number {
    return this.dateOf(this.progress.scans);
  }

  get origin(): number {
    return this.progress.origin;
  }

  /** The best estimate of the plant. It is replaced at a start, and must only be read. */
  get model(): Simulation | undefined {
    return this.tracker?.model;
  }

  /** By instrument, how many readings were left out, and why. */
  get dropped(): Dropped[] {
    return this.conditioner.dropped;
  }

  get view(): MonitorView {
    const { tracker, progress } = this;
    return (this.shown ??= {
      date: this.date,
      state: tracker ? stateOf(tracker) : progress.scans > 0 ? "tracking" : "waiting",
      instruments: this.plan.instruments.map((_, index) => this.instrumentView(index)),
      estimates: tracker ? estimatesOf(tracker) : [],
      virtual: this.virtual,
      alarms: progress.alarms.map(({ alarm }) => alarm),
      unknowns: this.unknowns(),
    });
  }

  /** Keeps a reading for its scan, and returns whether it was kept. See `Conditioner.take`. */
  take(reading: Reading, latestDate?: number): boolean {
    const isKept = this.conditioner.take(reading, latestDate);
    if (isKept) this.progress.latest = Math.max(this.progress.latest, reading.date);
    return isKept;
  }

  /**
   * Makes every scan that ends by a date. It yields `true` after each, and `false` every few milliseconds within one.
   * Between scans it may be abandoned; within one, nothing else may be asked of the monitor but its `view`.
   */
  *advance(date: number): Generator<boolean> {
    while (this.dateOf(this.progress.scans + 1) <= date) {
      const { progress } = this;
      // Nothing can happen in scans that have no reading and no model.
      if (this.isSilent && progress.latest <= this.date) {
        progress.scans = Math.max(progress.scans, Math.floor((date - progress.origin) / (1000 * this.scan)) - 1);
      }
      const work = this.makeScan();
      while (!work.next().done) yield false;
      yield true;
    }
  }

  /** The same without a pause. */
  advanceTo(date: number): void {
    for (const work = this.advance(date); !work.next().done;);
  }

  /** Holds an input that no reading drives, such as a hand valve; or releases it. Throws a `RangeError`. */
  write(name: string, value: number | undefined): void {
    const { tracker } = this;
    if (!tracker) throw new RangeError("the monitor has no model");
    const tag = tracker.model.findTag(name)?.name ?? name;
    if (this.sets(tag)) throw new RangeError(`${tag} is set by the monitor, and cannot be written`);
    const others = Object.entries(tracker.state.written).filter(([written]) => written !== tag);
    if (value === undefined) tracker.model.release(tag);
    else tracker.model.write(tag, value);
    tracker.state.written = Object.fromEntries(value === undefined ? others : [...others, [tag, value]]);
  }

  /** Whether a tag of the model follows a reading or an estimate. */
  sets(tag: string): boolean {
    const { inputs = [], factors = [] } = this.tracker?.binding ?? {};
    return inputs.some((input) => input.tag.name === tag) || factors.some((factor) => factor.tag === tag);
  }

  /** What a forecast starts from, once the model follows the plant. */
  forecastSeed(): ForecastSeed | undefined {
    return this.tracker?.state.running ? seedOf(this.tracker, this.date) : undefined;
  }

  /** The whole state, with a format version and a checksum. */
  save(): Uint8Array {
    const { shape, scan, progress, tracker } = this;
    const [conditioner, watches] = [this.conditioner.save(), this.watches.save()];
    const saved: Saved = {
      shape,
      scan,
      progress,
      conditioner,
      watches,
      tracking: tracker?.state,
      snapshot: tracker?.model.snapshot(),
    };
    return encodeState(saved);
  }

  /** Goes on from a saved state, and returns how that differs from this plan and case. A damaged one throws. */
  load(bytes: Uint8Array): string[] {
    const { shape, scan, progress, conditioner, watches, tracking, snapshot } = decodeState(bytes) as Saved;
    const { tracker } = this;
    const fits = shape === this.shape;
    const rescaled = (scans: number): number => Math.ceil((scans * scan) / this.scan);
    this.progress = {
      ...progress,
      scans: rescaled(progress.scans),
      lastHeard: rescaled(progress.lastHeard),
      samples: fits ? progress.samples : [],
    };
    this.conditioner.load(conditioner);
    this.watches.load(watches);
    this.shown = undefined;
    if (!tracker) return fits ? [] : [LEARNS_ANEW];
    const differences = tracking && fits ? tracker.resume(tracking, snapshot) : tracker.resume(tracker.freshState());
    return [...(fits ? differences : [LEARNS_ANEW]), ...this.writeAgain(tracker, tracking?.written ?? {})];
  }

  /** What was written by hand outlasts a change of plan or case, if it can still be written. Says what cannot. */
  private writeAgain({ state }: Tracker, written: Tracking["written"]): string[] {
    state.written = {};
    return Object.entries(written).flatMap(([tag, value]) => {
      try {
        this.write(tag, value);
        return [];
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        return `${tag} is no longer held: ${error.message}`;
      }
    });
  }

  private get shape(): string {
    const instruments = this.plan.instruments.map(({ from }, index) => [
      from,
      this.gauges[index]?.tag.name,
      this.units[index],
    ]);
    const levers = this.tracker?.layout.levers.map((lever) =>
      "site" in lever ? lever.site : "factor" in lever && lever.factor.tag,
    );
    return JSON.stringify([instruments, levers]);
  }

  private get isSilent(): boolean {
    return (this.progress.scans - this.progress.lastHeard) * this.scan > Math.max(LONGEST_SILENCE, 3 * this.scan);
  }

  private dateOf(scans: number): number {
    return this.progress.origin + Math.round(1000 * this.scan * scans);
  }

  private *makeScan(): Generator<void> {
    const { progress, tracker } = this;
    const [start, end] = [this.date, this.dateOf(progress.scans + 1)];
    const samples = this.conditioner.scan(start, end);
    const isHeard = samples.some(({ count }) => count > 0);
    const findings: Finding[] = this.watches.scan(samples, end, this.scan);
    if (tracker) {
      if (this.isSilent) tracker.state.running = false;
      const isReady = isHeard && samples.every(({ health }, index) => health !== "waiting" || !this.gauges[index]);
      const observe = (gauge: Gauge): Observation => {
        const { value, count, date } = samples[gauge.instrument];
        return { value: value * gauge.scale + gauge.offset, count, time: (date - progress.origin) / 1000 };
      };
      const { inputs, measurements } = tracker.binding;
      const scan = {
        time: progress.scans * this.scan,
        seconds: this.scan,
        inputs: inputs.map(observe),
        measurements: measurements.map(observe),
      };
      if (tracker.state.running || isReady)
        yield* tracker.follow(
          scan,
          findings.some(({ type }) => type === "slugging"),
        );
      findings.unshift(...findingsOf(tracker));
    }
    progress.scans++;
    if (isHeard) progress.lastHeard = progress.scans;
    progress.samples = samples;
    progress.alarms = updateAlarms(progress.alarms, findings, end);
    this.shown = undefined;
  }

  private instrumentView(index: number): InstrumentView {
    const { name, from, role } = this.plan.instruments[index];
    const { health = "waiting", value = NaN } = this.progress.samples.at(index) ?? {};
    const [gauge, measured] = [this.gauges[index], Number.isNaN(value) ? null : value];
    const modelled =
      gauge && this.tracker?.state.running
        ? modelledView(this.tracker, gauge, measured)
        : { modelled: null, bias: null, residual: null, spread: null };
    return { name, from, role, tag: gauge?.tag.name ?? null, unit: this.units[index], health, measured, ...modelled };
  }

  private unknowns(): string[] {
    const { tracker, plan, progress } = this;
    const lost = plan.instruments.flatMap(({ name, role }, index) => {
      const [sample, gauge] = [progress.samples.at(index), this.gauges[index]];
      const loss = sample && LOSSES[sample.health];
      if (!loss) return [];
      if (!gauge || !tracker) return `${name} ${loss}, so nothing that needs it is watched.`;
      if (role === "input") {
        const held = `${readable(tracker.model.read(gauge.tag.name) as number, 4)} ${gauge.tag.unit}`.replace(
          / -$/,
          "",
        );
        return `${name} ${loss}. The model holds ${gauge.tag.name} at ${held}, and takes whatever a change of it would explain for that.`;
      }
      const blind = plan.leaks && gauge.quantity === "flow" ? " A leak that only it would show goes unseen." : "";
      return `${name} ${loss}, so ${gauge.tag.name} is the model's word alone.${blind}`;
    });
    if (!tracker) return lost;
    const { failure, running, estimate } = tracker.state;
    const notes = [
      failure && `The model has failed ${failure.message}. It will start again from a steady state.`,
      !failure && !running && "The model waits for readings, and does not show the plant.",
      stateOf(tracker) === "learning" &&
        plan.leaks &&
        "Biases are being learned. A leak that is there already is taken for one.",
      running &&
        estimate?.isRestless &&
        "The flow does not settle. Estimates are rough, only a large leak would show, and no restriction is alarmed.",
      running &&
        lost.length === 0 &&
        Math.max(estimate?.behind ?? 0, estimate?.settling ?? 0) > 0 &&
        "The model is catching up with the plant, and raises no new alarm until it has.",
      ...estimatesOf(tracker).map(
        ({ tag, atBound }) => atBound && `${tag} is at its bound, so something else is wrong with the model.`,
      ),
    ];
    return [...lost, ...notes.filter((note) => typeof note === "string")];
  }
}
