// The extended Kalman filter of the levers and the meters' biases. The model's own state is not in it: a residual is
//
//   measured − modelled = Σ response × (lever − its setting in the model) + zero + span × level + wander + noise
//
// and a lever that was set lately has yet to show the rest of its step response, which is allowed for.
import { clamp } from "../../numerics/scalar.js";
import type { Gauge, Quantity } from "../binding.js";
import {
  DAILY_DRIFT,
  type Errors,
  follow,
  freshErrors,
  learnNoise,
  learnWander,
  shake,
  sigmaOf,
  spanErrorOf,
  wanderOf,
  zeroErrorOf,
} from "./errors.js";
import { CATCHING_UP, followInputs, type InputState, SHORTEST_LAG } from "./inputs.js";
import {
  type Belief,
  correct,
  type Correction,
  dot,
  emptyBelief,
  fade,
  project,
  type Sparse,
  varianceOf,
  widen,
} from "./kalman.js";
import { indicesOf, type Lever } from "./levers.js";
import { durationOf, lagOf, responseAt, type Responses } from "./responses.js";

const DAY = 86_400;
/** The time in which a residual's wander is forgotten is the measurement's lag, from `SHORTEST_LAG` to this, s. */
const LONGEST_LAG = 7200;
/** On the way to a new operating point the model errs by this many times its error once there. */
const PASSING_ERROR = 2;
/** One phase that goes in comes out. So a single-phase flow has only this share of the model's error. */
const CONSERVED_SHARE = 0.1;
/** A multiphase model's pressures are off from the start by this share of its error. */
const STANDING_SHARE = 0.2;
/** A plant may be this share of its level away from the steady state that the model starts from. */
const START_ERROR = 0.01;
/** At the very start it may be much further. This counts as noise, and dies away this many times faster than wander. */
const UNREST: Record<Quantity, number> = { flow: 0.3, pressure: 0.02, temperature: 0.02, other: 0.1 };
const UNREST_PACE = 2;
/** A residual of this many standard deviations tunes nothing: a factor that it threw to a bound would not come back. */
const GROSS = 200;

/** One scan of one instrument, in its tag's unit. */
export interface Observation {
  /** NaN if it is lost. */
  readonly value: number;
  /** How many new readings it has, and their mean time in seconds. */
  readonly count: number;
  readonly time: number;
}

/** A step of a lever in the model, less any in the plant, whose response is still on its way. */
interface Move {
  readonly lever: number;
  readonly time: number;
  readonly size: number;
}

export interface Estimate {
  readonly belief: Belief;
  /** Where the levers stand in the model. */
  readonly settings: Float64Array;
  moves: Move[];
  responses: Responses;
  lags: number[];
  readonly errors: Errors[];
  readonly inputs: InputState[];
  /** Whether the plant may be moving in a way that the model is not told of. */
  isBlind: boolean;
  /** Whether plant or model swings of its own accord, as in slugging. The two then drift out of step. */
  isRestless?: boolean;
  /** How long the model will take to catch up with what it has missed, s. */
  behind: number;
  /** For how long its residuals are evidence of nothing, since it has been given a change late or not at all, s. */
  settling?: number;
  /** When the leak that is being followed began, s. */
  leakSince?: number;
}

/** What the filter is set up for. */
export interface Layout {
  readonly levers: readonly Lever[];
  readonly inputs: readonly Gauge[];
  readonly measurements: readonly Gauge[];
  readonly modelError: number;
}

/** The states are the levers, each input's noise in this scan, and each measurement's zero, span and wander. */
export function statesIn({ levers, inputs, measurements }: Layout): number {
  return levers.length + inputs.length + 3 * measurements.length;
}

function lagsIn(responses: Responses): number[] {
  return responses.settled.map((_, index) => clamp(lagOf(responses, index), SHORTEST_LAG, LONGEST_LAG));
}

export class Estimator {
  /** The lever of the first input. */
  readonly firstInput: number;

