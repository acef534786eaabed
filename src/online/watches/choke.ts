// A sudden restriction of a choke, with no model: a lasting rise of a steady pressure drop that no move explains.
import { readable } from "../../results/text.js";
import { figureIn, type Finding } from "../alarms.js";
import type { ChokePlan } from "../plan.js";
import type { Sample } from "../readings/reading.js";
import { type Baseline, freshBaseline, learnBaseline } from "./baseline.js";

/** The rise must be this share of the drop, and this many standard deviations, for this long, s. */
const LEAST_SHARE = 0.05;
const LEAST_SIGMAS = 8;
const LEAST_TIME = 120;
const MEMORY = 1200;
/** After its opening has changed by this share, a choke is learned anew once this time has passed, s. */
const MOVED_SHARE = 0.01;
const SETTLING_TIME = 900;

export interface ChokeState {
  baseline: Baseline;
  opening: number;
  /** How long it must still settle, and for how long its drop has been high, s. */
  settling: number;
  high: number;
  rise: number;
}

export function freshChoke(): ChokeState {
  return { baseline: freshBaseline(), opening: NaN, settling: 0, high: 0, rise: 0 };
}

function weighDrop(state: ChokeState, drop: number, seconds: number): void {
  const { baseline } = state;
  const least = LEAST_SHARE * Math.abs(baseline.level);
  const threshold = Math.max(least, LEAST_SIGMAS * baseline.sigma);
  state.rise = drop - baseline.level;
  const isHigh = state.rise > (state.high >= LEAST_TIME ? threshold / 2 : threshold);
  state.high = isHigh ? state.high + seconds : 0;
  if (!isHigh) learnBaseline(baseline, drop, seconds, MEMORY, least / 3);
}

export function watchChoke(
  state: ChokeState,
  plan: ChokePlan,
  samples: readonly Sample[],
  seconds: number,
  unit: string,
): Finding[] {
  const opening = plan.opening === undefined ? NaN : samples[plan.opening].value;
  if (Math.abs(opening - state.opening) > MOVED_SHARE * Math.abs(state.opening)) {
    Object.assign(state, freshChoke(), { settling: SETTLING_TIME });
  }
  if (Number.isNaN(state.opening)) state.opening = opening;
  state.settling = Math.max(0, state.settling - seconds);
  const drop = samples[plan.upstream].value - (plan.downstream === undefined ? 0 : samples[plan.downstream].value);
  if (state.settling === 0 && Number.isFinite(drop)) weighDrop(state, drop, seconds);
  if (state.high < LEAST_TIME) return [];
  const message = `${plan.name} takes ${`${readable(state.rise, 2)} ${unit}`.trim()} more than it did`;
  const pressureDrop = figureIn("pressure", state.rise, unit);
  return [{ key: `choke ${plan.name}`, type: "restriction", subject: plan.name, message, pressureDrop }];
}
