// A leak between meters, with no model: Page's CUSUM (1954) of the share of the inflow that does not come out. The
// share by which the meters disagree at the start is taken for their bias.
import { readable } from "../../results/text.js";
import { figureIn, type Finding } from "../alarms.js";
import type { BalancePlan } from "../plan.js";
import type { Sample } from "../readings/reading.js";
import { type Baseline, freshBaseline, learnBaseline } from "./baseline.js";

/** The loss that the test is set for: this share of the flow, or this many standard deviations if that is more. */
const LOST_SHARE = 0.01;
const LOST_SIGMAS = 3;
/** One scan counts for no more than that loss, and the alarm takes this many such scans and seconds. */
const LEAST_SCANS = 6;
const LEAST_TIME = 60;
const BIAS_MEMORY = 86_400;
/** With no model of the line's pack, this share of a change that both ends have seen is allowed for, for this time, s. */
const PACKING_SHARE = 0.5;
const PACKING_TIME = 300;
/** Below this share of the most that has flowed, the meters' zeros matter more than their ratio. */
const LEAST_FLOW_SHARE = 0.1;

export interface BalanceState {
  readonly baseline: Baseline;
  /** The inflow over the last minutes, and at its most. */
  recent: number;
  most: number;
  sum: number;
  rate: number;
  alarmed: boolean;
}

export function freshBalance(): BalanceState {
  return { baseline: freshBaseline(), recent: NaN, most: 0, sum: 0, rate: 0, alarmed: false };
}

const alarmingSum = (seconds: number): number => Math.max(LEAST_SCANS, LEAST_TIME / seconds);

function weighBalance(state: BalanceState, inflow: number, outflow: number, seconds: number): void {
  const gain = Math.min(1, seconds / PACKING_TIME);
  state.recent = Number.isNaN(state.recent) ? inflow : state.recent + gain * (inflow - state.recent);
  state.most = Math.max(state.most, state.recent);
  if (!(inflow > LEAST_FLOW_SHARE * state.most)) return;
  const { baseline } = state;
  const share = 1 - outflow / inflow;
  if (state.sum === 0) learnBaseline(baseline, share, seconds, BIAS_MEMORY, LOST_SHARE / LOST_SIGMAS);
  if (Number.isNaN(baseline.level)) return;
  const lost = share - baseline.level;
  const sought = Math.max(LOST_SHARE, LOST_SIGMAS * baseline.sigma);
  const packing = (PACKING_SHARE * Math.abs(inflow - state.recent)) / inflow;
  const limit = alarmingSum(seconds);
  const evidence = Math.min(1, (2 * (lost - packing)) / sought - 1);
  state.sum = Math.max(0, Math.min(limit, state.sum + Math.max(-1, evidence)));
  state.rate = state.sum <= 1 ? lost * inflow : state.rate + (lost * inflow - state.rate) / limit;
  state.alarmed = state.sum >= limit || (state.alarmed && state.sum > 0);
}

export function watchBalance(
  state: BalanceState,
  plan: BalancePlan,
  samples: readonly Sample[],
  seconds: number,
  unit: string,
): Finding[] {
  const [inflow, outflow] = [plan.inflows, plan.outflows].map((meters) =>
    meters.reduce((sum, meter) => sum + samples[meter].value, 0),
  );
  const isNew = [...plan.inflows, ...plan.outflows].some((meter) => samples[meter].count > 0);
  if (isNew && Number.isFinite(inflow + outflow)) weighBalance(state, inflow, outflow, seconds);
  if (!state.alarmed) return [];
  const rate = figureIn("massRate", state.rate, unit);
  const message = `${plan.name} loses ${readable(state.rate, 2)} ${unit}`.trim();
  const isFading = state.sum < alarmingSum(seconds);
  return [{ key: `balance ${plan.name}`, type: "leak", subject: plan.name, message, rate, isFading }];
}
