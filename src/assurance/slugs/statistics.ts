import type { Device } from "../../plant/contract.js";
import { OIL, WATER } from "../../solver/state.js";
import type { Track } from "./track.js";

const TALLIES = [
  "count",
  "lengths",
  "squaredLengths",
  "longest",
  // The liquid of the slug that is passing, of the last one that has passed, and of the largest, m³.
  "passing",
  "lastVolume",
  "largestVolume",
  // All the liquid that has passed, what a vessel that drains at a fixed rate would hold, and the most that it has.
  "liquid",
  "surge",
  "largestSurge",
] as const;

/** What has passed each boundary of a flowpath since tracking began. */
export class Statistics {
  readonly at: Readonly<Record<(typeof TALLIES)[number], Float64Array>>;
  readonly elapsed: Float64Array;

  constructor(
    private readonly track: Track,
    private readonly drainRate: number | undefined,
    device: Device,
  ) {
    const arrays = TALLIES.map((name) => [name, device.keep(name, new Float64Array(track.sections + 1))]);
    this.at = Object.fromEntries(arrays) as Statistics["at"];
    this.elapsed = device.keep("elapsed", new Float64Array(1));
  }

  clear(): void {
    for (const tally of [this.elapsed, ...Object.values(this.at)]) tally.fill(0);
  }

  /** Counts the liquid of a step. `slugShare` is the part of it at each boundary that was a slug's. */
  addFlows(slugShare: Float64Array, dt: number): void {
    const { track } = this;
    const { readings } = track.plant;
    const { passing, liquid, surge, largestSurge } = this.at;
    this.elapsed[0] += dt;
    for (let boundary = 0; boundary <= track.sections; boundary++) {
      const face = track.face(boundary);
      const volume = dt * (readings.volumeFlow(face, OIL) + readings.volumeFlow(face, WATER));
      passing[boundary] += slugShare[boundary] * volume;
      liquid[boundary] += volume;
      const drain = this.drainRate ?? Math.max(0, liquid[boundary] / this.elapsed[0]);
      surge[boundary] = Math.max(0, surge[boundary] + volume - dt * drain);
      largestSurge[boundary] = Math.max(largestSurge[boundary], surge[boundary]);
    }
  }

  /** A slug of this length has left a boundary behind. */
  addSlug(boundary: number, length: number): void {
    const { count, lengths, squaredLengths, longest, passing, lastVolume, largestVolume } = this.at;
    if (passing[boundary] === 0 || length <= 0) return;
    count[boundary]++;
    lengths[boundary] += length;
    squaredLengths[boundary] += length * length;
    longest[boundary] = Math.max(longest[boundary], length);
    lastVolume[boundary] = Math.abs(passing[boundary]);
    largestVolume[boundary] = Math.max(largestVolume[boundary], lastVolume[boundary]);
    passing[boundary] = 0;
  }

  meanLength(boundary: number): number {
    return this.at.lengths[boundary] / (this.at.count[boundary] || 1);
  }

  lengthDeviation(boundary: number): number {
    const meanSquare = this.at.squaredLengths[boundary] / (this.at.count[boundary] || 1);
    return Math.sqrt(Math.max(0, meanSquare - this.meanLength(boundary) ** 2));
  }
}
