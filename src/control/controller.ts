import type { Checked } from "../case/schema.js";
import { clamp } from "../numerics/scalar.js";
import { TimeSeries } from "../numerics/time-series.js";
import type { Behaviour, Device, Input, Signal } from "../plant/contract.js";
import { checkTimes } from "../plant/tables.js";
import { Following, HandOver, OUTSIDE } from "./hand-over.js";
import { type ACTUATING_KEYS, Mode, MODES } from "./keys.js";
import { OutputStage } from "./output-stage.js";

/** A signal at or above this is true. */
export const TRUE_FROM = 0.5;
/** A step that ends this near a sample's time, in sample times, has landed on it. */
const SAMPLE_TOLERANCE = 1e-9;

/** The override or selector controller that chooses among several, as one of them sees it. */
export interface Selection {
  readonly chooser: Controller;
  readonly isChosen: () => boolean;
}

const controllers = new WeakMap<Device, Controller>();

/** The controller that sends a signal, if it is one. */
export function controllerBehind(signal: Signal): Controller | undefined {
  return controllers.get(signal.sender);
}

/** Values that hold from each TIME on. A single value holds throughout. */
export function heldSeries(
  statement: Pick<Checked, "fail"> & { values: { TIME: readonly number[] } },
  key: string,
  values: readonly number[],
): TimeSeries {
  const { TIME } = statement.values;
  if (values.length === 1) return TimeSeries.constant(values[0]);
  if (values.length !== TIME.length)
    statement.fail(key, `${key} has ${values.length} values, but TIME has ${TIME.length}`);
  checkTimes(statement, TIME);
  return new TimeSeries(TIME, values, true);
}

/**
 * What all controllers share: the five modes, ACTIVATE, sampling and the output stage. A kind of controller adds its
 * function. Measurements are taken at the end of a step, and the output travels during the next, so that a write or a
 * setpoint change acts from its own moment, however long the steps are.
 */
export abstract class Controller implements Behaviour {
  readonly actuator: OutputStage;
  selection?: Selection;
  private readonly modeInput: Input;
  private readonly manualOutput: Input;
  private readonly outsideSignal: Input;
  private readonly activateInput: Input;
  private readonly handOver: HandOver;
  private readonly memory;
  private readonly sampleTime: number;
  /** Whether steps must land on its samples, and whether its travel can shorten one. */
  private readonly landsSteps: boolean;
  private readonly limitsSteps: boolean;
  private modeSignal?: Signal;
  private externalSignal?: Signal;
  private activation?: Signal;

  constructor(
    private readonly common: Checked<typeof ACTUATING_KEYS>,
    protected readonly device: Device,
  ) {
    controllers.set(device, this);
    this.sampleTime = common.values.SAMPLETIME;
    this.actuator = new OutputStage(common, device);
    const { minStep, maxStep } = device.plant.options;
    this.landsSteps = common.values.TIMESTEPCONTROL && this.sampleTime > minStep;
    this.limitsSteps = common.values.TIMESTEPCONTROL && this.actuator.limitsStepsOf(maxStep);
    const { MODE, MANUALOUTPUT = [this.actuator.state.output] } = common.values;
    const numbers = MODE.map((mode) => MODES.indexOf(mode) + 1);
    const modes = heldSeries(common, "MODE", numbers);
    this.modeInput = device.input("MODE", new Following((time) => this.unwrittenMode(modes, time), modes), {
      dimension: "none",
      description: "Mode: 1 automatic, 2 manual, 3 external signal, 4 external setpoint, 5 freeze",
      min: Mode.automatic,
      max: Mode.freeze,
      integer: true,
    });
    this.manualOutput = device.input("MANUALOUTPUT", heldSeries(common, "MANUALOUTPUT", MANUALOUTPUT), {
      dimension: "none",
      description: "Output in manual mode",
      min: this.actuator.lowest,
      max: this.actuator.highest,
    });
    this.outsideSignal = this.declareOutsideSignal();
    this.activateInput = device.input("ACTIVATE", new Following(() => this.activation?.read() ?? 1), {
      dimension: "none",
      description: "Below 0.5, holds the output whatever the mode",
      min: 0,
      max: 1,
    });
    this.handOver = new HandOver(device, common.values.HANDOVERTIME);
    this.memory = device.keepNumbers({ stepMode: 0, stepMove: 0, lastSample: 0, sampledDemand: 0 }, ["lastSample"]);
  }

  link(): void {
    const { device, common } = this;
    this.modeSignal = device.signal("MODE");
    this.externalSignal = device.signal("SIGNAL");
    this.activation = device.signal("ACTIVATE");
    if (common.values.MODE.includes("EXTERNALSIGNAL") && !this.externalSignal) {
      common.fail("MODE", `MODE=EXTERNALSIGNAL needs a connection to the SIGNAL terminal of ${device.label}`);
    }
    this.connect();
  }

  preset(time: number): void {
    this.actuator.place(this.orHold(this.initialDemand(time)));
    const mode = this.modeAt(time);
    if (!isAutomatic(mode)) this.actuator.place(this.demandIn(mode, time, 0));
  }

  start(time: number): void {
    this.memory.stepMode = this.workingMode(time);
    this.sample(time, 0);
    this.respondAtOnce(time);
  }

  stepLimit(time: number): number {
    if (!this.limitsSteps) return Infinity;
    const { readings, options } = this.device.plant;
    return this.actuator.stepLimit(this.demandIn(this.workingMode(time), time, readings.lastStep()), options.minStep);
  }

