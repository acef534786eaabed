// What every pump has, whatever its characteristic.
import { choice, noEffect, real, unsupported } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import { circleArea } from "../../numerics/scalar.js";
import { CELL_VARIABLES } from "../../plant/cell-variables.js";
import type { Device, Plant, Signal, Variables } from "../../plant/contract.js";
import { output } from "../../plant/feature.js";
import { DEVICE_KEYS, LOCATION_KEYS } from "../../plant/keys.js";
import type { FaceFlow } from "../../solver/laws.js";
import { GAS, OIL, WATER } from "../../solver/state.js";
import { askedShare } from "../asked-share.js";
import { Constriction } from "../valves/constriction.js";
import { addRestriction } from "../valves/series.js";
import type { Characteristic } from "./characteristic.js";
import { DisplacementPump, PumpBattery } from "./displacement.js";
import { flowOf, Machine, SPEED_TERMINAL } from "./machine.js";
import { portFor, type SideLine } from "./side-line.js";

const ONLY_FOR_OVERRIDE = noEffect("it is a limit for ACCECOEFF, which is not supported");

export const PUMP_KEYS = {
  ...DEVICE_KEYS,
  ...LOCATION_KEYS,
  MINSPEED: real("angularVelocity", "The speed at a signal of 0.", { default: 0, min: 0 }),
  MAXSPEED: real("angularVelocity", "The speed at a signal of 1.", { above: 0 }),
  EFFIMECH: real("fraction", "The share of the shaft's power that reaches the fluid.", {
    default: 1,
    above: 0,
    max: 1,
  }),
  TORQMAX: real("torque", "The motor's greatest torque. The pump slows down rather than exceed it.", { above: 0 }),
  RECDIAMETER: real("length", "The diameter of the recycle choke; 0 for none.", { default: 0, min: 0 }),
  RECPHASE: choice(["MIXTURE", "GAS", "LIQUID", "WATER"], "What the recycle draws.", { default: "MIXTURE" }),
  BYDIAMETER: real("length", "The diameter of the bypass choke; 0 for none.", { default: 0, min: 0 }),
  ACCECOEFF: unsupported("speed changes that follow the recycle flow; wire a controller to PUREGT instead", [0]),
  MINRECYCLE: ONLY_FOR_OVERRIDE,
  MAXRECYCLE: ONLY_FOR_OVERRIDE,
};

export const PUMP_TERMINALS = {
  ...SPEED_TERMINAL,
  RECYCLESIG: { description: "The opening of the recycle choke.", aliases: ["RECSIG"] },
  BYPASSSIG: { description: "The opening of the bypass choke.", aliases: ["BYPASSIG", "BYSIG"] },
  VALVESIG: { description: "The opening of a full-bore valve at the discharge." },
};

const TORQUE_BISECTIONS = 40;
/** About the speed at which gas slips past liquid, m/s. */
const SLIP_SPEED = 2;

export class Pump extends Machine {
  readonly recycle?: SideLine;
  readonly bypass?: SideLine;
  private readonly slipFlow: number;
  private valveSignal?: Signal;

  /** @param ratedSpeed the speed without a signal */
  constructor(
    readonly statement: Checked<typeof PUMP_KEYS>,
    device: Device,
    readonly characteristic: Characteristic,
    ratedSpeed: number,
  ) {
    const { MINSPEED, MAXSPEED = ratedSpeed, RECDIAMETER, RECPHASE, BYDIAMETER } = statement.values;
    if (MINSPEED > MAXSPEED) statement.fail("MINSPEED", "MINSPEED must not exceed MAXSPEED");
    super(statement, device, { lowest: MINSPEED, highest: MAXSPEED, usual: Math.min(ratedSpeed, MAXSPEED) });
    const back = { from: this.discharge, to: this.suction, port: portFor(RECPHASE) };
    const around = { from: this.suction, to: this.discharge };
    this.recycle = this.addSideLine({ name: "RECYCLE", terminal: "RECYCLESIG", diameter: RECDIAMETER, ...back });
    this.bypass = this.addSideLine({ name: "BYPASS", terminal: "BYPASSSIG", diameter: BYDIAMETER, ...around });
    const bore = circleArea(device.plant.network.cells[this.discharge].diameter);
    this.slipFlow = SLIP_SPEED * bore;
    const description = "Opening of the discharge valve";
    const opening = device.input("OPENING", 1, { dimension: "fraction", description, min: 0, max: 1 });
    const valve = new Constriction(bore, () => askedShare(opening, this.valveSignal, this.time));
    addRestriction(device.plant, this.face, valve);
  }

  override link(): void {
    super.link();
    const { device, statement } = this;
    this.valveSignal = device.signal("VALVESIG");
    const idle = (terminal: string, key: "RECDIAMETER" | "BYDIAMETER"): void => {
      if (device.signal(terminal) && !statement.has(key))
        statement.warn(key, `${terminal} has no effect without ${key}`);
    };
    idle("RECYCLESIG", "RECDIAMETER");
    idle("BYPASSSIG", "BYDIAMETER");
  }

  override apply(face: FaceFlow): void {
    super.apply(face);
    const { characteristic } = this;
    const displaces = characteristic instanceof DisplacementPump || characteristic instanceof PumpBattery;
    if (this.isStepping && !displaces) this.dampSlip(face);
  }

