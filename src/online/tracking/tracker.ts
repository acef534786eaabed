// Keeps a model in step with a plant: starts it, drives it, tunes it, and looks for what has changed.
import { clamp } from "../../numerics/scalar.js";
import type { Fault } from "../../plant/faults.js";
import type { Simulation } from "../../simulation/face.js";
import { SimulationError } from "../../simulation/running/stepper.js";
import { type Binding, bindPlan, type ModelLoader } from "../binding.js";
import type { MonitorPlan } from "../plan.js";
import { type Detection, Detector } from "./detector.js";
import { drive, type Scan } from "./drive.js";
import { type Estimate, Estimator, type Layout } from "./estimator.js";
import { factorsOf, faultsOf, type Lever, listLevers, readGauges, nearestAccepted } from "./levers.js";
import { BRANCH_VARIABLES } from "./operation.js";
import { PROBE_STEPS, type Responses, Survey } from "./responses.js";

const USUAL_MODEL_ERROR = 0.05;
/** The first fit takes this many of Newton's steps at most, none of which changes a lever by more than this. */
const FIRST_FITS = 4;
const LARGEST_FIRST_STEP = 0.8;
const CLOSE_ENOUGH = 0.05;
/** After a start, nothing is alarmed for this many lags of the slowest pressure or flow, or this long at most, s. */
const LEARNING_LAGS = 3;
const LONGEST_LEARNING = 7200;
/** Levers are set no more often than this, s, by no more than this, and by no less than this share of a trial step. */
const SETTING_INTERVAL = 60;
const LARGEST_SETTING_STEP = 0.2;
const SMALLEST_SETTING_STEP = 0.02;
/** The responses are stale once an input or a lever has moved by so many trial steps, or a measurement by a share. */
const STALE_INPUT_STEPS = 2;
const STALE_LEVER_STEPS = 3;
const STALE_SHARE = 0.1;
/** They are found again once the inputs rest, or after this wait, s; on average no more often than this, s. */
const LONGEST_WAIT = 600;
const SURVEY_INTERVAL = 1800;
const SURVEYS_IN_HAND = 4;
/** A model that has failed is started again after this long, s. */
const RETRY_TIME = 600;

/** Plain data. Times are in seconds on the monitor's clock. */
export interface Tracking {
  /** Each input's latest reading, and the other inputs that have been written by hand. */
  readings: number[];
  written: Record<string, number>;
  /** What the measurements would have read in the last scan. */
  modelled: number[];
  /** Whether the model follows the plant, and until when it last did. */
  running: boolean;
  time: number;
  failure?: { readonly time: number; readonly message: string };
  estimate?: Estimate;
  detection?: Detection;
  /** When the learning after the first start ends, and that after the latest. */
  firstLearned: number;
  learned: number;
  lastSet: number;
  /** Which of the steps that a copy may take has been found to do. */
  probe: number;
  /** Where the inputs and levers stood at the last survey; how many more may be made now; and since when one is due. */
  surveyed: { time: number; inputs: number[]; settings: number[]; credit: number; dueSince?: number };
}

export class Tracker {
  readonly binding: Binding;
  readonly layout: Layout;
  model: Simulation;
  state: Tracking;
  estimator?: Estimator;
  private detector?: Detector;

  /** Throws an `InputError` if the plan does not fit the model. */
  constructor(
    private readonly loader: ModelLoader,
    readonly plan: MonitorPlan,
  ) {
    this.model = this.load();
    this.binding = bindPlan(this.model, plan);
    const { inputs, measurements } = this.binding;
    const levers = listLevers(this.model.topology, this.binding, plan.restrictions);
    this.layout = { levers, inputs, measurements, modelError: plan.modelError ?? USUAL_MODEL_ERROR };
    this.state = this.freshState();
  }

  get settings(): Float64Array {
    const first = (lever: Lever, index: number): number =>
      lever.kind === "factor" ? Math.log(this.plan.heldAt?.[index] ?? lever.factor.start) : 0;
    return this.state.estimate?.settings ?? Float64Array.from(this.layout.levers, first);
  }