  nextEvent(time: number): number {
    if (!this.landsSteps) return Infinity;
    return this.device.plant.options.startTime + (this.sampleNumber(time) + 1) * this.sampleTime;
  }

  prepare(time: number, dt: number): void {
    if (dt === 0) return;
    // Steps land on the times of every series, so the middle of one is clear of them.
    const middle = time - dt / 2;
    const mode = (this.memory.stepMode = this.workingMode(middle));
    this.noteSource(mode, time - dt, dt);
    this.actuator.travel(this.demandIn(mode, middle, dt), dt);
  }

  commit(): void {
    this.memory.stepMove = this.actuator.state.output - this.actuator.state.settled;
    this.actuator.settle();
  }

  evaluate(time: number, dt: number): void {
    const { lastSample } = this.memory;
    if (!this.isDigital) this.sample(time, dt);
    else if (this.sampleNumber(time) > this.sampleNumber(lastSample)) this.sample(time, time - lastSample);
    this.respondAtOnce(time);
  }

  signal(): number {
    return this.actuator.state.output;
  }

  get isActivated(): boolean {
    return this.activateInput.at(0) >= TRUE_FROM;
  }

  modeAt(time: number): number {
    return this.modeInput.at(time);
  }

  protected get isDigital(): boolean {
    return this.sampleTime > 0;
  }

  /** The mode of the step that is being made or has just been, and how far the last step moved the output. */
  protected get step(): { readonly stepMode: number; readonly stepMove: number } {
    return this.memory;
  }

  /** Has a digital controller ask for the output that it has, until its next sample. */
  protected holdUntilSample(): void {
    this.memory.sampledDemand = this.actuator.state.settled;
  }

  /** A terminal that is declared as required. */
  protected wired(terminal: string): Signal {
    const signal = this.device.signal(terminal);
    if (!signal) throw new Error(`${terminal} of ${this.device.label} is not connected`);
    return signal;
  }

  /** Takes the signals that the function needs. */
  protected abstract connect(): void;

  /** What the function asks for during a step of `dt`, or at once if that is 0. It changes nothing. */
  protected abstract demand(time: number, dt: number): number;

  /** Updates the function's memory at the end of a step or a sample time; `dt` is 0 at the start of the run. */
  protected observe?(time: number, dt: number): void;

  /** The output while the initial state is found. */
  protected initialDemand(time: number): number {
    return this.demand(time, 0);
  }

  protected workingMode(time: number): number {
    return this.isActivated ? this.modeAt(time) : Mode.freeze;
  }

  private declareOutsideSignal(): Input {
    const { lowest, highest, state } = this.actuator;
    const following = new Following(() => this.externalSignal?.read() ?? state.output, TimeSeries.constant(lowest));
    return this.device.input("SIGNAL", following, {
      dimension: "none",
      description: "Output from the outside: a write hands the controller over, and a release takes it back",
      min: lowest,
      max: highest,
    });
  }

  /** A written SIGNAL overrules the MODE terminal, and that the series. */
  private unwrittenMode(series: TimeSeries, time: number): number {
    if (this.outsideSignal.held) return Mode.externalSignal;
    return this.modeSignal ? clamp(Math.round(this.modeSignal.read()), Mode.automatic, Mode.freeze) : series.at(time);
  }

  private noteSource(mode: number, start: number, dt: number): void {
    const source = mode === Mode.externalSignal && this.outsideSignal.held ? OUTSIDE : mode;
    this.handOver.note(source, start, () => this.actuator.state.settled - this.askedIn(mode, start + dt / 2, dt));
  }

  private sample(time: number, dt: number): void {
    this.observe?.(time, dt);
    this.memory.lastSample = time;
    if (this.isDigital) this.memory.sampledDemand = this.orHold(this.demand(time, 0));
  }

  /** A function without memory or stroke time passes a new measurement on within the same moment. */
  private respondAtOnce(time: number): void {
    if (this.observe || !this.actuator.isInstant) return;
    const mode = this.workingMode(time);
    this.noteSource(mode, time, 0);
    this.actuator.travel(this.demandIn(mode, time, 0), 0);
    this.actuator.settle();
  }

  private demandIn(mode: number, time: number, dt: number): number {
    return this.orHold(this.askedIn(mode, time, dt) + this.handOver.offsetAt(time));
  }

  /** NaN where the output is to stay. */
  private askedIn(mode: number, time: number, dt: number): number {
    if (isAutomatic(mode)) return this.isDigital ? this.memory.sampledDemand : this.demand(time, dt);
    if (mode === Mode.externalSignal) {
      return this.outsideSignal.held ? this.outsideSignal.at(time) : (this.externalSignal?.read() ?? NaN);
    }
    const hasManualOutput = this.manualOutput.held || this.common.has("MANUALOUTPUT");
    return mode === Mode.manual && hasManualOutput ? this.manualOutput.at(time) : NaN;
  }

  /** A division by zero, say, leaves the output where it is. */
  private orHold(demand: number): number {
    return Number.isFinite(demand) ? demand : this.actuator.state.settled;
  }

  private sampleNumber(time: number): number {
    const elapsed = time - this.device.plant.options.startTime;
    return Math.floor(elapsed / this.sampleTime + SAMPLE_TOLERANCE);
  }
}

export function isAutomatic(mode: number): boolean {
  return mode === Mode.automatic || mode === Mode.externalSetpoint;
}
