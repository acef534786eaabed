import type { Static } from "typebox";
import { connectionOf } from "../../../adapters/redis/connection.js";
import { Diagnostics, located, type Place } from "../../case/diagnostics.js";
import {
  checkChannel,
  LONGEST_HORIZON,
  questionOf,
  SHORTEST_HORIZON,
  type Wishes,
} from "../../online/forecast/order.js";
import type { PlantOutline } from "../../online/forecast/what-ifs.js";
import { requireWithin } from "../../training/facts.js";
import { secondsIn } from "../amounts.js";
import type { YamlFile } from "../yaml-file.js";
import type { ForecastSchema } from "./schema.js";

/** What a plant file says about forecasts. */
export interface ForecastPlan {
  readonly wishes: Wishes;
  /** Seconds; 0 for never. */
  readonly every?: number;
  readonly keep?: number;
  readonly threads?: number;
  readonly redis?: string;
  /** Of each of the tags and findings. */
  readonly places: { readonly tags: readonly Place[]; readonly findings: readonly Place[] };
}

export const NO_FORECAST: ForecastPlan = { wishes: {}, places: { tags: [], findings: [] } };

export function readForecast(yaml: YamlFile, section: Static<typeof ForecastSchema> = {}): ForecastPlan {
  const { members, tags, findings, keep, threads, redis } = section;
  const at = <Result>(key: string, work: () => Result): Result | undefined =>
    yaml.diagnostics.attempt(() => located(yaml.placeOf("forecast", key), work));
  const timeAt = (key: "every" | "horizon" | "maxStep", min: number): number | undefined =>
    at(key, () => {
      const seconds = section[key] === undefined ? undefined : secondsIn(section[key]);
      if (seconds === undefined || (key === "every" && seconds === 0)) return seconds;
      requireWithin(key, seconds, { min, max: LONGEST_HORIZON, unit: "s" });
      return seconds;
    });
  const placesOf = (key: string, items: readonly unknown[] = []): Place[] =>
    items.map((_, index) => yaml.placeOf("forecast", key, String(index)));
  if (redis !== undefined) at("redis", () => connectionOf(redis));
  return {
    wishes: { horizon: timeAt("horizon", SHORTEST_HORIZON), maxStep: timeAt("maxStep", 0.01), members, tags, findings },
    every: timeAt("every", SHORTEST_HORIZON),
    keep,
    threads,
    redis,
    places: { tags: placesOf("tags", tags), findings: placesOf("findings", findings) },
  };
}

/** Throws an `InputError` with every tag and finding that the case cannot give. */
export function checkForecast(
  { wishes: { tags = [], findings = [] }, places }: ForecastPlan,
  plant: PlantOutline,
): void {
  const diagnostics = new Diagnostics();
  tags.forEach((text, at) => diagnostics.attempt(() => located(places.tags[at], () => checkChannel(plant, text))));
  findings.forEach((text, at) =>
    diagnostics.attempt(() => located(places.findings[at], () => questionOf(plant, text))),
  );
  diagnostics.throwIfErrors();
}
