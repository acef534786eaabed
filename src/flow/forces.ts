import { smoothStep } from "../numerics/scalar.js";
import { type FlowConditions, FlowForces, Regime } from "./conditions.js";
import { ForwardFlow } from "./forward-flow.js";
import { setMixtureWall } from "./mixture-wall.js";
import { intermittentRegime, separatedRegime } from "./regime.js";
import { SeparatedFlow } from "./separated.js";
import { SlugFlow } from "./slug.js";
import { LEAST_SLUG_HOLDUP, Transitions } from "./transitions.js";

/** Within these shares of a dry and of a full pipe, the wall friction passes over to that of a single phase. */
const NEARLY_DRY = 1e-3;
const NEARLY_FULL = 0.1;
/** Holds the slip under a micrometre a second against any buoyancy, in Pa s/m². */
const NO_SLIP_RESISTANCE = 1e11;
const NUDGE = 1e-6;
/** A weight moves from 0 to 1 over no less than about this share of the mixture velocity. */
const NARROWEST_TRANSITION = 0.5;

// Working records, shared by all calls so that none allocates. Each call fills them anew.
const flow = new ForwardFlow();
const separated = new SeparatedFlow(flow);
const slug = new SlugFlow(flow);
const transitions = new Transitions(flow, separated, slug);
const mixture = new FlowForces();
const nudged = new FlowForces();
/** Set where a blend's two wall frictions are so far apart that the shift from one to the other counts. */
let isWallShifting = false;

/** The wall and slip forces of gas-liquid flow in any regime. docs/flow-model.md gives the models. */
export function evaluateForces(conditions: FlowConditions, into: FlowForces): void {
  flow.look(conditions);
  setForces(into);
  if (isWallShifting) followWeights(into);
  into.wall *= flow.direction;
  into.slip *= flow.direction;
  into.balancedSlip *= flow.direction;
  into.balancedWall *= flow.direction;
}

/** The forces of a mixture whose phases move as one. */
export function evaluateHomogeneous(conditions: FlowConditions, into: FlowForces): void {
  setMixtureWall(conditions, false, into);
  into.slip = -NO_SLIP_RESISTANCE * conditions.slipVelocity;
  into.balancedSlip = 0;
  into.balancedWall = into.wall;
  into.slipByMixture = 0;
  into.slipBySlip = -NO_SLIP_RESISTANCE;
  into.slipCurvature = 0;
  into.regime = conditions.holdup < 0.5 ? Regime.annular : Regime.bubble;
  into.entrainment = 0;
}

function setForces(into: FlowForces): void {
  isWallShifting = false;
  if (flow.holdup <= LEAST_SLUG_HOLDUP) {
    setFilmForces(into);
    return;
  }
  slug.develop();
  if (transitions.isOverflowing()) setSlugForces(into);
  else setBlendedForces(into);
}

/** In a transition the change of the weights can outweigh the rest of the wall's derivative; a difference has it. */
function followWeights(into: FlowForces): void {
  const nudge = NUDGE * (flow.mixtureVelocity + flow.waveSpeed);
  flow.setMixtureVelocity(flow.mixtureVelocity + nudge);
  setForces(nudged);
  into.wallByMixture = Math.max(into.wallByMixture, (nudged.wall - into.wall) / nudge);
}

function setFilmForces(into: FlowForces): void {
  separated.develop();
  separated.resist(separated, into);
  into.slip = separated.resistance * (separated.equilibriumSlip - flow.slipVelocity);
  into.balancedSlip = separated.equilibriumSlip;
  into.regime = separatedRegime(flow, separated);
  into.entrainment = separated.entrainment;
  if (flow.holdup < NEARLY_DRY) blendWall(1 - smoothStep(flow.holdup, 0, NEARLY_DRY), into);
}

