import type { Forecast, ForecastHead, Scores } from "../../../../src/online/forecast/types.js";
import type { Offers } from "../../../../src/online/forecast/what-ifs.js";
import type { Tag } from "../../../../src/simulation/face.js";
import { request } from "../api.js";
import { usePolled } from "../poll.js";
import { type Display, displayOf } from "../units.js";
import type { View } from "../view.js";

const POLL_MS = 1500;
const SCORES_MS = 5000;

export interface Listing {
  readonly every: number | null;
  readonly horizon: number;
  readonly offers: Offers;
  readonly forecasts: readonly ForecastHead[];
}

/** @param stamp a new one asks at once */
export function useListing(stamp: unknown = ""): Listing | undefined {
  return usePolled(() => request<Listing>("GET", "/forecasts"), String(stamp), POLL_MS);
}

export function latestOf(listing?: Listing): ForecastHead | undefined {
  return listing?.forecasts.findLast(({ kind, state }) => kind === "look-ahead" && state === "done");
}

/** The whole of a forecast. The one before it stands until it has come. */
export function useForecast(head?: ForecastHead): Forecast | undefined {
  const subject = [head?.id, head?.state, head?.overtaken].join();
  const ask = async (): Promise<Forecast | null> => (head ? request<Forecast>("GET", `/forecasts/${head.id}`) : null);
  return usePolled(ask, subject, POLL_MS, subject) ?? undefined;
}

export function useScores({ live }: View, subject: unknown): Scores | undefined {
  return usePolled(() => request<Scores>("GET", "/forecasts/scores"), String(subject), SCORES_MS, live.status.time);
}

/** How to show a channel, which may be a tag or such as `min(TAG)`. */
export function channelDisplay({ live, units }: View, { name, unit }: Pick<Tag, "name" | "unit">): Display {
  const bare = name.replace(/^\w+\((.*)\)$/, "$1");
  const description = live.tags.find((tag) => tag.name === bare)?.description ?? "";
  return displayOf({ name: bare.replace(/\.MDTHYD$/, ".DTHYD"), unit, description }, units);
}

/** Whether the plant has since been changed within the forecast's horizon. */
export function isOvertaken({ overtaken = Infinity, time, horizon }: ForecastHead): boolean {
  return overtaken < time + horizon;
}
