// Several restrictions on one section boundary, such as a choke, a block valve and a fitting.
import type { Plant } from "../../plant/contract.js";
import type { FaceFlow, FaceLaw } from "../../solver/laws.js";
import type { Face } from "../../solver/network.js";

/** A law that solves for its own pressure drop, and so must know of every other one on its face. */
export interface Restriction extends FaceLaw {
  /** The k of Δp = k Q² at low flow, in the direction that the face's flow has. Infinite if it is shut. */
  resistance(face: FaceFlow): number;
}

/** The tightest is solved exactly, and last. The others resist as they would at the last step's flow. */
class Series implements FaceLaw {
  readonly members: Restriction[] = [];

  apply(face: FaceFlow): void {
    const { members } = this;
    members[members.length === 1 ? 0 : this.applyAllButTightest(face)].apply(face);
  }

  /** Returns the index of the tightest. */
  private applyAllButTightest(face: FaceFlow): number {
    const resistances = this.members.map((member) => member.resistance(face));
    const tightest = resistances.reduce((found, one, index) => (one > resistances[found] ? index : found), 0);
    const others = resistances.reduce((sum, one, index) => (index === tightest ? sum : sum + one), 0);
    if (others < Infinity) face.resist(0, 0, others * Math.abs(face.previous));
    return tightest;
  }
}

const seriesByFace = new WeakMap<Face, Series>();

export function addRestriction({ network }: Plant, index: number, restriction: Restriction): void {
  const face = network.faces[index];
  const series = seriesByFace.get(face) ?? new Series();
  if (series.members.length === 0) face.laws.push(series);
  series.members.push(restriction);
  seriesByFace.set(face, series);
}
