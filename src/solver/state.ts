import type { Grid } from "./grid.js";

/** Indices into the arrays that are kept for each phase. */
export const GAS = 0;
export const OIL = 1;
export const WATER = 2;
export const PHASES = 3;

const CELL_FIELDS = [
  "pressure",
  "temperature",
  "gasMass",
  "oilMass",
  "waterMass",
  // See `DissolvedGas`.
  "oilDensityOffset",
  // The RS and RSW that the cell's content has been flashed to, and the evaporation that is still owed, in kg.
  "flashedGasFraction",
  "flashedVapourFraction",
  "pendingFlash",
  // Oil turned to gas over the last step, kg/s.
  "flashRate",
  // Rates of change over the last step, from which the next step's error is estimated.
  "pressureRate",
  "holdupRate",
] as const;

const FACE_FIELDS = [
  // At the state of the cell that the flow leaves, m³/s.
  "volumeFlow",
  "gasFlow",
  "oilFlow",
  "waterFlow",
  // The velocities of the momentum equations. A phase that is absent has the velocity that a trace of it would have.
  "gasVelocity",
  "liquidVelocity",
  // Which side the closures take their holdup and geometry from: 1 `from`, -1 `to`, 0 the mean of both.
  "upwindBias",
  // How much of the slip is real: see `FaceConditions.findRealSlip`.
  "realSlip",
  // RS on the side `to` less RS on the side `from`, followed with a lag that keeps latent heat stable.
  "gasFractionStep",
  "regime",
  "entrainment",
  // Wall friction, Pa/m.
  "friction",
] as const;

/**
 * What the closures last gave at each face, and the flow that they gave it for: see `ClosureMemory`. A snapshot holds
 * these so that a run repeats to the bit. One that lacks them loses nothing, so they may change between releases.
 */
const MEMORY_FIELDS = [
  // The steps for which the forces may still stand, and how far the flow may still move before the differences are stale.
  "life",
  "slopeLife",
  "atHoldup",
  "atMixture",
  "atSlip",
  "atGasDensity",
  "atLiquidDensity",
  "atViscosity",
  "atWeight",
  "atTuning",
  "wall",
  "wallByMixture",
  "wallBySlip",
  "wallByHoldup",
  "slip",
  "slipByMixture",
  "slipBySlip",
  "slipByHoldup",
  "slipCurvature",
  // The half section past a joint.
  "atJointHoldup",
  "atJointSlip",
  "jointWall",
  "jointWallByMixture",
] as const;

/** The same for each cell's wall: see `Walls`. */
const WALL_MEMORY_FIELDS = [
  // The length of its rest, the time that has passed of it, and the heat that it has given the fluid since it began.
  "restSpan",
  "rested",
  "restHeat",
  // Its `HeatFlow` over the rest.
  "restPower",
  "restConductance",
  // The fluid as the rest began.
  "restTemperature",
  "restFlow",
  "restHoldup",
] as const;

/** A deposit's thickness and roughness, and the mass that it has taken from the oil. Only a lined network has them. */
const LINING_FIELDS = ["liningThickness", "liningRoughness", "liningMass"] as const;

const TOTALS = ["nextStep", "lastStep", "errorTime", "initialMass", "inflow", "outflow"] as const;

export type CellField = (typeof CELL_FIELDS)[number];
export type FaceField = (typeof FACE_FIELDS)[number];

/**
 * All that the solver carries from one step to the next, in SI; mass flows in kg/s.
 * The names of the fields are part of the snapshot format.
 */
export class State {
  readonly cell: Readonly<Record<CellField, Float64Array>>;
  readonly face: Readonly<Record<FaceField, Float64Array>>;
  readonly memory: Readonly<Record<(typeof MEMORY_FIELDS)[number], Float64Array>>;
  readonly wallMemory: Readonly<Record<(typeof WALL_MEMORY_FIELDS)[number], Float64Array>>;
  /** Values of the whole network, each in an array of one. */
  readonly total: Readonly<Record<(typeof TOTALS)[number], Float64Array>>;
  /** The masses and mass flows again, by phase. */
  readonly mass: readonly Float64Array[];
  readonly massFlow: readonly Float64Array[];
  /** The shares of the network's components again, by index. Set a cell's before `setBoundary` or `fill`. */
  readonly share: readonly Float64Array[];
  readonly lining?: Readonly<Record<(typeof LINING_FIELDS)[number], Float64Array>>;
  /** By the same index, each solute's mass flow through the faces over the last step. */
  readonly soluteFlow: readonly (Float64Array | undefined)[];
  /** The memory behind all the fields, so that a copy is one call. */
  private readonly buffer: Float64Array;

  constructor({ cells, faces, components, isLined }: Grid) {
    const flowFields = components.flatMap(({ name, solute }) => (solute ? [`flow of ${name}`] : []));
    const liningFields = isLined ? LINING_FIELDS : [];
    const shareFields = components.map(({ name }) => `share of ${name}`);
    const size =
      (CELL_FIELDS.length + WALL_MEMORY_FIELDS.length + liningFields.length + shareFields.length) * cells.length +
      (FACE_FIELDS.length + MEMORY_FIELDS.length + flowFields.length) * faces.length +
      TOTALS.length;
    this.buffer = new Float64Array(size);
    let used = 0;
    const carve = <Name extends string>(names: readonly Name[], length: number): Record<Name, Float64Array> =>
      Object.fromEntries(names.map((name) => [name, this.buffer.subarray(used, (used += length))])) as Record<
        Name,
        Float64Array
      >;
    const shares = carve(shareFields, cells.length);
    this.lining = isLined ? carve(LINING_FIELDS, cells.length) : undefined;
    this.cell = { ...carve(CELL_FIELDS, cells.length), ...this.lining, ...shares };
    this.share = Object.values(shares);
    const flows = carve(flowFields, faces.length);
    this.face = { ...carve(FACE_FIELDS, faces.length), ...flows };
    this.soluteFlow = components.map(({ name }) => flows[`flow of ${name}`]);
    this.memory = { ...carve(MEMORY_FIELDS, faces.length) };
    this.wallMemory = { ...carve(WALL_MEMORY_FIELDS, cells.length) };
    this.total = carve(TOTALS, 1);
    this.mass = [this.cell.gasMass, this.cell.oilMass, this.cell.waterMass];
    this.massFlow = [this.face.gasFlow, this.face.oilFlow, this.face.waterFlow];
  }

  copyFrom(other: State): void {
    this.buffer.set(other.buffer);
  }
}
