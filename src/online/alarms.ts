// Turns what is found in each scan into alarms with a beginning and an end.
import { type Dimension, findUnit } from "../units/units.js";
import type { MonitorAlarm } from "./view.js";

/** How many alarms that have ended are kept. */
const MOST_ENDED = 200;

/** Something that is wrong now. It stays one alarm for as long as its key is found. */
export interface Finding extends Omit<MonitorAlarm, "date" | "cleared"> {
  readonly key: string;
  /** Whether it is on its way out, so that its alarm is to keep the figures that it had. */
  readonly isFading?: boolean;
}

export interface LoggedAlarm {
  readonly key: string;
  readonly alarm: MonitorAlarm;
}

/** A difference of readings as an alarm's figure: in SI, as it is if they name no unit, or none if of another kind. */
export function figureIn(dimension: Dimension, difference: number, unit: string): number | undefined {
  const scale = unit === "" ? 1 : findUnit(dimension, unit)?.scale;
  return scale === undefined ? undefined : difference * scale;
}

export function updateAlarms(log: readonly LoggedAlarm[], findings: readonly Finding[], date: number): LoggedAlarm[] {
  const updated = log.map(({ key, alarm }) => {
    const goesOn = alarm.cleared !== undefined || findings.some((finding) => finding.key === key);
    return { key, alarm: goesOn ? alarm : { ...alarm, cleared: date } };
  });
  for (const { key, isFading, ...details } of findings) {
    const standing = updated.find((entry) => entry.key === key && entry.alarm.cleared === undefined);
    if (!standing) updated.push({ key, alarm: { ...details, date } });
    else if (!isFading) standing.alarm = { ...details, date: standing.alarm.date };
  }
  const forgotten = updated.filter(({ alarm }) => alarm.cleared !== undefined).slice(0, -MOST_ENDED);
  return updated.filter((entry) => !forgotten.includes(entry));
}
