import type { VNode } from "preact";
import type { Score } from "../../../../src/online/forecast/types.js";
import { formatPlain, formatSpan } from "../format.js";
import { ofDifferences } from "../units.js";
import type { View } from "../view.js";
import { channelDisplay, useScores } from "./data.js";

const percent = (share: number): string => `${Math.round(100 * share)} %`;
/** Smaller errors are round-off. */
const NOTHING = 1e-5;

/** @param stamp a new one asks again at once */
export function ScoresPanel({ stamp, ...view }: View & { stamp: unknown }): VNode {
  const { tags = [], inside = null, forecasts = 0 } = useScores(view, stamp) ?? {};
  const leads = [...new Set(tags.flatMap((tag) => tag.leads.map(({ lead }) => lead)))].sort((a, b) => a - b);
  const cell = (score: Score | undefined, show: (value: number) => number): VNode => {
    const error = score ? show(score.error) : NaN;
    return (
      <td title={score && `${score.outcomes} outcomes`}>
        {score && formatPlain(error < NOTHING ? 0 : error, 2)}
        {typeof score?.inside === "number" && <small>{percent(score.inside)}</small>}
      </td>
    );
  };
  return (
    <section class="scores" aria-labelledby="scores">
      <div class="bar">
        <h2 id="scores">Track record</h2>
        <span class="unit">
          {forecasts} scored{inside !== null && `; ${percent(inside)} inside the bands`}
        </span>
      </div>
      {leads.length === 0 ? (
        <p class="empty">Look-aheads are scored here as their time comes.</p>
      ) : (
        <div class="rows" tabIndex={0}>
          <table>
            <thead>
              <tr>
                <th scope="row">Mean error{inside !== null && " and share inside"}, up to</th>
                {leads.map((lead) => (
                  <th scope="col">{formatSpan(lead)}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {tags.map((tag) => {
                const { unit, show } = ofDifferences(channelDisplay(view, tag));
                return (
                  <tr key={tag.name}>
                    <th scope="row">
                      {tag.name} <span class="unit">{unit}</span>
                    </th>
                    {leads.map((lead) =>
                      cell(
                        tag.leads.find((score) => score.lead === lead),
                        show,
                      ),
                    )}
                  </tr>
                );
              })}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