  /** The levers as they are estimated. That is how they are set, unless the plan holds them. */
  get estimated(): Float64Array {
    return (this.plan.heldAt && this.state.estimate?.belief.mean) ?? this.settings;
  }

  get faults(): Fault[] {
    return faultsOf(this.layout.levers, this.settings);
  }

  freshState(): Tracking {
    const { inputs, measurements } = this.binding;
    const [readings, modelled] = [readGauges(this.model, inputs), readGauges(this.model, measurements)];
    const surveyed = { time: 0, inputs: [], settings: [], credit: SURVEYS_IN_HAND };
    return {
      readings,
      written: {},
      modelled,
      running: false,
      time: 0,
      firstLearned: 0,
      learned: 0,
      lastSet: 0,
      probe: 0,
      surveyed,
    };
  }

  /** Goes on from a saved state, and returns how the model's snapshot differs from the case. */
  resume(state: Tracking, snapshot?: Uint8Array): string[] {
    this.state = state;
    this.estimator = state.estimate && new Estimator(this.layout, state.estimate);
    this.detector = this.estimator && new Detector(this.estimator, this.plan.leaks?.smallest, state.detection);
    this.model.setFaults(this.faults);
    return snapshot ? this.model.restore(snapshot) : [];
  }

  /** @param slugging whether the readings show that the plant slugs */
  *follow(scan: Scan, slugging: boolean): Generator<void> {
    const { state } = this;
    const end = scan.time + scan.seconds;
    if (state.failure && end - state.failure.time < RETRY_TIME) return;
    try {
      if (!state.running) yield* this.start(scan);
      state.modelled = yield* drive(this.model, this.binding, scan, state.readings, (input, value) =>
        this.corrected(input, value, this.settings),
      );
      state.failure = undefined;
      state.time = end;
      yield* this.learn(scan, slugging);
    } catch (error) {
      if (!(error instanceof SimulationError)) throw error;
      state.running = false;
      state.failure = { time: end, message: error.message };
    }
  }

  private corrected(input: number, value: number, settings: Float64Array): number {
    return value * (1 - settings[this.binding.factors.length + input]);
  }

  private load(steadyAt?: Record<string, number>, maxStep = this.plan.maxStep): Simulation {
    return this.loader({ steadyAt, maxStep, branchVariables: BRANCH_VARIABLES });
  }

  /** Replaces the model with one that is steady at the readings. */
  private *reload(settings: Float64Array): Generator<void> {
    const { readings, written } = this.state;
    const inputs = this.binding.inputs.map(
      (gauge, input) =>
        [gauge.tag.name, nearestAccepted(gauge, this.corrected(input, readings[input], settings))] as const,
    );
    const model = this.load({
      ...written,
      ...Object.fromEntries([...inputs, ...factorsOf(this.layout.levers, settings)]),
    });
    model.setFaults(faultsOf(this.layout.levers, settings));
    this.model = model;
    // The search for a steady state leaves each controller at its BIAS, so a plant with loops must be run to rest.
    if (!model.topology.devices.some(({ kind }) => kind === "controller")) return;
    const { survey } = yield* this.survey(settings, () => false);
    if (survey.rest) model.restore(survey.rest);
  }

  /** Tries some levers in a copy of the model, with the longest steps at which it comes to rest. */
  private *survey(
    settings: Float64Array,
    tried: (lever: Lever) => boolean,
  ): Generator<void, { survey: Survey; responses: Responses }> {
    const { state, binding, layout } = this;
    for (let probe = state.probe; ; probe++) {
      const copy = this.load(undefined, Math.max(PROBE_STEPS[probe], this.model.info.maxStep));
      copy.setFaults(faultsOf(layout.levers, settings));
      copy.restore(this.model.snapshot());
      const survey = new Survey(copy, binding.measurements, layout.levers, settings);
      // Where nothing better is known, even the answers of a model that slugs must do.
      const isLast = probe === PROBE_STEPS.length - 1;
      const responses = yield* survey.run((lever) => (survey.isSteady || (isLast && !this.estimator)) && tried(lever));
      if (responses.steady) state.probe = probe;
      if (responses.steady || isLast) return { survey, responses };
    }
  }

