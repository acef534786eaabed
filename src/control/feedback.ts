import { choice, real, reals } from "../case/keys.js";
import type { Checked } from "../case/schema.js";
import { interpolate } from "../numerics/time-series.js";
import type { Device, Input, Signal, Variables } from "../plant/contract.js";
import { output } from "../plant/feature.js";
import { Controller, isAutomatic, TRUE_FROM } from "./controller.js";
import { Delay } from "./delay.js";
import { Following } from "./hand-over.js";
import { ACTUATING_KEYS, DELAY_KEY, SETPOINT_KEYS } from "./keys.js";
import { LoopGain } from "./loop-gain.js";
import { Setpoint, SETPOINT_TERMINAL, SETPOINT_VARIABLE } from "./setpoint.js";

export const FEEDBACK_KEYS = {
  ...ACTUATING_KEYS,
  ...SETPOINT_KEYS,
  ...DELAY_KEY,
  BIAS: real("none", "The output at the start, and with no error.", { default: 0 }),
  INTEGRALCONST: reals("time", "The integral time, or one for each ERROR; 0 for none.", { default: [1e10], min: 0 }),
  DERIVATIVECONST: reals("time", "The derivative time, or one for each ERROR.", { default: [0], min: 0 }),
  ERROR: reals("none", "Rising errors, between which the gain and the two times are interpolated.", { default: [0] }),
  NORMRANGE: real("none", "The measuring range. With it, a gain is in output ranges for each measuring range.", {
    above: 0,
  }),
  INACTIVEMODE: choice(
    ["NORMAL", "ONHOLD", "INTERLOCK", "DEFAULTINPUT"],
    "While an override or selector passes it over: run on, hold the integral, follow the chosen output, or measure DEFAULTINPUT.",
    { default: "NORMAL", synonyms: { DEFAULTMODE: "DEFAULTINPUT" } },
  ),
  DEFAULTINPUT: real("none", "The measurement with INACTIVEMODE=DEFAULTINPUT.", { default: 0 }),
};

export const FEEDBACK_TERMINALS = {
  MEASRD: { description: "The measurement.", required: true },
  ...SETPOINT_TERMINAL,
  WINDUP: { description: "At 0.5 or above, holds the integral." },
};

export const FEEDBACK_VARIABLES: Variables<FeedbackController> = {
  ...SETPOINT_VARIABLE,
  MEASVAR: output("none", "Controller measured variable", ({ state }) => state.measured),
  ERRVAR: output("none", "Controller error signal", (pid, { time }) => pid.state.measured - pid.setpoint.at(time)),
  INTGVAR: output("none", "Controller integral signal", ({ state }) => state.integral),
};

type OfError = (error: number) => number;

/** A key that has one value, or one for each ERROR. */
export function scheduled(statement: Checked<typeof FEEDBACK_KEYS>, key: string, values: readonly number[]): OfError {
  const { ERROR } = statement.values;
  if (values.length === 1) return () => values[0];
  if (values.length !== ERROR.length) {
    statement.fail("ERROR", `${key} has ${values.length} values, but ERROR has ${ERROR.length}`);
  }
  if (ERROR.some((error, index) => error < ERROR[index - 1])) statement.fail("ERROR", "ERROR must not fall");
  return (error) => interpolate(ERROR, values, error);
}

/**
 * A full step's prediction suits a process that integrates, and none suits one that answers at once, as a flow does.
 * Half is stable for both at any gain.
 */
const PREDICTED_SHARE = 0.5;

/** u = BIAS + K (e + ∫ e dt / Ti + Td dy/dt), with y the measurement and e = y - setpoint. */
export class FeedbackController extends Controller {
  readonly setpoint: Setpoint;
  readonly state;
  private readonly gain: OfError;
  private readonly integralTime: OfError;
  private readonly derivativeTime: OfError;
  private readonly delay: Delay;
  private readonly loopGain: LoopGain;
  private readonly measurement: Input;
  private transmitter!: Signal;
  private windup?: Signal;

