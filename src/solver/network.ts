import type { Fluid } from "../fluids/fluid.js";
import { circleArea } from "../numerics/scalar.js";
import type { HeatLaw, WallLaw } from "../thermal/heat-law.js";
import type { FaceLaw, LiquidLaw, Port } from "./laws.js";
import { SectionTuning } from "./tuning.js";

/** One section of a pipe, in metres. */
export interface SectionShape {
  /** Names the place in messages. */
  readonly label: string;
  readonly length: number;
  /** How much higher its end is than its start. */
  readonly rise: number;
  readonly diameter: number;
  readonly roughness: number;
  /** The relative growth of the bore's area with pressure, 1/Pa; 0 for a rigid wall. */
  readonly compliance: number;
}

/** A control volume. A boundary is one whose state is set from outside; a vessel has no length. */
export interface Cell extends SectionShape {
  readonly kind: "section" | "vessel" | "boundary";
  readonly volume: number;
  readonly fluid: Fluid;
  /** Its exchange with the ambient, which the tuning's `heatTransfer` scales. */
  wall?: WallLaw;
  readonly heatLaws: HeatLaw[];
  /** Whether the steady-state search leaves its holdup and water cut as they were given, as a separator needs. */
  readonly holdsLevel: boolean;
  readonly tuning: SectionTuning;
}

/** The far side of a closed pipe end. */
export const CLOSED = -1;

/** Where two cells meet. Flow is positive from `from` to `to`. A link has no pipe: its laws alone set its flow. */
export interface Face {
  readonly kind: "pipe" | "link";
  from: number;
  to: number;
  fromPort?: Port;
  toPort?: Port;
  readonly laws: FaceLaw[];
}

/** Section i of a pipeline is cell `firstCell + i`, between faces `firstFace + i` and `firstFace + i + 1`. */
export interface Pipeline {
  readonly firstCell: number;
  readonly firstFace: number;
  readonly sections: number;
}

/** Something that moves with the fluid, such as a feed of black oil. A cell holds it as a share of its carriers' mass. */
export interface Component {
  readonly name: string;
  /** The phases that carry it, evenly mixed among them. */
  readonly carriers: readonly number[];
  /** Makes it keep its mass, and not its share, as its carriers evaporate or condense. */
  readonly solute?: Solute;
}

/** A cell counts this much more carrier than it has, in kg/m³, so that it has a share even when it is dry. */
export const TRACE_CARRIER = 1e-12;

/** A component that stays behind when its carriers evaporate. Its share has no upper bound. */
export interface Solute {
  /** Whether a section that is given none starts without it, and not with the share of the nearest feed. */
  readonly startsAbsent?: boolean;
  /** What is put straight into cells, in kg/s. Set the rates in `prepare`. */
  readonly inflows?: readonly { readonly cell: number; readonly rate: number }[];
  /** Makes it the mass of an earlier solute, with the same carriers, times the time that has run for that mass. */
  readonly clock?: { readonly of: number; runsIn(cell: number): boolean };
}

const NO_SHAPE = { length: 0, rise: 0, diameter: 0, roughness: 0, compliance: 0 };

/** The description that a `Solver` is built from: cells, and the faces between them. */
export class Network {
  readonly cells: Cell[] = [];
  readonly faces: Face[] = [];
  readonly components: Component[] = [];
  /** Each acts on every cell, boundaries included. */
  readonly liquidLaws: LiquidLaw[] = [];
  /** Whether a deposit may line its sections. See `Solver.line`. */
  isLined = false;

  /** Adds a run of sections, closed at both ends until they are attached. */
  addPipeline(fluid: Fluid, sections: readonly SectionShape[]): Pipeline {
    const pipeline = { firstCell: this.cells.length, firstFace: this.faces.length, sections: sections.length };
    let from = CLOSED;
    for (const shape of sections) {
      const to = this.addCell("section", shape, circleArea(shape.diameter) * shape.length, fluid);
      this.addFace("pipe", from, to);
      from = to;
    }
    this.addFace("pipe", from, CLOSED);
    return pipeline;
  }

  /** Adds an internal node or a separator, and returns its cell. */
  addVessel(label: string, fluid: Fluid, volume: number, holdsLevel = false): number {
    return this.addCell("vessel", { ...NO_SHAPE, label }, volume, fluid, holdsLevel);
  }

  /** Adds the outside of a pressure node, source, well or leak, and returns its cell. See `Solver.setBoundary`. */
  addBoundary(label: string, fluid: Fluid): number {
    return this.addCell("boundary", { ...NO_SHAPE, label }, 0, fluid);
  }

  /** Opens one end of a pipeline to a vessel or a boundary, and returns the face there. */
  attach(pipeline: Pipeline, end: "inlet" | "outlet", cell: number, port?: Port): number {
    const face = pipeline.firstFace + (end === "inlet" ? 0 : pipeline.sections);
    Object.assign(this.faces[face], end === "inlet" ? { from: cell, fromPort: port } : { to: cell, toPort: port });
    return face;
  }

  /** Joins two cells by a law alone, and returns the face. The phases cross it without slip. */
  addLink(from: number, to: number, law: FaceLaw): number {
    return this.addFace("link", from, to, [law]);
  }

  private addFace(kind: Face["kind"], from: number, to: number, laws: FaceLaw[] = []): number {
    return this.faces.push({ kind, from, to, fromPort: undefined, toPort: undefined, laws }) - 1;
  }

  private addCell(kind: Cell["kind"], shape: SectionShape, volume: number, fluid: Fluid, holdsLevel = false): number {
    // Spelled out, so that all cells have one layout in memory whatever else a shape holds.
    const { label, length, rise, diameter, roughness, compliance } = shape;
    const tuning = new SectionTuning();
    return (
      this.cells.push({
        label,
        length,
        rise,
        diameter,
        roughness,
        compliance,
        kind,
        volume,
        fluid,
        wall: undefined,
        heatLaws: [],
        holdsLevel,
        tuning,
      }) - 1
    );
  }
}
