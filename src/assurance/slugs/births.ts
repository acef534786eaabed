import { Regime } from "../../flow/conditions.js";
import { scrambled, WORD } from "../../numerics/hash.js";
import type { Device } from "../../plant/contract.js";
import type { Flowpath } from "../../plant/flowpath.js";
import type { Tracking } from "./keywords.js";
import type { Layers } from "./layers.js";
import { findPools } from "./level-birth.js";
import { nextDue, type Order, readOrders } from "./manual-birth.js";
import { wouldGrow } from "./motion.js";
import type { SectionLaws } from "./section-law.js";
import type { Track } from "./track.js";
import { Slug, type Train } from "./train.js";

/** A new slug keeps this many diameters from the others, unless INITFREQUENCY says otherwise. */
const USUAL_SPACING = 10;
/** A delay is longer than DELAYCONST by up to this share of it, at random. */
const DELAY_SCATTER = 0.5;
/** A new slug takes no more than this share of its section's film. */
const MOST_OF_FILM = 0.5;
/** A moment that is due within this many seconds has come. */
const INSTANT = 1e-6;

/** What the tracked flowpaths of a case know of each other. */
export interface TrackedCase {
  readonly trains: Train[];
  /** The statement that holds in each. */
  readonly statements: Map<Flowpath, Tracking>;
}

/** What the parts of one flowpath's tracking share. */
export interface Line {
  readonly track: Track;
  readonly train: Train;
  readonly layers: Layers;
  readonly laws: SectionLaws;
  readonly wholeCase: TrackedCase;
}

/** Starts slugs, in the ways that SLUGTRACKING asks for. */
export class Births {
  /** The distance that the flow must yet travel at each boundary before a slug is born there. */
  private readonly wait: Float64Array;
  private readonly opens: number;
  private readonly closes: number;
  private orders: readonly Order[] = [];

  constructor(
    private readonly line: Line,
    private readonly statement: Tracking,
    device: Device,
  ) {
    this.opens = statement.values.STARTTIME ?? -Infinity;
    this.closes = statement.values.ENDTIME ?? Infinity;
    const firstWait = (_: unknown, boundary: number): number => this.delay(boundary) * this.chance(boundary);
    this.wait = device.keep("wait", Float64Array.from({ length: line.track.sections + 1 }, firstWait));
  }

  link(): void {
    const { plant, flowpath } = this.line.track;
    const orders = readOrders(this.statement, plant);
    this.orders = orders.filter(({ location }) => location.flowpath === flowpath);
    for (const { label, location } of orders) {
      if (this.line.wholeCase.statements.get(location.flowpath) === this.statement) continue;
      const cause = `this SLUGTRACKING does not hold in flowpath ${location.flowpath.label}`;
      this.statement.warn("INITPOSITIONS", `no slug is born at ${label}: ${cause}`);
    }
  }

  nextEvent(time: number): number {
    if (time < this.opens) return this.opens;
    if (time > this.closes) return Infinity;
    return this.orders.reduce((next, order) => Math.min(next, nextDue(order, time + INSTANT)), Infinity);
  }

  /** Whether slug flow may give birth at this time. */
  isHydrodynamic(time: number): boolean {
    return this.statement.values.HYDRODYNAMIC === "ON" && time >= this.opens && time <= this.closes && this.hasRoom();
  }

  /** Whether a section is in slug flow, with a film on which a new slug would grow. */
  isRipe(section: number): boolean {
    const { track, laws } = this.line;
    const regime = track.plant.readings.regime(track.face(track.exit(section)));
    if (regime !== Regime.slug || !track.isOpen(section)) return false;
    const law = laws.at(section);
    const diameters = this.newLength(section) / law.diameter;
    return law.pace === 1 && law.film < law.fresh && wouldGrow(law, track.mixtureVelocity(section), diameters);
  }

  /**
   * Starts the slugs that are due after a step.
   * @param cover the share of the step for which slugs covered each boundary
   */
  deliver(time: number, dt: number, cover: Float64Array): void {
    const { LEVEL, HYDRODYNAMIC } = this.statement.values;
    if (HYDRODYNAMIC === "ON") this.countDown(dt, cover);
    if (time + INSTANT < this.opens || time - INSTANT > this.closes) return;
    if (LEVEL) this.startLevelSlugs();
    if (this.isHydrodynamic(time)) this.startHydrodynamicSlugs();
    const since = dt > 0 ? time - dt + INSTANT : time - INSTANT;
    for (const order of this.orders) if (nextDue(order, since) <= time + INSTANT) this.fulfil(order);
  }

