// The debrief as one page of HTML, which has no script and asks for no other file.
import { type Chart, renderSvg } from "../../results/charts/chart.js";
import { counted, escapeMarkup, timeUnitFor } from "../../results/text.js";
import { clockText } from "../time.js";
import type { Debrief, Exercise, LogEntry, Pen } from "../views.js";

const STYLE = `body { max-width: 1040px; margin: 0 auto; padding: 24px; color: #1d2227; background: #fff; font: 14px/1.45 system-ui, sans-serif }
h1 { margin: 0; font-size: 24px } h2 { margin: 28px 0 8px; font-size: 16px; break-after: avoid }
header { display: flex; justify-content: space-between; align-items: center; gap: 24px; padding-bottom: 12px; border-bottom: 2px solid }
header p { margin: 4px 0 0; color: #555 } .briefing { white-space: pre-line }
.score { padding: 8px 20px; border: 2px solid; text-align: center; white-space: nowrap } .score b { display: block; font-size: 26px }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 4px 12px 4px 0; border-bottom: 1px solid #dde0e3; text-align: left; vertical-align: top; overflow-wrap: anywhere }
th, td:first-child, .label { white-space: nowrap } tr, svg { break-inside: avoid }
.met { color: #11663a } .missed, .raised { color: #b3261e } .event { color: #6b3fa0 } .action { color: #0b5ea8 } .label { font-weight: 600 }
.trends { display: grid; grid-template-columns: 1fr 1fr; gap: 8px } svg { width: 100%; height: auto; font-size: 16px } g > text:first-child { font-size: 21px }
@page { margin: 14mm } @media print { body { padding: 0; font-size: 11px } }`;

const cell = (text: string, style?: string): string =>
  `<td${style ? ` class="label ${style}"` : ""}>${escapeMarkup(text)}</td>`;

function table(headings: readonly string[], rows: readonly string[][]): string {
  const head = headings.map((heading) => `<th>${heading}</th>`).join("");
  return `<table><thead><tr>${head}</tr></thead><tbody>\n${rows.map((row) => `<tr>${row.join("")}</tr>`).join("\n")}</tbody></table>`;
}

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

function scoreBox({ score = 0, pass = 0, passed }: Exercise): string {
  const [style, verdict] = passed === undefined ? ["", "So far"] : passed ? ["met", "Passed"] : ["missed", "Failed"];
  return `<div class="score ${style}"><b>${score} %</b>${verdict}; ${pass} % passes</div>`;
}

function objectives({ briefing, objectives: all = [] }: Exercise): string {
  const rows = all.map(({ title, state, required, weight, detail }) => [
    cell(capitalised(state), state),
    cell(required ? `${title} (required)` : title),
    cell(String(weight)),
    cell(detail),
  ]);
  const told = briefing.split("\n").map(escapeMarkup).join("\n");
  return `${told && `<h2>Briefing</h2><p class="briefing">${told}</p>`}
<h2>Objectives</h2>${table(["Result", "Objective", "Weight", "Detail"], rows)}`;
}

function timeline({ log, begin }: Debrief): string {
  const row = ({ time, kind, change, priority = "low", alarm, text, author = "" }: LogEntry): string[] => [
    cell(clockText(time - begin)),
    change === "raised" ? cell(`Alarm, ${priority}`, change) : cell(capitalised(kind), kind),
    cell(kind === "alarm" ? `${text} (${alarm ?? ""})` : text),
    cell(author),
  ];
  const lost = (log.at(0)?.number ?? 1) - 1;
  const rows = log.filter(({ kind }) => kind !== "plan").map(row);
  if (rows.length === 0) return "<p>Nothing has happened yet.</p>";
  return (
    (lost > 0 ? `<p>The first ${lost} entries are no longer kept.</p>` : "") +
    table(["Time", "Kind", "What", "By"], rows)
  );
}

function charts({ trends: { time, pens }, begin, end }: Debrief): Chart[] {
  const unit = timeUnitFor(end - begin);
  const x = time.map((moment) => (moment - begin) / unit.seconds);
  const curve = (name: string | undefined, { values }: Pen): Chart["curves"][number] => ({
    name,
    x,
    y: values.map((value) => value ?? NaN),
  });
  return pens
    .filter(({ truthOf }) => truthOf === undefined)
    .map((pen) => {
      const truth = pens.find(({ truthOf, values }) => truthOf === pen.tag && values.join() !== pen.values.join());
      const curves = truth
        ? [curve("Indicated", pen), { ...curve("True", truth), style: "dashed" as const }]
        : [curve(undefined, pen)];
      return { title: pen.tag, xLabel: `Time (${unit.name})`, yLabel: pen.unit === "-" ? "" : pen.unit, curves };
    });
}

export function renderReport(debrief: Debrief): string {
  const { plant, exercise, begin, end, log, trends } = debrief;
  const title = escapeMarkup(`Debrief${exercise?.title === undefined ? "" : `: ${exercise.title}`}`);
  const actions = log.filter(({ kind }) => kind === "action");
  const people = [...new Set(actions.map(({ author }) => author))].join(", ");
  const alarms = counted(log.filter(({ change }) => change === "raised").length, "alarm");
  const facts = [
    plant,
    `${clockText(end - begin)} simulated`,
    alarms,
    counted(actions.length, "action") + (people && ` by ${people}`),
  ];
  const drawn = trends.time.length > 1 ? charts(debrief).map((chart) => renderSvg([chart])) : [];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
<header><div><h1>${title}</h1><p>${escapeMarkup(facts.filter(Boolean).join(" · "))}</p></div>${exercise ? scoreBox(exercise) : ""}</header>
${exercise ? objectives(exercise) : ""}
<h2>Timeline</h2>${timeline(debrief)}
${drawn.length > 0 ? `<h2>Trends</h2><div class="trends">\n${drawn.join("")}</div>` : ""}
</html>
`;
}
