import { type Checked, keyword } from "../../case/schema.js";
import type { Device, Input, Variable } from "../../plant/contract.js";
import { equipment, flowpathOf, output } from "../../plant/feature.js";
import type { Location } from "../../plant/flowpath.js";
import { DEVICE_KEYS, LOCATION_KEYS } from "../../plant/keys.js";
import { CLOSED } from "../../solver/network.js";
import type { Dimension } from "../../units/units.js";
import { boresAround } from "./bore.js";
import { Choke } from "./choke.js";
import { ValveCommands } from "./commands.js";
import { Orifice, ORIFICE_KEYS, ORIFICE_TERMINALS } from "./orifice.js";
import { addRestriction } from "./series.js";
import { REPORT, Throat } from "./throat.js";

const VALVE = keyword("VALVE", "A choke or valve at a section boundary.", {
  ...DEVICE_KEYS,
  ...LOCATION_KEYS,
  ...ORIFICE_KEYS,
});

/** A limit switch is made within this share of the stroke from its end. */
const SWITCH_BAND = 0.01;
const COEFFICIENT = { dimension: "none", description: "Factor on CD, Cv or Cg", min: 0, max: 100 } as const;

class Valve extends Orifice {
  readonly face: number;
  private readonly coefficient: Input;
  readonly throat: Throat;

  constructor(
    statement: Checked<typeof VALVE.keys>,
    private readonly owner: Device,
    private readonly location: Location,
  ) {
    // The solver takes care of a change of bore, so the valve recovers to the narrower side.
    super(statement, owner, { cell: location.cell, pipeArea: Math.min(...boresAround(location)) });
    this.actuator.commands = new ValveCommands(owner);
    this.coefficient = owner.input("COEFFICIENT", 1, COEFFICIENT);
    this.face = location.face;
    this.throat = new Throat(owner.keep("throat", new Float64Array(Object.keys(REPORT).length)), this.makeCurve());
    addRestriction(owner.plant, this.face, this);
  }

  override prepare(time: number, dt: number): void {
    this.factor = this.coefficient.at(time);
    super.prepare(time, dt);
  }

  override commit(): void {
    super.commit();
    const { network, readings } = this.owner.plant;
    const { throat, location } = this;
    const { report } = throat;
    const { from, to } = network.faces[this.face];
    const isDeadEnd = from === CLOSED || to === CLOSED;
    const difference = isDeadEnd ? 0 : readings.pressure(from) - readings.pressure(to);
    const upstream = isDeadEnd ? location.cell : difference >= 0 ? from : to;
    throat.clear();
    report[REPORT.area] = this.curve instanceof Choke ? this.curve.area : this.area;
    report[REPORT.cv] = this.cv;
    report[REPORT.drop] = difference;
    report[REPORT.pressure] = readings.pressure(upstream);
    report[REPORT.temperature] = report[REPORT.criticalTemperature] = readings.temperature(upstream);
    // Until the solver has asked for a flow, the curve knows of no fluid.
    if (!this.isShut && this.curve.upstream.density > 0) throat.passed(readings.totalMassFlow(this.face), this.curve);
  }

  beforeSnapshot(): void {
    this.throat.finish();
  }
}

function reported(dimension: Dimension, description: string, entry: keyof typeof REPORT): Variable<Valve> {
  const place = REPORT[entry];
  return output(dimension, description, ({ throat }: Valve) => throat.read(place));
}

export const valve = equipment({
  keyword: VALVE,
  kind: "valve",
  plotKind: "CHOKE",
  terminals: ORIFICE_TERMINALS,
  variables: {
    VALVOP: output("fraction", "Relative valve opening", ({ actuator }: Valve) => actuator.position),
    ZSO: output("none", "Open limit switch", ({ actuator }: Valve) => Number(actuator.position >= 1 - SWITCH_BAND)),
    ZSC: output("none", "Closed limit switch", ({ actuator }: Valve) => Number(actuator.position <= SWITCH_BAND)),
    GVALVE: output("massRate", "Valve mass flow", ({ face }: Valve, { readings }) => readings.totalMassFlow(face)),
    VALVDP: reported("pressureDifference", "Pressure drop across valve", "drop"),
    VALVAR: reported("area", "Valve flow area", "area"),
    CV: reported("none", "Valve CV (0 for chokes)", "cv"),
    PVALVE: reported("pressure", "Valve pressure", "pressure"),
    TVALVE: reported("temperature", "Valve temperature", "temperature"),
    UVALVE: reported("velocity", "Valve velocity", "velocity"),
    ICRIT: reported("none", "Valve critical flow: 0=subcrit, 1=crit", "isCritical"),
    GCRIT: reported("massRate", "Critical mass flow rate", "criticalFlow"),
    UCRIT: reported("velocity", "Critical velocity at throat", "criticalVelocity"),
    TCRIT: reported("temperature", "Critical temperature at throat", "criticalTemperature"),
    WCRIT: output("massFlux", "Critical mass flux at throat", ({ throat }: Valve) =>
      throat.read(REPORT.area) > 0 ? throat.read(REPORT.criticalFlow) / throat.read(REPORT.area) : 0,
    ),
  },
  build: (statement, device) => new Valve(statement, device, device.plant.locate(statement, flowpathOf(device))),
});
