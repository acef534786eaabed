import { PairSystem } from "../numerics/pair-system.js";
import { Crossings } from "./crossings.js";
import type { FaceEquations } from "./face-equations.js";
import type { FaceSides } from "./face-sides.js";
import type { Flash } from "./flash.js";
import type { Fronts } from "./fronts.js";
import type { Model, Stride } from "./model.js";
import { PhaseFlows } from "./phase-flows.js";

const MOST_ITERATIONS = 5;
/** The linear flows stand if they misplace less than this share of a cell's volume and throughput. */
const TOLERANCE = 2e-3;
/** Compression heats a fluid, which stiffens it; but no more than this, whatever a table says. */
const MOST_STIFFENING = 3;

/**
 * Finds the changes of pressure and holdup for which the gas and the liquid still fill every cell at the end of the
 * step, for the whole network at once. One linear solution is enough unless a phase turns round or runs out, or a
 * check valve moves within the step; then it is repeated from there.
 */
export class VolumeBalance {
  readonly pressureChange: Float64Array;
  readonly holdupChange: Float64Array;
  /** Volume flows through each face, each phase at the state of the cell that it leaves, and the slip velocity. */
  readonly totalFlow: Float64Array;
  readonly liquidFlow: Float64Array;
  readonly slip: Float64Array;
  readonly crossings: Crossings;

  private readonly system: PairSystem;
  private readonly phases: PhaseFlows;
  /** The total flow that each face is linearised about, and whether it is taken as stopped by a check valve. */
  private readonly assumedFlow: Float64Array;
  private readonly stopped: Uint8Array;
  /** The volume flow that is misplaced because the flow turned, and so had the other side's density. */
  private readonly turned: Float64Array;
  /** 1 where the steady-state search holds a cell's level. */
  private readonly holdsLevel: Uint8Array;

  constructor(
    private readonly model: Model,
    sides: FaceSides,
    private readonly equations: FaceEquations,
    private readonly flash: Flash,
    fronts: Fronts,
    private readonly stride: Stride,
  ) {
    const { grid } = model;
    this.system = new PairSystem(grid.pattern);
    this.pressureChange = grid.perCell();
    this.holdupChange = grid.perCell();
    this.phases = new PhaseFlows(model, sides, equations, fronts, this.holdupChange);
    this.crossings = new Crossings(model, sides, this.phases);
    this.totalFlow = grid.perFace();
    this.liquidFlow = grid.perFace();
    this.slip = this.phases.slip;
    this.assumedFlow = grid.perFace();
    this.stopped = new Uint8Array(grid.faces.length);
    this.turned = grid.perFace();
    this.holdsLevel = Uint8Array.from(grid.cells, (cell) => Number(cell.holdsLevel));
  }

  solve(): void {
    const { phases, assumedFlow, holdupChange } = this;
    holdupChange.fill(0);
    this.guess();
    for (let iteration = 1; ; iteration++) {
      phases.divide(assumedFlow);
      phases.linearise();
      this.crossings.plan();
      this.system.clear();
      this.addContents();
      this.addFaces(0);
      this.addFaces(1);
      this.solveChanges();
      const valvesStand = this.takeFlows();
      phases.divide(this.totalFlow);
      if (iteration === MOST_ITERATIONS) return;
      const runsOut = this.flash.runsOut(this.pressureChange);
      // The steady-state search iterates anyway, in smaller strides.
      if (valvesStand && !runsOut && (this.stride.steady || this.isLinearEnough())) return;
    }
  }