  constructor(
    private readonly statement: Checked<typeof FEEDBACK_KEYS>,
    device: Device,
    amplification: OfError,
  ) {
    super(statement, device);
    const { NORMRANGE, INTEGRALCONST, DERIVATIVECONST, DELAY } = statement.values;
    const scale = NORMRANGE === undefined ? 1 : this.actuator.range / NORMRANGE;
    this.gain = (error) => scale * amplification(error);
    this.integralTime = scheduled(statement, "INTEGRALCONST", INTEGRALCONST);
    this.derivativeTime = scheduled(statement, "DERIVATIVECONST", DERIVATIVECONST);
    this.setpoint = new Setpoint(statement, device, this);
    this.measurement = device.input("MEASRD", new Following(() => this.transmitter.read()), {
      dimension: "none",
      description: "Measurement: a write takes the place of the connected signal",
    });
    this.delay = new Delay(DELAY, device, "measurement");
    this.loopGain = new LoopGain(device);
    // The integral is kept as its share of the output, so a gain that changes does not rescale the past.
    this.state = device.keepNumbers({ measured: 0, measuredRate: 0, integral: 0, observedMode: 0 });
  }

  override commit(): void {
    super.commit();
    if (!this.isDigital || isAutomatic(this.step.stepMode)) return;
    // It may be back in automatic before its next sample, which must then find that it has been out.
    this.state.observedMode = this.step.stepMode;
    this.holdUntilSample();
  }

  protected connect(): void {
    this.transmitter = this.wired("MEASRD");
    this.windup = this.device.signal("WINDUP");
    this.setpoint.connect();
  }

  protected override initialDemand(): number {
    return this.statement.values.BIAS;
  }

  protected demand(time: number, dt: number): number {
    const { state } = this;
    const { settled } = this.actuator.state;
    if (this.workingMode(time) !== state.observedMode) return settled;
    const error = state.measured - this.setpoint.at(time);
    const loopGain = this.loopGain.over(dt);
    if (loopGain === 0) return this.withoutIntegral(error) + state.integral;
    // Backward Euler: act on the error at the end of the step, which this move itself will lessen.
    const drift = (PREDICTED_SHARE * state.measuredRate * dt * loopGain) / (1 + loopGain);
    return settled + (this.withoutIntegral(error + drift) + state.integral - settled) / (1 + loopGain);
  }

  protected override observe(time: number, dt: number): void {
    const { state } = this;
    const { stepMode } = this.step;
    const setpoint = this.setpoint.at(time - dt / 2);
    const inactiveMode = this.selection?.isChosen() === false ? this.statement.values.INACTIVEMODE : "NORMAL";
    if (inactiveMode === "INTERLOCK" && this.selection) this.track(this.selection.chooser.signal(), setpoint);
    const delayed = this.delay.pass(time, this.measurement.at(time));
    const lastRate = state.measuredRate;
    const measured = inactiveMode === "DEFAULTINPUT" ? this.statement.values.DEFAULTINPUT : delayed;
    state.measuredRate = dt > 0 ? (measured - state.measured) / dt : 0;
    state.measured = measured;

    const transfers = dt > 0 && stepMode !== state.observedMode;
    state.observedMode = stepMode;
    if (transfers || !isAutomatic(stepMode)) this.track(this.actuator.state.settled, setpoint);
    else if (dt > 0) {
      if (inactiveMode !== "ONHOLD") this.integrate(measured - setpoint, dt);
      this.watchLoop(measured - setpoint, state.measuredRate - lastRate, dt);
    }
  }

  private withoutIntegral(error: number): number {
    const derivative = this.derivativeTime(error) * this.state.measuredRate;
    return this.statement.values.BIAS + this.gain(error) * (error + derivative);
  }

  /** Sets the integral so that the function gives this output. */
  private track(target: number, setpoint: number): void {
    this.state.integral = target - this.withoutIntegral(this.state.measured - setpoint);
  }

  /** Anti-windup: the integral does not grow the way in which the output cannot follow. */
  private integrate(error: number, dt: number): void {
    const { saturated, rateLimited } = this.actuator.state;
    const growth = this.gain(error) * error * this.integralShare(error, dt);
    const isHeld = this.windup !== undefined && this.windup.read() >= TRUE_FROM;
    if (!isHeld && growth * saturated <= 0 && growth * rateLimited <= 0) this.state.integral += growth;
  }

  private integralShare(error: number, dt: number): number {
    const integralTime = this.integralTime(error);
    return integralTime > 0 ? dt / integralTime : 0;
  }

  /** A digital controller, or one with a delay, may chatter in the real plant too, and is left to do so. */
  private watchLoop(error: number, rateChange: number, dt: number): void {
    if (this.isDigital || this.statement.values.DELAY > 0) return;
    const stepGain = this.gain(error) * (1 + this.integralShare(error, dt) + this.derivativeTime(error) / dt);
    this.loopGain.observe(this.step.stepMove, stepGain * rateChange, dt);
  }
}