function setSlugForces(into: FlowForces): void {
  setMixtureWall(flow, true, into);
  into.slip = slug.resistance * (slug.equilibriumSlip - flow.slipVelocity);
  into.balancedSlip = slug.equilibriumSlip;
  into.balancedWall = into.wall + into.wallBySlip * (slug.equilibriumSlip - flow.slipVelocity);
  into.slipBySlip = -slug.resistance;
  into.slipByMixture = slug.resistance * slug.equilibriumByMixture;
  into.slipCurvature = 0;
  into.regime = intermittentRegime(flow, slug);
  into.entrainment = 0;
}

/**
 * Both regimes pull towards the blended equilibrium, and their mobilities are averaged. Averaging the forces instead
 * would let the far stiffer slug drag decide alone.
 */
function setBlendedForces(into: FlowForces): void {
  separated.develop();
  transitions.weigh();
  const { intermittent, equilibriumSlip } = transitions;
  const layered = 1 - intermittent;
  separated.resist(transitions, into);
  const resistance = 1 / (layered / separated.resistance + intermittent / slug.resistance);
  const stiffening = resistance / separated.resistance;
  const layerShare = layered * stiffening;
  const layerByMixture = -into.slipByMixture / into.slipBySlip;
  const balanceByMixture = layered * layerByMixture + transitions.equilibriumByMixture;
  const wallAlongBalance = into.wallByMixture + into.wallBySlip * layerByMixture;
  const leastWallSlope = (Math.min(1, stiffening) * into.wallByMixture) / 4;
  if (stiffening < 1) relaxLayerWall(stiffening, into);
  into.wallByMixture = Math.max(wallAlongBalance - into.wallBySlip * balanceByMixture, leastWallSlope);

  into.slip = resistance * (equilibriumSlip - flow.slipVelocity);
  into.balancedSlip = equilibriumSlip;
  into.slipBySlip = layerShare * stiffening * into.slipBySlip - (1 - layerShare) * resistance;
  into.slipByMixture = -into.slipBySlip * balanceByMixture;
  into.slipCurvature *= layerShare * stiffening;
  into.regime = intermittent < 0.5 ? separatedRegime(flow, separated) : intermittentRegime(flow, slug);
  into.entrainment = layered * separated.entrainment;
  blendWall(1 - layered * smoothStep(1 - flow.holdup, 0, NEARLY_FULL), into);
}

/**
 * Where the slug drag is the softer, the layers bear only a share of the slip's departure from balance, and their wall
 * must feel no more: a viscous film would otherwise push the gas with a force that no liquid pays for.
 */
function relaxLayerWall(share: number, into: FlowForces): void {
  const departure = flow.slipVelocity - transitions.equilibriumSlip;
  const excess = into.wall - into.balancedWall;
  // The share falls as the departure grows, since the layers' drag is quadratic.
  const hardening = (transitions.intermittent * (-into.slipBySlip - separated.resistance)) / slug.resistance;
  const wallSecant = Math.abs(departure) > 1e-9 ? excess / departure : 0;
  into.wall = into.balancedWall + share * excess;
  into.wallBySlip = share * (into.wallBySlip - share * hardening * wallSecant);
}

function blendWall(mixtureWeight: number, into: FlowForces): void {
  if (mixtureWeight === 0) return;
  setMixtureWall(flow, true, mixture);
  const rest = 1 - mixtureWeight;
  const gap = Math.abs(mixture.wall - into.wall);
  isWallShifting = rest > 0 && gap > NARROWEST_TRANSITION * mixture.wallByMixture * flow.mixtureVelocity;
  const balancedWall = mixture.wall + mixture.wallBySlip * (into.balancedSlip - flow.slipVelocity);
  into.balancedWall = rest * into.balancedWall + mixtureWeight * balancedWall;
  into.wall = rest * into.wall + mixtureWeight * mixture.wall;
  into.wallByMixture = rest * into.wallByMixture + mixtureWeight * mixture.wallByMixture;
  into.wallBySlip = rest * into.wallBySlip + mixtureWeight * mixture.wallBySlip;
}
