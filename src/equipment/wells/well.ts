import { STANDARD_TEMPERATURE } from "../../fluids/conditions.js";
import { type Fluid, FluidProperties } from "../../fluids/fluid.js";
import { ATMOSPHERE, GRAVITY } from "../../numerics/constants.js";
import { clamp } from "../../numerics/scalar.js";
import type { Injection } from "../../plant/additives.js";
import type { Behaviour, Device, Input, Plant } from "../../plant/contract.js";
import { equipment, flowpathOf } from "../../plant/feature.js";
import { ALL_PHASES, LIQUID } from "../../plant/phases.js";
import { GAS, OIL, WATER } from "../../solver/state.js";
import { Feed } from "../boundaries/feed.js";
import { warnUnused } from "../keys.js";
import { type Crossing, streamVariables } from "../streams.js";
import { InflowLink } from "./inflow-link.js";
import { type Inflow, linear, type Side } from "./inflow.js";
import { readRelationship, type Relationship } from "./relationships.js";
import { Reservoir } from "./reservoir.js";
import { INFLOW_KEYS, type Statement, WELL } from "./well-keys.js";

/** What fractures take above the fracture pressure: 100 kg/s for each bar. */
const FRACTURE_CONDUCTANCE = 1e-3;
/** Old fractures open over this rise of pressure, Pa. */
const REOPENING_SPAN = 1e5;
const PHASE_INDEX_KEYS = ["GASINJ", "OILINJ", "WATINJ"] as const;
const FRACTURE_KEYS = ["INJTHRESHOLD", "PRODPOSTFRACFACTOR", "INJPOSTFRACFACTOR"];
const PRODUCTIVITY = { dimension: "none", description: "Factor on the well's production", min: 0, max: 100 } as const;

function scaled(inflow: Inflow, factor: (difference: number) => number): Inflow {
  return { threshold: inflow.threshold, rate: (difference) => factor(difference) * inflow.rate(difference) };
}

class Well implements Behaviour {
  readonly crossings: Crossing[] = [];
  private readonly plant: Plant;
  private readonly cell: number;
  /** With the standard densities that the well gives. */
  private readonly fluid: Fluid;
  private readonly feed: Feed;
  private readonly tracers?: Injection;
  private readonly reservoir: Reservoir;
  private readonly relationships: Readonly<Record<Side, Relationship>>;
  private readonly pressure: Input;
  private readonly temperature: Input;
  private readonly productivity: Input;
  private readonly phaseIndices: readonly (Input | undefined)[];
  private readonly fracturePressure?: Input;
  private readonly reopeningPressure?: Input;
  private readonly isFractured: Float64Array;
  private readonly production = new InflowLink();
  private readonly injection = new InflowLink();
  private readonly fractures = new InflowLink();
  private readonly properties = new FluidProperties();

  constructor(
    private readonly statement: Statement,
    device: Device,
  ) {
    const { ROGST, ROLST } = statement.values;
    const flowpath = flowpathOf(device);
    const gauge = { ...(ROGST > 0 && { gasDensity: ROGST }), ...(ROLST > 0 && { oilDensity: ROLST }) };
    const optional = (key: (typeof PHASE_INDEX_KEYS)[number] | "FRACPR" | "INJTHRESHOLD"): Input | undefined =>
      statement.has(key) ? device.series(statement, key) : undefined;
    this.plant = device.plant;
    this.cell = this.plant.locate(statement, flowpath).cell;
    this.reservoir = new Reservoir(statement, device, () => this.fluid);
    this.relationships = { [-1]: readRelationship(this.reservoir, -1), 1: readRelationship(this.reservoir, 1) };
    this.feed = new Feed(statement, device, flowpath.fluid, this.relationships[-1].phase ? "standard" : "mass", gauge);
    this.fluid = this.feed.gauged;
    this.tracers = this.plant.tracers.inject(statement, device, this.cell);
    this.pressure = device.series(statement, "RESPRESSURE");
    this.temperature = device.series(statement, "RESTEMPERATURE");
    this.productivity = device.input("PRODUCTIVITY", 1, PRODUCTIVITY);
    this.phaseIndices = PHASE_INDEX_KEYS.map(optional);
    this.fracturePressure = optional("FRACPR");
    this.reopeningPressure = optional("INJTHRESHOLD") ?? this.fracturePressure;
    this.isFractured = device.keep("fractured", new Float64Array(1));
    this.check();
    this.addLinks();
  }

  prepare(time: number): void {
    const { PRODPREFRACFACTOR, PRODPOSTFRACFACTOR, ISOTHERMAL } = this.statement.values;
    const [pressure, temperature] = [this.pressure.at(time), this.temperature.at(time)];
    this.reservoir.set(time, pressure, temperature);
    this.feed.set(time, pressure, temperature);
    this.tracers?.prepare(time, 1);
    const factor = this.productivity.at(time) * (this.isFractured[0] ? PRODPOSTFRACFACTOR : PRODPREFRACFACTOR);
    this.production.inflow = scaled(this.massInflow(-1), () => factor);
    this.injection.inflow = scaled(this.withPhaseIndices(this.massInflow(1), time), this.injectionFactor(time));
    this.injection.head = this.fractures.head = this.head();
    this.production.head = -this.injection.head;
    if (ISOTHERMAL) this.production.work = this.isothermalHeat();
    if (this.fracturePressure) {
      const margin = Math.max(0, this.fracturePressure.at(time) - pressure);
      this.fractures.inflow = linear(-FRACTURE_CONDUCTANCE * margin, FRACTURE_CONDUCTANCE);
    }
  }

