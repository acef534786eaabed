import { choice, reals } from "../../case/keys.js";
import { type Checked, keyword } from "../../case/schema.js";
import type { Behaviour, Device, Input, Signal } from "../../plant/contract.js";
import { equipment, flowpathOf, output } from "../../plant/feature.js";
import { DEVICE_KEYS, LOCATION_KEYS, TIME_KEY } from "../../plant/keys.js";
import type { CellStream, HeatFlow, HeatLaw } from "../../thermal/heat-law.js";
import { askedShare } from "../asked-share.js";

const HEATEXCHANGER = keyword("HEATEXCHANGER", "Heats or cools the section after a boundary.", {
  ...DEVICE_KEYS,
  ...LOCATION_KEYS,
  ...TIME_KEY,
  TYPE: choice(["SETPOINT", "CONTROLLED"], "Whether it holds TEMPERATURE, or gives a share of CAPACITY.", {
    default: "SETPOINT",
  }),
  CAPACITY: reals("power", "Its greatest duty. A controlled one cools if this is negative.", { required: true }),
  TEMPERATURE: reals("temperature", "The outlet temperature that it holds."),
});

/** A setpoint is held within this, K. */
const BAND = 1e-3;
/** A controlled exchanger's duty fades as it nears these, so that it cannot run away with a fluid at rest. K. */
const COLDEST_OUTLET = 173.15;
const HOTTEST_OUTLET = 773.15;
/** No step changes a temperature by this much, K. */
const OUT_OF_REACH = 30;

/** Drives a section's temperature towards a target, with no more than the available power. */
class LimitedDuty implements HeatLaw {
  target = NaN;
  available = NaN;
  private power = NaN;
  private conductance = NaN;

  /** @param duty the heat given to the fluid in the last step, W */
  constructor(readonly duty: Float64Array) {}

  /** The duty is the capacity at the present temperature, and falls to nothing at the target, so it cannot pass that. */
  exchange({ temperature }: CellStream, dt: number, into: HeatFlow): void {
    const gap = this.target - temperature;
    const wasOverloaded = this.duty[0] * Math.sign(gap) > this.available && Math.abs(gap) > BAND;
    const isFlatOut = wasOverloaded || (dt < Infinity && Math.abs(gap) > OUT_OF_REACH);
    this.conductance = into.conductance = isFlatOut ? 0 : this.available / Math.max(Math.abs(gap), BAND);
    this.power = into.power = isFlatOut ? Math.sign(gap) * this.available : this.conductance * this.target;
  }

  commit(fluidTemperature: number): void {
    this.duty[0] = this.power - this.conductance * fluidTemperature;
  }
}

class HeatExchanger implements Behaviour {
  readonly cell: number;
  readonly law: LimitedDuty;
  private readonly capacity: Input;
  /** The outlet temperature, or the share of the capacity. */
  private readonly setting: Input;
  private readonly isControlled: boolean;
  private dutySignal?: Signal;

  constructor(
    private readonly statement: Checked<typeof HEATEXCHANGER.keys>,
    private readonly device: Device,
  ) {
    const { plant } = device;
    const { flowpath, boundary } = plant.locate(statement, flowpathOf(device));
    this.cell = flowpath.pipeline.firstCell + Math.min(boundary, flowpath.sections.length - 1);
    this.isControlled = statement.values.TYPE === "CONTROLLED";
    this.capacity = device.series(statement, "CAPACITY");
    this.setting = this.isControlled
      ? device.input("LOAD", 0, { dimension: "fraction", description: "Share of the capacity", min: 0, max: 1 })
      : device.series(statement, "TEMPERATURE");
    this.law = new LimitedDuty(device.keep("duty", new Float64Array(1)));
    if (plant.options.temperature === "OFF")
      statement.warn("TYPE", `${device.label} has no effect with TEMPERATURE=OFF`);
    if (this.isControlled && statement.has("TEMPERATURE")) {
      statement.warn("TEMPERATURE", "TEMPERATURE has no effect with TYPE=CONTROLLED");
    }
    plant.network.cells[this.cell].heatLaws.push(this.law);
  }

  link(): void {
    this.dutySignal = this.device.signal("INPSIG");
    if (this.dutySignal && !this.isControlled) this.statement.warn("TYPE", "INPSIG has no effect with TYPE=SETPOINT");
  }

  prepare(time: number): void {
    const capacity = this.capacity.at(time);
    this.law.available = Math.abs(capacity) * (this.isControlled ? askedShare(this.setting, this.dutySignal, time) : 1);
    this.law.target = this.isControlled ? (capacity < 0 ? COLDEST_OUTLET : HOTTEST_OUTLET) : this.setting.at(time);
  }
}

export const heatExchanger = equipment({
  keyword: HEATEXCHANGER,
  kind: "heat exchanger",
  plotKind: "HEATEXCHANGER",
  terminals: { INPSIG: { description: "The share of the capacity.", aliases: ["CAPACITYSIG", "HEATSIG"] } },
  variables: {
    DUTY: output("power", "Heat given to the fluid", ({ law }: HeatExchanger) => law.duty[0]),
    TM: output("temperature", "Outlet temperature", ({ cell }: HeatExchanger, { readings }) =>
      readings.temperature(cell),
    ),
  },
  build: (statement, device) => new HeatExchanger(statement, device),
});
