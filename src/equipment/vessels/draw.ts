import { clamp } from "../../numerics/scalar.js";
import type { Draw, Port } from "../../solver/laws.js";

/** What a nozzle draws while its vessel has enough of every phase: shares by volume. */
export interface Wanted {
  readonly holdup: number;
  readonly waterCut: number;
}

/**
 * Draws what is wanted, but less of a phase as it runs out: in proportion, once it fills less than the share `scarce`
 * of the vessel. The other phases take its place, so a drain blows gas and a gas outlet carries liquid over.
 */
export function drawWanted(wanted: Wanted, scarce: number, holdup: number, waterCut: number, into: Draw): void {
  const liquidSupply = Math.min(1, holdup / scarce);
  const gasSupply = Math.min(1, (1 - holdup) / scarce);
  into.holdup = wanted.holdup * liquidSupply + (1 - wanted.holdup) * (1 - gasSupply);
  into.holdupSlope = ((liquidSupply < 1 ? wanted.holdup : 0) + (gasSupply < 1 ? 1 - wanted.holdup : 0)) / scarce;
  into.waterCut = drawnCut(wanted.waterCut, scarce, holdup, waterCut);
  into.head = 0;
}

/** A nozzle that draws in that way. Without a water cut, it draws the liquids as they are mixed. */
export function selectivePort(scarce: number, holdup: number, cut?: number): Port {
  return {
    draw: (share, waterCut, into) => drawWanted({ holdup, waterCut: cut ?? waterCut }, scarce, share, waterCut, into),
  };
}

/** The water cut that is drawn. It tends to the vessel's own as either liquid, or the liquid as a whole, runs out. */
export function drawnCut(wanted: number, scarce: number, holdup: number, waterCut: number): number {
  const enrichment = Math.max(1, holdup / scarce);
  return clamp(wanted, Math.max(0, 1 - (1 - waterCut) * enrichment), Math.min(1, waterCut * enrichment));
}
