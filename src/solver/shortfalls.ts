import type { Model, Stride } from "./model.js";
import { GAS, OIL, PHASES, WATER } from "./state.js";
import type { Transport } from "./transport.js";

/** Less than this, in kg/m³, is round-off and not a phase. */
const ROUND_OFF = 1e-17;
const MOST_SWEEPS = 60;

/**
 * Keeps every mass from going negative, without creating any. Where the linear flows took more of a phase than a cell
 * had, its flash and then its outflows are cut back, and another phase leaves in its place.
 */
export class Shortfalls {
  constructor(
    private readonly model: Model,
    private readonly transport: Transport,
    private readonly stride: Stride,
  ) {}

  /** Returns a cell that is still short, or -1 once none is. */
  makeGood(): number {
    return this.isAnyShort() ? this.sweep() : -1;
  }

  /** Also true where a mass is round-off, and not yet nothing. */
  private readonly isAnyShort = (): boolean => {
    const { innerCells, volume } = this.model.grid;
    const { gasMass, oilMass, waterMass } = this.model.state.cell;
    for (let i = 0; i < innerCells.length; i++) {
      const cell = innerCells[i];
      const roundOff = ROUND_OFF * volume[cell];
      if (!(isSound(gasMass[cell], roundOff) && isSound(oilMass[cell], roundOff) && isSound(waterMass[cell], roundOff)))
        return true;
    }
    return false;
  };

  private readonly sweep = (): number => {
    const { grid, state } = this.model;
    const { innerCells } = grid;
    let short = -1;
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      short = -1;
      for (let phase = 0; phase < PHASES; phase++) {
        const mass = state.mass[phase];
        // A cut passes the shortfall downstream, which may be either way along the cells.
        for (let i = 0; i < innerCells.length; i++) {
          const cell = innerCells[sweep % 2 === 0 ? i : innerCells.length - 1 - i];
          const roundOff = ROUND_OFF * grid.volume[cell];
          if (mass[cell] > roundOff) continue;
          if (mass[cell] < -roundOff) {
            this.refill(cell, phase);
            short = cell;
          }
          mass[cell] = 0;
        }
      }
      if (short < 0) break;
    }
    return short;
  };

  private refill(cell: number, phase: number): void {
    const { grid, state } = this.model;
    if (phase !== WATER) this.undoFlash(cell, phase, OIL, this.transport.evaporated[cell]);
    if (phase !== OIL) this.undoFlash(cell, phase, WATER, this.transport.vaporised[cell]);
    const shortfall = -state.mass[phase][cell];
    if (shortfall <= 0) return;

    const first = grid.firstCellFace[cell];
    const end = grid.firstCellFace[cell + 1];
    let outflow = 0;
    for (let i = first; i < end; i++) outflow += this.outflow(cell, grid.cellFaces[i], phase);
    const cut = Math.min(1, shortfall / (outflow * this.stride.dt));
    for (let i = first; i < end; i++) {
      const face = grid.cellFaces[i];
      const withheld = cut * this.outflow(cell, face, phase);
      if (withheld > 0) this.withhold(cell, face, phase, withheld);
    }
  }

  private undoFlash(cell: number, shortPhase: number, liquid: number, evaporated: number): void {
    const shortfall = -this.model.state.mass[shortPhase][cell];
    const lost = shortPhase === GAS ? -evaporated : evaporated;
    const undone = Math.min(shortfall, lost);
    if (undone > 0) this.transport.evaporate(cell, liquid, shortPhase === GAS ? undone : -undone);
  }

  private outflow(cell: number, face: number, phase: number): number {
    const { grid, state } = this.model;
    const flow = state.massFlow[phase][face];
    return Math.max(0, grid.from[face] === cell ? flow : -flow);
  }

  /** Holds back a mass flow, and sends the same volume of the cell's most plentiful phase instead. */
  private withhold(cell: number, face: number, phase: number, massFlow: number): void {
    const { grid, properties, state } = this.model;
    const { phases } = properties;
    const outward = grid.from[face] === cell ? 1 : -1;
    this.transport.send(face, phase, -outward * massFlow);
    const one = (phase + 1) % PHASES;
    const other = (phase + 2) % PHASES;
    const oneVolume = state.mass[one][cell] / phases[one].density[cell];
    const otherVolume = state.mass[other][cell] / phases[other].density[cell];
    const substitute = oneVolume >= otherVolume ? one : other;
    const spare = Math.max(oneVolume, otherVolume) / (2 * this.stride.dt);
    const volumeFlow = Math.min(massFlow / phases[phase].density[cell], spare);
    if (volumeFlow > 0) this.transport.send(face, substitute, outward * volumeFlow * phases[substitute].density[cell]);
  }
}

function isSound(mass: number, roundOff: number): boolean {
  return mass > roundOff || mass === 0;
}
