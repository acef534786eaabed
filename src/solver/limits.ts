/** No pressure falls below this, Pa: a liquid boils instead. */
export const LOWEST_PRESSURE = 1000;
/** Temperatures are held within this range, K. */
export const COLDEST = 50;
export const HOTTEST = 2000;
/**
 * No slip exceeds the mixture's speed by more than this, m/s. Where a trace of liquid becomes a stream within one step,
 * the linear equations can give it kilometres a second, which the next step could not undo.
 */
export const FASTEST_SLIP = 300;

export function isAtLowestPressure(pressure: number): boolean {
  return pressure <= LOWEST_PRESSURE * (1 + 1e-6);
}
