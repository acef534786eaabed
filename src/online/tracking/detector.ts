// Decides what a change in the residuals is: a leak, a restriction, or a step in a factor or a meter. The changes that
// it tests for are a step of each lever, and then of each measurement's zero.
import {
  adopt,
  type Adopted,
  evidenceIn,
  fadeAbsorbed,
  fitStep,
  newOnset,
  type Onset,
  outlives,
  weigh,
} from "./changes.js";
import { type Estimator, statesIn } from "./estimator.js";
import { type Correction, dot, fade, type Sparse, widen } from "./kalman.js";
import { indicesOf } from "./levers.js";
import { fitLeak, type LeakFit, type LeakPlace, leakPlaces } from "./locate.js";
import { responseAt } from "./responses.js";

/** Log likelihood ratios: at which tuning is held, and at which a change is accepted. */
const SUSPECTED = 7;
const ACCEPTED = 18;
/** A change must be the best account for this many scans and seconds; in multiphase flow, for longer. */
const CONFIRMING_SCANS = 3;
const CONFIRMING_TIME = 60;
const MULTIPHASE_CONFIRMING_TIME = 300;
/** It must explain this share of the misfit that exceeds the noise's by more than this many standard deviations. */
const EXPLAINED = 0.5;
const MISFIT_SIGMAS = 4;
/** In doubt, the graver account wins: the evidence for the others counts only by these shares. */
const WEIGHTS = { leak: 1, restriction: 0.97, gauge: 0.93, factor: 0.85, input: 0.75, meter: 0.75 };
/** A step is not expected to exceed this many of its lever's trial steps by much. */
const LARGEST_STEPS = 50;
/** A single scan shows whether a jump of this many times an instrument's noise still stands. */
const LARGE_JUMP = 10;
/** The least leak, as a share of the throughput and of the model's error. */
const SMALLEST_LEAK = { singlePhase: 0.04, multiphase: 0.2 };
/** A restriction counts once it changes a pressure or a flow by this share, and until it falls to a third of that. */
const SMALLEST_RESTRICTION = 0.02;
/** The share by which a leak or a restriction may change in an hour; and how much of a leak may move to other sites. */
const HOURLY_CHANGE = 0.1;
const MOVING_SHARE = 0.3;
/** A leak has ended once it has been below this share of its peak for this long, s. */
const ENDED_SHARE = 0.15;
const ENDED_TIME = 600;

type Kind = keyof typeof WEIGHTS;

interface Account {
  readonly kind: Kind;
  readonly onset: Onset;
  /** The change, unless it is a leak. */
  readonly change: number;
  readonly size: number;
  readonly ratio: number;
}

export interface Detection {
  scans: number;
  onsets: Onset[];
  /** The best account of the residuals, while it is suspected; and since when it has been good enough to accept. */
  lead?: { readonly kind: Kind; readonly onset: number; readonly scan?: number; readonly time?: number };
  /** Its `rival` is the instrument, by its index in the plan, whose jump explained the readings nearly as well. */
  leak?: { fit: LeakFit; peak: number; lowSince?: number; readonly rival?: number };
  /** The levers of the restrictions that stand. */
  restrictions: number[];
}

export class Detector {
  private readonly places: readonly LeakPlace[];
  private readonly leakSites: readonly number[];

  /** @param smallest the least leak to accept, kg/s */
  constructor(
    private readonly estimator: Estimator,
    private readonly smallest?: number,
    readonly state: Detection = { scans: 0, onsets: [], restrictions: [] },
  ) {
    this.places = leakPlaces(estimator.layout.levers);
    this.leakSites = indicesOf(estimator.layout.levers, "leak");
  }

  /** Whether the model's levers are to stay as they are, until what is suspected has been settled. */
  get isHolding(): boolean {
    const { lead } = this.state;
    return lead !== undefined && (lead.kind === "leak" || lead.kind === "restriction" || lead.time !== undefined);
  }

  /** Whether the filter is free to learn from the residuals. */
  get isCalm(): boolean {
    return !this.isHolding && !this.state.leak;
  }

  /** The rate that a leak is not expected to exceed by much, kg/s. */
  private get largestLeak(): number {
    return this.estimator.state.responses.operation.throughput;
  }

  private get smallestLeak(): number {
    const { multiphase, throughput } = this.estimator.state.responses.operation;
    return (
      this.smallest ??
      SMALLEST_LEAK[multiphase ? "multiphase" : "singlePhase"] * this.estimator.layout.modelError * throughput
    );
  }

