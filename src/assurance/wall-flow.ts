import { Regime } from "../flow/conditions.js";
import { POISEUILLE, turbulentFriction } from "../flow/friction.js";
import { wettedShare } from "../flow/geometry.js";
import type { Plant } from "../plant/contract.js";
import type { Flowpath } from "../plant/flowpath.js";

/** A thinner layer than this share of the bore is taken to be this thick. */
const THINNEST_LAYER = 1e-4;

/** A section's liquid as its wall feels it, in SI: a record that is reused. */
export class WallFlow {
  regime: number = Regime.stratified;
  speed = NaN;
  /** The share of the wall that the liquid touches. */
  wetted = NaN;
  hydraulicDiameter = NaN;
  shearStress = NaN;
  shearRate = NaN;

  /** Takes the velocity and the regime from the face that the flow leaves by. */
  describe({ readings, solver }: Plant, { pipeline }: Flowpath, section: number): this {
    const { volumeFlow, liquidVelocity } = solver.state.face;
    const cell = pipeline.firstCell + section;
    const inlet = pipeline.firstFace + section;
    const face = volumeFlow[inlet] + volumeFlow[inlet + 1] >= 0 ? inlet + 1 : inlet;
    const holdup = readings.holdup(cell);
    this.regime = readings.regime(face);
    this.speed = holdup > 0 ? Math.abs(liquidVelocity[face]) : 0;
    this.wetted = this.regime === Regime.stratified || holdup === 0 ? wettedShare(holdup) : 1;
    const isLayer = this.regime === Regime.stratified || this.regime === Regime.annular;
    const depth = !isLayer ? 1 : holdup > 0 ? holdup / this.wetted : 0;
    this.hydraulicDiameter = readings.bore(cell) * Math.max(depth, THINNEST_LAYER);

    const viscosity = readings.liquidViscosity(cell);
    const reynolds = (readings.liquidDensity(cell) * this.speed * this.hydraulicDiameter) / viscosity;
    const turbulence = turbulentFriction(reynolds, readings.roughness(cell) / this.hydraulicDiameter);
    this.shearRate = ((POISEUILLE + turbulence * reynolds) * this.speed) / (8 * this.hydraulicDiameter);
    this.shearStress = viscosity * this.shearRate;
    return this;
  }
}
