import type { Closure } from "./settings.js";

/** In Pa s/m². */
const STIFFNESS = 1e9;

/**
 * A drift-flux model made from a closure: the friction of fully developed flow, and a slip that is held stiffly at a
 * share of its equilibrium. It has none of the steep terms that throw a search off while it is still far away.
 */
export function asDriftFlux(closure: Closure, slipShare: number): Closure {
  return (conditions, into) => {
    closure(conditions, into);
    into.wall = into.balancedWall;
    into.wallBySlip = 0;
    into.slip = STIFFNESS * (slipShare * into.balancedSlip - conditions.slipVelocity);
    into.slipBySlip = -STIFFNESS;
    into.slipCurvature = 0;
  };
}