  /** Follows the filter's time update, over a scan that starts at `time`. */
  begin(time: number, seconds: number, fadings: Sparse): void {
    const { state, estimator } = this;
    const { layout } = estimator;
    const scan = ++state.scans;
    state.onsets = state.onsets.filter((onset) => outlives(onset, scan, time, onset.scan === state.lead?.onset));
    for (const onset of state.onsets) for (const [index, factor] of fadings) fadeAbsorbed(onset, index, factor);
    if (!state.leak)
      state.onsets.push(newOnset(scan, time, layout.levers.length + layout.measurements.length, statesIn(layout)));
    const { belief } = estimator.state;
    const change = (HOURLY_CHANGE ** 2 * seconds) / 3600;
    for (const lever of state.restrictions) widen(belief, [[lever, belief.mean[lever]]], change);
    if (!state.leak) return;
    const variance = change * Math.max(state.leak.peak, this.smallestLeak) ** 2;
    widen(belief, state.leak.fit.shares, variance);
    for (const site of this.leakSites) widen(belief, [[site, MOVING_SHARE]], variance / this.leakSites.length);
  }

  /** Follows the filter's measurement updates, which are listed by measurement. */
  weigh(corrections: readonly (Correction | undefined)[], time: number): void {
    const { estimator } = this;
    const { levers } = estimator.layout;
    const signature = new Float64Array(levers.length + corrections.length);
    const units = levers.map((_, lever) => estimator.unitOf(lever));
    for (const onset of this.state.onsets) {
      const answers = levers.map((_, lever) => responseAt(estimator.state.responses, lever, time - onset.time));
      corrections.forEach((correction, index) => {
        if (!correction) return;
        signature.fill(0);
        for (let lever = 0; lever < levers.length; lever++) signature[lever] = answers[lever][index] * units[lever];
        signature[levers.length + index] = 1;
        weigh(onset, correction, signature);
      });
    }
  }

  /** Drops the evidence so far. What has been accepted stands. */
  forget(): void {
    this.state.onsets = [];
    this.state.lead = undefined;
  }

  /** @param mayAccept false keeps a change suspected, however good its evidence */
  judge(time: number, mayAccept: boolean): void {
    const { state } = this;
    this.reviewRestrictions();
    if (state.leak) {
      this.reviewLeak(state.leak, time);
      return;
    }
    const best = this.bestAccount();
    if (!best) {
      state.lead = undefined;
      return;
    }
    const isStrong = mayAccept && best.ratio >= ACCEPTED && (best.kind !== "leak" || best.size >= this.smallestLeak);
    const before = state.lead?.kind === best.kind ? state.lead : undefined;
    const since = { scan: before?.scan ?? state.scans, time: before?.time ?? time };
    state.lead = { kind: best.kind, onset: best.onset.scan, ...(isStrong && since) };
    const wait = this.estimator.state.responses.operation.multiphase ? MULTIPHASE_CONFIRMING_TIME : CONFIRMING_TIME;
    // What is not an alarm can wait, and should: a leak that is taken for it would be tuned away.
    const patience = best.kind === "leak" || best.kind === "restriction" ? 1 : 3;
    if (isStrong && state.scans - since.scan >= patience * CONFIRMING_SCANS && time - since.time >= patience * wait)
      this.accept(best);
  }

  /** The largest share by which a step of a lever changes a measured pressure or flow. */
  private effectOf(lever: number, size: number): number {
    const { estimator } = this;
    const shares = estimator.layout.measurements.map(({ quantity }, index) => {
      const level = Math.abs(estimator.state.errors[index].level) + 10 * Math.sqrt(estimator.ownNoise(index, 1));
      return quantity === "flow" || quantity === "pressure"
        ? Math.abs(estimator.finalResponse(lever)[index]) / level
        : 0;
    });
    return size * Math.max(0, ...shares);
  }

  private limitOf(change: number): number {
    const { layout, state } = this.estimator;
    const lever = layout.levers.at(change);
    if (!lever) {
      const index = change - layout.levers.length;
      return Math.abs(state.errors[index].level) + LARGEST_STEPS * Math.sqrt(this.estimator.ownNoise(index, 1));
    }
    if (lever.kind === "factor") return lever.factor.sigma;
    if (lever.kind === "input") return lever.gauge.quantity === "flow" ? 1 : 0;
    return lever.kind === "leak" ? this.largestLeak : LARGEST_STEPS * state.responses.sizes[change];
  }

  private bestAccount(): Account | undefined {
    const { levers, measurements } = this.estimator.layout;
    const kinds = [
      ...levers.map(({ kind }) => kind),
      ...measurements.map(({ quantity }): Kind => (quantity === "flow" ? "meter" : "gauge")),
    ];
    const limits = kinds.map((_, change) => this.limitOf(change));
    let best: Account | undefined;
    const offer = (account: Account): void => {
      const { onset, ratio, kind } = account;
      const excess = onset.misfit - onset.count - MISFIT_SIGMAS * Math.sqrt(2 * onset.count);
      if (ratio < SUSPECTED || 2 * ratio < EXPLAINED * excess) return;
      if (!best || WEIGHTS[kind] * ratio > WEIGHTS[best.kind] * best.ratio) best = account;
    };
    for (const onset of this.state.onsets) {
      let mayLeak = false;
      for (const [change, kind] of kinds.entries()) {
        const { size, ratio } = fitStep(onset, [[change, 1]], limits[change]);
        const isOneSided = kind === "restriction" && !this.state.restrictions.includes(change);
        if (kind === "leak") mayLeak ||= size > 0 && ratio > SUSPECTED / 2;
        else if (size > 0 || !isOneSided) offer({ kind, onset, change, size, ratio });
      }
      const leak = mayLeak ? fitLeak(onset, this.places, this.largestLeak) : undefined;
      if (leak) offer({ kind: "leak", onset, change: -1, size: leak.rate, ratio: leak.ratio });
    }
    return best;
  }

