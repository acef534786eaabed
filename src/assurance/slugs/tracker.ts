import { GRAVITY } from "../../numerics/constants.js";
import { clamp } from "../../numerics/scalar.js";
import type { Behaviour, Device } from "../../plant/contract.js";
import { Births, type Line, type TrackedCase } from "./births.js";
import { Crossings } from "./crossings.js";
import type { SlugTuning, Tracking } from "./keywords.js";
import { Layers } from "./layers.js";
import { Motion } from "./motion.js";
import { SectionLaws, STILL_FROUDE } from "./section-law.js";
import { Statistics } from "./statistics.js";
import type { Track } from "./track.js";
import { type Slug, Train } from "./train.js";

/** The mixture crosses no more than this share of a section in a step, where there is a slug. */
const COURANT = 0.3;
/** A slug does not last in a section whose liquid cannot give it this holdup. */
const LEAST_BODY = 0.3;
/** At a standstill, a slug lasts only in a section that is this full. */
const POOL_HOLDUP = 0.7;

/** Tracks the slugs of one flowpath. docs/slug-tracking.md gives the model. */
export class SlugTracker implements Behaviour, Line {
  readonly train: Train;
  readonly layers: Layers;
  readonly laws: SectionLaws;
  readonly statistics: Statistics;
  private readonly motion: Motion;
  private readonly crossings: Crossings;
  private readonly births: Births;
  private readonly countsFrom: number;
  /** The inlet pressure when the slugs were saved, by which to know whether they belong to a state. */
  private readonly savedWith: Float64Array;

  /** @param wholeCase the case's other tracked flowpaths, to which this one is added */
  constructor(
    readonly track: Track,
    readonly wholeCase: TrackedCase,
    statement: Tracking,
    private readonly tuning: SlugTuning,
    device: Device,
  ) {
    this.train = new Train(track, device);
    this.layers = new Layers(track, device);
    this.laws = new SectionLaws(track, this.layers, tuning);
    this.statistics = new Statistics(track, statement.values.DRAINRATE, device);
    this.motion = new Motion(track, this.laws);
    this.crossings = new Crossings(track, this.laws);
    this.births = new Births(this, statement, device);
    this.countsFrom = statement.values.STATISTICSTIME ?? -Infinity;
    this.savedWith = device.keep("savedWith", new Float64Array(1));
    wholeCase.trains.push(this.train);
    wholeCase.statements.set(track.flowpath, statement);
  }

  link(): void {
    this.births.link();
  }

  start(time: number): void {
    this.laws.forget();
    this.layers.cover(this.train.slugs);
    this.layers.divide();
    this.motion.cover.fill(0);
    this.endStep(time, 0);
  }

  restored(): void {
    const { track, train } = this;
    track.reopen();
    train.load();
    if (this.savedWith[0] !== this.inletPressure()) {
      // The snapshot is of a run that tracked no slugs, and those at hand belong to another state.
      train.slugs = [];
      train.born[0] = 0;
      this.statistics.clear();
      this.start(track.plant.time);
    }
    // The case may have changed since the snapshot.
    train.confine((section) => track.isOpen(section));
    this.layers.cover(train.slugs);
  }

  nextEvent(time: number): number {
    return Math.min(this.births.nextEvent(time), time < this.countsFrom ? this.countsFrom : Infinity);
  }

  stepLimit(): number {
    const { track } = this;
    let fastest = 0;
    for (let section = 0; section < track.sections; section++) {
      if (!this.isNearSlug(section) && !this.isNearSlug(section + 1)) continue;
      fastest = Math.max(fastest, Math.abs(track.mixtureVelocity(section)) / track.length(section));
    }
    return COURANT / fastest;
  }

