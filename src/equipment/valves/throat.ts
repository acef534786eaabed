import { Choke } from "./choke.js";
import { operatingDepth, traceSubcritical } from "./restriction.js";
import type { GasSizing } from "./sizing.js";

/** The places in a valve's saved report: its size, its operating point from `drop` on, and then its critical point. */
export const REPORT = {
  area: 0,
  cv: 1,
  drop: 2,
  pressure: 3,
  temperature: 4,
  velocity: 5,
  isCritical: 6,
  criticalFlow: 7,
  criticalVelocity: 8,
  criticalTemperature: 9,
} as const;
/** A flow within this share of the critical one is critical. It allows for the change of pressure over a step. */
const NEARLY_CRITICAL = 0.995;
/** If a depth this many times greater is subcritical and passes more, the critical point need not be found. */
const FURTHER = 1.1;

/** A valve's throat at the end of the last step. It takes two searches, and each is made only when its result is read. */
export class Throat {
  private massFlow = NaN;
  /** Which of the two points the report still lacks. */
  private lacksOperating = false;
  private lacksCritical = false;

  /** @param curve one of its own, since the valve's moves on with the next step */
  constructor(
    readonly report: Float64Array,
    private readonly curve: Choke | GasSizing,
  ) {}

  /** Takes note of a step in which the valve was open. */
  passed(massFlow: number, used: Choke | GasSizing): void {
    const { curve } = this;
    curve.upstream.copyFrom(used.upstream);
    if (curve instanceof Choke) curve.area = this.report[REPORT.area];
    else if (!(used instanceof Choke)) curve.cg = used.cg;
    this.massFlow = massFlow;
    this.lacksOperating = this.lacksCritical = true;
  }

  clear(): void {
    this.report.fill(0);
    this.lacksOperating = this.lacksCritical = false;
  }

  read(place: number): number {
    if (place >= REPORT.criticalFlow) this.findCritical();
    else if (place >= REPORT.drop) this.findOperating();
    return this.report[place];
  }

  finish(): void {
    this.findOperating();
    this.findCritical();
  }

  private findOperating(): void {
    if (!this.lacksOperating) return;
    this.lacksOperating = false;
    const { curve, report, massFlow } = this;
    const flow = Math.abs(massFlow) / curve.upstream.density;
    let depth = traceSubcritical(curve, flow, 0);
    let isCritical = false;
    const isWellBelow = depth > 0 && curve.isSubcritical(depth * FURTHER) && flow < NEARLY_CRITICAL * curve.flow;
    if (!isWellBelow) {
      const critical = curve.criticalDepth();
      curve.trace(critical);
      isCritical = flow >= NEARLY_CRITICAL * curve.flow;
      depth = operatingDepth(curve, flow, 0, critical);
    }
    curve.trace(depth);
    report[REPORT.isCritical] = Number(isCritical);
    report[REPORT.pressure] = curve.upstream.pressure * (1 - depth * depth);
    report[REPORT.temperature] = this.temperature(depth);
    report[REPORT.velocity] = Math.sign(massFlow) * this.velocity();
    if (!isCritical) report[REPORT.drop] = Math.sign(massFlow) * curve.drop;
  }

  private findCritical(): void {
    if (!this.lacksCritical) return;
    this.lacksCritical = false;
    const { curve, report } = this;
    const critical = curve.criticalDepth();
    curve.trace(critical);
    report[REPORT.criticalFlow] = curve.flow * curve.upstream.density;
    report[REPORT.criticalVelocity] = this.velocity();
    report[REPORT.criticalTemperature] = this.temperature(critical);
  }

  private velocity(): number {
    return this.curve instanceof Choke ? this.curve.throatVelocity : this.curve.flow / this.report[REPORT.area];
  }

  /** The gas cools by the work of its expansion and the liquid not at all; this is their mean by heat capacity. */
  private temperature(depth: number): number {
    const { pressure, temperature, gasMassFraction, gasDensity, gasHeatCapacity, liquidHeatCapacity } =
      this.curve.upstream;
    const capacity = gasMassFraction * gasHeatCapacity + (1 - gasMassFraction) * liquidHeatCapacity;
    const gasExponent = pressure / (gasDensity * temperature * gasHeatCapacity);
    const gasCooling = temperature * (1 - (1 - depth * depth) ** gasExponent);
    return temperature - (gasMassFraction * gasHeatCapacity * gasCooling) / capacity;
  }
}
