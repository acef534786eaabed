import { choice, real, unsupported } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import { circleArea } from "../../numerics/scalar.js";
import type { Behaviour, Device, Signal, Terminal } from "../../plant/contract.js";
import { fluidIn } from "../../plant/local-fluid.js";
import type { FaceFlow } from "../../solver/laws.js";
import { OIL, WATER } from "../../solver/state.js";
import { allowOneOf, PHASE_KEY, warnUnused } from "../keys.js";
import { Actuator, ACTUATOR_KEYS } from "./actuator.js";
import { type Capacity, CAPACITY_KEY, readCapacity } from "./capacity.js";
import { Choke, DISCHARGE_COEFFICIENT, FROZEN, SMALLEST_AREA, type ThroatModel } from "./choke.js";
import { HenryFauske } from "./henry-fauske.js";
import { throttle, throttleOneWay } from "./restriction.js";
import type { Restriction } from "./series.js";
import { GasSizing, throatAreaOfCv } from "./sizing.js";

export const ORIFICE_KEYS = {
  ...ACTUATOR_KEYS,
  ...CAPACITY_KEY,
  ...PHASE_KEY,
  DIAMETER: real("length", "The diameter of the opening when it is fully open.", { min: 0 }),
  CD: real("none", "The discharge coefficient, with DIAMETER.", { default: DISCHARGE_COEFFICIENT, above: 0 }),
  CF: real("none", "Cg over Cv, for a table with PHASE=GAS or YVARIABLE=CG.", { above: 0 }),
  MODEL: choice(["HYDROVALVE", "GASSIZING"], "The choke model, or the gas sizing equation on a table of Cg.", {
    default: "HYDROVALVE",
    aliases: ["VALVEMODEL"],
  }),
  CRITFLOWMODEL: choice(["FROZEN", "HENRYFAUSKE"], "Whether critical flow allows for flashing in the throat.", {
    default: "FROZEN",
    aliases: ["EQUILIBRIUMMODEL"],
    unsupported: ["EQUILIBRIUM", "SUBCRITICAL"],
  }),
  SLIPMODEL: unsupported("slip in the throat", ["NOSLIP"]),
  THERMALPHASEEQ: unsupported("thermal equilibrium on the way to the throat", ["NO", "OFF"]),
  RECOVERY: unsupported("a valve without pressure recovery", ["YES", "ON"]),
};

export const ORIFICE_TERMINALS: Readonly<Record<string, Terminal>> = {
  INPSIG: { description: "The opening, from 0 to 1.", aliases: ["VALVESIG"] },
  CVTUNINGSIG: { description: "A factor on CD, Cv or Cg." },
};

/** Where an orifice stands. */
export interface Seat {
  /** The cell whose fluid it passes. */
  readonly cell: number;
  /** Infinite for a hole in the wall. */
  readonly pipeArea: number;
  readonly oneWay?: boolean;
}

function throatModel(statement: Checked<typeof ORIFICE_KEYS>, { plant }: Device, cell: number): ThroatModel {
  if (statement.values.CRITFLOWMODEL === "FROZEN") return FROZEN;
  return new HenryFauske(fluidIn(plant, cell), () => {
    const [oil, water] = [plant.readings.mass(cell, OIL), plant.readings.mass(cell, WATER)];
    return water > 0 ? oil / (oil + water) : 1;
  });
}

/** The actuated opening of a valve, a leak or a pressure-driven source. */
export class Orifice implements Behaviour, Restriction {
  readonly actuator: Actuator;
  readonly curve: Choke | GasSizing;
  /** For the step that is being tried: the area of the vena contracta, and the Cv, which is 0 for a choke. */
  area = 0;
  cv = 0;
  /** A factor on CD, Cv or Cg, besides the signal's. */
  protected factor = 1;
  protected readonly makeCurve: () => Choke | GasSizing;
  private readonly capacity?: Capacity;
  private readonly fullArea: number = 0;
  private readonly cgPerCv: number = 1;
  private tuning?: Signal;

  constructor(
    statement: Checked<typeof ORIFICE_KEYS>,
    private readonly device: Device,
    private readonly seat: Seat,
  ) {
    const { MODEL, PHASE, CD } = statement.values;
    allowOneOf(statement, ["DIAMETER", "TABLE"]);
    this.actuator = new Actuator(statement, device);
    if (MODEL === "GASSIZING") statement.need("TABLE", "with MODEL=GASSIZING");
    if (statement.has("TABLE")) {
      const { capacity, isOfGas } = readCapacity(statement, device.plant);
      this.capacity = capacity;
      warnUnused(statement, ["CD"], "with a TABLE");
      if (MODEL === "GASSIZING" || PHASE === "GAS" || isOfGas)
        this.cgPerCv = statement.need("CF", "with a table of Cg");
      else warnUnused(statement, ["CF"], "with a table of Cv");
    } else {
      this.fullArea = CD * circleArea(statement.need("DIAMETER", "or TABLE"));
      warnUnused(statement, ["CF", "PHASE"], "without a TABLE");
    }
    if (MODEL === "GASSIZING") warnUnused(statement, ["CRITFLOWMODEL"], "with MODEL=GASSIZING");
    const model = MODEL === "GASSIZING" ? undefined : throatModel(statement, device, seat.cell);
    this.makeCurve = () => (model ? new Choke(seat.pipeArea, model) : new GasSizing(this.cgPerCv));
    this.curve = this.makeCurve();
  }

  get isShut(): boolean {
    return this.area < SMALLEST_AREA;
  }

  link(): void {
    this.actuator.link();
    this.tuning = this.device.signal("CVTUNINGSIG");
  }

  prepare(time: number, dt: number): void {
    this.actuator.prepare(time, dt);
    this.size(0);
  }

  /** Sets the area for the actuator's opening, at this pressure difference. */
  private size(difference: number): void {
    const { actuator, capacity, curve } = this;
    const factor = this.factor * Math.max(0, this.tuning?.read() ?? 1);
    this.cv = capacity ? (factor * capacity(actuator.passage, difference)) / this.cgPerCv : 0;
    this.area = capacity ? throatAreaOfCv(this.cv, this.seat.pipeArea) : factor * actuator.passage * this.fullArea;
    if (curve instanceof Choke) curve.area = this.area;
    else curve.cg = this.cv * this.cgPerCv;
  }

  private sizeFor({ forward, backward }: FaceFlow): void {
    if (this.capacity) this.size(Math.abs(forward.pressure - backward.pressure));
  }

  resistance(face: FaceFlow): number {
    this.sizeFor(face);
    this.curve.upstream.copyFrom(face.expanding(face.flow >= 0));
    return this.isShut ? Infinity : this.curve.resistance();
  }

  apply(face: FaceFlow): void {
    this.sizeFor(face);
    if (this.isShut) face.shut();
    else if (this.seat.oneWay) throttleOneWay(face, this.curve);
    else throttle(face, this.curve);
    face.openness *= Math.min(1, this.area / this.seat.pipeArea) ** 2;
  }

  start(): void {
    this.commit();
  }

  stepLimit(time: number): number {
    return this.actuator.stepLimit(time);
  }

  commit(): void {
    this.actuator.commit();
  }
}
