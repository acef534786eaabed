import { type Health, type InstrumentRules, mayRest, type Reading, type Sample } from "./reading.js";
import { freshSpikeState, type Point, releaseSuspects, sift, type SpikeState } from "./spikes.js";
import { freshStillnessState, isFrozen, type StillnessState } from "./stillness.js";

/** Readings of one instrument that may wait for their scan. Beyond that the latest are dropped. */
export const MOST_WAITING = 100_000;
/** A date this far (ms) after the latest scan is a fault of a clock. */
const FURTHEST_AHEAD = 366 * 86_400_000;
/** Unless the rules say otherwise, a value stands this long (ms), or for this many of its usual intervals. */
const USUAL_STALE_AFTER = 60_000;
const STALE_INTERVALS = 3;
const INTERVAL_GAIN = 0.2;
/** Controllers and historians put a value as large as this, such as the largest float, where they have none. */
const NO_NUMBER = 1e30;

const NOTHING_DROPPED = { late: 0, duplicate: 0, future: 0, overflow: 0, spike: 0, frozen: 0, bad: 0, outOfRange: 0 };
/** How many of an instrument's readings were left out of the samples, by cause. */
export type Dropped = Readonly<typeof NOTHING_DROPPED>;

type Verdict = "good" | "uncertain" | "frozen" | "bad" | "out-of-range";

/** A reading that waits for its scan. One without a number is bad, and is given zero so that it can be stored. */
type Waiting = Omit<Reading, "instrument">;

interface Channel {
  readonly from: string;
  /** In order of date. */
  readonly waiting: Waiting[];
  readonly dropped: typeof NOTHING_DROPPED;
  readonly spikes: SpikeState;
  readonly stillness: StillnessState;
  /** The latest reading that was judged, and the latest that was good. */
  judged?: { readonly date: number; readonly verdict: Verdict };
  good?: Point;
  /** The usual time between readings, ms. */
  interval?: number;
}

/** Plain data, which JSON keeps whole. */
export interface ConditionerState {
  readonly version: 1;
  readonly firstScan?: number;
  readonly scannedTo?: number;
  readonly channels: readonly Channel[];
}

function freshChannel({ from }: InstrumentRules): Channel {
  const dropped = { ...NOTHING_DROPPED };
  return { from, waiting: [], dropped, spikes: freshSpikeState(), stillness: freshStillnessState() };
}

/** The index of the first reading after a date. */
function indexAfter(readings: readonly Waiting[], date: number): number {
  let [low, high] = [0, readings.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (readings[middle].date <= date) low = middle + 1;
    else high = middle;
  }
  return low;
}

function staleAfter({ interval = 0 }: Channel, rules: InstrumentRules): number {
  if (rules.staleAfter !== undefined) return rules.staleAfter * 1000;
  return Math.max(USUAL_STALE_AFTER, STALE_INTERVALS * interval);
}

function verdictOn(channel: Channel, rules: InstrumentRules, reading: Waiting): Verdict {
  const { date, value, quality } = reading;
  if (quality !== "good") return quality;
  if (value < (rules.min ?? -Infinity) || value > (rules.max ?? Infinity)) return "out-of-range";
  return isFrozen(channel.stillness, { date, value }, rules.frozenAfter) ? "frozen" : "good";
}

/** Judges the next reading in order of date. Returns the readings that pass with it. */
function judge(channel: Channel, rules: InstrumentRules, reading: Waiting): Point[] {
  const { date, value } = reading;
  if (channel.judged) {
    const gap = date - channel.judged.date;
    const usual = channel.interval ?? gap;
    // An outage is not a slower instrument.
    channel.interval = usual + INTERVAL_GAIN * (Math.min(gap, STALE_INTERVALS * usual) - usual);
  }
  const verdict = verdictOn(channel, rules, reading);
  channel.judged = { date, verdict };
  if (verdict !== "good") {
    channel.dropped[verdict === "out-of-range" ? "outOfRange" : verdict === "frozen" ? "frozen" : "bad"]++;
    channel.dropped.spike += channel.spikes.suspects.splice(0).length;
    return [];
  }
  // What rests moves in jumps, and may report each of them only once.
  if (mayRest(rules)) return [{ date, value }];
  const { passed, spikes } = sift(channel.spikes, { date, value }, rules.sigma);
  channel.dropped.spike += spikes;
  return passed;
}

/** A source that reports only changes says nothing more after a step, so silence confirms one. */
function confirmedBySilence(channel: Channel, date: number): Point[] {
  const suspect = channel.spikes.suspects.at(-1);
  const silent = suspect && date - suspect.date > 2 * (channel.interval ?? 0);
  return silent ? releaseSuspects(channel.spikes) : [];
}

