import { FlowConditions, FlowForces } from "../flow/conditions.js";
import { ClosureSlopes } from "./closure-slopes.js";
import type { FaceConditions } from "./face-conditions.js";
import type { FaceEquations } from "./face-equations.js";
import type { Model, Stride } from "./model.js";

/**
 * The forces stand, or follow their derivatives, while the flow changes by no more than this share. With 1 %, a plant
 * whose controllers swing leaves the course that it takes with exact closures within minutes.
 */
const REACH = 0.001;
/** Derivatives that cost an evaluation of their own stand until the changes add up to this share. */
const SLOPE_REACH = 0.01;
/** A flow that has moved less than this since the last evaluation is slow enough to make them pay. */
const LASTING_MOVEMENT = 0.004;
/** The forces stand for this many steps at most, so that a steady flow ends with its exact forces. */
const LONGEST_LIFE = 64;
/** Changes below these are no change: m/s, and a holdup. */
const STILL = 1e-5;
const TRACE = 1e-9;
/** A speed that stands in for none, m/s. */
const CREEP = 0.1;

function isNear(now: number, then: number): boolean {
  return Math.abs(now - then) <= REACH * Math.abs(then);
}

/**
 * Evaluates the closures at the faces whose flow has moved on, and keeps each result with the flow that it was for in
 * `State.memory`. They cost more than all the rest of a step, and most faces change little from one step to the next.
 */
