import { clamp } from "../numerics/scalar.js";
import type { FaceEquations } from "./face-equations.js";
import type { FaceSides } from "./face-sides.js";
import type { Fronts } from "./fronts.js";
import type { Model } from "./model.js";
import { Split } from "./split.js";

/** Divides the total flow of every face between gas and liquid. */
export class PhaseFlows {
  /** The totals that were given to `divide`, and the liquid's volume flow and the slip velocity at them. */
  readonly total: Float64Array;
  readonly liquid: Float64Array;
  readonly slip: Float64Array;
  /** After `linearise`, the liquid's flow is `base + byTotal Q + byFromHoldup δα(from) + byToHoldup δα(to)`. */
  readonly base: Float64Array;
  readonly byTotal: Float64Array;
  readonly byFromHoldup: Float64Array;
  readonly byToHoldup: Float64Array;
  private readonly bySlip: Float64Array;
  private readonly fromHoldup: Float64Array;
  private readonly toHoldup: Float64Array;
  private readonly split = new Split();

  constructor(
    private readonly model: Model,
    private readonly sides: FaceSides,
    private readonly equations: FaceEquations,
    private readonly fronts: Fronts,
    private readonly holdupChange: Float64Array,
  ) {
    const { grid } = model;
    this.total = grid.perFace();
    this.liquid = grid.perFace();
    this.slip = grid.perFace();
    this.base = grid.perFace();
    this.byTotal = grid.perFace();
    this.byFromHoldup = grid.perFace();
    this.byToHoldup = grid.perFace();
    this.bySlip = grid.perFace();
    this.fromHoldup = grid.perFace();
    this.toHoldup = grid.perFace();
  }

  /** At the present changes of holdup. */
  divide(total: Float64Array): void {
    this.total.set(total);
    this.divideAll();
    for (const face of this.equations.narrowFaces) this.restrict(face);
    for (const face of this.fronts.touched) if (!this.equations.isNarrow[face]) this.restrict(face);
  }

  private readonly divideAll = (): void => {
    const { openFaces, from, to } = this.model.grid;
    const { volumeFlow } = this.model.state.face;
    const { area, implicitness, slip: startSlip, slipByFlow, slipByFromHoldup, slipByToHoldup } = this.equations;
    const { total, holdupChange, liquid, slip, byTotal, bySlip, byFromHoldup, byToHoldup, sides, split } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const fromChange = holdupChange[from[face]];
      const toChange = holdupChange[to[face]];
      const fromHoldup = clamp(
        sides.from.holdup[face] + implicitness[face] * sides.from.slope[face] * fromChange,
        0,
        1,
      );
      const toHoldup = clamp(sides.to.holdup[face] + implicitness[face] * sides.to.slope[face] * toChange, 0, 1);
      const byHoldups = slipByFromHoldup[face] * fromChange + slipByToHoldup[face] * toChange;
      const slipping = startSlip[face] + slipByFlow[face] * (total[face] - volumeFlow[face]) + byHoldups;
      split.evaluate(fromHoldup, toHoldup, total[face], slipping * area[face]);
      this.fromHoldup[face] = fromHoldup;
      this.toHoldup[face] = toHoldup;
      slip[face] = slipping;
      liquid[face] = split.flow;
      byTotal[face] = split.byTotal;
      bySlip[face] = split.bySlip;
      byFromHoldup[face] = split.byFrom;
      byToHoldup[face] = split.byTo;
    }
  };

  /** Must follow `divide`. */
  readonly linearise = (): void => {
    const { openFaces, from, to } = this.model.grid;
    const { area, implicitness, slipByFlow, slipByFromHoldup, slipByToHoldup } = this.equations;
    const { total, holdupChange, liquid, base, byTotal, bySlip, byFromHoldup, byToHoldup, sides } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const perSlip = bySlip[face] * area[face];
      const byFrom =
        implicitness[face] * sides.from.slope[face] * byFromHoldup[face] + perSlip * slipByFromHoldup[face];
      const byTo = implicitness[face] * sides.to.slope[face] * byToHoldup[face] + perSlip * slipByToHoldup[face];
      // More liquid in a cell never draws liquid into it. These signs keep the system solvable without pivoting.
      const rising = (byFrom > 0 ? byFrom : 0) + (byTo > 0 ? byTo : 0);
      const falling = (byFrom > 0 ? 0 : byFrom) + (byTo > 0 ? 0 : byTo);
      const share = clamp(byTotal[face] + perSlip * slipByFlow[face], 0, 1);
      byFromHoldup[face] = rising;
      byToHoldup[face] = falling;
      byTotal[face] = share;
      base[face] =
        liquid[face] - share * total[face] - rising * holdupChange[from[face]] - falling * holdupChange[to[face]];
    }
  };

  /** Divides a face's flow again, as a valve, a nozzle or a front has it. */
  private readonly restrict = (face: number): void => {
    const { equations, split } = this;
    const from = this.fromHoldup[face];
    const to = this.toHoldup[face];
    const total = this.total[face];
    const slipShare = total >= 0 ? equations.forwardSlipShare[face] : equations.backwardSlipShare[face];
    const openness = equations.openness[face];
    split.evaluate(from, to, total, this.slip[face] * equations.area[face]);
    if (slipShare < 1 || openness < 1) split.restrict(from, to, total, slipShare, openness);
    if (this.fronts.touches[face]) this.fronts.overrule(face, total, openness, split);
    this.liquid[face] = split.flow;
    this.byTotal[face] = split.byTotal;
    this.bySlip[face] = split.bySlip;
    this.byFromHoldup[face] = split.byFrom;
    this.byToHoldup[face] = split.byTo;
  };
}
