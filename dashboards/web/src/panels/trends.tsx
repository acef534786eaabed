import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type uPlot from "uplot";
import type { Tag } from "../../../../src/simulation/face.js";
import { axis, Chart, type ChartOptions, colour, penName, TIME_TICKS, valueRange } from "../charts/chart.js";
import { formatMoment } from "../clock.js";
import { formatNumber, formatSpan } from "../format.js";
import { type Trends, useTrends } from "../history.js";
import { groupByUnit } from "../pens.js";
import { usePreference } from "../preferences.js";
import { type Live, scalarOf } from "../stream.js";
import { type Display, displayOf, shown } from "../units.js";
import type { Pens, View } from "../view.js";
import { Select } from "./select.js";

/** Zero stands for all that there is. */
const SPANS = [0, 60, 600, 1800, 3600, 3 * 3600, 12 * 3600];
const SHORTEST_SPAN = 60;

interface Pen {
  readonly tag: Tag;
  readonly display: Display;
}

interface LaneProps extends View {
  readonly lane: readonly Pen[];
  readonly trends: Trends;
  readonly range: readonly [number, number];
  readonly last: boolean;
  readonly pointed?: number;
  readonly onPoint: (index: number | undefined) => void;
  readonly remove: (name: string) => void;
}

function laneOptions(lane: readonly Pen[], last: boolean, drawn: (pen: Pen) => boolean, live: Live): ChartOptions {
  const values = (_plot: uPlot, splits: number[]): string[] =>
    splits.map((time) => (last ? formatMoment(live, time) : ""));
  return {
    padding: [6, 24, last ? 0 : 6, 0],
    cursor: { sync: { key: "trends" } },
    scales: { x: { time: false }, y: { range: valueRange } },
    axes: [
      axis({ values, incrs: TIME_TICKS, space: 80, size: last ? 20 : 0 }),
      axis({ label: lane[0].display.unit, size: 46, space: 20 }),
    ],
    series: [
      {},
      ...lane.map((pen, i) => ({ show: drawn(pen), stroke: colour(penName(i)), width: 1.5, points: { show: false } })),
    ],
  };
}

/** Pens of one unit share a chart. One of them can be shown alone, on a scale that suits it. */
function Lane({ lane, trends, range, last, pointed, onPoint, remove, live, theme }: LaneProps): VNode {
  const lines = lane.map(({ tag, display }) =>
    trends.time.map((_, index) => shown(trends.values[tag.name]?.[index] ?? null, display)),
  );
  const [singled, setSingled] = useState<string>();
  const alone = lane.find(({ tag }) => tag.name === singled)?.tag;
  const drawn = ({ tag }: Pen): boolean => !alone || tag === alone;
  const names = lane.map(({ tag }) => tag.name).join(", ");
  return (
    <div class={last ? "lane last" : "lane"}>
      <Chart
        label={`Trend of ${names}`}
        shape={[names, lane[0].display.unit, theme, last, alone?.name, live.status.startDate].join()}
        options={() => laneOptions(lane, last, drawn, live)}
        data={[[...trends.time], ...lines]}
        range={range}
        onPoint={onPoint}
      />
      <ul class="legend">
        {lane.map(({ tag, display }, i) => (
          <li key={tag.name} class={drawn(lane[i]) ? "" : "muted"}>
            <i class={penName(i)} />
            <button
              class="name"
              title={`${tag.name}: ${tag.description}. Press to show it alone.`}
              aria-pressed={tag === alone}
              onClick={() => setSingled(tag === alone ? undefined : tag.name)}
            >
              {tag.name}
            </button>
            <b>
              {formatNumber(pointed === undefined ? shown(scalarOf(live, tag), display) : (lines[i][pointed] ?? null))}
            </b>
            <span class="unit">{display.unit}</span>
            <button class="plain" aria-label={`Remove the pen ${tag.name}`} onClick={() => remove(tag.name)}>
              ×
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function lanesOf({ live, units }: View, names: readonly string[]): Pen[][] {
  const tags = names.flatMap((name) => live.tags.filter((each) => each.name === name));
  const pens = tags.map((tag) => ({ tag, display: displayOf(tag, units) }));
  return groupByUnit(pens, ({ display }) => display.unit);
}

export function TrendPanel({ pens, ...view }: View & { pens: Pens }): VNode {
  const { status, connected } = view.live;
  const [span = 0, setSpan] = usePreference<number>("span");
  const [pointed, onPoint] = useState<number>();
  const trends = useTrends(pens.names, status, connected);
  const start = Math.max(trends.time.at(0) ?? status.time, span > 0 ? status.time - span : -Infinity);
  const range = [start, Math.max(status.time, start + (span || SHORTEST_SPAN))] as const;
  const lanes = lanesOf(view, pens.names);
  const pointedTime = pointed === undefined ? undefined : trends.time.at(pointed);
  const shared = { ...view, trends, range, pointed, onPoint, remove: pens.toggle };
  return (
    <section class="trends" aria-labelledby="trends">
      <div class="bar">
        <h2 id="trends">Trends</h2>
        {pointedTime !== undefined && <span class="unit">Values at {formatMoment(view.live, pointedTime)}</span>}
        <Select
          label="Span"
          labelled
          value={span}
          options={SPANS}
          text={(seconds) => (seconds > 0 ? formatSpan(seconds) : "All")}
          onChoose={setSpan}
        />
      </div>
      <div class="lanes">
        {lanes.map((lane, index) => (
          <Lane key={lane[0].display.unit} {...shared} lane={lane} last={index === lanes.length - 1} />
        ))}
        {lanes.length === 0 && <p class="empty">Tick a tag in the list to trend it.</p>}
      </div>
    </section>
  );
}
