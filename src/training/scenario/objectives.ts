// Judges an objective after each step of the model.
import { clamp } from "../../numerics/scalar.js";
import { duration, readable } from "../../results/text.js";
import type { Scene } from "../scene.js";
import { clockText, isDue } from "../time.js";
import type { ObjectiveResult } from "../views.js";
import type { Keep, Objective, Produce, Reach } from "./scenario.js";

/** A smaller rate than this, in a tag's unit, is no production to measure a loss by. */
const LEAST_RATE = 1e-9;

/** Times are seconds from the scenario's begin. */
export interface Progress {
  state: ObjectiveResult["state"];
  detail: string;
  /** When the judging started, and when it last looked. */
  openedAt?: number;
  seenAt: number;
  /** Keep: the seconds outside. Reach: the steps made. Produce: the integral of the rate. */
  tally: number;
  /** Keep: when it was first outside. Reach: since when the last step has held. */
  since?: number;
  /** Reach: which steps held at the last look. */
  held?: boolean[];
  /** Produce: the rate at the begin. */
  rate?: number;
}

interface Look {
  readonly scene: Scene;
  readonly now: number;
  readonly dt: number;
  readonly span: number;
  /** Whether the time is up. */
  readonly isLast: boolean;
}

type Verdict = readonly [state: "met" | "missed", detail: string] | undefined;

function keep({ condition, grace }: Keep, progress: Progress, { scene, now, dt, isLast }: Look): Verdict {
  if (!scene.holds(condition)) {
    progress.since ??= now;
    progress.tally += dt;
    const allowed = grace > 0 ? `, and for more than the ${duration(grace)} allowed` : "";
    if (progress.tally > grace || grace === 0) return ["missed", `Outside at ${clockText(progress.since)}${allowed}`];
  }
  if (!isLast) return undefined;
  return ["met", progress.tally > 0 ? `Outside for ${duration(progress.tally)}` : "Held throughout"];
}

function reach({ steps, hold }: Reach, progress: Progress, { scene, now, isLast }: Look): Verdict {
  const [before, held] = [progress.held, steps.map((step) => scene.holds(step))];
  progress.held = held;
  while (progress.tally < steps.length - 1 && held[progress.tally]) progress.tally++;
  const awaited = steps[progress.tally];
  const early = held.findIndex((holds, index) => holds && index > progress.tally && before?.[index] === false);
  if (early >= 0) return ["missed", `Out of order at ${clockText(now)}: ${steps[early]} came before ${awaited}`];
  progress.since = held[progress.tally] ? (progress.since ?? now) : undefined;
  if (progress.since !== undefined && isDue(progress.since + hold, now)) {
    return ["met", `Reached at ${clockText(progress.since)}`];
  }
  const lasting = hold > 0 && progress.tally === steps.length - 1 ? ` for ${duration(hold)}` : "";
  return isLast ? ["missed", `Not reached by ${clockText(now)}: ${awaited}${lasting}`] : undefined;
}

function produce({ tag, rate, mostLost }: Produce, progress: Progress, { scene, dt, span, isLast }: Look): Verdict {
  progress.tally += dt * (scene.read(tag) || 0);
  if (!isLast) return undefined;
  const fullRate = rate ?? progress.rate ?? 0;
  if (Math.abs(fullRate) < LEAST_RATE) return ["missed", `${tag} was 0 at the begin, so the objective needs a rate`];
  const lost = span > 0 ? clamp(1 - progress.tally / (fullRate * span), 0, 1) : 0;
  const detail = `${(100 * lost).toFixed(1)} % of production lost, of ${readable(100 * mostLost)} % allowed`;
  return [lost <= mostLost ? "met" : "missed", detail];
}

export function newProgress(objective: Objective, scene: Scene): Progress {
  const rate = objective.type === "produce" ? scene.read(objective.tag) || 0 : undefined;
  return { state: "open", detail: "", seenAt: 0, tally: 0, rate };
}

function judge(objective: Objective, progress: Progress, scene: Scene, now: number, isOver: boolean): Verdict {
  const { from, after, by = Infinity, within = Infinity } = objective;
  if (progress.openedAt === undefined && isDue(from, now) && (after === undefined || scene.holds(after))) {
    progress.openedAt = progress.seenAt = now;
  }
  const { openedAt } = progress;
  const isLast = isOver || isDue(Math.min(by, (openedAt ?? Infinity) + within), now);
  if (openedAt === undefined) {
    if (!isLast) return undefined;
    return isDue(from, now)
      ? ["met", `Not called for: ${after ?? ""} never held`]
      : ["missed", "Ended before its time"];
  }
  const look = { scene, now, dt: now - progress.seenAt, span: now - openedAt, isLast };
  progress.seenAt = now;
  if (objective.type === "keep") return keep(objective, progress, look);
  return objective.type === "reach" ? reach(objective, progress, look) : produce(objective, progress, look);
}

/** @param isOver whether the scenario ends now, which decides every objective */
export function judgeObjective(
  objective: Objective,
  progress: Progress,
  scene: Scene,
  now: number,
  isOver: boolean,
): void {
  const verdict = progress.state === "open" ? judge(objective, progress, scene, now, isOver) : undefined;
  if (!verdict) return;
  [progress.state, progress.detail] = verdict;
  scene.note({ kind: "scenario", text: `Objective ${progress.state}: ${objective.title}` });
}
