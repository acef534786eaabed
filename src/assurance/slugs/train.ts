import type { Device } from "../../plant/contract.js";
import type { Track } from "./track.js";

/** The most slugs in one flowpath. */
const MOST_SLUGS = 1000;
/** A short flowpath has room for one slug in this many diameters. */
const CLOSEST_PACKING = 10;
/** A slug that creeps back slower than this, in m/s, still has its front towards the outlet. */
const CREEP = 0.01;

/** One slug. Its `low` end is nearer the inlet and its `high` end nearer the outlet, whichever way it moves. */
export class Slug {
  /** The length that has passed the end of the flowpath, or into an illegal section. */
  gone = 0;
  lowSpeed = 0;
  highSpeed = 0;
  /** Of the phases in its body, at the tail. */
  liquidSpeed = 0;
  gasSpeed = 0;

  constructor(
    public id: number,
    public low: number,
    public high: number,
  ) {}

  get length(): number {
    return this.high - this.low + this.gone;
  }

  get movesForward(): boolean {
    return this.liquidSpeed > -CREEP;
  }
}

/** In the order in which a snapshot has them. */
const FIELDS = ["id", "low", "high", "gone", "lowSpeed", "highSpeed", "liquidSpeed", "gasSpeed"] as const;

/** The slugs of one flowpath, from the inlet on. No two overlap. */
export class Train {
  slugs: Slug[] = [];
  readonly capacity: number;
  /** How many have been born here. */
  readonly born: Float64Array;
  private readonly saved: Float64Array;

  constructor(
    private readonly track: Track,
    device: Device,
  ) {
    const diameters = track.flowpath.sections.reduce((sum, { length, diameter }) => sum + length / diameter, 0);
    this.capacity = Math.min(MOST_SLUGS, Math.ceil(diameters / CLOSEST_PACKING));
    this.born = device.keep("born", new Float64Array(1));
    this.saved = device.keep("slugs", new Float64Array(this.capacity * FIELDS.length));
  }

  /** The index of the first slug that reaches this far, or the number of slugs if none does. */
  indexFrom(point: number): number {
    let low = 0;
    let high = this.slugs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.slugs[middle].high < point) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The first slug that has any part in a stretch, its ends included. */
  within(from: number, to: number): Slug | undefined {
    const slug = this.slugs.at(this.indexFrom(from));
    return slug && slug.low <= to ? slug : undefined;
  }

  add(slug: Slug): void {
    this.slugs.splice(this.indexFrom(slug.low), 0, slug);
    this.born[0]++;
  }

  /** Drops the slugs that have no length left, and joins those that have met under the number of the longer. */
  tidy(): void {
    const kept: Slug[] = [];
    for (const slug of this.slugs.filter(({ low, high }) => high > low).sort((a, b) => a.low - b.low)) {
      const before = kept.at(-1);
      if (!before || before.high < slug.low) kept.push(slug);
      else {
        if (slug.length > before.length) before.id = slug.id;
        if (slug.high > before.high) [before.high, before.highSpeed] = [slug.high, slug.highSpeed];
        before.gone += slug.gone;
      }
    }
    this.slugs = kept;
  }

  /** Cuts each slug down to its longest run of sections that can hold one. */
  confine(canHold: (section: number) => boolean): void {
    const { track } = this;
    for (const slug of this.slugs) {
      const last = track.sectionAt(slug.high, -1);
      let [low, high, from] = [slug.low, slug.low, slug.low];
      for (let section = track.sectionAt(slug.low, 1); section <= last; section++) {
        const to = Math.min(slug.high, track.distance[section + 1]);
        if (!canHold(section)) from = to;
        else if (to - from > high - low) [low, high] = [from, to];
      }
      slug.low = low;
      slug.high = high;
    }
    this.tidy();
  }

  save(): void {
    let at = 0;
    for (const slug of this.slugs) for (const field of FIELDS) this.saved[at++] = slug[field];
    if (this.saved[at]) this.saved.fill(0, at);
  }

  load(): void {
    this.slugs = [];
    for (let at = 0; this.saved[at] > 0;) {
      const slug = new Slug(0, 0, 0);
      for (const field of FIELDS) slug[field] = this.saved[at++];
      this.slugs.push(slug);
    }
  }
}
