// The trends that a debrief draws. They are part of the drill's state, so a backtrack takes them back too.
import type { PlantFacts } from "./facts.js";
import type { Scene } from "./scene.js";
import { isDue } from "./time.js";
import type { Debrief } from "./views.js";

const MOST_SAMPLES = 480;
export const MOST_TRENDS = 12;
const DIGITS = 5;

export interface TrendRecord {
  readonly tags: readonly string[];
  /** Seconds. It at least doubles whenever the samples become too many. */
  interval: number;
  /** The time, and then a value for each tag. */
  samples: [number, ...(number | null)[]][];
}

function truthsOf({ topology }: PlantFacts): Map<string, string | undefined> {
  const measurements = topology.devices.flatMap((device) => device.measurements?.slice(0, 1) ?? []);
  return new Map(measurements.map(({ indicated, truth }) => [indicated, truth]));
}

/** Without a choice, the transmitters, and those with alarms first. Each reading brings its true value. */
export function newTrends(facts: PlantFacts, alarmed: readonly string[], chosen?: readonly string[]): TrendRecord {
  const truths = truthsOf(facts);
  const shown = chosen ?? [...new Set([...alarmed, ...truths.keys()])].slice(0, MOST_TRENDS);
  return { tags: [...new Set(shown.flatMap((tag) => [tag, truths.get(tag) ?? tag]))], interval: 1, samples: [] };
}

function sampleOf({ tags }: TrendRecord, scene: Scene): TrendRecord["samples"][number] {
  const rounded = (value: number): number | null =>
    Number.isFinite(value) ? Number(value.toPrecision(DIGITS)) + 0 : null;
  return [scene.time, ...tags.map((tag) => rounded(scene.read(tag)))];
}

export function sampleTrends(record: TrendRecord, scene: Scene, isLast = false): void {
  const last = record.samples.at(-1)?.[0] ?? -Infinity;
  if (record.tags.length === 0 || !(isLast ? scene.time > last : isDue(last + record.interval, scene.time))) return;
  if (record.samples.push(sampleOf(record, scene)) <= MOST_SAMPLES || isLast) return;
  record.samples = record.samples.filter((_, index) => index % 2 === 0);
  // Steps may be longer than the interval, and new samples must come no closer than those that are kept.
  const spacing = (scene.time - record.samples[0][0]) / (record.samples.length - 1);
  record.interval = Math.max(2 * record.interval, spacing);
}

export function trendsView({ tags, samples }: TrendRecord, facts: PlantFacts): Debrief["trends"] {
  const truths = [...truthsOf(facts)];
  const pens = tags.map((tag, index) => ({
    tag,
    unit: facts.tags.find(({ name }) => name === tag)?.unit ?? "-",
    truthOf: truths.find(([indicated, truth]) => truth === tag && tags.includes(indicated))?.[0],
    values: samples.map((sample) => sample[index + 1]),
  }));
  return { time: samples.map(([time]) => time), pens };
}