export class ClosureMemory {
  private readonly conditions = new FlowConditions();
  private readonly forces = new FlowForces();
  private readonly slopes: ClosureSlopes;
  /** The faces that need the closures in this step, and for each face whether its flow is as it was. */
  private readonly stale: Int32Array;
  private readonly isCalm: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly flow: FaceConditions,
    private readonly equations: FaceEquations,
    private readonly stride: Stride,
  ) {
    this.slopes = new ClosureSlopes(model.state.memory, this.conditions, this.forces, stride);
    this.stale = new Int32Array(model.grid.faces.length);
    this.isCalm = new Uint8Array(model.grid.faces.length);
  }

  update(): void {
    this.compareFlows();
    this.compareJoints();
    const count = this.listStale();
    for (let i = 0; i < count; i++) this.evaluate(this.stale[i]);
  }

  private readonly compareFlows = (): void => {
    const { pipeFaces, tuning, fromSection, toSection } = this.model.grid;
    const { atHoldup, atMixture, atSlip, atGasDensity, atLiquidDensity, atViscosity, atWeight, atTuning } =
      this.model.state.memory;
    const { fromWeight, mixtureVelocity, slipVelocity, gasDensity, liquidDensity, liquidViscosity } = this.flow;
    const { holdup } = this.equations;
    const { isCalm } = this;
    for (let i = 0; i < pipeFaces.length; i++) {
      const face = pipeFaces[i];
      const then = atHoldup[face];
      const speed = Math.abs(atMixture[face]);
      const isNearby =
        Math.abs(holdup[face] - then) <= REACH * then * (1 - then) + TRACE &&
        Math.abs(mixtureVelocity[face] - atMixture[face]) <= REACH * speed + STILL &&
        Math.abs(slipVelocity[face] - atSlip[face]) <= REACH * (Math.abs(atSlip[face]) + 0.1 * speed) + STILL &&
        Math.abs(gasDensity[face] - atGasDensity[face]) <= REACH * gasDensity[face] &&
        Math.abs(liquidDensity[face] - atLiquidDensity[face]) <= REACH * liquidDensity[face] &&
        Math.abs(liquidViscosity[face] - atViscosity[face]) <= REACH * liquidViscosity[face] &&
        Math.abs(fromWeight[face] - atWeight[face]) <= REACH &&
        tuning.mark[fromWeight[face] >= 0.5 ? fromSection[face] : toSection[face]] === atTuning[face];
      isCalm[face] = isNearby ? 1 : 0;
    }
  };

  private readonly compareJoints = (): void => {
    const { grid, properties, state } = this.model;
    const { atJointHoldup, atJointSlip } = state.memory;
    for (let i = 0; i < grid.jointFaces.length; i++) {
      const face = grid.jointFaces[i];
      const isForward = state.face.upwindBias[face] > 0;
      const section = isForward ? grid.to[face] : grid.from[face];
      if (!grid.isSection[section]) continue;
      const isNearby =
        isNear(properties.holdup[section] + TRACE, atJointHoldup[face] + TRACE) &&
        isNear(this.flow.slipVelocity[isForward ? face + 1 : face - 1], atJointSlip[face]);
      if (!isNearby) this.isCalm[face] = 0;
    }
  };

  private readonly listStale = (): number => {
    const { pipeFaces } = this.model.grid;
    const { life } = this.model.state.memory;
    const { isCalm, stale } = this;
    let count = 0;
    for (let i = 0; i < pipeFaces.length; i++) {
      const face = pipeFaces[i];
      if (--life[face] <= 0 || isCalm[face] === 0) stale[count++] = face;
    }
    return count;
  };

  private readonly evaluate = (face: number): void => {
    const { grid, state } = this.model;
    const { conditions, forces, stride } = this;
    const { memory } = state;
    const movement = this.movement(face);
    this.describeFace(face);
    this.rememberConditions(face);
    stride.closure(conditions, forces);
    state.face.regime[face] = forces.regime;
    state.face.entrainment[face] = forces.entrainment;
    memory.wall[face] = forces.wall;
    memory.slip[face] = forces.slip;
    memory.slipCurvature[face] = forces.slipCurvature;
    memory.slopeLife[face] -= movement;
    if (stride.steady) this.differentiateSteady(face);
    else this.differentiate(face, movement < LASTING_MOVEMENT);
    if (grid.isJoint[face]) this.evaluateJoint(face);
  };

  /** How far a face's flow has moved since the closures were last evaluated there: the sum of the relative changes. */
  private readonly movement = (face: number): number => {
    const { grid, state } = this.model;
    const { atHoldup, atMixture, atSlip, atGasDensity, atViscosity, atWeight, atTuning } = state.memory;
    const { fromWeight, mixtureVelocity, slipVelocity, gasDensity, liquidViscosity } = this.flow;
    if (grid.tuning.mark[fromWeight[face] >= 0.5 ? grid.fromSection[face] : grid.toSection[face]] !== atTuning[face])
      return 1;
    const speed = Math.abs(atMixture[face]) + STILL / REACH;
    return (
      Math.abs(this.equations.holdup[face] - atHoldup[face]) / (atHoldup[face] * (1 - atHoldup[face]) + TRACE / REACH) +
      Math.abs(mixtureVelocity[face] - atMixture[face]) / speed +
      Math.abs(slipVelocity[face] - atSlip[face]) / (Math.abs(atSlip[face]) + 0.1 * speed) +
      Math.abs(1 - atGasDensity[face] / gasDensity[face]) +
      Math.abs(1 - atViscosity[face] / liquidViscosity[face]) +
      Math.abs(fromWeight[face] - atWeight[face])
    );
  };

  /** The derivatives by holdup are left out where the step is explicit and the result is not likely to last. */
  private readonly differentiate = (face: number, isLasting: boolean): void => {
    const { memory } = this.model.state;
    const { forces } = this;
    memory.wallByMixture[face] = forces.wallByMixture;
    memory.wallBySlip[face] = forces.wallBySlip;
    memory.slipByMixture[face] = forces.slipByMixture;
    memory.slipBySlip[face] = forces.slipBySlip;
    if (!(memory.slopeLife[face] > 0) && (isLasting || this.equations.implicitness[face] > 0)) {
      this.slopes.byHoldup(face);
      memory.slopeLife[face] = SLOPE_REACH;
    }
    const hasSlopes = memory.slopeLife[face] > 0;
    memory.life[face] = hasSlopes ? LONGEST_LIFE : 0;
    if (!hasSlopes) memory.slopeLife[face] = memory.wallByHoldup[face] = memory.slipByHoldup[face] = 0;
  };

  private differentiateSteady(face: number): void {
    const { life, slopeLife } = this.model.state.memory;
    life[face] = 0;
    if (slopeLife[face] > 0) return;
    this.slopes.byVelocities(face);
    this.slopes.byHoldup(face);
    slopeLife[face] = SLOPE_REACH;
  }

  private describeFace(face: number): void {
    const { grid, properties } = this.model;
    const { conditions, flow } = this;
    const { gas, surfaceTension } = properties;
    const weight = flow.fromWeight[face];
    const nearer = weight >= 0.5 ? grid.fromSection[face] : grid.toSection[face];
    const from = grid.from[face];
    const to = grid.to[face];
    conditions.tuning = grid.cells[nearer].tuning;
    conditions.roughness = grid.roughness[nearer] * grid.cells[nearer].tuning.roughness;
    conditions.diameter = flow.diameter[face];
    conditions.sine = flow.sine[face];
    conditions.cosine = flow.cosine[face];
    conditions.holdup = this.equations.holdup[face];
    conditions.mixtureVelocity = flow.mixtureVelocity[face];
    conditions.slipVelocity = flow.slipVelocity[face];
    conditions.gasDensity = flow.gasDensity[face];
    conditions.liquidDensity = flow.liquidDensity[face];
    conditions.liquidViscosity = flow.liquidViscosity[face];
    conditions.gasViscosity = weight * gas.viscosity[from] + (1 - weight) * gas.viscosity[to];
    conditions.surfaceTension = weight * surfaceTension[from] + (1 - weight) * surfaceTension[to];
    this.model.state.memory.atTuning[face] = grid.cells[nearer].tuning.mark;
  }

  private rememberConditions(face: number): void {
    const { memory } = this.model.state;
    const { conditions } = this;
    memory.atHoldup[face] = conditions.holdup;
    memory.atMixture[face] = conditions.mixtureVelocity;
    memory.atSlip[face] = conditions.slipVelocity;
    memory.atGasDensity[face] = conditions.gasDensity;
    memory.atLiquidDensity[face] = conditions.liquidDensity;
    memory.atViscosity[face] = conditions.liquidViscosity;
    memory.atWeight[face] = this.flow.fromWeight[face];
  }

  /** Past a joint, the half section downstream has its own bore, slope and holdup, and the slip of its far face. */
  private evaluateJoint(face: number): void {
    const { grid, state } = this.model;
    const { conditions, forces } = this;
    const { jointWall, jointWallByMixture, atJointHoldup, atJointSlip } = state.memory;
    const bias = state.face.upwindBias[face];
    const section = bias > 0 ? grid.to[face] : grid.from[face];
    jointWall[face] = jointWallByMixture[face] = 0;
    if (!grid.isSection[section]) return;
    this.describeSection(section);
    conditions.mixtureVelocity = state.face.volumeFlow[face] / grid.area[section];
    conditions.slipVelocity = atJointSlip[face] = this.flow.slipVelocity[bias > 0 ? face + 1 : face - 1];
    atJointHoldup[face] = conditions.holdup;
    if (bias === 0) return;
    this.stride.closure(conditions, forces);
    // That slip was found for another flow, and a thin film's friction hangs on it: let it settle over the length.
    const { holdup, mixtureVelocity, gasDensity, liquidDensity } = conditions;
    const length = Math.abs(bias) * grid.halfLength[section];
    const inertia =
      ((liquidDensity * (1 - holdup) + gasDensity * holdup) * (Math.abs(mixtureVelocity) + CREEP)) / length;
    const settling = forces.wallBySlip / (inertia - forces.slipBySlip);
    const slope = Math.max(0, forces.wallByMixture + settling * forces.slipByMixture);
    jointWall[face] = forces.wall + settling * forces.slip;
    jointWallByMixture[face] = (slope * this.equations.area[face]) / grid.area[section];
  }

  private describeSection(section: number): void {
    const { grid, properties } = this.model;
    const { conditions } = this;
    const { tuning } = grid.cells[section];
    conditions.tuning = tuning;
    conditions.roughness = grid.roughness[section] * tuning.roughness;
    conditions.diameter = grid.diameter[section];
    conditions.sine = grid.sine[section];
    conditions.cosine = grid.cosine[section];
    conditions.holdup = properties.holdup[section];
    conditions.gasDensity = properties.gas.density[section];
    conditions.gasViscosity = properties.gas.viscosity[section];
    conditions.liquidDensity = properties.liquidDensity[section];
    conditions.liquidViscosity = properties.liquidViscosity[section];
    conditions.surfaceTension = properties.surfaceTension[section];
  }
}
