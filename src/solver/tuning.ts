import type { FlowTuning } from "../flow/conditions.js";

export type Factor = Exclude<keyof SectionTuning, "mark" | "set" | "onChange">;

/** TUNING factors of one section. They may be set between steps. */
export class SectionTuning implements FlowTuning {
  // NaN at first, so that V8 lays them out for fractions, and every section's record has the same layout.
  readonly gasWallFriction: number = NaN;
  readonly liquidWallFriction: number = NaN;
  readonly interfacialFriction: number = NaN;
  readonly entrainment: number = NaN;
  readonly roughness: number = NaN;
  readonly massTransfer: number = NaN;
  readonly heatTransfer: number = NaN;
  readonly ambientTemperature: number = NaN;
  /** One number that changes with any factor that the closures take. */
  mark = NaN;
  onChange?: () => void;

  constructor() {
    for (const factor of Object.keys(this)) this.set(factor as Factor, 1);
    this.onChange = undefined;
  }

  set(factor: Factor, value: number): void {
    (this as Record<Factor, number>)[factor] = value;
    const friction = this.gasWallFriction + Math.SQRT2 * this.liquidWallFriction + Math.LN2 * this.interfacialFriction;
    this.mark = friction + Math.E * this.roughness + Math.PI * this.entrainment;
    this.onChange?.();
  }
}

/** The factors that every step reads, by cell. They follow the sections' own. */
export class TuningFields {
  readonly mark: Float64Array;
  readonly massTransfer: Float64Array;
  readonly heatTransfer: Float64Array;

  constructor(tunings: readonly SectionTuning[]) {
    this.mark = new Float64Array(tunings.length);
    this.massTransfer = new Float64Array(tunings.length);
    this.heatTransfer = new Float64Array(tunings.length);
    tunings.forEach((tuning, cell) => {
      tuning.onChange = () => {
        this.mark[cell] = tuning.mark;
        this.massTransfer[cell] = tuning.massTransfer;
        this.heatTransfer[cell] = tuning.heatTransfer;
      };
      tuning.onChange();
    });
  }
}