  constructor(
    readonly layout: Layout,
    readonly state: Estimate,
  ) {
    this.firstInput = indicesOf(layout.levers, "factor").length;
  }

  /** With nothing learned yet, of a model that stands at these values. */
  static fresh(
    layout: Layout,
    responses: Responses,
    settings: Float64Array,
    inputs: readonly number[],
    modelled: readonly number[],
  ): Estimator {
    const estimator = new Estimator(layout, {
      belief: emptyBelief(statesIn(layout)),
      settings,
      moves: [],
      responses,
      lags: lagsIn(responses),
      errors: layout.measurements.map((gauge, index) => freshErrors(gauge, modelled[index])),
      inputs: inputs.map((level) => ({ level, travel: 0, variance: 0, last: NaN, repeats: 0 })),
      isBlind: false,
      behind: 0,
    });
    layout.levers.forEach((lever, index) => {
      if (lever.kind === "factor") estimator.state.belief.mean[index] = Math.log(lever.factor.start);
    });
    estimator.widenLasting(({ sigma }) => sigma ** 2, 1);
    estimator.allowForStart();
    return estimator;
  }

  /** The lag of the slowest measurement that is not a temperature, s. */
  get hydraulicLag(): number {
    const { measurements } = this.layout;
    return Math.max(0, ...this.state.lags.filter((_, index) => measurements[index].quantity !== "temperature"));
  }

  zero(measurement: number): number {
    return this.layout.levers.length + this.layout.inputs.length + 3 * measurement;
  }

  /** A measurement's bias, as a row. */
  bias(measurement: number): Sparse {
    const zero = this.zero(measurement);
    return [
      [zero, 1],
      [zero + 1, this.state.errors[measurement].level],
    ];
  }

  wander(measurement: number): number {
    return this.zero(measurement) + 2;
  }

  /** What a unit of a lever's setting is in the unit of its response. */
  unitOf(lever: number): number {
    return this.layout.levers[lever].kind === "input" ? -this.state.inputs[lever - this.firstInput].level : 1;
  }

  /** The variance of one scan's residual from the instrument's own noise. */
  ownNoise(measurement: number, count: number): number {
    const errors = this.state.errors[measurement];
    const stated = sigmaOf(this.layout.measurements[measurement], errors.level) ** 2 / Math.max(1, count);
    // The inputs' noise is known at rest only, so half of it may not be in the scatter.
    return Math.max(stated, errors.scatter - this.inputNoise(measurement, false) / 2);
  }

  /** The same from the noise of the inputs, passed through the model. */
  inputNoise(measurement: number, lostToo = true): number {
    return this.state.inputs.reduce((sum, { variance }, input) => {
      const gain = this.finalResponse(this.firstInput + input)[measurement];
      return sum + gain ** 2 * (lostToo ? variance : Math.min(variance, (this.layout.inputs[input].sigma ?? 0) ** 2));
    }, 0);
  }

  finalResponse(lever: number): Float64Array {
    return responseAt(this.state.responses, lever, Infinity);
  }

  /**
   * A change in the responses lets the filter tell factors from biases. What is only their error must not, and so the
   * biases are loosened by as much.
   * @param isNewPoint whether the plant has moved; if not, all of the change is error
   */
  takeResponses(responses: Responses, isNewPoint: boolean): void {
    const { belief } = this.state;
    if (!responses.steady) {
      // A model that does not settle has no step responses, so the old ones must do.
      this.state.responses = { ...this.state.responses, steady: false };
      return;
    }
    for (const lever of indicesOf(this.layout.levers, "factor")) {
      const [before, variance] = [this.finalResponse(lever), varianceOf(belief, [[lever, 1]])];
      responseAt(responses, lever, Infinity).forEach((gain, index) => {
        const error = Math.max(
          this.layout.modelError * Math.abs(gain),
          isNewPoint ? 0 : Math.abs(gain - before[index]),
        );
        widen(belief, [[this.zero(index), error]], variance);
      });
    }
    this.state.responses = responses;
    this.state.lags = lagsIn(responses);
  }