  /**
   * A head gives a rise in proportion to the density of what passes, and with slip that follows the flow, from the
   * suction's own density at rest. It is known only from the last step, so a gassy pump would chatter at low flow. This
   * resists a change of flow within the step by the secant of that effect, and leaves a steady flow as it is. The
   * secant spans at least the flow of the slip itself: a steeper one would lock a pump that has stopped delivering.
   */
  private dampSlip(face: FaceFlow): void {
    const { previous, forward } = face;
    const { plant } = this.device;
    const atRest = CELL_VARIABLES.RHOMIX.read({ cell: this.suction }, plant);
    const share = Math.abs(atRest - forward.density) / Math.max(atRest, forward.density);
    face.resist(previous, 0, (share * Math.max(0, this.rise)) / Math.max(previous, this.slipFlow));
  }

  protected override adapt(face: FaceFlow): void {
    const { characteristic } = this;
    if (characteristic instanceof DisplacementPump) {
      characteristic.linearise(face, this.device.plant.readings.liquidViscosity(this.suction));
    }
    const { TORQMAX, EFFIMECH } = this.statement.values;
    if (TORQMAX === undefined) return;
    const isLimited =
      characteristic instanceof DisplacementPump
        ? characteristic.limitTorque(TORQMAX * EFFIMECH, face)
        : this.slowToTorque(TORQMAX, face);
    if (isLimited) {
      this.device.plant.warn(`pump ${this.device.label} has reached TORQMAX, and runs slower than it is told to`);
    }
  }

  /** Returns whether it had to. */
  private slowToTorque(limit: number, face: FaceFlow): boolean {
    const { characteristic } = this;
    if (this.shaftTorque(face) <= limit) return false;
    let [slow, fast] = [0, characteristic.speed];
    for (let i = 0; i < TORQUE_BISECTIONS; i++) {
      characteristic.speed = (slow + fast) / 2;
      if (this.shaftTorque(face) > limit) fast = characteristic.speed;
      else slow = characteristic.speed;
    }
    return true;
  }

  private shaftTorque(face: FaceFlow): number {
    const { characteristic: pump } = this;
    const power = pump.power(face.previous, pump.rise(face.previous, face), face);
    return pump.speed > 0 ? power / (pump.speed * this.statement.values.EFFIMECH) : 0;
  }
}

function pressureRise({ suction, discharge }: Pump, { readings }: Plant): number {
  return readings.pressure(discharge) - readings.pressure(suction);
}

const itself = (pump: Pump): Pump => pump;
const recycleOf = (pump: Pump): SideLine | undefined => pump.recycle;
const bypassOf = (pump: Pump): SideLine | undefined => pump.bypass;
const volumeFlow = flowOf("volumeFlow", "Total volume flow through the pump", itself, GAS, OIL, WATER);

export const PUMP_VARIABLES: Variables<Pump> = {
  PUMPSPEED: output("angularVelocity", "Pump speed", ({ speed }) => speed[0]),
  PUMPDP: output("pressureDifference", "Pressure rise over the pump", pressureRise),
  PUMPGG: flowOf("massFlow", "Gas mass flow through the pump", itself, GAS),
  PUMPGL: flowOf("massFlow", "Liquid mass flow through the pump", itself, OIL, WATER),
  PUMPGT: flowOf("massFlow", "Total mass flow through the pump", itself, GAS, OIL, WATER),
  PUMPQG: flowOf("volumeFlow", "Gas volume flow through the pump", itself, GAS),
  PUMPQL: flowOf("volumeFlow", "Liquid volume flow through the pump", itself, OIL, WATER),
  PUMPQT: volumeFlow,
  PUMPQB: output("volumeRate", "Backflow within a displacement pump", (pump, plant) =>
    pump.characteristic instanceof DisplacementPump
      ? pump.characteristic.sweptFlowAt(pump.speed[0]) - volumeFlow.read(pump, plant)
      : 0,
  ),
  PUMPHP: output("power", "Hydraulic power", (pump, plant) => pressureRise(pump, plant) * volumeFlow.read(pump, plant)),
  PUMPHEAT: output("power", "Power that the fluid takes up", ({ work, face }, { readings }) => {
    return work[0] * Math.max(0, readings.totalMassFlow(face));
  }),
  PUMPTH: output("torque", "Pump hydraulic torque", ({ power, speed }) => (speed[0] > 0 ? power[0] / speed[0] : 0)),
  PUMPTT: output("power", "Total pump power", ({ power, statement }) => power[0] / statement.values.EFFIMECH),
  PUREGG: flowOf("massFlow", "Recycle gas mass flow", recycleOf, GAS),
  PUREGL: flowOf("massFlow", "Recycle liquid mass flow", recycleOf, OIL, WATER),
  PUREGW: flowOf("massFlow", "Recycle water mass flow", recycleOf, WATER),
  PUREGT: flowOf("massFlow", "Total recycle mass flow", recycleOf, GAS, OIL, WATER),
  PUBYGG: flowOf("massFlow", "Bypass gas mass flow", bypassOf, GAS),
  PUBYGL: flowOf("massFlow", "Bypass liquid mass flow", bypassOf, OIL, WATER),
  PUBYGT: flowOf("massFlow", "Total bypass mass flow", bypassOf, GAS, OIL, WATER),
};
