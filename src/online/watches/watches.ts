// All that is watched without the model: the instruments' health, slugging, balances of meters, and chokes.
import { fail, type Place } from "../../case/diagnostics.js";
import { readable, timeUnitFor } from "../../results/text.js";
import type { Finding } from "../alarms.js";
import { quantityOf } from "../binding.js";
import type { MonitorPlan } from "../plan.js";
import type { Health, Sample } from "../readings/reading.js";
import { SluggingDetector, type SluggingState } from "../readings/slugging.js";
import { type BalanceState, freshBalance, watchBalance } from "./balance.js";
import { type ChokeState, freshChoke, watchChoke } from "./choke.js";

export const LOSSES: Partial<Record<Health, string>> = {
  missing: "gives no readings",
  frozen: "is stuck at one value",
  bad: "gives bad readings",
  "out-of-range": "is out of its range",
};

/** By name, so that it loads into a changed plan. */
export interface WatchState {
  readonly slugging: readonly (readonly [string, SluggingState])[];
  readonly balances: readonly (readonly [string, BalanceState])[];
  readonly chokes: readonly (readonly [string, ChokeState])[];
  /** The instruments and units that each balance and choke has learned from. */
  readonly sources?: Readonly<Partial<Record<string, string>>>;
}

export class Watches {
  private detectors = new Map<number, SluggingDetector>();
  private balances: BalanceState[] = [];
  private chokes: ChokeState[] = [];

  /**
   * Throws an `InputError` if readings in different units would be added or subtracted.
   * @param units of each instrument's readings
   */
  constructor(
    private readonly plan: MonitorPlan,
    private readonly units: readonly string[],
  ) {
    for (const { inflows, outflows, place } of plan.balances) this.requireOneUnit([...inflows, ...outflows], place);
    for (const { upstream, downstream = upstream, place } of plan.chokes) {
      this.requireOneUnit([upstream, downstream], place);
    }
    this.load({ slugging: [], balances: [], chokes: [] });
  }

  scan(samples: readonly Sample[], date: number, seconds: number): Finding[] {
    const { plan, units } = this;
    const slugging = this.findSlugging(samples, date);
    const chokes = plan.chokes.flatMap((choke, index) =>
      watchChoke(this.chokes[index], choke, samples, seconds, units[choke.upstream]),
    );
    return [
      ...plan.instruments.flatMap(({ name }, index): Finding[] => {
        const { health } = samples[index];
        const loss = LOSSES[health];
        return loss
          ? [{ key: `instrument ${name}`, type: "instrument", subject: name, message: `${name} ${loss}`, health }]
          : [];
      }),
      ...slugging,
      ...plan.balances.flatMap((balance, index) =>
        watchBalance(this.balances[index], balance, samples, seconds, units[balance.inflows[0]]),
      ),
      ...(slugging.length > 0 ? [] : chokes),
    ];
  }

  save(): WatchState {
    const { instruments, balances, chokes } = this.plan;
    return {
      slugging: [...this.detectors].map(([index, detector]) => [instruments[index].name, detector.save()]),
      balances: balances.map(({ name }, index) => [name, this.balances[index]]),
      chokes: chokes.map(({ name }, index) => [name, this.chokes[index]]),
      sources: this.sources,
    };
  }

  load(state: WatchState): void {
    const [slugging, balances, chokes] = [new Map(state.slugging), new Map(state.balances), new Map(state.chokes)];
    this.detectors = new Map();
    this.plan.instruments.forEach(({ name, role, sigma, slugging: isAsked }, index) => {
      if (!(isAsked ?? (role === "measurement" && quantityOf(this.units[index]) === "pressure"))) return;
      const [detector, saved] = [new SluggingDetector({ sigma }), slugging.get(name)];
      if (saved) detector.load(saved);
      this.detectors.set(index, detector);
    });
    const { sources } = this;
    const stands = (key: string): boolean => (state.sources?.[key] ?? sources[key]) === sources[key];
    this.balances = this.plan.balances.map(
      ({ name }) => (stands(`balance ${name}`) ? balances.get(name) : undefined) ?? freshBalance(),
    );
    this.chokes = this.plan.chokes.map(
      ({ name }) => (stands(`choke ${name}`) ? chokes.get(name) : undefined) ?? freshChoke(),
    );
  }

  private get sources(): Record<string, string> {
    const { instruments, balances, chokes } = this.plan;
    const listed = (indices: readonly (number | undefined)[]): string =>
      indices.map((index) => (index === undefined ? "" : `${instruments[index].from} ${this.units[index]}`)).join();
    return Object.fromEntries([
      ...balances.map(({ name, inflows, outflows }) => [`balance ${name}`, `${listed(inflows)};${listed(outflows)}`]),
      ...chokes.map(({ name, upstream, downstream }) => [`choke ${name}`, listed([upstream, downstream])]),
    ]) as Record<string, string>;
  }

  /** A plant file that names no units leaves them to the record, or to the model's tags. */
  private requireOneUnit(indices: readonly number[], place: Place): void {
    const stated = indices.filter((index) => this.units[index] !== "");
    if (new Set(stated.map((index) => this.units[index].toUpperCase())).size <= 1) return;
    const listed = stated.map((index) => `${this.plan.instruments[index].name} is in ${this.units[index]}`);
    fail(place, `these must have one unit, but ${listed.join(" and ")}`);
  }

  /** One finding, from the instrument that swings by the largest share of its reading. */
  private findSlugging(samples: readonly Sample[], date: number): Finding[] {
    const cycles = [...this.detectors].flatMap(([index, detector]) => {
      const { value, count, last } = samples[index];
      detector.take(count > 0 ? samples[index].date : date, count > 0 ? value : NaN);
      const cycle = detector.slugging;
      return cycle ? [{ ...cycle, index, share: cycle.amplitude / (Math.abs(last) + cycle.amplitude) }] : [];
    });
    if (cycles.length === 0) return [];
    const { period, amplitude, index } = cycles.reduce((a, b) => (b.share > a.share ? b : a));
    const { name } = this.plan.instruments[index];
    const swing = `${readable(amplitude, 2)} ${this.units[index]}`.trim();
    const unit = timeUnitFor(period);
    const message = `Slugging with a period of ${readable(period / unit.seconds, 2)} ${unit.name}: ${name} swings by ${swing}`;
    return [{ key: "slugging", type: "slugging", subject: name, message, period }];
  }
}
