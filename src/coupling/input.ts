import { Refusal } from "../live/errors.js";
import type { InputWriter } from "./input-writer.js";
import type { RawValue } from "./link.js";
import { type Mapping, objectionTo } from "./mapping.js";
import type { Condition, Force } from "./report.js";
import { fromRaw, inMappingUnit, inTagUnit } from "./scaling.js";

/** Seconds that the outside gets, after a restart, to take up an input that it held before. */
const RESUME_TIMEOUT = 10;

/** A value that comes in: what was last heard of it, and what the plant is to be given. */
export class MappedInput {
  force?: Force;
  last?: { readonly raw: number; readonly at: number };
  /** Whether the plant may have lost what it was given, as in a restore. */
  unsure = false;
  private heard: { condition: Condition; cause?: string } = { condition: "waiting" };
  private scaled = NaN;
  private silence = 0;

  constructor(
    readonly mapping: Mapping,
    private readonly writer: InputWriter,
  ) {}

  get state(): { condition: Condition; cause?: string } {
    if (!this.force) return this.heard;
    return "value" in this.force ? { condition: "good" } : { condition: "bad", cause: "it is forced to fail" };
  }

  get failed(): boolean {
    const { condition } = this.state;
    return condition === "bad" || condition === "stale" || condition === "down";
  }

  /** Returns why the value cannot be used, if it cannot. */
  take({ value: raw, quality }: RawValue, now: number): string | undefined {
    this.last = { raw, at: now };
    this.silence = 0;
    this.scaled = fromRaw(this.mapping, raw);
    const cause = quality === "bad" ? "its quality is bad" : this.objection(raw);
    this.heard = { condition: cause === undefined ? quality : "bad", cause };
    return cause;
  }

  /** Counts seconds without a value. Returns whether that has made it fail. */
  wait(seconds: number): boolean {
    const { tag, timeout } = this.mapping;
    const { condition } = this.heard;
    this.silence += seconds;
    const inUse = condition === "waiting" ? this.writer.expected(tag) !== null && !this.force : this.isLive;
    const limit = condition === "waiting" ? Math.max(timeout, RESUME_TIMEOUT) : timeout;
    if (!inUse || timeout === 0 || this.silence <= limit) return false;
    this.heard = { condition: "stale", cause: `nothing has come for ${limit} s` };
    return true;
  }

  /** Returns whether that has made it fail. */
  loseLink(): boolean {
    if (!this.isLive) return false;
    this.heard = { condition: "down", cause: "the link was lost" };
    return true;
  }

  /** Gives the plant the forced value, the live one or the fail action, unless it has that already. */
  drive(author: string): void {
    const { tag, type } = this.mapping;
    const wanted = this.wanted();
    const present = this.writer.expected(tag);
    this.unsure = false;
    if (wanted === undefined) return;
    const value = wanted === null ? null : inTagUnit(this.mapping, wanted);
    if (value === present || (wanted !== null && present !== null && this.isWithinDeadband(wanted, present))) return;
    this.writer.put(tag, value, author, type === "Boolean" || tag.integer === true);
  }

  /** Resolves once what is on its way to the plant is durable. What the session refuses is tried again in a free run. */
  async written(): Promise<void> {
    try {
      await this.writer.written(this.mapping.tag);
    } catch (error) {
      this.unsure = true;
      throw error;
    }
  }

  /** Forces it or, given nothing, frees it. If that is refused, the earlier force stands. */
  async setForce(force: Force | undefined, author: string): Promise<void> {
    const objection = force && "value" in force ? objectionTo(this.mapping, force.value) : undefined;
    if (objection !== undefined) throw new Refusal("OUT_OF_RANGE", objection);
    const earlier = this.force;
    this.force = force;
    // With nothing from the outside to go back to, the input is given back to the case.
    if (earlier && !force && this.heard.condition === "waiting") this.writer.put(this.mapping.tag, null, author, true);
    else this.drive(author);
    try {
      await this.written();
    } catch (error) {
      if (this.force === force) this.force = earlier;
      throw error;
    }
  }

  private get isLive(): boolean {
    return this.heard.condition === "good" || this.heard.condition === "uncertain";
  }

  private objection(raw: number): string | undefined {
    if (!Number.isFinite(raw)) return "it is not a finite number";
    if (!Number.isNaN(this.scaled)) return objectionTo(this.mapping, this.scaled);
    return `${raw} lies outside its range, ${this.mapping.point.range?.join(" to ") ?? ""}`;
  }

  /** Null releases the input, and nothing leaves it alone. */
  private wanted(): number | null | undefined {
    const { fail } = this.mapping;
    if (this.force && "value" in this.force) return this.force.value;
    if (!this.failed) return this.isLive ? this.scaled : undefined;
    if (fail === "hold") return undefined;
    return fail === "release" ? null : fail;
  }

  /** The end of a range always passes, or a valve might never quite shut. */
  private isWithinDeadband(wanted: number, present: number): boolean {
    const { deadband, range, tag } = this.mapping;
    const isEnd = range?.includes(wanted) === true || [tag.min, tag.max].includes(inTagUnit(this.mapping, wanted));
    if (this.force || this.failed || isEnd) return false;
    return Math.abs(wanted - inMappingUnit(this.mapping, present)) <= deadband;
  }
}
