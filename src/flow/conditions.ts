/** Flow regimes, numbered as the output variable ID. */
export const Regime = { stratified: 1, annular: 2, slug: 3, bubble: 4 } as const;
export type Regime = (typeof Regime)[keyof typeof Regime];

/** The TUNING factors that act inside the closures; 1 leaves a closure as published. */
export interface FlowTuning {
  gasWallFriction: number;
  liquidWallFriction: number;
  interfacialFriction: number;
  entrainment: number;
}

export const UNTUNED: Readonly<FlowTuning> = {
  gasWallFriction: 1,
  liquidWallFriction: 1,
  interfacialFriction: 1,
  entrainment: 1,
};

/**
 * The local state of a gas-liquid flow, in SI: a reusable argument record.
 * The gas moves at `mixtureVelocity + holdup * slipVelocity`,
 * and the liquid, film and droplets together, at `mixtureVelocity - (1 - holdup) * slipVelocity`.
 */
export class FlowConditions {
  /** The liquid's share of the volume, 0 and 1 included. */
  holdup = NaN;
  /** The sum of the superficial velocities. */
  mixtureVelocity = NaN;
  /** Gas velocity less liquid velocity. */
  slipVelocity = NaN;
  diameter = NaN;
  roughness = NaN;
  /** Of the inclination, positive where the pipe rises in the direction of positive velocity. */
  sine = NaN;
  cosine = NaN;
  gasDensity = NaN;
  liquidDensity = NaN;
  gasViscosity = NaN;
  liquidViscosity = NaN;
  surfaceTension = NaN;
  tuning: Readonly<FlowTuning> = UNTUNED;
}

/**
 * What the closures give the two momentum equations, in Pa/m: a reusable result record. With α the volume fractions,
 * the equations are used as their sum and as their difference per unit volume of each phase:
 *
 *     αg ρg Dug/Dt + αl ρl Dul/Dt = -dp/dx - ρm g sinθ - wall
 *        ρg Dug/Dt -    ρl Dul/Dt = slip + (ρl - ρg) g cosθ dh/dx
 */
export class FlowForces {
  /** Wall friction on both phases together, positive against positive flow. */
  wall = NaN;
  /** The derivative by mixture velocity; positive. */
  wallByMixture = NaN;
  wallBySlip = NaN;
  /**
   * The net force that drives slip, zero in fully developed flow. In separated flow it is
   * `(ρl - ρg) g sinθ - gasWall / αg + liquidWall / αl - interfacial / (αg αl)`. It stays finite as a phase vanishes.
   */
  slip = NaN;
  /** The slip velocity at which that force vanishes, and the wall friction there. */
  balancedSlip = NaN;
  balancedWall = NaN;
  slipByMixture = NaN;
  /** The derivative by slip velocity; negative. */
  slipBySlip = NaN;
  /** The size of the quadratic drag coefficient in `slip`, in kg/m⁴. It keeps a long step from rest from overshooting. */
  slipCurvature = NaN;
  regime: Regime = Regime.stratified;
  /** The share of the liquid's flow that the gas carries as droplets. */
  entrainment = NaN;
}
