import { choice, reals, text } from "../../case/keys.js";
import { type Checked, keyword } from "../../case/schema.js";
import { circleArea } from "../../numerics/scalar.js";
import type { Behaviour, Device, Input, Plant, Variable } from "../../plant/contract.js";
import { accumulated, equipment, flowpathOf, output } from "../../plant/feature.js";
import { DEVICE_KEYS, LOCATION_KEYS } from "../../plant/keys.js";
import { fluidIn } from "../../plant/local-fluid.js";
import { ALL_PHASES, LIQUID } from "../../plant/phases.js";
import type { FaceFlow, FaceLaw } from "../../solver/laws.js";
import type { Phase } from "../../solver/readings.js";
import { GAS, OIL, WATER } from "../../solver/state.js";
import { allowOneOf, warnUnused } from "../keys.js";
import { type Crossing, streamVariables, totalFlow } from "../streams.js";
import { Orifice, ORIFICE_KEYS, ORIFICE_TERMINALS } from "../valves/orifice.js";
import { GAS_LIFT_KEY, GasLiftValve } from "../wells/gas-lift-valve.js";
import { type Discharge, expand } from "./discharge.js";

const LEAK = keyword("LEAK", "A hole in a section, to the outside or to another section.", {
  ...DEVICE_KEYS,
  ...LOCATION_KEYS,
  ...ORIFICE_KEYS,
  ...GAS_LIFT_KEY,
  BACKPRESSURE: reals("pressure", "The pressure outside. Nothing flows back in.", { min: 0 }),
  TOPOSITION: text("The POSITION that it leads to, on any flowpath, in place of BACKPRESSURE."),
  VALVETYPE: choice(["OLGAVALVE", "GASLIFTTABLE"], "An orifice, or a gas-lift valve; by default, whichever is given."),
});

function orificeOrGasLiftValve(
  statement: Checked<typeof LEAK.keys>,
  device: Device,
  cell: number,
): FaceLaw & Behaviour {
  const { TOPOSITION, VALVETYPE = statement.has("GASLIFTTABLES") ? "GASLIFTTABLE" : "OLGAVALVE" } = statement.values;
  const isOrifice = VALVETYPE === "OLGAVALVE";
  const others = Object.keys(isOrifice ? GAS_LIFT_KEY : ORIFICE_KEYS).filter((key) => key !== "TIME");
  warnUnused(statement, others, `with VALVETYPE=${VALVETYPE}`);
  if (!isOrifice) return new GasLiftValve(statement, device, cell);
  return new Orifice(statement, device, { cell, pipeArea: Infinity, oneWay: TOPOSITION === undefined });
}

class Leak implements Behaviour, FaceLaw {
  /** As in OLGA, what leaves the section is negative. */
  readonly crossings: readonly Crossing[];
  readonly cell: number;
  readonly beyond: number;
  private readonly plant: Plant;
  private readonly opening: FaceLaw & Behaviour;
  private readonly backPressure?: Input;
  private isActive = false;
  /** Every variable of the downstream state asks for the same expansion. */
  private last?: { readonly question: string; readonly answer: Discharge };

  constructor(statement: Checked<typeof LEAK.keys>, device: Device) {
    const plant = (this.plant = device.plant);
    const flowpath = flowpathOf(device);
    const { TOPOSITION } = statement.values;
    allowOneOf(statement, ["BACKPRESSURE", "TOPOSITION"]);
    this.cell = plant.locate(statement, flowpath).cell;
    if (TOPOSITION === undefined) {
      statement.need("BACKPRESSURE", "or TOPOSITION");
      this.backPressure = device.series(statement, "BACKPRESSURE");
      this.beyond = plant.network.addBoundary(device.label, flowpath.fluid);
    } else {
      this.beyond = plant.position(TOPOSITION, statement.placeOf("TOPOSITION")).cell;
      if (this.beyond === this.cell) statement.fail("TOPOSITION", `${TOPOSITION} is the leak's own section`);
    }
    this.opening = orificeOrGasLiftValve(statement, device, this.cell);
    this.crossings = [{ face: plant.network.addLink(this.cell, this.beyond, this), sign: -1 }];
  }

  link(): void {
    this.opening.link?.();
  }

  prepare(time: number, dt: number): void {
    const { solver, readings } = this.plant;
    this.isActive = dt > 0;
    this.opening.prepare?.(time, dt);
    if (this.backPressure)
      solver.setBoundary(this.beyond, this.backPressure.at(time), readings.temperature(this.cell), 1, 0);
  }

  apply(face: FaceFlow): void {
    if (this.isActive) this.opening.apply(face);
    else face.shut();
  }

  start(time: number): void {
    this.opening.start?.(time);
  }

  stepLimit(time: number): number {
    return this.opening.stepLimit?.(time) ?? Infinity;
  }

  commit(time: number, dt: number): void {
    this.opening.commit?.(time, dt);
  }