  private readonly guess = (): void => {
    const { openFaces, hasLaws } = this.model.grid;
    const { volumeFlow } = this.model.state.face;
    const { oneWay, flow: driven } = this.equations;
    const { stopped, assumedFlow } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const way = oneWay[face];
      const flow = way !== 0 || hasLaws[face] ? driven[face] : volumeFlow[face];
      stopped[face] = way !== 0 && way * flow <= 0 && way * volumeFlow[face] <= 0 ? 1 : 0;
      assumedFlow[face] = way * flow < 0 ? volumeFlow[face] : flow;
    }
  };

  /** The rows of a cell: the volume of its gas, and of its liquid. The columns are δp and δα. */
  private readonly addContents = (): void => {
    const { isBoundary, compliance } = this.model.grid;
    const { gas, oil, water, volume, holdup, waterCut, volumeError, heatCapacity, compressionWork } =
      this.model.properties;
    const { evaporation, evaporationByPressure, vaporisation } = this.flash;
    const { entries, values } = this.system;
    const { energy, steady, catchUp } = this.stride;
    for (let cell = 0; cell < volume.length; cell++) {
      const at = 4 * cell;
      entries[at] = entries[at + 3] = 1;
      if (isBoundary[cell]) continue;
      const liquidVolume = volume[cell] * holdup[cell];
      const gasVolume = volume[cell] - liquidVolume;
      const heating = energy && heatCapacity[cell] > 0 ? compressionWork[cell] / heatCapacity[cell] : 0;
      const gasYield = stiffened(gas.compressibility[cell], gas.expansivity[cell] * heating);
      const excess = catchUp * volumeError[cell];
      entries[at] = gasVolume * (gasYield + compliance[cell]) - evaporationByPressure[cell] * gas.volume[cell];
      entries[at + 1] = -volume[cell];
      values[2 * cell] = excess * gasVolume + (evaporation[cell] + vaporisation[cell]) * gas.volume[cell];
      if (steady && this.holdsLevel[cell]) continue;
      const liquidYield =
        (1 - waterCut[cell]) * stiffened(oil.compressibility[cell], oil.expansivity[cell] * heating) +
        waterCut[cell] * stiffened(water.compressibility[cell], water.expansivity[cell] * heating);
      entries[at + 2] =
        liquidVolume * (liquidYield + compliance[cell]) + evaporationByPressure[cell] * oil.volume[cell];
      entries[at + 3] = volume[cell];
      values[2 * cell + 1] =
        excess * liquidVolume - evaporation[cell] * oil.volume[cell] - vaporisation[cell] * water.volume[cell];
    }
  };

  /** Adds each face's flows to the rows of the cell on one side, as the volumes that they take up there. */
  private readonly addFaces = (isTo: 0 | 1): void => {
    const { openFaces, from, to, isBoundary, forwardSlot, backwardSlot } = this.model.grid;
    const { flow, byFromPressure, byToPressure, byFromHoldup, byToHoldup } = this.equations;
    const { isGasForward, isLiquidForward, gasAsGas, gasAsLiquid, liquidAsGas, liquidAsLiquid } = this.crossings;
    const { phases } = this;
    const { entries, values } = this.system;
    const { dt, steady } = this.stride;
    const outward = isTo ? -dt : dt;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const cell = isTo ? to[face] : from[face];
      if (this.stopped[face] || isBoundary[cell]) continue;
      const fromAt = 4 * (isTo ? backwardSlot[face] : cell);
      const toAt = 4 * (isTo ? cell : forwardSlot[face]);
      const gasArrives = isGasForward[face] === isTo;
      const liquidArrives = isLiquidForward[face] === isTo;

      // The gas's flow is the total less the liquid's.
      let perGas = gasArrives ? outward * gasAsGas[face] : outward;
      let extra = (liquidArrives ? outward * liquidAsGas[face] : 0) - perGas;
      let perTotal = perGas + extra * phases.byTotal[face];
      values[2 * cell] -= perTotal * flow[face] + extra * phases.base[face];
      entries[fromAt] += perTotal * byFromPressure[face];
      entries[fromAt + 1] += perTotal * byFromHoldup[face] + extra * phases.byFromHoldup[face];
      entries[toAt] -= perTotal * byToPressure[face];
      entries[toAt + 1] += perTotal * byToHoldup[face] + extra * phases.byToHoldup[face];
      if (steady && this.holdsLevel[cell]) continue;

      perGas = gasArrives ? outward * gasAsLiquid[face] : 0;
      extra = (liquidArrives ? outward * liquidAsLiquid[face] : outward) - perGas;
      perTotal = perGas + extra * phases.byTotal[face];
      values[2 * cell + 1] -= perTotal * flow[face] + extra * phases.base[face];
      entries[fromAt + 2] += perTotal * byFromPressure[face];
      entries[fromAt + 3] += perTotal * byFromHoldup[face] + extra * phases.byFromHoldup[face];
      entries[toAt + 2] -= perTotal * byToPressure[face];
      entries[toAt + 3] += perTotal * byToHoldup[face] + extra * phases.byToHoldup[face];
    }
  };

  private readonly solveChanges = (): void => {
    const { pressureChange, holdupChange, system } = this;
    system.solve();
    for (let cell = 0; cell < pressureChange.length; cell++) {
      pressureChange[cell] = system.values[2 * cell];
      holdupChange[cell] = system.values[2 * cell + 1];
    }
  };

  /** Stores the flows by the solution, and says whether every check valve stands as it was assumed to. */
  private readonly takeFlows = (): boolean => {
    const { openFaces, from, to } = this.model.grid;
    const { flow, byFromPressure, byToPressure, byFromHoldup, byToHoldup, oneWay } = this.equations;
    const { phases, pressureChange, holdupChange, totalFlow, liquidFlow, assumedFlow, stopped, turned } = this;
    const { density } = this.model.properties.gas;
    let valvesStand = true;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const one = from[face];
      const other = to[face];
      const byPressures = byFromPressure[face] * pressureChange[one] - byToPressure[face] * pressureChange[other];
      const free =
        flow[face] + byPressures + byFromHoldup[face] * holdupChange[one] + byToHoldup[face] * holdupChange[other];
      const stops = oneWay[face] !== 0 && oneWay[face] * free <= 0 ? 1 : 0;
      const passes = stopped[face] + stops === 0;
      const byHoldups = phases.byFromHoldup[face] * holdupChange[one] + phases.byToHoldup[face] * holdupChange[other];
      totalFlow[face] = passes ? free : 0;
      liquidFlow[face] = passes ? phases.base[face] + phases.byTotal[face] * free + byHoldups : 0;
      const hasTurned = passes && free * assumedFlow[face] < 0;
      turned[face] = hasTurned ? Math.abs(free * (density[one] / density[other] - density[other] / density[one])) : 0;
      if (stops !== stopped[face]) valvesStand = false;
      stopped[face] = stops;
      assumedFlow[face] = stops ? 0 : free;
    }
    return valvesStand;
  };

  /** Whether the linear flows agree with the true split at the solution. */
  private readonly isLinearEnough = (): boolean => {
    const { openFaces, from, to, volume, isBoundary } = this.model.grid;
    const { totalFlow, liquidFlow, turned, phases } = this;
    const perStep = 1 / this.stride.dt;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const misplaced = Math.abs(phases.liquid[face] - liquidFlow[face]) + turned[face];
      const throughput = Math.abs(totalFlow[face]);
      if (misplaced <= TOLERANCE * throughput) continue;
      const fromVolume = isBoundary[from[face]] ? Infinity : volume[from[face]];
      const room = Math.min(fromVolume, isBoundary[to[face]] ? Infinity : volume[to[face]]);
      if (!(misplaced <= TOLERANCE * (room * perStep + throughput))) return false;
    }
    return true;
  };
}

function stiffened(compressibility: number, thermalPart: number): number {
  return Math.max(compressibility - thermalPart, compressibility * (1 / MOST_STIFFENING));
}