  private accept({ kind, onset, change, size }: Account): void {
    const { state, estimator } = this;
    const { belief, moves } = estimator.state;
    const carried = (step: number, home: Sparse = [[step, 1]]): Adopted => ({
      change: step,
      home,
      limit: this.limitOf(step),
    });
    if (kind === "leak") {
      const fit = fitLeak(onset, this.places, this.largestLeak);
      adopt(
        belief,
        onset,
        this.leakSites.map((site) => carried(site)),
      );
      state.leak = fit && { fit, peak: fit.rate, rival: this.meterThatExplains(onset, fit.ratio - SUSPECTED) };
      estimator.state.leakSince = onset.time;
    } else if (kind === "meter" || kind === "gauge") {
      const measurement = change - estimator.layout.levers.length;
      // A jump that is over already is no bias, but what the filter has made of it must still be given back.
      const home = this.hasJumpedBack(measurement, size) ? estimator.wander(measurement) : estimator.zero(measurement);
      adopt(belief, onset, [carried(change, [[home, 1]])]);
    } else {
      const isNew = kind === "restriction" && !state.restrictions.includes(change);
      const isSlight = isNew && this.effectOf(change, size) < SMALLEST_RESTRICTION;
      // One that is too slight to alarm stays suspected while it may still be growing, and then counts as bias.
      if (isSlight && this.isYoung(onset)) return;
      const asBias = [...estimator.finalResponse(change)].map((gain, index) => [estimator.zero(index), gain] as const);
      const [step] = adopt(belief, onset, [carried(change, isSlight ? asBias : undefined)]);
      moves.push({ lever: change, time: onset.time, size: -step * estimator.unitOf(change) });
      if (isNew && !isSlight) {
        state.restrictions.push(change);
        estimator.allowForRestriction();
      }
    }
    this.forget();
  }

  private hasJumpedBack(measurement: number, step: number): boolean {
    const { estimator } = this;
    const { belief, errors } = estimator.state;
    const left = errors[measurement].last - dot(estimator.bias(measurement), belief.mean);
    const isLarge = Math.abs(step) > LARGE_JUMP * Math.sqrt(estimator.ownNoise(measurement, 1));
    return isLarge && Math.abs(left) < Math.abs(left - step);
  }

  /** The flow meter whose jump has the largest log likelihood ratio, if that exceeds `least`. */
  private meterThatExplains(onset: Onset, least: number): number | undefined {
    const { levers, measurements } = this.estimator.layout;
    const meters = [...levers.map((lever) => ("gauge" in lever ? lever.gauge : undefined)), ...measurements];
    const ratios = meters.map((gauge, change) =>
      gauge?.quantity === "flow" ? fitStep(onset, [[change, 1]], this.limitOf(change)).ratio : 0,
    );
    const best = Math.max(...ratios);
    return best > least ? meters[ratios.indexOf(best)]?.instrument : undefined;
  }

  private isYoung({ time }: Onset): boolean {
    return (this.state.onsets.at(-1)?.time ?? time) - time < ENDED_TIME;
  }

  private reviewRestrictions(): void {
    const { belief } = this.estimator.state;
    const ended = this.state.restrictions.filter(
      (lever) =>
        this.effectOf(lever, belief.mean[lever]) < SMALLEST_RESTRICTION / 3 &&
        belief.mean[lever] < this.estimator.state.responses.sizes[lever],
    );
    for (const lever of ended) fade(belief, lever, 0);
    this.state.restrictions = this.state.restrictions.filter((lever) => !ended.includes(lever));
  }

  private reviewLeak(leak: NonNullable<Detection["leak"]>, time: number): void {
    const { state } = this.estimator;
    const evidence = evidenceIn(state.belief, this.leakSites, this.largestLeak);
    leak.fit = fitLeak(evidence, this.places, this.largestLeak) ?? { ...leak.fit, rate: 0 };
    leak.peak = Math.max(leak.peak, leak.fit.rate - 2 * leak.fit.rateSigma);
    leak.lowSince = leak.fit.rate < ENDED_SHARE * leak.peak ? (leak.lowSince ?? time) : undefined;
    if (leak.lowSince === undefined || time - leak.lowSince < ENDED_TIME) return;
    for (const site of this.leakSites) fade(state.belief, site, 0);
    this.state.leak = state.leakSince = undefined;
  }
}
