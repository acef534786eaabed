import type { Grid } from "./grid.js";
import { Draw, type Port } from "./laws.js";
import type { Model } from "./model.js";

const CUT_NUDGE = 1e-6;

/** What each face sees on one of its sides. */
export class Side {
  readonly holdup: Float64Array;
  /** Its derivative by the cell's holdup. */
  readonly slope: Float64Array;
  readonly waterCut: Float64Array;
  /** Its derivative by the cell's water cut. */
  readonly cutSlope: Float64Array;
  /** The pressure at the face above the cell's, where a nozzle stands below a level. */
  readonly head: Float64Array;
  readonly hasPort: Uint8Array;
  readonly portFaces: readonly number[];

  constructor(
    grid: Grid,
    readonly cell: Int32Array,
    readonly ports: readonly (Port | undefined)[],
  ) {
    this.holdup = grid.perFace();
    this.slope = grid.perFace().fill(1);
    this.waterCut = grid.perFace();
    this.cutSlope = grid.perFace().fill(1);
    this.head = grid.perFace();
    this.hasPort = Uint8Array.from(ports, (port) => Number(port !== undefined));
    this.portFaces = [...ports.keys()].filter((face) => this.hasPort[face]);
  }
}

/** The fluid on the two sides of every face: the cell's own, what a nozzle draws, or a second-order estimate. */
export class FaceSides {
  readonly from: Side;
  readonly to: Side;
  private readonly draw = new Draw();

  constructor(private readonly model: Model) {
    const { grid } = model;
    this.from = new Side(
      grid,
      grid.from,
      grid.faces.map((face) => face.fromPort),
    );
    this.to = new Side(
      grid,
      grid.to,
      grid.faces.map((face) => face.toPort),
    );
  }

  update(dt: number): void {
    this.copyCells();
    this.drawAtPorts(this.from);
    this.drawAtPorts(this.to);
    if (this.model.settings.secondOrder) for (const cell of this.model.grid.innerCells) this.reconstruct(cell, dt);
  }

  private readonly copyCells = (): void => {
    const { holdup, waterCut } = this.model.properties;
    const { from, to } = this;
    for (let face = 0; face < from.cell.length; face++) {
      const one = from.cell[face];
      const other = to.cell[face];
      from.holdup[face] = holdup[one];
      from.waterCut[face] = waterCut[one];
      to.holdup[face] = holdup[other];
      to.waterCut[face] = waterCut[other];
    }
  };

  private drawAtPorts(side: Side): void {
    const { holdup, waterCut } = this.model.properties;
    const { draw } = this;
    for (const face of side.portFaces) {
      const cell = side.cell[face];
      side.ports[face]?.draw(holdup[cell], waterCut[cell], draw);
      side.holdup[face] = draw.holdup;
      side.slope[face] = draw.holdupSlope;
      side.waterCut[face] = draw.waterCut;
      side.head[face] = draw.head;
      const nudge = waterCut[cell] < 0.5 ? CUT_NUDGE : -CUT_NUDGE;
      side.ports[face]?.draw(holdup[cell], waterCut[cell] + nudge, draw);
      side.cutSlope[face] = Math.max(0, (draw.waterCut - side.waterCut[face]) / nudge);
    }
  }

  /**
   * Tilts a section's holdup by van Leer's limited slope. The tilt fades as the Courant number nears 1, which makes
   * explicit transport second order in time as well, and leaves implicit transport first order.
   */
  private reconstruct(cell: number, dt: number): void {
    const { grid, properties, state } = this.model;
    const inlet = grid.inletFace[cell];
    if (!grid.isSection[cell] || grid.isJoint[inlet] || grid.isJoint[inlet + 1]) return;
    const { holdup } = properties;
    const before = holdup[cell] - holdup[grid.from[inlet]];
    const after = holdup[grid.to[inlet + 1]] - holdup[cell];
    if (before * after <= 0) return;
    const { gasVelocity, liquidVelocity } = state.face;
    const speed = Math.max(Math.abs(gasVelocity[inlet]), Math.abs(liquidVelocity[inlet]));
    const courant = (speed * dt) / (2 * grid.halfLength[cell]);
    const tilt = (Math.max(0, 1 - courant) * before * after) / (before + after);
    this.from.holdup[inlet + 1] += tilt;
    this.to.holdup[inlet] -= tilt;
  }
}
