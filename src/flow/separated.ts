import { GRAVITY } from "../numerics/constants.js";
import { smoothStep } from "../numerics/scalar.js";
import type { FlowForces } from "./conditions.js";
import { dropletToFilmFlow } from "./entrainment.js";
import type { ForwardFlow } from "./forward-flow.js";
import { POISEUILLE, layerFriction } from "./friction.js";
import { interfaceWidth, liquidLevel, wettedShare } from "./geometry.js";
import { LayerBalance } from "./layer-balance.js";

/** The drags see no layer thinner than these shares of the pipe, and so stay finite as a phase vanishes. */
const THINNEST_FILM = 3e-4;
const THINNEST_CORE = 0.1;
/** The Darcy factor for the first estimate of the layers' velocities. */
const TYPICAL_FRICTION = 0.02;
/** The layers count as turbulent at no less than this share of the wave speed, so that sloshing at rest is damped. */
const SLOSHING = 0.2;
const MOST_DROPLETS = 0.9;

/** Waves roughen a flat interface above this gas velocity at this gas density, and sooner in a denser gas. */
const WAVE_ONSET = 3.5;
const WAVE_ONSET_DENSITY = 1.2;
/** Andritsos and Hanratty's form: the friction grows with √(h/D) and the velocity's excess, which here saturates. */
const WAVE_GROWTH = 8;
const WAVE_SATURATION = 2;
/** Waves have no room to grow in a core much smaller than this share of the pipe. */
const WAVY_CORE = 0.4;
/** Whalley and Hewitt: an annular film multiplies the gas's friction by 1 + 24 (ρl / ρg)^⅓ δ / D. */
const FILM_ROUGHNESS = 24;

/** Wallis: a film on the point of flooding multiplies it by about this times its holdup squared. */
const CHURNING = 2900;
/** The waves grow no further than to carry the film's weight, which takes about 2 / f times its holdup over the lift. */
const CHURNING_LIMIT = 130;
/** The gas's Froude number squared at which churning has fully set in. */
const CHURNING_ONSET = 0.2;
/** The same over the sine, called the lift below, at which it has half died away. */
const CHURNING_END = 3;

/** The gas's Froude number squared over the sine that lifts a thin film, in a nearly level and in a vertical pipe. */
const LIFTS_LAYER = 5;
const LIFTS_RING = 0.4;
const LIFTING_START = 0.3;

/** The film climbs the wall between these values of the gas's Froude number squared over the cosine. */
const SPREAD_START = 0.2;
const SPREAD_END = 2;
/** In a steep pipe it needs no gas for that. */
const SPREAD_BY_SLOPE = 0.15;
/** A film of this holdup spreads half as readily as a deep one. */
const SPREAD_HOLDUP = 0.01;

/** Equal to `value` from twice the floor upwards, and bending smoothly to the floor at zero. */
function softFloor(value: number, floor: number): number {
  return value >= 2 * floor ? value : floor + (value * value) / (4 * floor);
}

/** Where a blend of regimes is in balance. */
interface SlipTarget {
  readonly equilibriumSlip: number;
  /** How far slugs have moved that from the layers' own balance. The layers feel only the slip beyond it. */
  readonly slugShift: number;
}

/**
 * Stratified and annular flow as one model: a film that wets anything from a flat segment to the whole wall, under a
 * core of gas and droplets. Nothing in it but the forces themselves depends on the slip velocity.
 */
export class SeparatedFlow implements SlipTarget {
  /** From 0 for a flat layer to 1 for an even ring. */
  spread = NaN;
  /** The slip velocity of fully developed flow. */
  equilibriumSlip = NaN;
  readonly slugShift = 0;
  /** The share of the liquid's flow that is droplets, in fully developed flow. */
  entrainment = NaN;
  /** The secant of the slip force between the present and the balanced slip, set by `resist`. */
  resistance = NaN;

  private readonly balance = new LayerBalance();
  /** The droplets' share of the holdup. */
  private dropletShare = NaN;
  /** The core's volume over the gas's. */
  private coreToGas = NaN;
  private coreDensity = NaN;
  /** The layers' shares of the pipe as the drags see them. */
  private film = NaN;
  private core = NaN;
  /** Perimeters, as shares of the pipe's own. */
  private wetted = NaN;
  private exposed = NaN;
  private filmDiameter = NaN;
  private coreDiameter = NaN;
  /** What turbulence adds to each layer's Darcy factor. */
  private filmFriction = NaN;
  private coreFriction = NaN;
  /** The interface's friction over that of a wall. */
  private waviness = NaN;
  /** What a ring adds to that, for each unit of its holdup. */
  private ripples = NaN;
  /** In the latest balance. */
  private coreVelocity = NaN;
  private filmVelocity = NaN;

  constructor(private readonly flow: ForwardFlow) {}

