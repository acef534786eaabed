import type { Log } from "../live/log.js";
import type { LiveView } from "../live/messages.js";
import type { Reading } from "../online/readings/reading.js";
import type { Timing } from "./plan.js";
import { type Front, ReadingsClock } from "./readings-clock.js";

/** Readings that may wait for the model to catch up. */
export const MOST_QUEUED = 2_000_000;
/** A reading dated this far (ms) ahead of the clock comes from a clock that is wrong. */
const FURTHEST_AHEAD = 300_000;
/** For this long (ms) after an outage, or after the last of them, buffered readings of it are still worked in. */
const BACKFILL_WITHIN = 600_000;
/** The model is catching up while it is this many scans behind, or this long if that is more. */
const BEHIND = { scans: 3, seconds: 120 };

/** What the follower needs of a monitor. Dates are in milliseconds since 1970. */
export interface Subject {
  /** The length of a scan, s, and the end of the last one. */
  readonly scan: number;
  readonly date: number;
  /** Starts anew from a date. */
  begin(origin: number): void;
  take(reading: Reading, latestDate: number): void;
  /** Makes the next scan, piece by piece. After hours of silence, it may be the last that ends by this date. */
  step(date: number): Iterator<void>;
  save(): Uint8Array;
  goBack(state: Uint8Array): void;
}

/** The readings on disk, in numbered batches, and the state from before the latest outage. */
export interface Records {
  /** The number of the last batch. */
  readonly sequence: number;
  /** Returns whether the batch could be stored. */
  append(readings: readonly Reading[]): boolean;
  after(sequence: number): Iterable<{ readonly sequence: number; readonly readings: readonly Reading[] }>;
  keepAnchor(state: Uint8Array): void;
  /** Nothing if the state is not that of this date, or is lost. */
  anchor(date: number): Uint8Array | undefined;
}

/** A stretch of time that was, or will be, scanned without its readings, which may yet come. */
interface Outage {
  /** The date of the state from before it, and the last batch that holds nothing newer. */
  readonly from: number;
  readonly after: number;
  /** Once readings are back: the date at which it ended, and when, by the clock, it is given up. */
  over?: { readonly until: number; expires: number };
  /** When, by the clock, it is to be scanned again, since some of its readings have come. */
  redoAt?: number;
}

/** Plain data. */
export interface FollowerState {
  readonly begun: boolean;
  /** The last batch that holds nothing that is still to be scanned. */
  readonly after: number;
  readonly front?: Front;
  readonly outage?: Outage;
}

type Queued = Reading & { readonly sequence: number };

/**
 * Feeds a monitor with live readings in order of date, as a replay would, and decides when it scans. Through an outage
 * the monitor goes on without readings; if they then come out of a buffer, it goes back and does that time again.
 */
export class Follower {
  /** By instrument: readings that never reached the monitor. */
  readonly refused = new Map<number, { future: number; overflow: number }>();
  private readonly clock: ReadingsClock;
  private readonly latest = new Map<number, number>();
  private queue: Queued[] = [];
  /** Readings whose scan is over, until the monitor is between scans and can be told of them. */
  private readonly late: Reading[] = [];
  private scan?: Iterator<void>;
  private isSorted = true;
  private begun: boolean;
  private outage?: Outage;

  /** @param saved goes with the state that the subject has been given */
  constructor(
    private readonly subject: Subject,
    private readonly records: Records,
    private readonly timing: Timing,
    private readonly log: Log,
    now: number,
    saved: FollowerState = { begun: false, after: 0 },
  ) {
    this.clock = new ReadingsClock(timing, now, saved.front);
    this.begun = saved.begun;
    this.outage = saved.outage;
    this.refill(saved.after);
    for (const { date, quality } of this.queue) if (quality !== "bad") this.clock.hear(date, now);
    if (this.begun) this.beginOutage();
  }

  get state(): FollowerState {
    const first = this.queue.reduce((least, { sequence }) => Math.min(least, sequence), this.records.sequence + 1);
    return { begun: this.begun, after: first - 1, front: this.clock.front, outage: this.outage };
  }

  /** Within a scan, the monitor's state is not whole. */
  get isScanning(): boolean {
    return this.scan !== undefined;
  }

  /** Seconds by which the model is behind where it should be. */
  lag(now: number): number {
    return this.begun ? Math.max(0, (this.clock.due(now) - this.nextDate) / 1000) : 0;
  }

  pace(now: number): LiveView["pace"] {
    if (!this.begun) return "waiting";
    if (this.clock.isSilent(now)) return "blind";
    const isBehind = this.lag(now) > Math.max(BEHIND.scans * this.subject.scan, BEHIND.seconds);
    return isBehind || this.outage?.redoAt !== undefined ? "catching-up" : "live";
  }

