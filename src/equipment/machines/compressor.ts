import { flag, real, text } from "../../case/keys.js";
import { type Checked, keyword } from "../../case/schema.js";
import { type Fluid, FluidProperties } from "../../fluids/fluid.js";
import { clamp } from "../../numerics/scalar.js";
import type { Device, Plant, Variable } from "../../plant/contract.js";
import { equipment, flowpathOf, output } from "../../plant/feature.js";
import { DEVICE_KEYS, LOCATION_KEYS } from "../../plant/keys.js";
import { fluidIn } from "../../plant/local-fluid.js";
import type { FaceFlow, FaceLaw } from "../../solver/laws.js";
import { GAS, OIL, WATER } from "../../solver/state.js";
import { warnUnused } from "../keys.js";
import { DISCHARGE_COEFFICIENT } from "../valves/choke.js";
import type { Characteristic } from "./characteristic.js";
import { readCompressorFile } from "./compressor-file.js";
import type { CompressorMap } from "./compressor-map.js";
import { findTable } from "./data-files.js";
import { flowOf, Machine, SPEED_TERMINAL } from "./machine.js";
import { portFor, type SideLine } from "./side-line.js";

const COMPRESSOR = keyword("COMPRESSOR", "A compressor between two sections, with a recycle for anti-surge control.", {
  ...DEVICE_KEYS,
  ...LOCATION_KEYS,
  TABLE: text("The name of its map in the COMPRESSORFILE, if that holds several."),
  MINRPM: real("angularVelocity", "The speed at a signal of 0, or with none; by default the map's lowest.", { min: 0 }),
  MAXRPM: real("angularVelocity", "The speed at a signal of 1; by default the map's highest.", { above: 0 }),
  SECURITYFACTOR: real("none", "QGSURGE over the surge flow.", { default: 1, above: 0 }),
  DIAMETER: real("length", "The diameter of the recycle choke; 0 for none.", {
    default: 0,
    min: 0,
    aliases: ["RECDIAMETER"],
  }),
  CD: real("none", "The recycle choke's discharge coefficient.", { default: DISCHARGE_COEFFICIENT, above: 0, max: 1 }),
  COOLER: flag("Whether the recycle has a cooler.", false),
  TEMPERATURE: real("temperature", "The temperature that the cooler aims at."),
  COOLCAPACITY: real("power", "The most heat that the cooler takes."),
});

/** The suction state that a map is reduced to. */
const MAP_PRESSURE = 1.013e5;
const MAP_TEMPERATURE = 288;

const scratch = new FluidProperties();

function gasEnthalpy(fluid: Fluid, pressure: number, temperature: number): number {
  fluid.evaluate(pressure, temperature, scratch);
  return scratch.gas.enthalpy;
}

/** A map's mass flow over the real one. */
function flowReduction(pressure: number, temperature: number): number {
  return (Math.sqrt(temperature / MAP_TEMPERATURE) * MAP_PRESSURE) / pressure;
}

function reducedSpeed(speed: number, temperature: number): number {
  return speed / Math.sqrt(temperature / MAP_TEMPERATURE);
}

class MapCharacteristic implements Characteristic {
  speed = 0;

  constructor(
    readonly map: CompressorMap,
    private readonly fluid: Fluid,
  ) {}

  rise(flow: number, { forward, backward }: FaceFlow): number {
    const { pressure, temperature } = forward;
    const reducedFlow = flow * (flow < 0 ? backward : forward).density * flowReduction(pressure, temperature);
    return pressure * (this.map.pressureRatio(reducedFlow, reducedSpeed(this.speed, temperature)) - 1);
  }

  /** What it takes to bring the gas to the map's outlet temperature. */
  power(flow: number, rise: number, { forward }: FaceFlow): number {
    if (flow <= 0 || rise <= 0) return 0;
    const { pressure, temperature, density, gasMassFraction, liquidDensity } = forward;
    const reducedFlow = flow * density * flowReduction(pressure, temperature);
    const outlet = temperature * this.map.temperatureRatio(reducedFlow, reducedSpeed(this.speed, temperature));
    const gasWork = gasEnthalpy(this.fluid, pressure + rise, outlet) - gasEnthalpy(this.fluid, pressure, temperature);
    return flow * density * (gasMassFraction * Math.max(0, gasWork) + ((1 - gasMassFraction) * rise) / liquidDensity);
  }
}

