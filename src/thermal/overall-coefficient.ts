import type { CellStream, HeatFlow, WallLaw } from "./heat-law.js";

/** TEMPERATURE=UGIVEN: one coefficient from the fluid to the ambient. It has no state to save. */
export class OverallCoefficient implements WallLaw {
  readonly storesHeat = false;

  /**
   * @param area the inner surface, m²
   * @param coefficient W/m²K on that surface; like the ambient's temperature, it may be changed between steps
   */
  constructor(
    private readonly area: number,
    public coefficient: number,
    readonly ambient: { temperature: number },
  ) {}

  exchange(_stream: CellStream, _dt: number, into: HeatFlow): void {
    into.conductance = this.area * this.coefficient;
    into.power = into.conductance * this.ambient.temperature;
  }

  commit(): void {
    // Nothing stores heat.
  }
}
