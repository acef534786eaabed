import type { Checked } from "../case/schema.js";
import type { Device, Input, InputDeclaration, Signal, Variables } from "../plant/contract.js";
import { output } from "../plant/feature.js";
import { type Controller, heldSeries } from "./controller.js";
import { type ACTUATING_KEYS, Mode, type SETPOINT_KEYS } from "./keys.js";

type Statement = Checked<typeof ACTUATING_KEYS & typeof SETPOINT_KEYS>;

export const SETPOINT_TERMINAL = { SETPOINT: { description: "The setpoint in EXTERNALSETPOINT mode." } };

export const SETPOINT_VARIABLE: Variables<Controller & { readonly setpoint: Setpoint }> = {
  SETPVAR: output("none", "Controller setpoint variable", ({ setpoint }, { time }) => setpoint.at(time)),
};

/** A controller's setpoint: its own series, which is writable, or the signal at its SETPOINT terminal. */
export class Setpoint {
  /** Turns the terminal's signal into a setpoint. */
  scale = (signal: number): number => signal;
  private readonly local: Input;
  private readonly isGiven: boolean;
  private remote?: Signal;

  constructor(
    private readonly statement: Statement,
    private readonly device: Device,
    private readonly owner: Controller,
    range: Pick<InputDeclaration, "min" | "max"> = {},
    values = statement.values.SETPOINT ?? [0],
  ) {
    const series = heldSeries(statement, "SETPOINT", values);
    this.isGiven = statement.has("SETPOINT");
    this.local = device.input("SETPOINT", series, { dimension: "none", description: "Setpoint", ...range });
  }

  connect(): void {
    const { statement, device } = this;
    this.remote = device.signal("SETPOINT");
    if (this.remote) return;
    if (statement.values.MODE.includes("EXTERNALSETPOINT")) {
      statement.fail("MODE", `MODE=EXTERNALSETPOINT needs a connection to the SETPOINT terminal of ${device.label}`);
    }
    if (statement.values.MODE.includes("AUTOMATIC")) statement.need("SETPOINT", "or a connection to that terminal");
  }

  at(time: number): number {
    const { remote, local } = this;
    const hasLocal = this.isGiven || local.held;
    const isRemote = remote && (!hasLocal || this.owner.modeAt(time) === Mode.externalSetpoint);
    return isRemote ? this.scale(remote.read()) : local.at(time);
  }
}