  /** The model has just been put in a steady state, which the plant need not be in. */
  allowForStart(): void {
    this.state.moves = [];
    this.state.errors.forEach((errors, index) => {
      widen(this.state.belief, [[this.wander(index), 1]], (START_ERROR * errors.level) ** 2);
      errors.unrest = UNREST[this.layout.measurements[index].quantity] * Math.abs(errors.level);
    });
  }

  /** What a restriction's step response does not explain is no news of the factors. They go back, and rest. */
  allowForRestriction(): void {
    const { belief, settings } = this.state;
    const held = indicesOf(this.layout.levers, "factor").map((lever) => [lever, settings[lever]] as const);
    project(belief, held);
    this.state.settling = CATCHING_UP * this.hydraulicLag;
  }

  /** Lets factors and biases drift for a time. */
  drift(seconds: number): void {
    this.widenLasting(({ drift }) => (drift ** 2 * seconds) / DAY, (DAILY_DRIFT ** 2 * seconds) / DAY);
  }

  /** The time update. Returns the states that faded, each with its factor. */
  predict(
    seconds: number,
    inputs: readonly Observation[],
    measured: readonly Observation[],
    modelled: readonly number[],
  ): Sparse {
    const { belief, errors, lags, leakSince } = this.state;
    const fadings: [number, number][] = [
      ...inputs.map((_, input): [number, number] => [this.layout.levers.length + input, 0]),
      ...lags.map((lag, index): [number, number] => [this.wander(index), Math.exp(-seconds / lag)]),
    ];
    for (const [state, factor] of fadings) fade(belief, state, factor);
    if (leakSince === undefined) this.drift(seconds);
    const pushes = followInputs(this, seconds, inputs);
    const { isBlind, isRestless, settling = 0 } = this.state;
    const isAdrift = isBlind || isRestless === true || settling > 0;
    this.layout.measurements.forEach((gauge, index) => {
      const fading = Math.exp(-seconds / lags[index]);
      const noise = Math.sqrt(this.ownNoise(index, 1) + this.inputNoise(index, false));
      const { step, growth } = follow(errors[index], modelled[index], noise, fading);
      const seen = follow(errors[index].seen, measured[index].value, noise, fading);
      errors[index].unrest *= fading ** UNREST_PACE;
      const unmodelled = isAdrift ? Math.max(seen.growth, growth) : 0;
      const { modelError } = this.layout;
      const { multiphase } = this.state.responses.operation;
      const isConserved = gauge.quantity === "flow" && !multiphase;
      const passing = (PASSING_ERROR * modelError) ** 2 * growth + unmodelled;
      widen(
        belief,
        [[this.zero(index), modelError]],
        growth * (isConserved ? CONSERVED_SHARE ** 2 : 1) + (isBlind ? 0 : unmodelled),
      );
      widen(
        belief,
        [[this.wander(index), 1]],
        (1 - fading ** 2) * wanderOf(gauge, errors[index], multiphase ? modelError : 0) + passing,
      );
      shake(errors[index], Math.max(Math.abs(step), pushes[index], isAdrift ? Math.abs(seen.step) : 0), seconds);
    });
    return fadings;
  }

