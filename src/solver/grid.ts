import { circleArea } from "../numerics/scalar.js";
import { SparsePattern } from "../numerics/sparse-pattern.js";
import type { LiquidLaw } from "./laws.js";
import { type Cell, CLOSED, type Component, type Face, type Network } from "./network.js";
import { TuningFields } from "./tuning.js";

/** Two sections whose sines of inclination differ by more than this each get their own wall friction. */
const BEND = 0.02;

/** A network laid out in flat arrays for the time step. */
export class Grid {
  readonly cells: readonly Cell[];
  readonly faces: readonly Face[];
  readonly components: readonly Component[];
  readonly liquidLaws: readonly LiquidLaw[];
  readonly tuning: TuningFields;
  /** The cells that are solved for: all but the boundaries. */
  readonly innerCells: Int32Array;
  readonly boundaryCells: Int32Array;
  readonly sections: Int32Array;
  /** The faces that can carry flow: all but the closed pipe ends. */
  readonly openFaces: Int32Array;
  /** Those of them that are in a pipe, and those that are at a joint. */
  readonly pipeFaces: Int32Array;
  readonly jointFaces: Int32Array;
  /** The faces through which mass enters and leaves the network. */
  readonly boundaryFaces: Int32Array;

  readonly isSection: Uint8Array;
  readonly isBoundary: Uint8Array;
  /** At atmospheric pressure. A boundary counts as one cubic metre, so that its masses describe its fluid. */
  readonly volume: Float64Array;
  readonly halfLength: Float64Array;
  readonly halfRise: Float64Array;
  readonly area: Float64Array;
  /** A half section's inertia for each unit of density; 0 in a vessel. */
  readonly halfLengthPerArea: Float64Array;
  readonly compliance: Float64Array;
  readonly diameter: Float64Array;
  readonly roughness: Float64Array;
  /** If so, a section's volume, area, diameter and roughness may change between steps. */
  readonly isLined: boolean;
  /** Of a section's inclination. */
  readonly sine: Float64Array;
  readonly cosine: Float64Array;
  /** A section lies between this face and the next. */
  readonly inletFace: Int32Array;
  /** The open faces of cell c are `cellFaces[firstCellFace[c]]` up to `firstCellFace[c + 1]`. */
  readonly firstCellFace: Int32Array;
  readonly cellFaces: Int32Array;

  /** The cells on either side of a face; at a closed end, the same one twice. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The same at a pipe face, with the one section standing for both at a pipe's end. */
  readonly fromSection: Int32Array;
  readonly toSection: Int32Array;
  /** From centre to centre. */
  readonly span: Float64Array;
  readonly isLink: Uint8Array;
  /** Whether a side is not a section. */
  readonly isEnd: Uint8Array;
  readonly hasLaws: Uint8Array;
  /** Whether both sides have the same fluid. Two tables need not agree on RS, or on the zero of enthalpy. */
  readonly sharesFluid: Uint8Array;
  /** Whether the two sides differ in kind, bore or slope. */
  readonly isJoint: Uint8Array;

  readonly pattern: SparsePattern;
  /** The slot of `to` in the row of `from`, and the reverse. At a boundary both are the spare slot. */
  readonly forwardSlot: Int32Array;
  readonly backwardSlot: Int32Array;