  commit(time: number): void {
    const bottomHole = this.plant.readings.pressure(this.cell) + this.head();
    if (this.fracturePressure && bottomHole > this.fracturePressure.at(time)) this.isFractured[0] = 1;
  }

  private check(): void {
    const { statement, feed } = this;
    const { PRODOPTION, INJOPTION, TIME } = statement.values;
    const used: ReadonlySet<string> = this.reservoir.used;
    const unused = Object.keys(INFLOW_KEYS).filter((key) => !used.has(key));
    warnUnused(statement, unused, `with PRODOPTION=${PRODOPTION} and INJOPTION=${INJOPTION} as they are given`);
    if (!this.fracturePressure) warnUnused(statement, FRACTURE_KEYS, "without FRACPR");
    for (const { phase } of Object.values(this.relationships)) {
      const holdsPhase = (time: number): boolean => {
        feed.compose(time, ATMOSPHERE, STANDARD_TEMPERATURE);
        return phase === undefined || feed.massPerStandardVolume(phase) > 0;
      };
      if (!TIME.some(holdsPhase))
        statement.fail("PHASE", `the well's rate is of ${phase ?? ""}, but its fluid has none`);
    }
  }

  private addLinks(): void {
    const { network } = this.plant;
    this.crossings.push({ face: network.addLink(this.feed.cell, this.cell, this.production), sign: 1 });
    for (const law of this.fracturePressure ? [this.injection, this.fractures] : [this.injection]) {
      this.crossings.push({ face: network.addLink(this.cell, this.feed.cell, law), sign: -1 });
    }
  }

  private massInflow(side: Side): Inflow {
    const relationship = this.relationships[side];
    const massPerUnit = relationship.phase ? this.feed.massPerStandardVolume(relationship.phase) : 1;
    return scaled(relationship.at({ pressure: this.reservoir.pressure, side }), () => massPerUnit);
  }

  /** A phase with an index of its own counts by its share of the section's volume; the rest follow the equation. */
  private withPhaseIndices(general: Inflow, time: number): Inflow {
    if (!this.phaseIndices.some(Boolean)) return general;
    const { gasDensity, oilDensity, waterDensity } = this.fluid.standard;
    const densities = [gasDensity, oilDensity, waterDensity];
    let conductance = 0;
    let rest = 1;
    for (const phase of ALL_PHASES) {
      const index = this.phaseIndices[phase];
      if (!index) continue;
      const share = this.plant.readings.volumeFraction(this.cell, phase);
      conductance += share * index.at(time) * densities[phase];
      rest -= share;
    }
    if (rest === 1) return general;
    return { threshold: 0, rate: (difference) => conductance * difference + rest * general.rate(difference) };
  }

  private injectionFactor(time: number): (difference: number) => number {
    const { INJPREFRACFACTOR: shut, INJPOSTFRACFACTOR: open } = this.statement.values;
    if (!this.isFractured[0] || !this.reopeningPressure) return () => shut;
    const reopening = this.reopeningPressure.at(time) - this.reservoir.pressure;
    return (difference) => shut + (open - shut) * clamp((difference - reopening) / REOPENING_SPAN, 0, 1);
  }

  /** How much higher the well's pressure is where the reservoir's is given than in the middle of the section. */
  private head(): number {
    if (this.statement.values.LOCATION === "MIDDLE") return 0;
    const { readings, network } = this.plant;
    const mass = ALL_PHASES.reduce<number>((sum, phase) => sum + readings.mass(this.cell, phase), 0);
    return (GRAVITY * Math.abs(network.cells[this.cell].rise) * mass) / (2 * readings.volume(this.cell));
  }

  /** The heat that the rock gives to each kilogram to keep it at its own temperature down to the well's pressure. */
  private isothermalHeat(): number {
    const { fluid, properties, reservoir } = this;
    const { gas, water } = this.feed.composition;
    const oil = 1 - gas - water;
    const enthalpy = (evaporated: number): number =>
      (gas + evaporated) * properties.gas.enthalpy +
      (oil - evaporated) * properties.oil.enthalpy +
      water * properties.water.enthalpy;
    fluid.evaluate(reservoir.pressure, reservoir.temperature, properties);
    const [before, gasFraction] = [enthalpy(0), properties.gasFraction];
    fluid.evaluate(this.plant.readings.pressure(this.cell), reservoir.temperature, properties);
    return enthalpy(clamp((gas + oil) * (properties.gasFraction - gasFraction), -gas, oil)) - before;
  }
}

const flow = streamVariables(({ crossings }: Well) => crossings);

export const well = equipment({
  keyword: WELL,
  kind: "well",
  plotKind: "WELL",
  variables: {
    GTWELL: flow.massRate("Well source mass flow rate", ...ALL_PHASES),
    GGWELL: flow.massRate("Well source gas mass flow rate", GAS),
    GLWELL: flow.massRate("Well source liquid mass flow rate", ...LIQUID),
    GLHLWE: flow.massRate("Well source oil mass flow rate", OIL),
    GLWTWE: flow.massRate("Well source water mass flow rate", WATER),
    HWELL: flow.power("Well source enthalpy", ...ALL_PHASES),
    QGSTWELL: flow.standardRate("Well gas volume flow at standard conditions", GAS),
    QLSTWELL: flow.standardRate("Well liquid volume flow at standard conditions", ...LIQUID),
    QOSTWELL: flow.standardRate("Well oil volume flow at standard conditions", OIL),
    QWSTWELL: flow.standardRate("Well water volume flow at standard conditions", WATER),
  },
  build: (statement, device) => new Well(statement, device),
});