/** The health of an instrument that gave no good reading in a scan. */
function healthWithout(channel: Channel, rules: InstrumentRules, date: number, firstScan: number): Health {
  const { judged, good } = channel;
  const limit = staleAfter(channel, rules);
  if (!judged) return date - firstScan > limit ? "missing" : "waiting";
  const { verdict } = judged;
  if (verdict === "good" && mayRest(rules) && rules.staleAfter === undefined) return "held";
  if (verdict !== "good" && verdict !== "uncertain") {
    return verdict === "bad" || date - judged.date <= limit ? verdict : "missing";
  }
  if (good && date - good.date <= limit) return "held";
  if (verdict === "uncertain") return "bad";
  return good && channel.spikes.suspects.length > 0 ? "held" : "missing";
}

/**
 * Turns raw readings into one sample of each instrument for each scan. A scan's samples depend only on the readings
 * dated up to its end, whatever the order in which they came, so a live run and a replay agree.
 */
export class Conditioner {
  private channels: Channel[];
  private firstScan?: number;
  private scannedTo?: number;

  constructor(private readonly rules: readonly InstrumentRules[]) {
    this.channels = rules.map(freshChannel);
  }

  /** By instrument, since the start. */
  get dropped(): Dropped[] {
    return this.channels.map(({ dropped }) => ({ ...dropped }));
  }

  /**
   * Keeps a reading for its scan. One whose scan is over joins no mean, but it renews the value that is held if it is
   * the instrument's newest.
   * @param latestDate the latest date that can be true, where the caller has a clock
   * @returns whether it was kept
   */
  take(
    { instrument, date, value, quality }: Reading,
    latestDate = (this.scannedTo ?? Infinity) + FURTHEST_AHEAD,
  ): boolean {
    const { waiting, dropped, judged } = this.channels[instrument];
    const drop = (cause: keyof Dropped): false => {
      dropped[cause]++;
      return false;
    };
    if (!Number.isFinite(date)) return drop("bad");
    if (date > latestDate) return drop("future");
    if (judged && date <= judged.date) return drop(date === judged.date ? "duplicate" : "late");
    const index = indexAfter(waiting, date);
    if (index > 0 && waiting[index - 1].date === date) return drop("duplicate");
    const isNumber = Math.abs(value) < NO_NUMBER;
    waiting.splice(index, 0, isNumber ? { date, value, quality } : { date, value: 0, quality: "bad" });
    if (waiting.length <= MOST_WAITING) return true;
    waiting.pop();
    dropped.overflow++;
    return index < MOST_WAITING;
  }

  /** What each instrument said after one date and up to another. The very first scan includes its start. */
  scan(fromDate: number, toDate: number): Sample[] {
    const isFirst = this.firstScan === undefined;
    const firstScan = (this.firstScan ??= fromDate);
    const inScan = ({ date }: Point): boolean => date > fromDate || (isFirst && date === fromDate);
    this.scannedTo = toDate;
    return this.channels.map((channel, index): Sample => {
      const rules = this.rules[index];
      const due = channel.waiting.splice(0, indexAfter(channel.waiting, toDate));
      if (!isFirst) channel.dropped.late += due.filter((reading) => !inScan(reading)).length;
      const passed = [
        ...due.flatMap((reading) => judge(channel, rules, reading)),
        ...confirmedBySilence(channel, toDate),
      ];
      channel.good = passed.at(-1) ?? channel.good;
      const last = channel.good?.value ?? NaN;
      const used = channel.judged?.verdict === "frozen" ? [] : passed.filter(inScan);
      const count = used.length;
      if (count === 0) {
        const health = healthWithout(channel, rules, toDate, firstScan);
        return { health, value: health === "held" ? last : NaN, count, date: channel.good?.date ?? toDate, last };
      }
      const value = used.reduce((sum, point) => sum + point.value, 0) / count;
      const date = toDate + used.reduce((sum, point) => sum + (point.date - toDate), 0) / count;
      return { health: "good", value, count, date, last };
    });
  }

  save(): ConditionerState {
    const { firstScan, scannedTo, channels } = this;
    return structuredClone({ version: 1, firstScan, scannedTo, channels });
  }

  /** Instruments are matched by their outside names. One that the state does not have starts afresh. */
  load(state: ConditionerState): void {
    const unclaimed = structuredClone([...state.channels]);
    this.firstScan = state.firstScan;
    this.scannedTo = state.scannedTo;
    this.channels = this.rules.map((rules) => {
      const index = unclaimed.findIndex(({ from }) => from === rules.from);
      return index < 0 ? freshChannel(rules) : unclaimed.splice(index, 1)[0];
    });
  }
}