  private *findResponses(
    settings: Float64Array,
    tried: (lever: Lever) => boolean = () => true,
  ): Generator<void, Responses> {
    return (yield* this.survey(settings, tried)).responses;
  }

  /** Puts the model in the steady state at a scan's inputs. The first time, it is fitted to the scan's measurements. */
  private *start(scan: Scan): Generator<void> {
    const { state } = this;
    state.readings = scan.inputs.map(({ value }, input) => (Number.isNaN(value) ? state.readings[input] : value));
    const hasMeasurements = this.binding.measurements.length > 0;
    const settings =
      this.estimator || this.plan.heldAt || !hasMeasurements ? this.settings : yield* this.firstFit(scan);
    yield* this.reload(settings);
    if (hasMeasurements) {
      const isFirst = !this.estimator;
      const responses = yield* this.findResponses(settings);
      this.estimator?.takeResponses(responses, false);
      this.estimator?.drift(scan.time - state.time);
      this.estimator?.allowForStart();
      const estimator = (this.estimator ??= this.freshEstimator(responses, settings));
      this.detector ??= new Detector(estimator, this.plan.leaks?.smallest);
      [state.estimate, state.detection] = [estimator.state, this.detector.state];
      state.learned = scan.time + Math.min(LEARNING_LAGS * estimator.hydraulicLag, LONGEST_LEARNING);
      if (isFirst) state.firstLearned = state.learned;
      this.noteSurvey(estimator, scan.time);
    }
    state.running = true;
  }

  private freshEstimator(responses: Responses, settings: Float64Array): Estimator {
    const modelled = readGauges(this.model, this.binding.measurements);
    return Estimator.fresh(this.layout, responses, settings, this.state.readings, modelled);
  }

  /** An iterated update, whose only purpose is a good point to linearise about. */
  private *firstFit(scan: Scan): Generator<void, Float64Array> {
    let { settings } = this;
    let responses: Responses | undefined;
    for (let fit = 0; fit < FIRST_FITS && this.binding.factors.length > 0; fit++) {
      yield* this.reload(settings);
      responses ??= yield* this.findResponses(settings, (lever) => lever.kind === "factor");
      const trial = this.freshEstimator(responses, settings);
      scan.measurements.forEach((observation, index) => {
        if (!Number.isNaN(observation.value))
          trial.observe(index, observation, trial.state.errors[index].level, 0, false);
      });
      trial.tidy(scan.time);
      const steps = settings.map((setting, lever) => trial.state.belief.mean[lever] - setting);
      const largest = Math.max(...steps.map(Math.abs));
      settings = settings.map((setting, lever) => setting + steps[lever] * Math.min(1, LARGEST_FIRST_STEP / largest));
      if (largest < CLOSE_ENOUGH) break;
      if (largest > LARGEST_FIRST_STEP / 2) responses = undefined;
    }
    return settings;
  }

  private *learn(scan: Scan, slugging: boolean): Generator<void> {
    const { estimator, detector, state } = this;
    if (!estimator || !detector) return;
    const end = scan.time + scan.seconds;
    const levels = estimator.state.inputs.map(({ level }) => level);
    const { behind, responses } = estimator.state;
    estimator.state.isRestless = slugging || !responses.steady;
    const fadings = estimator.predict(scan.seconds, scan.inputs, scan.measurements, state.modelled);
    if (end > state.firstLearned) detector.begin(scan.time, scan.seconds, fadings);
    if (estimator.state.settling) detector.forget();
    // After a gap, evidence is kept and not acted on, since only a real change will outlast the catching up.
    const isBehind = estimator.state.behind < behind;
    if (!(yield* this.keepResponsesFresh(estimator, scan, levels))) return;
    const corrections = scan.measurements.map((observation, index) =>
      observation.count > 0
        ? estimator.observe(
            index,
            observation,
            state.modelled[index],
            scan.seconds,
            detector.isCalm && !estimator.state.isBlind,
          )
        : undefined,
    );
    const times = scan.measurements.flatMap(({ count, time }) => (count > 0 ? time : []));
    if (times.length === 0) return;
    detector.weigh(corrections, times.reduce((sum, time) => sum + time) / times.length);
    // A riser that fills with liquid looks just like a restriction.
    const isDoubtful = estimator.state.isRestless && detector.state.lead?.kind === "restriction";
    detector.judge(end, end > state.learned && !isBehind && !isDoubtful);
    estimator.tidy(end);
    if (end - state.lastSet >= SETTING_INTERVAL && !detector.isHolding) this.setLevers(estimator, detector.state, end);
  }

