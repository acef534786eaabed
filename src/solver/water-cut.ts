import { waterSlipVelocity } from "../flow/liquid-mixture.js";
import { clamp } from "../numerics/scalar.js";
import type { FaceEquations } from "./face-equations.js";
import type { FaceSides } from "./face-sides.js";
import type { Model, Stride } from "./model.js";
import { Split } from "./split.js";
import { OIL, WATER } from "./state.js";
import type { Transport } from "./transport.js";

/** A cell is given this share of its volume as liquid here, so that a dry one still has a water cut. */
const TRACE = 1e-12;

/**
 * Divides the liquid's flow between oil and water. The transport has moved both at the water cuts of the step's start;
 * this swaps equal volumes of the two across each face, for their slip and to make the water cut implicit.
 */
export class WaterCut {
  /** The change of each cell's water cut over the step. */
  readonly change: Float64Array;
  private readonly split = new Split();
  /** Each face's swap of water for oil in m³/s: `swap + byFrom * change(from) + byTo * change(to)`. */
  private readonly swap: Float64Array;
  private readonly byFrom: Float64Array;
  private readonly byTo: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly sides: FaceSides,
    private readonly equations: FaceEquations,
    private readonly liquidFlow: Float64Array,
    private readonly transport: Transport,
    private readonly stride: Stride,
  ) {
    const { grid } = model;
    this.change = model.grid.perCell();
    this.swap = grid.perFace();
    this.byFrom = grid.perFace();
    this.byTo = grid.perFace();
  }

  separate(): void {
    const { system } = this.model;
    this.change.fill(0);
    if (this.isDry()) return;
    system.clear();
    this.assemble();
    system.solve();
    this.change.set(system.values);
    this.swapLiquids();
  }

  private readonly isDry = (): boolean => {
    const { waterMass } = this.model.state.cell;
    for (let cell = 0; cell < waterMass.length; cell++) if (waterMass[cell] !== 0) return false;
    return true;
  };

  private readonly assemble = (): void => {
    const { cells, openFaces } = this.model.grid;
    for (let cell = 0; cell < cells.length; cell++) this.addContent(cell);
    for (let i = 0; i < openFaces.length; i++) this.addFace(openFaces[i]);
  };

  private readonly swapLiquids = (): void => {
    const { openFaces, from, to } = this.model.grid;
    const { oil, water } = this.model.properties;
    const { change, transport } = this;
    for (let i = 0; i < openFaces.length; i++) {
      const face = openFaces[i];
      const swap = this.swap[face] + this.byFrom[face] * change[from[face]] + this.byTo[face] * change[to[face]];
      const donor = this.liquidFlow[face] >= 0 ? from[face] : to[face];
      transport.send(face, WATER, swap * water.density[donor]);
      transport.send(face, OIL, -swap * oil.density[donor]);
    }
  };

  private isGiven(cell: number): boolean {
    const { grid } = this.model;
    return grid.isBoundary[cell] === 1 || (this.stride.steady && grid.cells[cell].holdsLevel);
  }

  private readonly addContent = (cell: number): void => {
    const { properties, state } = this.model;
    const { entries, values } = this.model.system;
    if (this.isGiven(cell)) {
      entries[cell] = 1;
      return;
    }
    const water = state.cell.waterMass[cell] / properties.water.density[cell];
    const liquid = state.cell.oilMass[cell] / properties.oil.density[cell] + water;
    entries[cell] = Math.max(0, liquid) + TRACE * properties.volume[cell];
    values[cell] = water - liquid * properties.waterCut[cell];
  };

  private readonly addFace = (face: number): void => {
    const liquidFlow = this.liquidFlow[face];
    const { grid } = this.model;
    const { entries, values } = this.model.system;
    const { sides, split } = this;
    const { dt } = this.stride;
    const fromCut = sides.from.waterCut[face];
    const toCut = sides.to.waterCut[face];
    split.evaluate(fromCut, toCut, liquidFlow, this.oilSlip(face, liquidFlow));
    const slipShare = liquidFlow >= 0 ? this.equations.forwardSlipShare : this.equations.backwardSlipShare;
    split.restrict(fromCut, toCut, liquidFlow, slipShare[face], this.equations.openness[face]);
    const byFrom = sides.from.cutSlope[face] * Math.max(0, split.byFrom);
    const byTo = sides.to.cutSlope[face] * Math.min(0, split.byTo);
    const swap = split.flow - liquidFlow * (liquidFlow >= 0 ? fromCut : toCut);
    this.swap[face] = swap;
    this.byFrom[face] = byFrom;
    this.byTo[face] = byTo;
    const from = grid.from[face];
    const to = grid.to[face];
    if (!this.isGiven(from)) {
      values[from] -= dt * swap;
      entries[from] += dt * byFrom;
      entries[grid.forwardSlot[face]] += dt * byTo;
    }
    if (!this.isGiven(to)) {
      values[to] += dt * swap;
      entries[to] -= dt * byTo;
      entries[grid.backwardSlot[face]] -= dt * byFrom;
    }
  };

  /** The oil's velocity less the water's, times the area that the liquid has on both sides of the face. */
  private oilSlip(face: number, liquidFlow: number): number {
    const { grid, settings, state } = this.model;
    if (!settings.waterSlip || !settings.slip || grid.isLink[face]) return 0;
    const fromWeight = (1 + state.face.upwindBias[face]) / 2;
    const fromHoldup = this.sides.from.holdup[face];
    const toHoldup = this.sides.to.holdup[face];
    const area = this.equations.area[face] * Math.min(this.equations.holdup[face], 4 * fromHoldup, 4 * toHoldup);
    if (area <= 0) return 0;
    const velocity = clamp(liquidFlow / (this.equations.area[face] * this.equations.holdup[face]), -100, 100);
    const from = grid.fromSection[face];
    const to = grid.isSection[grid.to[face]] ? grid.to[face] : from;
    return -area * (this.weightedSlip(from, velocity, fromWeight) + this.weightedSlip(to, velocity, 1 - fromWeight));
  }

  private weightedSlip(section: number, velocity: number, weight: number): number {
    return weight > 0 ? weight * waterSlipVelocity(this.model.properties.liquidsIn(section, velocity)) : 0;
  }
}