  /** Estimates the velocities with typical friction factors and no droplets, and corrects once for both. */
  develop(): void {
    this.spreadFilm();
    this.dropletShare = 0;
    this.coreToGas = 1;
    this.filmFriction = TYPICAL_FRICTION;
    this.coreFriction = TYPICAL_FRICTION;
    this.shapeLayers();
    this.findBalance();
    this.entrain();
    this.findFriction();
    this.findBalance();
    this.readBalance();
  }

  /** The wall friction at the present and the balanced slip, and the derivatives of the slip force. */
  resist(target: SlipTarget, into: FlowForces): void {
    const { balance, film, core, coreToGas } = this;
    const { coreWall, filmWall, interfacial, filmHoldup } = balance;
    const perSlip = 1 / (1 - this.dropletShare);
    const relative = (this.flow.slipVelocity - target.slugShift) * perSlip;
    const balanced = (target.equilibriumSlip - target.slugShift) * perSlip;
    const coreHoldup = 1 - filmHoldup;
    const coreVelocity = balance.coreVelocity(relative);
    const filmVelocity = balance.filmVelocity(relative);
    const coreSlope = coreWall.slope(coreVelocity);
    const filmSlope = filmWall.slope(filmVelocity);
    const scale = coreToGas * perSlip;

    into.wall = core * coreWall.at(coreVelocity) + film * filmWall.at(filmVelocity);
    into.balancedWall =
      core * coreWall.at(balance.coreVelocity(balanced)) + film * filmWall.at(balance.filmVelocity(balanced));
    into.wallByMixture = core * coreSlope + film * filmSlope;
    into.wallBySlip = perSlip * (core * filmHoldup * coreSlope - film * coreHoldup * filmSlope);
    into.slipByMixture = coreToGas * (filmSlope - coreSlope);
    into.slipBySlip = -scale * (filmHoldup * coreSlope + coreHoldup * filmSlope + interfacial.slope(relative));
    into.slipCurvature =
      scale *
      perSlip *
      (filmHoldup * filmHoldup * coreWall.quadratic +
        coreHoldup * coreHoldup * filmWall.quadratic +
        interfacial.quadratic);
    this.resistance =
      scale *
      (filmHoldup * coreWall.secant(coreVelocity, balance.coreVelocity(balanced)) +
        coreHoldup * filmWall.secant(filmVelocity, balance.filmVelocity(balanced)) +
        interfacial.secant(relative, balanced));
  }

  private spreadFilm(): void {
    const { holdup, gasFroudeSquared, sine, cosine, liquidDensity, gasDensity } = this.flow;
    const depth = (holdup + THINNEST_FILM) / (holdup + SPREAD_HOLDUP);
    const lift = depth * (gasFroudeSquared + SPREAD_BY_SLOPE * sine * sine);
    this.spread = lift >= SPREAD_END * cosine ? 1 : smoothStep(lift / cosine, SPREAD_START, SPREAD_END);
    this.ripples = this.spread > 0 ? (FILM_ROUGHNESS / 4) * Math.cbrt(liquidDensity / gasDensity) : 0;
  }

  private findBalance(): void {
    this.setDrags();
    this.keepFilmClimbing();
    this.balance.solve();
    this.coreVelocity = this.balance.coreVelocity(this.balance.root);
    this.filmVelocity = this.balance.filmVelocity(this.balance.root);
  }

  private readBalance(): void {
    const droplets = this.dropletShare * Math.abs(this.coreVelocity);
    const film = (1 - this.dropletShare) * Math.abs(this.filmVelocity);
    this.entrainment = droplets > 0 ? droplets / (droplets + film) : 0;
    this.equilibriumSlip = (1 - this.dropletShare) * this.balance.root;
  }

  /** Moves liquid from the film to the core. The droplets fade out with the gas that carries them. */
  private entrain(): void {
    const { flow, coreVelocity, filmVelocity } = this;
    const dropletFlow = dropletToFilmFlow(flow);
    if (dropletFlow === 0 || filmVelocity <= 0) return;
    const droplets = dropletFlow * filmVelocity;
    const sharePerGas = (MOST_DROPLETS * droplets) / (MOST_DROPLETS * Math.max(coreVelocity, filmVelocity) + droplets);
    this.dropletShare = sharePerGas * (1 - flow.holdup);
    this.coreToGas = 1 + sharePerGas * flow.holdup;
    this.shapeLayers();
  }

  private shapeLayers(): void {
    const { balance, flow, spread } = this;
    const { gasDensity, liquidDensity, diameter } = flow;
    const filmHoldup = flow.holdup * (1 - this.dropletShare);
    const film = filmHoldup < 0.5 ? softFloor(filmHoldup, THINNEST_FILM) : 1 - softFloor(1 - filmHoldup, THINNEST_CORE);
    const core = 1 - film;
    const flatWetted = wettedShare(film);
    const flatExposed = interfaceWidth(film) * (1 / Math.PI);
    this.film = film;
    this.core = core;
    this.wetted = flatWetted + spread * (1 - flatWetted);
    this.exposed = flatExposed + spread * (Math.sqrt(core) - flatExposed);
    this.filmDiameter = (diameter * film) / this.wetted;
    this.coreDiameter = (diameter * core) / (1 - this.wetted + this.exposed);
    const contrast = (liquidDensity - gasDensity) / this.coreToGas;
    this.coreDensity = liquidDensity - contrast;
    balance.filmHoldup = filmHoldup;
    balance.mixtureVelocity = flow.mixtureVelocity;
    this.roughenInterface();
  }