  /** Returns false while the inputs are on their way to a point whose responses are not known yet. */
  private *keepResponsesFresh(
    estimator: Estimator,
    scan: Scan,
    levelsBefore: readonly number[],
  ): Generator<void, boolean> {
    const { surveyed } = this.state;
    const { inputs, errors, responses, settings } = estimator.state;
    const end = scan.time + scan.seconds;
    const inputStep = (input: number): number => responses.sizes[this.binding.factors.length + input];
    surveyed.credit = Math.min(SURVEYS_IN_HAND, surveyed.credit + scan.seconds / SURVEY_INTERVAL);
    const inputsMoved = inputs.some(
      ({ level }, input) => Math.abs(level - surveyed.inputs[input]) > STALE_INPUT_STEPS * inputStep(input),
    );
    const leversMoved = this.layout.levers.some(
      ({ kind }, lever) =>
        kind !== "input" &&
        Math.abs(settings[lever] - surveyed.settings[lever]) > STALE_LEVER_STEPS * responses.sizes[lever],
    );
    const drifted = errors.some(
      ({ level }, index) =>
        Math.abs(level - responses.settled[index]) >
        STALE_SHARE * Math.abs(level) + Math.sqrt(estimator.ownNoise(index, 1)) * 10,
    );
    const isOld = end - surveyed.time > SURVEYS_IN_HAND * SURVEY_INTERVAL;
    if (surveyed.credit < 1 || !(inputsMoved || leversMoved || (isOld && (drifted || !responses.steady)))) {
      surveyed.dueSince = undefined;
      return true;
    }
    surveyed.dueSince ??= end;
    const isMoving = inputs.some(
      ({ level }, input) => Math.abs(level - levelsBefore[input]) > (inputStep(input) * scan.seconds) / LONGEST_WAIT,
    );
    if (inputsMoved && isMoving && end - surveyed.dueSince < LONGEST_WAIT) return false;
    const found = yield* this.findResponses(settings);
    estimator.takeResponses(found, inputsMoved);
    surveyed.credit--;
    this.noteSurvey(estimator, end);
    return true;
  }

  private noteSurvey({ state: { inputs, settings } }: Estimator, time: number): void {
    const { credit } = this.state.surveyed;
    this.state.surveyed = { time, inputs: inputs.map(({ level }) => level), settings: [...settings], credit };
  }

  /** Brings the model's levers towards their estimates. */
  private setLevers(estimator: Estimator, { leak }: Detection, time: number): void {
    const { belief, settings, responses } = estimator.state;
    const { levers } = this.layout;
    const leaks = new Map(leak?.fit.shares.map(([site, share]) => [site, share * leak.fit.rate]));
    levers.forEach(({ kind }, lever) => {
      if (kind === "factor" && this.plan.heldAt) return;
      const [mean, now] = [belief.mean[lever], settings[lever]];
      const tuned = clamp(mean, now - LARGEST_SETTING_STEP, now + LARGEST_SETTING_STEP);
      const wanted = kind === "leak" ? (leaks.get(lever) ?? 0) : kind === "restriction" ? Math.max(0, mean) : tuned;
      const step = Math.abs((wanted - now) * estimator.unitOf(lever));
      if (step > SMALLEST_SETTING_STEP * responses.sizes[lever] || (wanted === 0 && now !== 0))
        estimator.set(lever, wanted, time);
    });
    for (const [tag, value] of factorsOf(levers, settings)) this.model.write(tag, value);
    this.model.setFaults(this.faults);
    this.state.lastSet = time;
  }
}
