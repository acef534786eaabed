// How each measurement answers a step of each lever, found by making the step in a copy of the model.
import { clamp } from "../../numerics/scalar.js";
import type { Simulation } from "../../simulation/face.js";
import { SimulationError } from "../../simulation/running/stepper.js";
import type { Gauge } from "../binding.js";
import { faultsOf, type Lever, readGauges, nearestAccepted } from "./levers.js";
import { conditionsAt, type Operation, operationOf } from "./operation.js";

/** The copy takes the longest of these steps that its controllers bear, s. A trial lasts so many of them at most. */
export const PROBE_STEPS = [300, 60, 20];
const TRIAL_STEPS = 150;
/** A copy is restless if, after this many of its longest steps, a measurement zigzags by this share of its noise. */
const CALMING_STEPS = 40;
const ZIGZAG = 0.3;
const FIRST_AGE = 2;
const AGES_PER_DOUBLING = 3;
const SHORTEST_TRIAL = 600;
const LONGEST_TRIAL = TRIAL_STEPS * PROBE_STEPS[0];
/** A trial ends when doubling its length has changed it by less than this share, or after this many steps. */
const SETTLED = 0.03;
const MOST_STEPS = 1000;
/** The sizes of the trial steps: large beside the solver's errors, and small enough to be nearly linear. */
const FACTOR_STEP = 0.2;
const INPUT_STEP = 0.02;
const TEMPERATURE_STEP = 1;
const LEAK_STEP = 0.02;
const RESTRICTION_STEP = 0.01;
const LEAST_FLOW_SHARE = 0.1;
/** Of an instrument that states none, as a share of its reading. */
const USUAL_NOISE = 0.005;

/** The times after a step at which the answers are kept, s. */
const AGES = [0];
for (let age = FIRST_AGE; age < LONGEST_TRIAL; age *= 2 ** (1 / AGES_PER_DOUBLING)) AGES.push(age);

export interface Responses {
  /** By lever, and then by age and measurement: the change for a unit step. The last age's stands from then on. */
  readonly curves: readonly Float64Array[];
  /** The step that each lever was tried with. */
  readonly sizes: readonly number[];
  /** Where the measurements settle if nothing is changed. */
  readonly settled: readonly number[];
  /** Whether they do settle. A model that slugs has no step response. */
  readonly steady: boolean;
  readonly operation: Operation;
}

/** Every measurement's answer to a unit step of a lever, at an age in seconds. */
export function responseAt({ curves, settled }: Responses, lever: number, age: number): Float64Array {
  const [curve, count] = [curves[lever], settled.length];
  const last = curve.length / count - 1;
  if (!(age < AGES[last])) return curve.subarray(curve.length - count);
  if (age <= 0) return new Float64Array(count);
  const after = clamp(Math.floor(AGES_PER_DOUBLING * Math.log2(age / FIRST_AGE)) + 2, 1, last);
  const share = (age - AGES[after - 1]) / (AGES[after] - AGES[after - 1]);
  const answers = curve.slice((after - 1) * count, after * count);
  for (let index = 0; index < count; index++) answers[index] += share * (curve[after * count + index] - answers[index]);
  return answers;
}

/** How long a lever's answer takes to reach its end, s. */
export function durationOf({ curves, settled }: Responses, lever: number): number {
  return AGES[curves[lever].length / settled.length - 1];
}

/** The time that one measurement typically lags the levers by: the area left over its answers, by their height. */
export function lagOf({ curves, sizes, settled }: Responses, measurement: number): number {
  let [area, height] = [0, 0];
  curves.forEach((curve, lever) => {
    const own = curve.filter((_, index) => index % settled.length === measurement).map((one) => one * sizes[lever]);
    const end = own[own.length - 1];
    for (let at = 1; at < own.length; at++) area += Math.abs(own[at] - end) * (AGES[at] - AGES[at - 1]);
    height += Math.max(...own.map(Math.abs));
  });
  return height > 0 ? area / height : 0;
}

function stepFor(lever: Lever, model: Simulation, { throughput }: Operation): number {
  switch (lever.kind) {
    case "factor":
      return FACTOR_STEP * Math.min(1, lever.factor.sigma);
    case "input": {
      const { tag, quantity, sigma = 0 } = lever.gauge;
      const value = model.read(tag.name) as number;
      const size = quantity === "temperature" ? TEMPERATURE_STEP : Math.max(INPUT_STEP * Math.abs(value), sigma);
      return tag.integer ? 0 : value + size <= (tag.max ?? Infinity) ? size : -size;
    }
    case "leak":
      return LEAK_STEP * Math.max(conditionsAt(model, lever.site).flow, LEAST_FLOW_SHARE * throughput);
    case "restriction": {
      const { pressure, flow } = conditionsAt(model, lever.site);
      return (RESTRICTION_STEP * pressure) / Math.max(flow, LEAST_FLOW_SHARE * throughput) ** 2;
    }
  }
}