  constructor({ cells, faces, components, liquidLaws, isLined }: Network) {
    this.isLined = isLined;
    this.cells = cells;
    this.faces = faces;
    this.components = components;
    this.liquidLaws = liquidLaws;
    this.tuning = new TuningFields(cells.map(({ tuning }) => tuning));
    this.isSection = Uint8Array.from(cells, (cell) => Number(cell.kind === "section"));
    this.isBoundary = Uint8Array.from(cells, (cell) => Number(cell.kind === "boundary"));
    this.innerCells = Int32Array.from(cells.keys()).filter((cell) => !this.isBoundary[cell]);
    this.boundaryCells = Int32Array.from(cells.keys()).filter((cell) => this.isBoundary[cell] === 1);
    this.volume = Float64Array.from(cells, (cell) => (cell.kind === "boundary" ? 1 : cell.volume));
    this.halfLength = Float64Array.from(cells, (cell) => cell.length / 2);
    this.halfRise = Float64Array.from(cells, (cell) => cell.rise / 2);
    this.diameter = Float64Array.from(cells, (cell) => cell.diameter);
    this.roughness = Float64Array.from(cells, (cell) => cell.roughness);
    this.sine = Float64Array.from(cells, (cell) => (cell.kind === "section" ? cell.rise / cell.length : 0));
    this.area = Float64Array.from(cells, (cell) => circleArea(cell.diameter));
    this.sections = this.innerCells.filter((cell) => this.isSection[cell] === 1);
    this.cosine = this.sine.map((sine) => Math.sqrt(Math.max(0, 1 - sine * sine)));
    this.halfLengthPerArea = this.halfLength.map((half, cell) => (half > 0 ? half / this.area[cell] : 0));
    this.compliance = Float64Array.from(cells, (cell) => cell.compliance);

    this.from = Int32Array.from(faces, ({ from, to }) => (from === CLOSED ? to : from));
    this.to = Int32Array.from(faces, ({ from, to }) => (to === CLOSED ? from : to));
    this.openFaces = Int32Array.from(faces.keys()).filter((face) => this.from[face] !== this.to[face]);
    this.boundaryFaces = this.openFaces.filter((face) => this.touchesBoundary(face));
    this.isLink = Uint8Array.from(faces, (face) => Number(face.kind === "link"));
    this.isJoint = Uint8Array.from(faces, (_, face) => Number(differ(cells[this.from[face]], cells[this.to[face]])));
    this.pipeFaces = this.openFaces.filter((face) => !this.isLink[face]);
    this.jointFaces = this.pipeFaces.filter((face) => this.isJoint[face] === 1);
    this.fromSection = this.from.map((from, face) => (this.isSection[from] ? from : this.to[face]));
    this.toSection = this.to.map((to, face) => (this.isSection[to] ? to : this.from[face]));
    this.span = Float64Array.from(this.from, (from, face) => this.halfLength[from] + this.halfLength[this.to[face]]);
    this.isEnd = Uint8Array.from(this.from, (from, face) => 1 - this.isSection[from] * this.isSection[this.to[face]]);
    this.hasLaws = Uint8Array.from(faces, ({ laws }) => Number(laws.length > 0));
    this.sharesFluid = Uint8Array.from(this.from, (from, face) =>
      Number(cells[from].fluid === cells[this.to[face]].fluid),
    );
    this.inletFace = new Int32Array(cells.length);
    faces.forEach(({ kind, to }, face) => {
      if (kind === "pipe" && to !== CLOSED) this.inletFace[to] = face;
    });

    const touching = cells.map((): number[] => []);
    for (const face of this.openFaces) for (const cell of [this.from[face], this.to[face]]) touching[cell].push(face);
    this.cellFaces = Int32Array.from(touching.flat());
    this.firstCellFace = new Int32Array(cells.length + 1);
    touching.forEach((list, cell) => (this.firstCellFace[cell + 1] = this.firstCellFace[cell] + list.length));

    const coupled = [...this.openFaces].filter((face) => !this.touchesBoundary(face));
    this.pattern = new SparsePattern(
      cells.length,
      coupled.map((face) => [this.from[face], this.to[face]] as const),
    );
    this.forwardSlot = new Int32Array(faces.length).fill(this.pattern.spareSlot);
    this.backwardSlot = this.forwardSlot.slice();
    for (const face of coupled) {
      this.forwardSlot[face] = this.pattern.slot(this.from[face], this.to[face]);
      this.backwardSlot[face] = this.pattern.slot(this.to[face], this.from[face]);
    }
  }

  /** Gives a section the bore that a lining leaves open. */
  line(cell: number, thickness: number, liningRoughness: number): void {
    const { diameter, length, roughness } = this.cells[cell];
    this.diameter[cell] = diameter - 2 * thickness;
    this.area[cell] = circleArea(this.diameter[cell]);
    this.volume[cell] = this.area[cell] * length;
    this.halfLengthPerArea[cell] = this.halfLength[cell] / this.area[cell];
    this.roughness[cell] = Math.max(roughness, liningRoughness);
  }

  touchesBoundary(face: number): boolean {
    return this.isBoundary[this.from[face]] === 1 || this.isBoundary[this.to[face]] === 1;
  }

  /** The cell on the other side of a face. */
  across(face: number, cell: number): number {
    return this.from[face] + this.to[face] - cell;
  }

  perCell(): Float64Array {
    return new Float64Array(this.cells.length);
  }

  perFace(): Float64Array {
    return new Float64Array(this.faces.length);
  }
}

function differ(one: Cell, other: Cell): boolean {
  if (one.kind !== "section" || other.kind !== "section") return true;
  const bends = Math.abs(one.rise / one.length - other.rise / other.length) > BEND;
  return bends || one.diameter !== other.diameter || one.roughness !== other.roughness;
}
