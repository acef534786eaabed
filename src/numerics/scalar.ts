export function clamp(value: number, lowest: number, highest: number): number {
  return value < lowest ? lowest : value > highest ? highest : value;
}

export function positivePart(value: number): number {
  return value > 0 ? value : 0;
}

/** Rises from 0 at `start` to 1 at `end`, with no kink at either. */
export function smoothStep(value: number, start: number, end: number): number {
  const share = clamp((value - start) / (end - start), 0, 1);
  return share * share * (3 - 2 * share);
}

export function circleArea(diameter: number): number {
  return (Math.PI / 4) * diameter * diameter;
}
