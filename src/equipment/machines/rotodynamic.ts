import { GRAVITY } from "../../numerics/constants.js";
import { clamp } from "../../numerics/scalar.js";
import { interpolate } from "../../numerics/time-series.js";
import type { FaceFlow, Stream } from "../../solver/laws.js";
import { type Characteristic, gasVolumeFraction, LOWEST_EFFICIENCY } from "./characteristic.js";
import { isothermalWork, riseOfHead } from "./isothermal-work.js";
import { blend, type SpeedLine, speedOf } from "./speed-line.js";

/** A pump that is described by its head. */
abstract class HeadPump implements Characteristic {
  speed = 0;

  rise(flow: number, face: FaceFlow): number {
    const gas = gasVolumeFraction(face.forward);
    if (flow >= 0) return riseOfHead(face.forward, this.head(flow, gas));
    const shutOff = this.head(0, gas);
    return riseOfHead(face.forward, shutOff) + face.backward.density * GRAVITY * (this.head(flow, gas) - shutOff);
  }

  abstract power(flow: number, rise: number, face: FaceFlow): number;
  protected abstract head(flow: number, gasVolumeFraction: number): number;
}

/** A maker's curve at one speed. */
export interface MakersCurve {
  readonly speed: number;
  readonly line: SpeedLine;
  readonly flows: readonly number[];
  readonly efficiencies: readonly number[];
}

/** CENTRIFUGALPUMP: each curve is scaled to the running speed, and the two nearest are blended. */
export class CurvePump extends HeadPump {
  /** @param curves by rising speed */
  constructor(private readonly curves: readonly MakersCurve[]) {
    super();
  }

  power(flow: number, rise: number, face: FaceFlow): number {
    if (flow <= 0 || this.speed === 0) return 0;
    const efficiency = blend(this.curves, speedOf, this.speed, (curve) =>
      interpolate(curve.flows, curve.efficiencies, (flow * curve.speed) / this.speed),
    );
    const useful = flow * face.forward.density * isothermalWork(face.forward, rise);
    return useful / Math.max(efficiency, LOWEST_EFFICIENCY);
  }

  protected head(flow: number): number {
    return blend(this.curves, speedOf, this.speed, ({ line }) => line.head(flow, this.speed));
  }
}

/** A head or a torque over its rated value, from flow and speed over theirs and the gas's share of the volume. */
export type Homologous = (flow: number, speed: number, gas: number) => number;

export interface HomologousCurves {
  readonly head: Homologous;
  readonly torque: Homologous;
}

/** A radial pump of no particular make: parabolas through the rated point, with no loss of head to gas. */
export const GENERIC_CURVES: HomologousCurves = {
  head: (flow, speed) => 1.25 * speed ** 2 + (flow > 0 ? -0.25 : 0.75) * flow ** 2,
  torque: (flow, speed) => 0.5 * speed ** 2 + 0.75 * speed * Math.max(0, flow) - 0.25 * flow * Math.abs(flow),
};

export interface RatedPoint {
  readonly flow: number;
  readonly speed: number;
  readonly density: number;
}

/** PUMPTYPE=CENTRIFUGAL. */
export class HomologousPump extends HeadPump {
  constructor(
    private readonly rated: RatedPoint & { readonly head: number; readonly torque: number },
    private readonly curves: HomologousCurves,
  ) {
    super();
  }

  power(flow: number, _rise: number, { forward }: FaceFlow): number {
    const { rated, speed } = this;
    const torque = this.curves.torque(flow / rated.flow, speed / rated.speed, gasVolumeFraction(forward));
    return (torque * rated.torque * speed * forward.density) / rated.density;
  }

  protected head(flow: number, gas: number): number {
    const { rated } = this;
    return rated.head * this.curves.head(flow / rated.flow, this.speed / rated.speed, gas);
  }
}

/** A rated value, and its relative change with speed, flow and the gas's share of the volume. */
export interface Linearised {
  readonly rated: number;
  readonly bySpeed: number;
  readonly byFlow: number;
  readonly lossByGas: number;
}

/** PUMPTYPE=SIMPLIFIED: pressure rise and efficiency are linear around the rated point. At rest it is an open pipe. */
export class SimplifiedPump implements Characteristic {
  speed = 0;

  constructor(
    private readonly rated: RatedPoint,
    private readonly pressureRise: Linearised,
    private readonly efficiency: Linearised,
  ) {}

  rise(flow: number, { forward }: FaceFlow): number {
    if (this.speed === 0) return 0;
    return (Math.max(0, this.valueOf(this.pressureRise, flow, forward)) * forward.density) / this.rated.density;
  }

  power(flow: number, rise: number, { forward }: FaceFlow): number {
    const efficiency = clamp(this.valueOf(this.efficiency, flow, forward), LOWEST_EFFICIENCY, 1);
    return (Math.max(0, flow) * forward.density * isothermalWork(forward, rise)) / efficiency;
  }

  private valueOf({ rated, bySpeed, byFlow, lossByGas }: Linearised, flow: number, stream: Stream): number {
    const share = 1 + bySpeed * (this.speed - this.rated.speed) + byFlow * (flow - this.rated.flow);
    return rated * share * Math.max(0, 1 - lossByGas * gasVolumeFraction(stream));
  }
}
