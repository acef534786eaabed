import type { Fluid, StandardState } from "../fluids/fluid.js";
import type { Plant } from "./contract.js";

/** A cell's fluid, as the mixture that is in the cell whenever it is asked. It can be made before the solver exists. */
export function fluidIn(plant: Plant, cell: number): Fluid {
  const { cells, components } = plant.network;
  const { fluid } = cells[cell];
  if (components.length === 0) return fluid;
  const shares = new Float64Array(components.length);
  const present = (): Float64Array => {
    plant.solver.state.share.forEach((share, index) => (shares[index] = share[cell]));
    return shares;
  };
  return {
    label: fluid.label,
    totalWaterFraction: fluid.totalWaterFraction,
    get standard() {
      const standard = fluid.standardOf?.(present()) ?? fluid.standard;
      const { inhibitor } = plant;
      if (!inhibitor) return standard;
      const { gasDensity, oilDensity, gasFraction } = standard;
      const waterDensity = inhibitor.standardDensity(standard.waterDensity, inhibitor.fractionIn(cell));
      return { gasDensity, oilDensity, waterDensity, gasFraction };
    },
    evaluate: (pressure, temperature, into) => fluid.evaluate(pressure, temperature, into, present()),
  };
}

/** The same fluid with other values in its standard state, worked out whenever it is asked. */
export function restated(fluid: Fluid, changes: (own: StandardState) => Partial<StandardState>): Fluid {
  return {
    label: fluid.label,
    get totalWaterFraction() {
      return fluid.totalWaterFraction;
    },
    get standard() {
      const { gasDensity, oilDensity, waterDensity, gasFraction } = fluid.standard;
      return { gasDensity, oilDensity, waterDensity, gasFraction, ...changes(fluid.standard) };
    },
    evaluate: (...state) => fluid.evaluate(...state),
  };
}

/** The same for values that do not change. */
export function withStandard(fluid: Fluid, changes: Partial<StandardState>): Fluid {
  return Object.keys(changes).length === 0 ? fluid : restated(fluid, () => changes);
}

/** Gives a cell its shares of the network's first components. It must come before `Solver.setBoundary` or `fill`. */
export function setShares({ solver }: Plant, cell: number, shares: ArrayLike<number>): void {
  for (let index = 0; index < shares.length; index++) solver.state.share[index][cell] = shares[index];
}