  private countDown(dt: number, cover: Float64Array): void {
    const { track } = this.line;
    for (let boundary = 0; boundary <= track.sections; boundary++) {
      const travel = (dt * Math.abs(track.flow(boundary))) / track.area(track.upstreamOf(boundary));
      if (cover[boundary] > 0) this.restartWait(boundary);
      else this.wait[boundary] = Math.max(0, this.wait[boundary] - travel);
    }
  }

  private startLevelSlugs(): void {
    const { track, train, layers } = this.line;
    const { SLUGVOID, BUBBLEVOID } = this.statement.values;
    for (const { first, last, low, high } of findPools(track, SLUGVOID, BUBBLEVOID)) {
      if (train.within(low, high) || !this.hasRoom()) continue;
      for (let section = track.sectionAt(low, 1); track.distance[section] < high; section++) {
        layers.body[section] = track.holdup(Math.min(Math.max(section, first), last));
      }
      this.add(low, high);
    }
  }

  private startHydrodynamicSlugs(): void {
    const { track, laws } = this.line;
    const { INITFREQUENCY } = this.statement.values;
    for (let section = 0; section < track.sections; section++) {
      const entry = 2 * section + 1 - track.exit(section);
      if (this.wait[entry] > 0 || !this.isRipe(section) || !this.hasRoom()) continue;
      const law = laws.at(section);
      const speed = Math.abs(law.noseVelocity(track.mixtureVelocity(section)));
      const spacing = INITFREQUENCY === undefined ? USUAL_SPACING * law.diameter : speed / INITFREQUENCY;
      if (this.gather(section, spacing)) this.restartWait(entry);
    }
  }

  private fulfil({ label, location: { section } }: Order): void {
    const { track, laws } = this.line;
    const canForm = track.isOpen(section) && laws.at(section).pace > 0 && this.hasRoom();
    if (canForm && this.newLength(section) >= track.diameter(section) && this.gather(section, 0)) return;
    const needs = "a legal section with flow, liquid for one diameter, no slug there, and room under MAXNOSLUGS";
    track.plant.warn(`a slug that was due at ${label} was left out; it needs ${needs}`);
  }

  /** Heaps up some of a section's film into a slug, where the flow enters it, unless another slug is too near. */
  private gather(section: number, spacing: number): boolean {
    const { track, train, layers, laws } = this.line;
    const length = this.newLength(section);
    const low = track.exit(section) > section ? track.distance[section] : track.distance[section + 1] - length;
    if (train.within(low - spacing, low + length + spacing)) return false;
    layers.body[section] = laws.at(section).body;
    this.add(low, low + length);
    return true;
  }

  private newLength(section: number): number {
    const { track, layers, laws } = this.line;
    const { film, body, diameter } = laws.at(section);
    const liquid = film * (1 - layers.covered[section]) * track.length(section);
    return Math.min(this.statement.values.INITLENGTH * diameter, (MOST_OF_FILM * liquid) / body);
  }

  private add(low: number, high: number): void {
    const { track, train, layers } = this.line;
    const { trains } = this.line.wholeCase;
    const slug = new Slug(1 + trains.reduce((sum, { born }) => sum + born[0], 0), low, high);
    const first = track.sectionAt(low, 1);
    slug.lowSpeed = slug.highSpeed = slug.liquidSpeed = slug.gasSpeed = track.mixtureVelocity(first);
    train.add(slug);
    for (let section = first; track.distance[section] < high; section++) {
      layers.covered[section] += track.overlap(section, low, high) / track.length(section);
      layers.divideSection(section);
    }
    if (train.slugs.length < train.capacity) return;
    track.plant.warn(
      `${track.flowpath.label} has reached its limit of ${train.capacity} slugs; no more are born there until some have gone`,
    );
  }

  private hasRoom(): boolean {
    const { train } = this.line;
    const { trains } = this.line.wholeCase;
    const { MAXNOSLUGS } = this.statement.values;
    if (train.slugs.length >= train.capacity) return false;
    return MAXNOSLUGS < 0 || trains.reduce((sum, { slugs }) => sum + slugs.length, 0) < MAXNOSLUGS;
  }

  private restartWait(boundary: number): void {
    this.wait[boundary] = this.delay(boundary) * (1 + DELAY_SCATTER * this.chance(boundary));
  }

  private delay(boundary: number): number {
    const { sections } = this.line.track.flowpath;
    return this.statement.values.DELAYCONST * sections[Math.min(boundary, sections.length - 1)].diameter;
  }

  /** From 0 to 1. It follows from the seed, the place and the count of births, so a snapshot needs no generator. */
  private chance(boundary: number): number {
    const { track, train } = this.line;
    return (
      scrambled(scrambled(scrambled(this.statement.values.SEED + 1) ^ track.face(boundary)) ^ train.born[0]) / WORD
    );
  }
}
