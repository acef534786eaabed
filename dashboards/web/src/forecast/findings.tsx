import type { VNode } from "preact";
import { leadText } from "../../../../src/online/forecast/findings.js";
import type { Finding, Forecast } from "../../../../src/online/forecast/types.js";
import { Badge } from "../alarms/badge.js";
import { formatNumber } from "../format.js";
import type { View } from "../view.js";
import { channelDisplay } from "./data.js";
import { coursePen } from "./trend.js";

/** @param elapsed since the forecast's start, for times that are to count from now */
function Answer({ finding, elapsed, view }: { finding: Finding; elapsed: number; view: View }): VNode {
  const { p10, p50, p90, chance = 1, take } = finding;
  if (take !== "time") {
    const { show, unit } = channelDisplay(view, { name: finding.tag, unit: finding.unit });
    const text = (value: number | null = null): string => formatNumber(value === null ? null : show(value));
    return (
      <td>
        <b>{text(p50)}</b> <span class="unit">{unit}</span>
        {p10 !== undefined && <small>{`${text(p10)} to ${text(p90)}`}</small>}
      </td>
    );
  }
  if (chance === 0) return <td class="unit">not foreseen</td>;
  const when = (lead: number | null = null): string =>
    lead === null ? "never" : lead <= elapsed ? "now" : leadText(lead - elapsed);
  const likely = p50 === null ? "possible" : p50 <= elapsed ? (p50 === 0 ? "already" : "due") : `in ${when(p50)}`;
  const range =
    typeof p10 === "number" &&
    when(p10) !== when(p90) &&
    (p90 === null ? `from ${when(p10)}` : `${when(p10)} to ${when(p90)}`);
  return (
    <td>
      <b>{likely}</b>
      <small>{[chance < 1 && `${Math.round(100 * chance)} % of members`, range].filter(Boolean).join(", ")}</small>
    </td>
  );
}

/** The findings of every course, side by side. An alarm that comes in none is left out. */
export function Findings({ forecast, isLive, ...view }: View & { forecast: Forecast; isLive: boolean }): VNode {
  const { outlooks, time } = forecast;
  const soonest = (row: readonly Finding[]): number =>
    row[0].alarm ? Math.min(...row.map(({ p50 }) => p50 ?? 1e9)) : -1;
  const all = (outlooks.at(0)?.findings ?? []).map((_, index) => outlooks.map(({ findings }) => findings[index]));
  const rows = all
    .filter((row) => row.some(({ alarm, chance }) => !alarm || chance))
    .sort((a, b) => soonest(a) - soonest(b));
  const quiet = all.length - rows.length;
  const notes = new Set(
    outlooks.flatMap(({ title, notes: own }) => own.map((note) => (outlooks.length > 1 ? `${title}: ${note}` : note))),
  );
  return (
    <section class="ahead" aria-labelledby="ahead">
      <div class="bar">
        <h2 id="ahead">{outlooks.length > 1 ? "Side by side" : "Ahead"}</h2>
        <span class="unit">
          Times count from {isLive ? "now" : "the forecast's start"}
          {forecast.members > 1 && "; ranges are P10 to P90"}
        </span>
      </div>
      <div class="rows desk" tabIndex={0}>
        <table>
          {outlooks.length > 1 && (
            <thead>
              <tr>
                <td />
                {outlooks.map(({ title }, course) => (
                  <th scope="col">
                    <i class={coursePen(course)} /> {title}
                  </th>
                ))}
              </tr>
            </thead>
          )}
          <tbody>
            {rows.map((row) => (
              <tr>
                <th scope="row">
                  {row[0].alarm && <Badge priority={row[0].alarm.priority} />} {row[0].name}
                </th>
                {row.map((finding) => (
                  <Answer finding={finding} elapsed={isLive ? view.live.status.time - time : 0} view={view} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {all.length === 0 && <p>The plant file has no alarm limits or findings to look out for.</p>}
        {quiet > 0 && <p>{rows.some(([{ alarm }]) => alarm) ? "No other alarm" : "No alarm"} is foreseen.</p>}
        {[...notes].map((note) => (
          <p>{note}</p>
        ))}
      </div>
    </section>
  );
}
