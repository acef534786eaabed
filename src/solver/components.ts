import type { Model, Stride } from "./model.js";
import { type Component, type Solute, TRACE_CARRIER } from "./network.js";
import type { State } from "./state.js";

/** In the steady state, evaporation leaves at least this share of a solute's carrier, so that no residue piles up. */
const LEAST_UNEVAPORATED = 1e-3;

/**
 * Moves each component with the phases that carry it, upwind. A cell's new share is a mean of old ones with positive
 * weights, so it stays in bounds at any step; and what leaves one cell enters the next, so its mass is conserved.
 *
 * The first-order scheme is implicit. In the second-order scheme a cell first gives up as much as it holds from a
 * sloping profile, explicitly, and only what passes right through it within the step is implicit.
 */
export class Components {
  /** Of the carriers, in kg: what each cell held at the start, and what enters and leaves it over the step. */
  private readonly held: Float64Array;
  private readonly entering: Float64Array;
  private readonly leaving: Float64Array;
  /** The part of each cell's outflow that is explicit, and how much its share is above the mean at the outlet. */
  private readonly explicit: Float64Array;
  private readonly tilt: Float64Array;
  private readonly before: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly stride: Stride,
  ) {
    const { grid } = model;
    this.held = grid.perCell();
    this.entering = grid.perCell();
    this.leaving = grid.perCell();
    this.explicit = grid.perCell();
    this.tilt = grid.perCell();
    this.before = grid.perCell();
  }

  /** @param start the state before the masses were moved */
  carry(start: State): void {
    const { grid, settings, state } = this.model;
    // Backwards, because a clock reads the share that its solute had at the start.
    for (let index = grid.components.length - 1; index >= 0; index--) {
      const component = grid.components[index];
      const share = state.share[index];
      this.weigh(component, start);
      if (component.solute?.clock) this.tick(component.solute.clock, share);
      this.explicit.fill(0);
      if (settings.secondOrder && !this.stride.steady) this.reconstruct(index);
      this.before.set(share);
      this.model.system.clear();
      this.addContents(component);
      for (const phase of component.carriers) this.addFlows(state.massFlow[phase]);
      this.model.system.solve();
      for (const cell of grid.innerCells) share[cell] = Math.max(0, this.model.system.values[cell]);
      this.recordFlows(index);
    }
  }

  /** Keeps the solutes' masses when a cell's phase is about to gain a mass, or lose one, outside the step's flash. */
  dilute(cell: number, phase: number, gain: number): void {
    const { grid, state } = this.model;
    grid.components.forEach(({ carriers, solute }, index) => {
      if (!solute || !carriers.includes(phase)) return;
      const mass = carriers.reduce((sum, one) => sum + state.mass[one][cell], 0);
      state.share[index][cell] *= (mass + this.trace(cell)) / (mass + gain + this.trace(cell));
    });
  }

  private trace(cell: number): number {
    return TRACE_CARRIER * this.model.grid.cells[cell].volume;
  }

  private weigh({ carriers }: Component, start: State): void {
    const { grid, state } = this.model;
    const { held, entering, leaving } = this;
    held.fill(0);
    entering.fill(0);
    leaving.fill(0);
    for (const phase of carriers) {
      const massFlow = state.massFlow[phase];
      for (const cell of grid.innerCells) held[cell] += start.mass[phase][cell];
      for (const face of grid.openFaces) {
        const mass = massFlow[face] * this.stride.dt;
        leaving[mass > 0 ? grid.from[face] : grid.to[face]] += Math.abs(mass);
        entering[mass > 0 ? grid.to[face] : grid.from[face]] += Math.abs(mass);
      }
    }
  }

  /** What is put into a cell that nothing flushes has no steady state, and is left out of the search. */
  private canGain(cell: number): boolean {
    return !this.stride.steady || this.leaving[cell] > this.held[cell] + this.trace(cell);
  }

  private tick(clock: NonNullable<Solute["clock"]>, share: Float64Array): void {
    const timed = this.model.state.share[clock.of];
    for (const cell of this.model.grid.innerCells) {
      if (timed[cell] > 0 && this.canGain(cell) && clock.runsIn(cell)) share[cell] += this.stride.dt * timed[cell];
    }
  }

  /** Van Leer's limited slope, which fades as the Courant number nears 1. A clock takes that of its solute. */
  private reconstruct(index: number): void {
    const { grid, state } = this.model;
    const { held, leaving, explicit, tilt } = this;
    const share = state.share[index];
    const shape = state.share[grid.components[index].solute?.clock?.of ?? index];
    for (const cell of grid.innerCells) {
      tilt[cell] = 0;
      explicit[cell] = leaving[cell] > held[cell] ? held[cell] / leaving[cell] : 1;
      if (!grid.isSection[cell] || leaving[cell] >= held[cell] || shape[cell] === 0) continue;
      const inlet = grid.inletFace[cell];
      const before = shape[cell] - shape[grid.from[inlet]];
      const after = shape[grid.to[inlet + 1]] - shape[cell];
      if (before * after <= 0) continue;
      const slope = (before * after) / (before + after);
      tilt[cell] = (1 - leaving[cell] / held[cell]) * slope * (share[cell] / shape[cell]);
    }
  }

  private addContents({ carriers, solute }: Component): void {
    const { grid, state } = this.model;
    const { entries, values } = this.model.system;
    const { held, entering, leaving, explicit, before } = this;
    entries.fill(1, 0, grid.cells.length);
    values.set(before);
    for (const cell of grid.innerCells) {
      const kept = explicit[cell] > 0 ? Math.max(0, held[cell] - leaving[cell]) : held[cell];
      let mixed = kept + entering[cell];
      if (solute) {
        // What is there at the end, and what has passed through, is the same but for what has evaporated.
        let left = (1 - explicit[cell]) * leaving[cell];
        for (const phase of carriers) left += state.mass[phase][cell];
        mixed = Math.max(left, this.stride.steady ? LEAST_UNEVAPORATED * mixed : 0);
      }
      entries[cell] = mixed + this.trace(cell);
      values[cell] *= kept + this.trace(cell);
    }
    for (const { cell, rate } of solute?.inflows ?? []) if (this.canGain(cell)) values[cell] += rate * this.stride.dt;
  }

  /** The donor's tilt at a face: up at its outlet, down at its inlet, and none at a link. */
  private tiltAt(face: number, donor: number): number {
    const { grid } = this.model;
    return grid.isLink[face] ? 0 : donor === grid.from[face] ? this.tilt[donor] : -this.tilt[donor];
  }

  private addFlows(massFlow: Float64Array): void {
    const { grid } = this.model;
    const { entries, values } = this.model.system;
    const { explicit, before } = this;
    for (const face of grid.openFaces) {
      const forward = massFlow[face] > 0;
      const donor = forward ? grid.from[face] : grid.to[face];
      const receiver = forward ? grid.to[face] : grid.from[face];
      const mass = Math.abs(massFlow[face]) * this.stride.dt;
      const given = grid.isBoundary[donor] ? mass : explicit[donor] * mass;
      const excess = explicit[donor] > 0 ? given * this.tiltAt(face, donor) : 0;
      values[donor] -= excess;
      if (grid.isBoundary[receiver]) continue;
      values[receiver] += given * before[donor] + excess;
      entries[forward ? grid.backwardSlot[face] : grid.forwardSlot[face]] -= mass - given;
    }
  }

  private recordFlows(index: number): void {
    const { grid, state } = this.model;
    const { explicit, before } = this;
    const flows = state.soluteFlow[index];
    if (!flows) return;
    flows.fill(0);
    for (const phase of grid.components[index].carriers) {
      const massFlow = state.massFlow[phase];
      for (const face of grid.openFaces) {
        const donor = massFlow[face] > 0 ? grid.from[face] : grid.to[face];
        const early = explicit[donor] * (before[donor] + this.tiltAt(face, donor));
        flows[face] += massFlow[face] * (early + (1 - explicit[donor]) * state.share[index][donor]);
      }
    }
  }
}