  prepare(time: number, dt: number): void {
    if (dt === 0) return;
    const { track, train, motion, crossings, births } = this;
    track.giveWay();
    this.laws.forget();
    motion.cover.fill(0);
    crossings.begin();
    for (const slug of train.slugs) motion.foresee(slug, dt);
    // Where slugs can be born the liquid waits for them as a film, instead of leaving in the solver's averaged slugs.
    const holdsFilm = births.isHydrodynamic(time);
    for (let boundary = 0; boundary <= track.sections; boundary++) {
      const cover = clamp(motion.cover[boundary], 0, 1);
      const isTracked =
        cover > 0 || this.isNearSlug(boundary) || (holdsFilm && births.isRipe(track.upstreamOf(boundary)));
      if (isTracked) crossings.impose(boundary, cover, dt);
    }
    if (this.tuning.DPFACT > 1) for (const slug of train.slugs) crossings.resistFront(slug, this.tuning.DPFACT - 1);
  }

  commit(time: number, dt: number): void {
    const { track, train, layers } = this;
    if (time > this.countsFrom) this.statistics.addFlows(this.crossings.slugShare, dt);
    this.moveSlugs(dt);
    layers.cover(train.slugs);
    layers.divide();
    train.slugs = train.slugs.filter((slug) => !this.hasSlumped(slug));
    train.confine((section) => track.isOpen(section) && layers.body[section] >= LEAST_BODY);
    layers.cover(train.slugs);
    this.endStep(time, dt);
    if (this.crossings.overrun) {
      track.plant.warn(`steps are too long to keep the slugs in ${track.flowpath.label} sharp; lower MINDT`);
    }
  }

  /** Leaves all as `restored` would find it. */
  private endStep(time: number, dt: number): void {
    this.births.deliver(time, dt, this.motion.cover);
    this.layers.cover(this.train.slugs);
    this.forgetLostSlugs();
    this.train.save();
    this.savedWith[0] = this.inletPressure();
  }

  private inletPressure(): number {
    return this.track.plant.readings.pressure(this.track.cell(0));
  }

  /** Whether either section beside a boundary has any part of a slug. */
  private isNearSlug(boundary: number): boolean {
    const { covered } = this.layers;
    return (boundary > 0 && covered[boundary - 1] > 0) || (boundary < covered.length && covered[boundary] > 0);
  }

  /** Moves the slugs by the flows that the step really had, so that they stay with their liquid. */
  private moveSlugs(dt: number): void {
    const { train, motion } = this;
    motion.cover.fill(0);
    for (const slug of train.slugs) {
      const { length } = slug;
      motion.move(slug, dt);
      for (const boundary of motion.cleared) this.statistics.addSlug(boundary, length);
    }
    train.tidy();
    for (const slug of train.slugs) this.fillBody(slug, dt);
  }

  /** A slug brings a section its holdup. In a section that is never free of slugs, that follows the flow in time. */
  private fillBody({ low, high }: Slug, dt: number): void {
    const { track, layers } = this;
    for (let section = track.sectionAt(low, 1); track.distance[section] < high; section++) {
      const { body, fresh } = this.laws.at(section);
      const isWithin = low > track.distance[section] && high < track.distance[section + 1];
      const renewal = isWithin ? (dt * Math.abs(track.mixtureVelocity(section))) / track.length(section) : 0;
      if (layers.covered[section] === 0 || isWithin)
        layers.body[section] = body + Math.min(1, renewal) * (fresh - body);
    }
  }

  private hasSlumped({ low, high }: Slug): boolean {
    const { track } = this;
    const middle = track.sectionAt((low + high) / 2, 1);
    const isStill =
      Math.abs(track.mixtureVelocity(middle)) < STILL_FROUDE * Math.sqrt(GRAVITY * track.diameter(middle));
    return isStill && track.holdup(middle) < POOL_HOLDUP;
  }

  /** The liquid of a slug that died on a boundary is not counted to the next one. */
  private forgetLostSlugs(): void {
    const { passing } = this.statistics.at;
    for (let boundary = 0; boundary < passing.length; boundary++) if (!this.isNearSlug(boundary)) passing[boundary] = 0;
  }
}
