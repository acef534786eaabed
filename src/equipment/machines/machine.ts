import type { Checked } from "../../case/schema.js";
import { clamp } from "../../numerics/scalar.js";
import type { Behaviour, Device, Input, Signal, Variable } from "../../plant/contract.js";
import { remaining } from "../../plant/faults.js";
import { flowpathOf, output } from "../../plant/feature.js";
import type { LOCATION_KEYS } from "../../plant/keys.js";
import type { FaceFlow, FaceLaw } from "../../solver/laws.js";
import type { Phase } from "../../solver/readings.js";
import { defaultUnit, fromSI } from "../../units/units.js";
import { applyCharacteristic, type Characteristic } from "./characteristic.js";
import { SideLine, type SideLineDesign } from "./side-line.js";

/** In rad/s. A signal runs from the lowest to the highest; without one the machine runs at `usual`. */
export interface SpeedRange {
  readonly lowest: number;
  readonly highest: number;
  readonly usual: number;
}

export const SPEED_TERMINAL = {
  SPEEDSIG: { description: "The speed, from 0 at its lowest to 1 at its highest.", aliases: ["INPSIG"] },
};

/** What pumps and compressors share: a place between two sections, a driven shaft, and lines around them. */
export abstract class Machine implements Behaviour, FaceLaw {
  readonly face: number;
  readonly suction: number;
  readonly discharge: number;
  /** Of the last step: rad/s; the shaft's power on the fluid; and what each kilogram took up. */
  readonly speed: Float64Array;
  readonly power: Float64Array;
  readonly work: Float64Array;
  protected time = NaN;
  /** False while the initial state is found. */
  protected isStepping = false;
  /** For the step that is being tried: the pressure rise at the flow that it starts with. */
  protected rise = NaN;
  protected abstract readonly characteristic: Characteristic;
  private readonly sideLines: SideLine[] = [];
  private readonly speedInput: Input;
  private speedSignal?: Signal;

  constructor(
    statement: Checked<typeof LOCATION_KEYS>,
    protected readonly device: Device,
    private readonly speeds: SpeedRange,
  ) {
    const { flowpath, boundary, face } = device.plant.locate(statement, flowpathOf(device));
    if (boundary === 0 || boundary === flowpath.sections.length) {
      statement.fail("SECTIONBOUNDARY", `${device.label} needs a section on each side, so it cannot stand at an end`);
    }
    this.face = face;
    this.discharge = flowpath.pipeline.firstCell + boundary;
    this.suction = this.discharge - 1;
    this.speedInput = device.input("SPEED", speeds.usual, {
      dimension: "angularVelocity",
      description: "Speed; a write overrules the signal",
      min: 0,
      max: fromSI(speeds.highest, defaultUnit("angularVelocity")),
    });
    this.speed = device.keep("speed", new Float64Array(1));
    this.power = device.keep("power", new Float64Array(1));
    this.work = device.keep("work", new Float64Array(1));
    // It comes before any valve on the boundary, which solves for the flow that is left.
    device.plant.network.faces[face].laws.unshift(this);
  }

  link(): void {
    this.speedSignal = this.device.signal("SPEEDSIG");
    for (const line of this.sideLines) line.link();
  }

  prepare(time: number, dt: number): void {
    this.isStepping = dt > 0;
    this.time = time;
    this.speed[0] = this.drivenSpeed();
    for (const line of this.sideLines) line.prepare(time);
  }

  // Signals are read here rather than in `prepare`, as a machine that is measured by its own controller may come first.
  apply(face: FaceFlow): void {
    const { characteristic } = this;
    characteristic.speed = this.drivenSpeed();
    this.adapt?.(face);
    const otherWork = face.work;
    this.speed[0] = characteristic.speed;
    const rise = (this.rise = characteristic.rise(face.previous, face));
    this.power[0] = characteristic.power(face.previous, rise, face);
    applyCharacteristic(characteristic, face);
    this.work[0] = face.work - otherWork;
    // Such a valve stands at the discharge, and chokes by the pressure there.
    face.forward.pressure += Math.max(0, rise);
  }

  /** Brings the characteristic up to date with the face, once its speed is set. */
  protected adapt?(face: FaceFlow): void;

  /** Nothing if its diameter is 0. */
  protected addSideLine(design: SideLineDesign): SideLine | undefined {
    if (design.diameter === 0) return undefined;
    const line = new SideLine(design, this.device);
    this.sideLines.push(line);
    return line;
  }

  private drivenSpeed(): number {
    return this.askedSpeed() * remaining(this.device.faults, this.time);
  }

  private askedSpeed(): number {
    const { lowest, highest } = this.speeds;
    if (!this.speedSignal || this.speedInput.held) return this.speedInput.at(this.time);
    return lowest + clamp(this.speedSignal.read(), 0, 1) * (highest - lowest);
  }
}

/** The flow of some phases through a machine or one of its lines; 0 if it has no such line. */
export function flowOf<Model>(
  measure: "massFlow" | "volumeFlow",
  description: string,
  through: (model: Model) => { readonly face: number } | undefined,
  ...phases: Phase[]
): Variable<Model> {
  return output(measure === "massFlow" ? "massRate" : "volumeRate", description, (model, { readings }) => {
    const face = through(model)?.face;
    return face === undefined ? 0 : phases.reduce<number>((sum, phase) => sum + readings[measure](face, phase), 0);
  });
}
