/**
 * Divides a given volume flow between a heavy and a light phase that slip past each other, after Brenier and Jaffré:
 * each phase takes its volume fraction from the side that it comes from, and the two flows add up to the total.
 *
 * This is what keeps a shut-in line calm. The total does not depend on which way either phase turns out to move, no
 * phase leaves a cell that lacks it, and a sharp level stays sharp. The heavy phase is the liquid in gas, or the water
 * in oil. A reusable result record.
 */
export class Split {
  /** The heavy phase's volume flow, and its derivatives by the four arguments. */
  flow = NaN;
  byFrom = NaN;
  byTo = NaN;
  byTotal = NaN;
  bySlip = NaN;

  /**
   * @param from the heavy phase's volume fraction on the side that positive flow leaves
   * @param to the same on the other side
   * @param slip the light phase's velocity less the heavy one's, times the area
   */
  evaluate(from: number, to: number, total: number, slip: number): void {
    const heavyForward = total >= (slip >= 0 ? 1 - from : 1 - to) * slip;
    const lightForward = total >= -(slip >= 0 ? to : from) * slip;
    const heavy = heavyForward ? from : to;
    const light = 1 - (lightForward ? from : to);
    const scale = heavyForward === lightForward ? 1 : heavy + light > 1e-12 ? 1 / (heavy + light) : 0;
    const heavyShare = heavy * scale;
    const byHeavy = (total - light * slip) * light * scale * scale;
    const byLessLight = (total + heavy * slip) * heavyShare * scale;
    this.flow = heavyShare * (total - light * slip);
    this.byTotal = heavyShare;
    this.bySlip = -heavyShare * light;
    this.byFrom = (heavyForward ? byHeavy : 0) + (lightForward ? byLessLight : 0);
    this.byTo = (heavyForward ? 0 : byHeavy) + (lightForward ? 0 : byLessLight);
  }

  /**
   * Weakens the slip, as at a valve or a nozzle, after `evaluate` with the same arguments.
   * @param slipShare how much of the slip counts while both phases move the same way
   * @param openness how much counter-current flow can pass
   */
  restrict(from: number, to: number, total: number, slipShare: number, openness: number): void {
    const forward = total >= 0;
    const drawn = forward ? from : to;
    // In counter-current flow one phase carries the whole total, and the rest is an exchange.
    const heavyCarries = forward ? this.flow > total : this.flow < total;
    const lightCarries = forward ? this.flow < 0 : this.flow > 0;
    const kept = heavyCarries || lightCarries ? openness : slipShare;
    const byTotal = (1 - slipShare) * drawn + (heavyCarries ? slipShare - openness : 0);
    const byDrawn = (1 - slipShare) * total;
    this.flow = kept * this.flow + byTotal * total;
    this.byTotal = kept * this.byTotal + byTotal;
    this.bySlip *= kept;
    this.byFrom = kept * this.byFrom + (forward ? byDrawn : 0);
    this.byTo = kept * this.byTo + (forward ? 0 : byDrawn);
  }
}