/** Trials in a copy of the model, each from the state that the copy is given in. */
export class Survey {
  /** Whether the copy has come to rest in every run so far. It does not if it slugs, or if a controller hunts. */
  isSteady = true;
  /** The state that it came to with nothing changed. */
  rest?: Uint8Array;
  private readonly noises: readonly number[];
  private readonly start: Uint8Array;
  private readonly operation: Operation;
  private readonly shortest: number;
  private readonly ages: readonly number[];
  /** The measurements at each age with nothing changed. */
  private readonly baseline: number[][] = [];

  constructor(
    private readonly copy: Simulation,
    private readonly gauges: readonly Gauge[],
    private readonly levers: readonly Lever[],
    private readonly settings: Float64Array,
  ) {
    copy.setFaults(faultsOf(levers, settings, true));
    this.start = copy.snapshot();
    this.operation = operationOf(copy);
    this.ages = AGES.filter((age) => age <= TRIAL_STEPS * copy.info.maxStep);
    this.noises = readGauges(copy, gauges).map((value, gauge) => gauges[gauge].sigma ?? USUAL_NOISE * Math.abs(value));
    // Heat travels with the fluid, and shows nothing until it arrives.
    const isCarried = gauges.some(({ quantity }) => quantity === "temperature");
    this.shortest = Math.max(SHORTEST_TRIAL, isCarried ? 2 * this.operation.residence : 0);
  }

  /** @param tried which levers to try; the others are given no answer */
  *run(tried: (lever: Lever) => boolean): Generator<void, Responses> {
    const sizes = this.levers.map((lever) => stepFor(lever, this.copy, this.operation));
    for (const row of this.rows()) {
      this.baseline.push(row);
      yield;
    }
    if (this.isSteady) this.rest = this.copy.snapshot();
    const curves: Float64Array[] = [];
    for (const [index, lever] of this.levers.entries()) {
      const isTried = sizes[index] !== 0 && tried(lever);
      curves.push(isTried ? yield* this.trial(index, sizes[index]) : new Float64Array(this.gauges.length));
    }
    const { isSteady: steady, baseline, operation } = this;
    return {
      curves,
      sizes: sizes.map(Math.abs),
      settled: baseline[steady ? baseline.length - 1 : 0],
      steady,
      operation,
    };
  }

  private *trial(index: number, size: number): Generator<void, Float64Array> {
    const { copy, levers, baseline } = this;
    const lever = levers[index];
    const settings = this.settings.map((setting, other) => (other === index ? setting + size : setting));
    copy.setFaults(faultsOf(levers, settings, true));
    copy.restore(this.start);
    if (lever.kind === "factor")
      copy.write(
        lever.factor.tag,
        Math.min(Math.exp(settings[index]), copy.findTag(lever.factor.tag)?.max ?? Infinity),
      );
    if (lever.kind === "input") {
      const { name } = lever.gauge.tag;
      copy.write(name, nearestAccepted(lever.gauge, (copy.read(name) as number) + size));
    }
    const answers: number[][] = [];
    for (const row of this.rows()) {
      const unchanged = baseline[answers.length];
      answers.push(row.map((value, gauge) => (value - unchanged[gauge]) / size));
      if (answers.length === baseline.length || this.hasSettled(answers)) break;
      yield;
    }
    return Float64Array.from(answers.flat());
  }

  /** The measurements at each age, for as long as the copy is not restless. */
  private *rows(): Generator<number[]> {
    const { copy, gauges } = this;
    const start = copy.time;
    let steps = 0;
    try {
      for (const age of this.ages) {
        const rows: number[][] = [];
        for (let isThere = false; !isThere && ++steps <= MOST_STEPS;) {
          isThere = copy.stepTowards(start + age);
          rows.push(readGauges(copy, gauges));
        }
        if (steps > MOST_STEPS || (age > CALMING_STEPS * copy.info.maxStep && this.zigzags(rows))) {
          this.isSteady = false;
          return;
        }
        yield rows[rows.length - 1];
      }
    } catch (error) {
      if (!(error instanceof SimulationError)) throw error;
      this.isSteady = false;
    }
  }

  /** Whether any measurement has gone to and fro over these steps. */
  private zigzags(rows: readonly number[][]): boolean {
    return this.noises.some((noise, gauge) => {
      const bend = (row: number[], first: number): number =>
        row[gauge] - 2 * rows[first + 1][gauge] + rows[first][gauge];
      const bends = rows.slice(2).reduce((sum, row, first) => sum + Math.abs(bend(row, first)), 0);
      return noise > 0 && bends > ZIGZAG * noise * rows.length;
    });
  }

  private hasSettled(answers: readonly number[][]): boolean {
    const last = answers.length - 1;
    if (AGES[last] < this.shortest) return false;
    const { noises } = this;
    const size = (values: readonly number[]): number =>
      Math.hypot(...values.map((value, gauge) => (noises[gauge] > 0 ? value / noises[gauge] : 0)));
    const change = answers[last].map((value, gauge) => value - answers[last - AGES_PER_DOUBLING][gauge]);
    return size(change) <= SETTLED * Math.max(...answers.map(size));
  }
}