/** Cools the recycled gas towards a temperature, as far as its capacity goes. */
class Cooler implements FaceLaw {
  /** @param cooling what it took from each kilogram in the last step */
  constructor(
    private readonly fluid: Fluid,
    private readonly temperature: number,
    private readonly capacity: number,
    private readonly cooling: Float64Array,
  ) {}

  apply(face: FaceFlow): void {
    const { forward: hot, backward: suction } = face;
    const wanted =
      gasEnthalpy(this.fluid, hot.pressure, hot.temperature) -
      gasEnthalpy(this.fluid, suction.pressure, this.temperature);
    const massFlow = Math.max(face.flow, face.previous) * hot.density;
    this.cooling[0] = massFlow > 0 ? clamp(wanted, 0, this.capacity / massFlow) : 0;
    face.work -= this.cooling[0];
  }
}

class Compressor extends Machine {
  readonly characteristic: MapCharacteristic;
  readonly recycle?: SideLine;
  readonly cooling: Float64Array;

  constructor(
    readonly statement: Checked<typeof COMPRESSOR.keys>,
    device: Device,
  ) {
    const map = findTable(statement, device.plant, "COMPRESSORFILE", readCompressorFile);
    const { MINRPM = map.speeds[0], MAXRPM = Math.max(...map.speeds), DIAMETER, CD, COOLER } = statement.values;
    if (MINRPM > MAXRPM) statement.fail("MINRPM", "MINRPM must not exceed MAXRPM");
    super(statement, device, { lowest: MINRPM, highest: MAXRPM, usual: MINRPM });
    const fluid = fluidIn(device.plant, device.plant.locate(statement, flowpathOf(device)).cell);
    this.characteristic = new MapCharacteristic(map, fluid);
    this.cooling = device.keep("cooling", new Float64Array(1));
    const path = { from: this.discharge, to: this.suction, port: portFor("GAS") };
    const choke = { diameter: DIAMETER, dischargeCoefficient: CD };
    this.recycle = this.addSideLine({ name: "RECYCLE", terminal: "ASCSIG", ...path, ...choke });
    if (!COOLER) {
      warnUnused(statement, ["TEMPERATURE", "COOLCAPACITY"], "without COOLER=ON");
      return;
    }
    const { face } = this.recycle ?? statement.fail("COOLER", "COOLER=ON needs a recycle, with its DIAMETER");
    const capacity = Math.abs(statement.need("COOLCAPACITY", "with COOLER=ON"));
    const cooler = new Cooler(fluid, statement.need("TEMPERATURE", "with COOLER=ON"), capacity, this.cooling);
    device.plant.network.faces[face].laws.push(cooler);
  }

  override link(): void {
    super.link();
    if (this.device.signal("ASCSIG") && !this.recycle)
      this.statement.warn("DIAMETER", "ASCSIG has no effect without DIAMETER");
  }
}

function surgeSetpoint({ characteristic, speed, suction, statement }: Compressor, { readings }: Plant): number {
  const temperature = readings.temperature(suction);
  const reduced = characteristic.map.surgeFlow(reducedSpeed(speed[0], temperature));
  const massFlow = reduced / flowReduction(readings.pressure(suction), temperature);
  return (statement.values.SECURITYFACTOR * massFlow) / readings.density(suction, GAS);
}

const massFlow = flowOf("massFlow", "Compressor mass flow", (model: Compressor) => model, GAS, OIL, WATER);
const recycleFlow = flowOf("massFlow", "Recycle mass flow", ({ recycle }: Compressor) => recycle, GAS, OIL, WATER);

function powerOf(description: string, flow: Variable<Compressor>, perMass: "work" | "cooling"): Variable<Compressor> {
  return output("power", description, (model, plant) => model[perMass][0] * Math.max(0, flow.read(model, plant)));
}

export const compressor = equipment({
  keyword: COMPRESSOR,
  kind: "compressor",
  plotKind: "COMPRESSOR",
  terminals: {
    ...SPEED_TERMINAL,
    ASCSIG: { description: "The opening of the recycle choke.", aliases: ["RECYCLESIG"] },
  },
  variables: {
    QGSURGE: output("volumeRate", "Surge flow times the security factor", surgeSetpoint),
    RPMCOMP: output("angularVelocity", "Compressor speed", ({ speed }: Compressor) => speed[0]),
    GCOMP: massFlow,
    GRECIR: recycleFlow,
    HCOMP: powerOf("Power given to the gas", massFlow, "work"),
    DHCOOL: powerOf("Heat taken by the recycle cooler", recycleFlow, "cooling"),
  },
  build: (statement, device) => new Compressor(statement, device),
});
