/** The number of sorted values that are at or below a value. */
export function countUpTo(sorted: readonly number[], value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Linear interpolation in a table whose x never falls, level beyond its ends. At a repeated x the last y holds. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const next = countUpTo(xs, x);
  if (next === 0) return ys[0];
  if (next === xs.length) return ys[next - 1];
  return ys[next - 1] + ((ys[next] - ys[next - 1]) * (x - xs[next - 1])) / (xs[next] - xs[next - 1]);
}

/** A table with the point (0, 0) put before it, if it starts at an x above 0. */
export function fromOrigin(
  xs: readonly number[],
  ys: readonly number[],
): [xs: readonly number[], ys: readonly number[]] {
  return xs[0] > 0
    ? [
        [0, ...xs],
        [0, ...ys],
      ]
    : [xs, ys];
}

/** The first of some sorted times that is later than this one, or infinity. */
export function firstAfter(times: readonly number[], time: number): number {
  return times.at(countUpTo(times, time)) ?? Infinity;
}

/** Values at times that never fall. The first holds before them, and the last after them. */
export class TimeSeries {
  constructor(
    readonly times: readonly number[],
    readonly values: readonly number[],
    /** Whether each value holds until the next time, rather than running in a straight line to the next value. */
    readonly stepped = false,
  ) {}

  static constant(value: number): TimeSeries {
    return new TimeSeries([0], [value]);
  }

  /** Its value if that is the same at all times; otherwise NaN. */
  get onlyValue(): number {
    return this.values.every((value) => value === this.values[0]) ? this.values[0] : NaN;
  }

  /** A time that is given twice makes a jump just after it, so that the step that ends there does not feel it. */
  at(time: number): number {
    const { times, values } = this;
    if (times.length === 1) return values[0];
    let last = Math.max(0, countUpTo(times, time) - 1);
    if (this.stepped) return values[last];
    while (last > 0 && times[last - 1] === time) last--;
    return times[last] === time ? values[last] : interpolate(times, values, time);
  }
}
