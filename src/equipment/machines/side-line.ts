import { circleArea } from "../../numerics/scalar.js";
import type { Device, Input, Signal } from "../../plant/contract.js";
import type { FaceFlow, FaceLaw, Port } from "../../solver/laws.js";
import { askedShare } from "../asked-share.js";
import { Choke, DISCHARGE_COEFFICIENT, FROZEN } from "../valves/choke.js";
import { throttleOneWay } from "../valves/restriction.js";
import { selectivePort } from "../vessels/draw.js";

/** An opening below this passes nothing. */
const SHUT = 1e-9;
/** A line that draws one phase draws the others too once that phase is scarcer than this. */
const SCARCE = 0.05;

/** What a recycle line draws from the section after its machine. */
export function portFor(phase: "MIXTURE" | "GAS" | "LIQUID" | "WATER"): Port | undefined {
  if (phase === "MIXTURE") return undefined;
  return selectivePort(SCARCE, phase === "GAS" ? 0 : 1, phase === "WATER" ? 1 : undefined);
}

export interface SideLineDesign {
  /** The writable input that opens it, and the terminal that does. */
  readonly name: string;
  readonly terminal: string;
  readonly from: number;
  readonly to: number;
  readonly diameter: number;
  readonly dischargeCoefficient?: number;
  readonly port?: Port;
}

/** A recycle or a bypass: a controlled choke between the sections on either side of a machine, passing one way. */
export class SideLine implements FaceLaw {
  readonly face: number;
  private readonly choke = new Choke(Infinity, FROZEN);
  private readonly opening: Input;
  private signal?: Signal;
  private time = NaN;

  constructor(
    private readonly design: SideLineDesign,
    private readonly device: Device,
  ) {
    const { network } = device.plant;
    const description = `Opening of the ${design.name.toLowerCase()} choke`;
    this.opening = device.input(design.name, 0, { dimension: "fraction", description, min: 0, max: 1 });
    this.face = network.addLink(design.from, design.to, this);
    network.faces[this.face].fromPort = design.port;
  }

  link(): void {
    this.signal = this.device.signal(this.design.terminal);
  }

  prepare(time: number): void {
    this.time = time;
  }

  apply(face: FaceFlow): void {
    const { diameter, dischargeCoefficient = DISCHARGE_COEFFICIENT } = this.design;
    const opening = askedShare(this.opening, this.signal, this.time);
    if (opening < SHUT) {
      face.shut();
      return;
    }
    this.choke.area = opening * dischargeCoefficient * circleArea(diameter);
    throttleOneWay(face, this.choke);
  }
}
