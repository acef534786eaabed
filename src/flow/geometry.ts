import { positivePart } from "../numerics/scalar.js";

const INTERVALS = 512;
/** The slope of the level is infinite in an empty and in a full pipe; the solver is given this instead. */
const STEEPEST_LEVEL = 4;

/** Half the angle that a flat layer subtends at the axis, by Newton's method from Biberg's approximation. */
function exactHalfAngle(holdup: number): number {
  if (holdup === 0) return 0;
  let angle =
    Math.PI * holdup + Math.cbrt(1.5 * Math.PI) * (1 - 2 * holdup + Math.cbrt(holdup) - Math.cbrt(1 - holdup));
  for (let pass = 0; pass < 4; pass++) {
    angle -= (angle - Math.sin(2 * angle) / 2 - Math.PI * holdup) / (2 * Math.sin(angle) ** 2);
  }
  return angle;
}

/** Tabulated for the smaller phase, evenly in the root of its share, which crowds the nodes where the curves bend. */
function tabulate(ofHalfAngle: (angle: number) => number): Float64Array {
  return Float64Array.from({ length: INTERVALS + 2 }, (_, node) =>
    ofHalfAngle(exactHalfAngle(0.5 * (node / INTERVALS) ** 2)),
  );
}

const LEVEL = tabulate((angle) => (1 - Math.cos(angle)) / 2);
const WETTED = tabulate((angle) => angle / Math.PI);
const WIDTH = tabulate(Math.sin);

function positionOf(holdup: number): number {
  return INTERVALS * Math.sqrt(positivePart(1 - Math.abs(1 - 2 * holdup)));
}

function interpolate(table: Float64Array, position: number): number {
  const node = position | 0;
  return table[node] + (position - node) * (table[node + 1] - table[node]);
}

function lookUp(table: Float64Array, holdup: number): number {
  return interpolate(table, positionOf(holdup));
}

function slopeAtWidth(width: number): number {
  return width > Math.PI / 4 / STEEPEST_LEVEL ? Math.PI / 4 / width : STEEPEST_LEVEL;
}

/** The height of a flat interface over the diameter, h/D. */
export function liquidLevel(holdup: number): number {
  const level = lookUp(LEVEL, holdup);
  return holdup <= 0.5 ? level : 1 - level;
}

/** The derivative of h/D by holdup, bounded near an empty and a full pipe. */
export function liquidLevelSlope(holdup: number): number {
  return slopeAtWidth(interfaceWidth(holdup));
}

/** `liquidLevel` and `liquidLevelSlope` for the price of one: a reusable result record. */
export class Level {
  height = NaN;
  slope = NaN;

  find(holdup: number): void {
    const position = positionOf(holdup);
    const level = interpolate(LEVEL, position);
    this.height = holdup <= 0.5 ? level : 1 - level;
    this.slope = slopeAtWidth(interpolate(WIDTH, position));
  }
}

/** The share of the perimeter that lies under a flat interface. */
export function wettedShare(holdup: number): number {
  const share = lookUp(WETTED, holdup);
  return holdup <= 0.5 ? share : 1 - share;
}

/** The width of a flat interface over the diameter. */
export function interfaceWidth(holdup: number): number {
  return lookUp(WIDTH, holdup);
}
