// Trends that run on past "now" into a forecast.
import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import type { Band, Forecast } from "../../../../src/online/forecast/types.js";
import { axis, Chart, type ChartOptions, colour, penName, TIME_TICKS, valueRange } from "../charts/chart.js";
import { formatNumber, formatSpan } from "../format.js";
import { type Trends, useTrends } from "../history.js";
import { shown } from "../units.js";
import type { View } from "../view.js";
import { channelDisplay, latestOf, useForecast, useListing } from "./data.js";
import "./forecast.css";

/** The share of the horizon that is shown of the past. */
const PAST = 1 / 3;
const BAND_OPACITY = "38";
/** The series of a course: its P10, P50 and P90. */
const PER_COURSE = 3;

/** The pen of the past is left out. */
export const coursePen = (course: number): string => penName([0, 1, 2, 3, 7][course]);
const leadLabel = (lead: number): string => (lead === 0 ? "0" : `${lead < 0 ? "−" : "+"}${formatSpan(Math.abs(lead))}`);

function drawNow(plot: uPlot, lead: number, isLabelled: boolean): void {
  const { ctx, bbox } = plot;
  const x = Math.round(plot.valToPos(lead, "x", true));
  if (x < bbox.left || x > bbox.left + bbox.width) return;
  ctx.save();
  ctx.fillStyle = colour("quiet");
  ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
  [ctx.font, ctx.textAlign, ctx.textBaseline] = [`${11 * devicePixelRatio}px system-ui, sans-serif`, "right", "top"];
  if (isLabelled) ctx.fillText("now ", x, bbox.top + 2);
  ctx.restore();
}

interface LaneProps extends View {
  readonly forecast: Forecast;
  /** One for each course. */
  readonly bands: readonly Band[];
  readonly trends: Trends;
  readonly first: boolean;
  readonly last: boolean;
}

function optionsOf({ bands, first, last }: LaneProps, unit: string, now: { current: number }): ChartOptions {
  const line = { points: { show: false } };
  return {
    padding: [6, 24, last ? 0 : 6, 0],
    cursor: { sync: { key: "forecast" }, points: { show: false } },
    scales: { x: { time: false }, y: { range: valueRange } },
    axes: [
      axis({
        values: (_, leads) => leads.map((lead) => (last ? leadLabel(lead) : "")),
        incrs: TIME_TICKS,
        space: 70,
        size: last ? 20 : 0,
      }),
      axis({ label: unit, size: 46, space: 20 }),
    ],
    series: [
      {},
      { ...line, stroke: colour("pen-4"), width: 1 },
      ...bands.flatMap((_, course) => {
        const edge = { ...line, stroke: "transparent", width: 1 };
        return [edge, { ...line, stroke: colour(coursePen(course)), width: 1.75 }, edge];
      }),
    ],
    bands: bands.map((_, course) => ({
      series: [PER_COURSE * course + 4, PER_COURSE * course + 2],
      fill: colour(coursePen(course)) + BAND_OPACITY,
    })),
    plugins: [{ hooks: { draw: (plot) => drawNow(plot, now.current, first) } }],
  };
}

function dataOf(props: LaneProps): uPlot.AlignedData {
  const { forecast, bands, trends, live } = props;
  const { show } = channelDisplay(props, bands[0]);
  const witness = live.tags.find(({ name }) => name === bands[0].witness);
  const display = channelDisplay(props, witness ?? bands[0]);
  const past = trends.values[bands[0].witness ?? bands[0].name] ?? [];
  const courses = bands.map(({ p10, p50, p90 }, course): uPlot.AlignedData => {
    const edges = [p10 ?? p50, p50, p90 ?? p50].map((values) => values.map(show));
    return [[...forecast.outlooks[course].times], ...edges];
  });
  const leads = past.map((_, index) => trends.time[index] - forecast.time);
  return uPlot.join([[leads, past.map((value) => shown(value, display))], ...courses]);
}

function Lane(props: LaneProps): VNode {
  const { forecast, bands, trends, live, units, theme, first, last } = props;
  const [pointed, onPoint] = useState<number>();
  const now = useRef(0);
  now.current = live.status.time - forecast.time;
  const { name } = bands[0];
  const { unit, show } = channelDisplay(props, bands[0]);
  const data = useMemo(() => dataOf(props), [forecast, trends, units, name]);
  const lead = pointed === undefined ? forecast.horizon : (data[0].at(pointed) ?? forecast.horizon);
  const past = pointed === undefined ? undefined : data[1][pointed];
  return (
    <div class={last ? "lane last" : "lane"}>
      <Chart
        label={`Forecast of ${name}`}
        shape={[name, unit, theme, first, last, bands.length].join()}
        options={() => optionsOf(props, unit, now)}
        data={data}
        range={[-PAST * forecast.horizon, forecast.horizon]}
        onPoint={onPoint}
      />
      <ul class="legend">
        <li>
          <strong class="name" title={name}>
            {name}
          </strong>
          <span class="unit">at {leadLabel(Math.round(lead))}</span>
        </li>
        {typeof past === "number" && (
          <li>
            <i class="pen-4" />
            <span class="name">As it was</span>
            <b>{formatNumber(past)}</b>
            <span class="unit">{unit}</span>
          </li>
        )}
        {bands.map(({ p10, p50, p90 }, course) => {
          const { title, times } = forecast.outlooks[course];
          const at = lead < 0 ? -1 : times.findIndex((time) => time >= lead - 1);
          return (
            <li>
              <i class={coursePen(course)} />
              <span class="name" title={title}>
                {bands.length > 1 ? title : "Forecast"}
              </span>
              {at >= 0 && p10 && p90 && (
                <small>{`${formatNumber(show(p10[at]))} to ${formatNumber(show(p90[at]))}`}</small>
              )}
              <b>{at < 0 ? "" : formatNumber(show(p50[at]))}</b>
              <span class="unit">{unit}</span>
            </li>
          );
        })}
      </ul>
    </div>
  );
}

/** A lane for each of the names that the forecast has. It fills a `<section>`. */
export function ForecastLanes({
  forecast,
  names,
  ...view
}: View & { forecast: Forecast; names: readonly string[] }): VNode {
  const { tags, status, connected } = view.live;
  const lanes = names
    .map((name) => forecast.outlooks.flatMap(({ bands }) => bands.filter((band) => band.name === name)))
    .filter((bands) => bands.length > 0);
  const pens = lanes
    .map(([{ witness, name }]) => witness ?? name)
    .filter((pen) => tags.some(({ name }) => name === pen));
  const trends = useTrends(pens, status, connected);
  return (
    <div class="lanes forecast-lanes">
      {lanes.map((bands, index) => (
        <Lane
          key={bands[0].name}
          {...view}
          {...{ forecast, bands, trends }}
          first={index === 0}
          last={index === lanes.length - 1}
        />
      ))}
      {lanes.length === 0 && <p class="empty">Choose a tag to see its forecast.</p>}
    </div>
  );
}

/** The same for the newest look-ahead, which it fetches itself. The names are the model's tags. */
export function LookAheadLanes({ names, ...view }: View & { names: readonly string[] }): VNode {
  const forecast = useForecast(latestOf(useListing()));
  if (!forecast) return <p class="empty">There is no look-ahead yet.</p>;
  return <ForecastLanes {...view} forecast={forecast} names={names} />;
}