  /**
   * The measurement update of one instrument.
   * @param calm whether the residual may teach the filter how much it wanders
   */
  observe(
    index: number,
    { value, count, time }: Observation,
    modelled: number,
    seconds: number,
    calm: boolean,
  ): Correction {
    const { belief, errors, settings, responses, moves, leakSince } = this.state;
    const { levers, inputs } = this.layout;
    let residual = value - modelled;
    const lasting: [number, number][] = [];
    levers.forEach(({ kind }, lever) => {
      const final = this.finalResponse(lever)[index] * this.unitOf(lever);
      residual += final * settings[lever];
      if (kind !== "leak") lasting.push([lever, final]);
      else if (leakSince !== undefined) lasting.push([lever, responseAt(responses, lever, time - leakSince)[index]]);
    });
    for (const { lever, time: since, size } of moves) {
      residual -= size * (this.finalResponse(lever)[index] - responseAt(responses, lever, time - since)[index]);
    }
    const explaining = [
      ...lasting.filter(([state]) => belief.covariance[state * (belief.mean.length + 1)] > 0),
      ...this.bias(index),
    ];
    const noises = inputs.map(
      (_, input) => [levers.length + input, this.finalResponse(this.firstInput + input)[index]] as const,
    );
    const noise = this.ownNoise(index, count);
    const whole = noise + this.inputNoise(index);
    const jolt = errors[index].jolt ** 2 + errors[index].unrest ** 2;
    const row: Sparse = [...explaining, ...noises, [this.wander(index), 1]];
    const isGross = (residual - dot(row, belief.mean)) ** 2 > GROSS ** 2 * (varianceOf(belief, row) + noise + jolt);
    const correction = correct(belief, row, residual, noise + jolt, this.resting(isGross));
    learnNoise(errors[index], value - modelled, whole);
    const foreseen = (PASSING_ERROR * this.layout.modelError * errors[index].travel) ** 2;
    if (calm) learnWander(errors[index], residual - dot(explaining, belief.mean), whole + jolt, foreseen, seconds);
    return correction;
  }

  /** Keeps the factors within their bounds, and forgets the moves that have run their course. */
  tidy(time: number): void {
    const { belief, responses } = this.state;
    const bounds = this.layout.levers.flatMap((lever) =>
      lever.kind === "factor" ? [[Math.log(lever.factor.min), Math.log(lever.factor.max)]] : [],
    );
    const within = (index: number): number => clamp(belief.mean[index], bounds[index][0], bounds[index][1]);
    for (const index of bounds.keys())
      if (within(index) !== belief.mean[index]) project(belief, [[index, within(index)]]);
    for (const index of bounds.keys()) belief.mean[index] = within(index);
    this.state.moves = this.state.moves.filter((move) => time - move.time < durationOf(responses, move.lever));
  }

  /** Notes that a lever is being set in the model. */
  set(lever: number, setting: number, time: number): void {
    const { settings, moves } = this.state;
    moves.push({ lever, time, size: (setting - settings[lever]) * this.unitOf(lever) });
    settings[lever] = setting;
  }

  /** The states that are not to be changed: all that last while an input is lost, and the tuning while there is a fault. */
  private resting(isGross: boolean): number[] {
    const { levers, measurements } = this.layout;
    const { isBlind, leakSince, settling } = this.state;
    if (!isBlind && leakSince === undefined && !settling && !isGross) return [];
    const spans = measurements.map((_, index) => this.zero(index) + 1);
    if (isBlind) return [...levers.keys(), ...spans, ...measurements.map((_, index) => this.zero(index))];
    return [...indicesOf(levers, "factor"), ...indicesOf(levers, "input"), ...spans];
  }

  /** @param share of the variance that each bias has at the start */
  private widenLasting(ofFactor: (factor: { sigma: number; drift: number }) => number, share: number): void {
    const { belief, errors, responses } = this.state;
    this.layout.levers.forEach((lever, index) => {
      if (lever.kind === "factor") widen(belief, [[index, 1]], ofFactor(lever.factor));
      if (lever.kind === "input" && lever.gauge.quantity === "flow")
        widen(belief, [[index, spanErrorOf(lever.gauge)]], share);
    });
    this.layout.measurements.forEach((gauge, index) => {
      const { level } = errors[index];
      const isRough = responses.operation.multiphase && gauge.quantity !== "temperature";
      const standing = isRough ? STANDING_SHARE * this.layout.modelError * level : 0;
      widen(belief, [[this.zero(index), Math.hypot(zeroErrorOf(gauge, level), standing)]], share);
      widen(belief, [[this.zero(index) + 1, spanErrorOf(gauge)]], share);
    });
  }
}