  /** The stream once it has expanded to the pressure that it flows into, with the sign of the other flows. */
  discharge(): Discharge {
    const { readings } = this.plant;
    const { face } = this.crossings[0];
    const total = readings.totalMassFlow(face);
    const [donor, receiver] = total >= 0 ? [this.cell, this.beyond] : [this.beyond, this.cell];
    const [pressure, temperature] = [readings.pressure(donor), readings.temperature(donor)];
    if (total === 0) return { temperature, massFlows: [0, 0, 0], volumeFlows: [0, 0, 0] };
    const massFlows = ALL_PHASES.map((phase) => Math.abs(readings.massFlow(face, phase)));
    const question = [total, pressure, temperature, readings.pressure(receiver), ...massFlows].join();
    if (this.last?.question === question) return this.last.answer;
    const after = expand(fluidIn(this.plant, donor), { pressure, temperature, massFlows }, readings.pressure(receiver));
    const signed = (flows: readonly number[]): number[] => flows.map((flow) => -Math.sign(total) * flow);
    const answer = { ...after, massFlows: signed(after.massFlows), volumeFlows: signed(after.volumeFlows) };
    this.last = { question, answer };
    return answer;
  }
}

const flow = streamVariables(({ crossings }: Leak) => crossings);

function downstream(flows: "massFlows" | "volumeFlows", ...phases: readonly Phase[]): Variable<Leak>["read"] {
  return (model) => {
    const all = model.discharge()[flows];
    return phases.reduce<number>((sum, phase) => sum + all[phase], 0);
  };
}

export const leak = equipment({
  keyword: LEAK,
  kind: "leak",
  plotKind: "LEAK",
  terminals: ORIFICE_TERMINALS,
  variables: {
    GTLEAK: flow.massRate("Leakage total mass flow rate", ...ALL_PHASES),
    GGLEAK: flow.massRate("Gas mass flow upstream of leakage", GAS),
    GLLEAK: flow.massRate("Liquid mass flow upstream of leakage", ...LIQUID),
    GLHLLK: flow.massRate("Oil mass flow upstream of leakage", OIL),
    GLWTLK: flow.massRate("Water mass flow upstream of leakage", WATER),
    HLEAK: flow.power("Leakage enthalpy", ...ALL_PHASES),
    ACMLK: flow.mass("Leakage accumulated released mass", ...ALL_PHASES),
    ACGLK: flow.mass("Leakage accumulated released gas mass upstream", GAS),
    LMLEAK: flow.mass("Leakage accumulated released liquid mass upstream", ...LIQUID),
    ACHLLK: flow.mass("Leakage accumulated released oil mass upstream", OIL),
    ACWTLK: flow.mass("Leakage accumulated released water mass upstream", WATER),
    QGSTLK: flow.standardRate("Leak gas volume flow at standard conditions", GAS),
    QLSTLK: flow.standardRate("Leak liquid volume flow at standard conditions", ...LIQUID),
    QOSTLK: flow.standardRate("Leak oil volume flow at standard conditions", OIL),
    QWSTLK: flow.standardRate("Leak water volume flow at standard conditions", WATER),
    PTLKUP: output("pressure", "Leak upstream pressure", ({ cell }: Leak, { readings }) => readings.pressure(cell)),
    PTLEAK: output("pressure", "Leakage downstream pressure", ({ beyond }: Leak, { readings }) =>
      readings.pressure(beyond),
    ),
    TLEAK: output("temperature", "Fluid temperature upstream of leakage", ({ cell }: Leak, { readings }) =>
      readings.temperature(cell),
    ),
    WLLEAK: output("massFlux", "Leakage liquid mass flux", ({ cell, crossings }: Leak, plant) => {
      return totalFlow(plant, "massRate", crossings, LIQUID) / circleArea(plant.network.cells[cell].diameter);
    }),
    TLEAEX: output("temperature", "Fluid temperature downstream of leakage", (model: Leak) => {
      return model.discharge().temperature;
    }),
    GGLKEX: output("massRate", "Gas mass flow downstream of leakage", downstream("massFlows", GAS)),
    GLLKEX: output("massRate", "Liquid mass flow downstream of leakage", downstream("massFlows", ...LIQUID)),
    GOLKEX: output("massRate", "Oil mass flow downstream of leakage", downstream("massFlows", OIL)),
    GWLKEX: output("massRate", "Water mass flow downstream of leakage", downstream("massFlows", WATER)),
    QTLKEX: output("volumeRate", "Total volume flow downstream of leakage", downstream("volumeFlows", ...ALL_PHASES)),
    QGLKEX: output("volumeRate", "Gas volume flow downstream of leakage", downstream("volumeFlows", GAS)),
    QOLKEX: output("volumeRate", "Oil volume flow downstream of leakage", downstream("volumeFlows", OIL)),
    QWLKEX: output("volumeRate", "Water volume flow downstream of leakage", downstream("volumeFlows", WATER)),
    ACGLKEX: accumulated("mass", "Accumulated gas mass downstream of leakage", downstream("massFlows", GAS)),
    ACHLLKEX: accumulated("mass", "Accumulated oil mass downstream of leakage", downstream("massFlows", OIL)),
    ACWTLKEX: accumulated("mass", "Accumulated water mass downstream of leakage", downstream("massFlows", WATER)),
    ACQGLKEX: accumulated("volume", "Accumulated gas volume downstream of leakage", downstream("volumeFlows", GAS)),
    ACQOLKEX: accumulated("volume", "Accumulated oil volume downstream of leakage", downstream("volumeFlows", OIL)),
    ACQWLKEX: accumulated("volume", "Accumulated water volume downstream of leakage", downstream("volumeFlows", WATER)),
  },
  build: (statement, device) => new Leak(statement, device),
});
