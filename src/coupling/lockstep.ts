import { first, firstValueFrom } from "rxjs";
import { Refusal } from "../live/errors.js";
import { type Frame, readingOf, type SessionHandle, type Status } from "../live/handle.js";
import { findEach } from "../live/tags.js";
import { onTimeGrid, TIME_RESOLUTION } from "../live/ticks.js";
import type { Advance, Advanced, Master } from "./link.js";

/** On the grid of the model's times, so that a thousand steps of 0.1 s end at 100 s. */
function targetOf({ seconds, time }: Advance, now: number): number {
  if ((seconds === undefined) === (time === undefined)) throw new Refusal("BAD_VALUE", "give either seconds or time");
  const target = onTimeGrid(time ?? now + (seconds ?? 0));
  if (!Number.isFinite(target)) throw new Refusal("BAD_VALUE", "the time to run to must be a finite number");
  if (target > now - TIME_RESOLUTION / 2) return target;
  throw new Refusal("OUT_OF_RANGE", `the model is at ${now} s, and cannot go back to ${target} s`);
}

/** Whether the clock on the wall drives the model, and no master. */
export function runsFreely({ state, clock }: Status): boolean {
  return state === "running" && clock === undefined;
}

async function followClock(session: SessionHandle, time: number, master: Master): Promise<void> {
  await master.send(session, { type: "clock", time });
  const atRest = first(({ status }: Frame) => !status.advancing, session.frame);
  const { status } = await firstValueFrom(session.frames$.pipe(atRest));
  if (status.state === "failed") throw new Refusal("SIMULATION_FAILED", status.reason ?? "the simulation failed");
  if (Math.abs(status.time - time) < TIME_RESOLUTION) return;
  throw new Refusal("STEP_INTERRUPTED", `the model stopped at ${status.time} s, and not at ${time} s`);
}

/** Writes, advances and reads. A session that waits for an external clock is given one, and a paused one a step. */
export async function advance(session: SessionHandle, request: Advance, master: Master): Promise<Advanced> {
  const { status } = session.frame;
  if (runsFreely(status)) {
    throw new Refusal("NOT_PAUSED", "lockstep needs a paused session, or SIMULATORMODE=EXTERNAL in the case");
  }
  if (status.advancing) throw new Refusal("NOT_PAUSED", "another step is under way");
  const target = targetOf(request, status.time);
  const tags = findEach(request.read ?? [], session.tag);
  const { write: values = {} } = request;
  if (Object.keys(values).length > 0) await master.send(session, { type: "inputs", values });
  const seconds = target - status.time;
  if (seconds > TIME_RESOLUTION / 2) {
    if (status.state === "running") await followClock(session, target, master);
    else await master.send(session, { type: "step", seconds: Math.max(seconds, TIME_RESOLUTION) });
  }
  const { frame } = session;
  const read = tags.map((tag) => [tag.name, readingOf(frame, tag).value] as const);
  return { time: frame.status.time, values: Object.fromEntries(read) };
}