  take(batch: readonly Reading[], now: number): void {
    const readings = batch.filter((reading, index) => this.admits(reading, index, now));
    // A gateway that has lost its plant may go on sending for weeks, and an outage keeps all that is stored in it.
    const isIdle = readings.every((reading) => this.saysNothing(reading));
    if (readings.length === 0 || (isIdle && !this.clock.front)) return;
    const isStored = (isIdle && this.clock.isSilent(now)) || this.records.append(readings);
    // Without all its readings on disk, an outage cannot be done again.
    if (!isStored) this.outage = undefined;
    const { sequence } = this.records;
    let isNews = false;
    for (const reading of readings) {
      if (reading.quality !== "bad" && this.clock.hear(reading.date, now)) isNews = true;
      if (this.begun && !(reading.date > this.subject.date)) this.takeLate(reading, now);
      else if (Number.isFinite(reading.date)) this.enqueue({ ...reading, sequence });
      if (reading.quality !== "bad") this.latest.set(reading.instrument, reading.date);
    }
    if (isNews && this.outage && !this.outage.over) {
      const until = Math.max(now, this.subject.date, this.clock.front?.date ?? now);
      this.outage.over = { until, expires: now + BACKFILL_WITHIN };
    }
  }

  /** Does the next piece of work, and returns whether there was any. */
  work(now: number): boolean {
    if (this.scan) {
      if (this.scan.next().done) this.scan = undefined;
      return true;
    }
    for (const reading of this.late.splice(0)) this.subject.take(reading, Infinity);
    const due = this.clock.due(now);
    if (!this.isSorted) this.queue.sort((a, b) => a.date - b.date);
    this.isSorted = true;
    if (!this.begun) return due > -Infinity && this.begin();
    const { outage } = this;
    if (outage?.redoAt !== undefined && now >= outage.redoAt) return this.redo(outage);
    if (outage?.over && outage.redoAt === undefined && now > outage.over.expires) this.outage = undefined;
    const end = this.nextDate;
    if (end > due) return false;
    if (end > (this.clock.front?.date ?? Infinity)) this.beginOutage();
    const later = this.queue.findIndex(({ date }) => date > end);
    for (const reading of this.queue.splice(0, later < 0 ? Infinity : later)) this.subject.take(reading, Infinity);
    this.scan = this.subject.step(Math.min(due, Math.max(end, (this.queue.at(0)?.date ?? Infinity) - 1)));
    return true;
  }

  private get nextDate(): number {
    return this.subject.date + Math.ceil(1000 * this.subject.scan);
  }

  private admits({ instrument, date }: Reading, before: number, now: number): boolean {
    const isFuture = !this.timing.accelerated && date > now + FURTHEST_AHEAD;
    if (!isFuture && this.queue.length + this.late.length + before < MOST_QUEUED) return true;
    const counts = this.refused.get(instrument) ?? { future: 0, overflow: 0 };
    this.refused.set(instrument, counts);
    if (counts[isFuture ? "future" : "overflow"]++ > 0) return false;
    if (isFuture) this.log("readings dated over 5 minutes ahead of this computer's clock are left out");
    else this.log(`readings are left out, as ${MOST_QUEUED} are waiting for the model to catch up`);
    return false;
  }

  private enqueue(reading: Queued): void {
    if (reading.date < (this.queue.at(-1)?.date ?? -Infinity)) this.isSorted = false;
    this.queue.push(reading);
  }

  /** Some gateways repeat their last reading, date and all, for as long as they have no other. */
  private saysNothing({ instrument, date, quality }: Reading): boolean {
    return quality === "bad" || date === this.latest.get(instrument);
  }

  private takeLate(reading: Reading, now: number): void {
    const { outage } = this;
    const { date } = reading;
    this.late.push(reading);
    if (!outage || !(date > outage.from) || date > (outage.over?.until ?? Infinity)) return;
    if (this.saysNothing(reading)) return;
    outage.redoAt = now + 1000 * this.timing.wait;
    if (outage.over) outage.over.expires = now + BACKFILL_WITHIN;
  }

  /** It starts where every instrument that has been heard has begun: a valve's last report may be weeks old. */
  private begin(): true {
    const firsts = new Map(this.queue.toReversed().map(({ instrument, date }) => [instrument, date]));
    const start = Math.min(Math.max(...firsts.values()), this.clock.front?.date ?? Infinity);
    const scan = Math.ceil(1000 * this.subject.scan);
    this.subject.begin(Math.floor(start / scan) * scan);
    this.begun = true;
    return true;
  }

  private beginOutage(): void {
    const { outage, subject } = this;
    if (outage && (!outage.over || outage.redoAt !== undefined)) {
      outage.over = undefined;
      return;
    }
    this.records.keepAnchor(subject.save());
    this.outage = { from: subject.date, after: this.state.after };
  }

  private redo(outage: Outage): true {
    const state = this.records.anchor(outage.from);
    outage.redoAt = undefined;
    if (!state) {
      this.outage = undefined;
      this.log("readings from the outage have come, but the state from before it is lost, so they are left out");
      return true;
    }
    this.log(
      `readings from the outage have come: going back to ${new Date(outage.from).toISOString()} to catch up with them`,
    );
    this.subject.goBack(state);
    this.refill(outage.after);
    return true;
  }

  private refill(after: number): void {
    this.queue = [];
    for (const { sequence, readings } of this.records.after(after)) {
      for (const reading of readings) {
        if (reading.date > (this.begun ? this.subject.date : -Infinity)) this.enqueue({ ...reading, sequence });
      }
    }
  }
}