  private roughenInterface(): void {
    const { film, spread } = this;
    const waves = spread < 1 ? this.waves() : 0;
    this.waviness = 1 + waves + spread * (this.ripples * film - waves) + this.churning();
  }

  private waves(): number {
    const { gasDensity, mixtureVelocity } = this.flow;
    const onset = WAVE_ONSET * Math.sqrt(Math.sqrt(WAVE_ONSET_DENSITY / gasDensity)) * softFloor(this.core, WAVY_CORE);
    const excess = mixtureVelocity - onset;
    if (excess <= 0) return 0;
    return (
      (WAVE_GROWTH * WAVE_SATURATION * excess * Math.sqrt(liquidLevel(this.film))) / (WAVE_SATURATION * onset + excess)
    );
  }

  /** On a rise, a film that the gas can barely lift heaps up into large waves. They die away as the gas speeds up. */
  private churning(): number {
    const { sine, gasFroudeSquared } = this.flow;
    if (sine <= 0 || gasFroudeSquared === 0) return 0;
    const lift = gasFroudeSquared / sine;
    const perHoldup = Math.min(CHURNING * this.film * sine, CHURNING_LIMIT / lift);
    const fading = lift / CHURNING_END;
    return (this.film * perHoldup * smoothStep(gasFroudeSquared, 0, CHURNING_ONSET)) / (1 + fading * fading);
  }

  /**
   * On a rise the plain balance lets a deeper film carry less than a thin one, which gives three holdups for one flow.
   * Once the gas can lift a thin film, its waves are taken to keep that much moving: the lift that is left over,
   * 1 - weight / lift, is continued along its tangent at ⅓ by an inverse square, which keeps the flux from falling.
   */
  private keepFilmClimbing(): void {
    const { balance } = this;
    const { sine, gasFroudeSquared, mixtureVelocity } = this.flow;
    if (balance.weight <= 0) return;
    const needed = sine * (LIFTS_LAYER + sine * (LIFTS_RING - LIFTS_LAYER) * (2 - sine));
    const lifting = smoothStep(gasFroudeSquared / needed, LIFTING_START, 1);
    if (lifting === 0) return;
    const lift = balance.liftOn(mixtureVelocity / this.core);
    const share = lift / balance.weight;
    if (share < 3 / 2) balance.weight += lifting * (lift * (1 - (4 / 27) * share * share) - balance.weight);
  }

  private findFriction(): void {
    const { flow, coreVelocity, filmVelocity, filmDiameter, coreDiameter } = this;
    const sloshing = SLOSHING * flow.waveSpeed * 4 * this.film * this.core;
    const filmSpeed = Math.max(Math.abs(filmVelocity), sloshing);
    const coreSpeed = Math.max(Math.abs(coreVelocity), sloshing);
    const filmReynolds = (flow.liquidDensity * filmSpeed * filmDiameter) / flow.liquidViscosity;
    const coreReynolds = (flow.gasDensity * coreSpeed * coreDiameter) / flow.gasViscosity;
    this.filmFriction = layerFriction(filmReynolds, flow.roughness / filmDiameter);
    this.coreFriction = layerFriction(coreReynolds, flow.roughness / coreDiameter);
  }

  /** A stress τ on a share s of the perimeter is a force 4 τ s / D on the pipe's volume, and τ = f ρ u² / 8. */
  private setDrags(): void {
    const { flow, film, core } = this;
    const { coreWall, filmWall, interfacial } = this.balance;
    const { tuning } = flow;
    const perCore = 0.5 / (flow.diameter * core);
    const coreViscous = (POISEUILLE * flow.gasViscosity) / this.coreDiameter;
    const coreInertial = this.coreFriction * this.coreDensity;
    const onCore = tuning.gasWallFriction * (1 - this.wetted) * perCore;
    const onInterface = (tuning.interfacialFriction * this.waviness * this.exposed * perCore) / film;
    const perFilmDiameter = 1 / this.filmDiameter;
    const onFilm = tuning.liquidWallFriction * 0.5 * perFilmDiameter;
    this.balance.weight = (flow.liquidDensity - this.coreDensity) * GRAVITY * flow.sine;
    coreWall.linear = onCore * coreViscous;
    coreWall.quadratic = onCore * coreInertial;
    interfacial.linear = onInterface * coreViscous;
    interfacial.quadratic = onInterface * coreInertial;
    filmWall.linear = onFilm * POISEUILLE * flow.liquidViscosity * perFilmDiameter;
    filmWall.quadratic = onFilm * this.filmFriction * flow.liquidDensity;
  }
}
