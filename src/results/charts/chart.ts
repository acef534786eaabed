import { escapeMarkup } from "../text.js";
import { linearScale, logarithmicScale, type Scale } from "./scale.js";

export interface Curve {
  /** For the legend. A curve without a name is not listed. */
  readonly name?: string;
  /** A pair with a value that is not finite leaves a gap. */
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly style?: "line" | "dashed" | "points";
  /** Which colour of the palette; by default, the curve's index. */
  readonly colour?: number;
}

export interface Chart {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly curves: readonly Curve[];
  readonly logX?: boolean;
  readonly logY?: boolean;
}

type Pixel = readonly [x: number, y: number];

const WIDTH = 880;
const FRAME = { left: 88, right: WIDTH - 28, top: 40, bottom: 300 };
const LEGEND = { top: FRAME.bottom + 62, row: 19, sample: 24, letter: 7.6 };
/** Okabe and Ito's colours, which colour-blind readers can tell apart, and three more. */
const PALETTE = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#333333",
  "#882255",
  "#999933",
  "#6644aa",
];

/** Charts, one below the other, as an SVG document. */
export function renderSvg(charts: readonly Chart[]): string {
  let height = 0;
  const groups = charts.map((chart) => {
    const { markup, bottom } = draw(chart);
    const group = `<g transform="translate(0 ${height})">\n${markup}\n</g>`;
    height += bottom;
    return group;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#333">`,
    `<title>${escapeMarkup(charts.map(({ title }) => title).join("; "))}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    ...groups,
    "</svg>\n",
  ].join("\n");
}

function draw(chart: Chart): { markup: string; bottom: number } {
  const [xs, ys] = [chart.curves.map(({ x }) => x), chart.curves.map(({ y }) => y)];
  const linesOnly = chart.curves.every(({ style }) => style !== "points");
  const across = chart.logX ? logarithmicScale(xs) : linearScale(xs, 8, linesOnly);
  const up = chart.logY ? logarithmicScale(ys) : linearScale(ys, 5);
  const curves = chart.curves.map((curve, index) => ({ ...curve, colour: curve.colour ?? index }));
  const key = legend(curves);
  const markup = [
    `<text x="${FRAME.left}" y="${FRAME.top - 14}" font-size="14" font-weight="600">${escapeMarkup(chart.title)}</text>`,
    ...axes(chart, across, up),
    ...curves.map((curve) =>
      stroke(
        curve,
        Array.from(curve.x, (x, index) => [pixelX(across, x), pixelY(up, curve.y[index])]),
      ),
    ),
    ...key.items,
  ];
  return { markup: markup.join("\n"), bottom: key.bottom };
}

const tenths = (value: number): number => Math.round(10 * value) / 10;
const pixelX = (scale: Scale, value: number): number =>
  tenths(FRAME.left + (FRAME.right - FRAME.left) * scale.share(value));
const pixelY = (scale: Scale, value: number): number =>
  tenths(FRAME.bottom - (FRAME.bottom - FRAME.top) * scale.share(value));

function axes({ xLabel, yLabel }: Chart, across: Scale, up: Scale): string[] {
  const { left, right, top, bottom } = FRAME;
  const grid = [
    ...across.ticks.map(({ value }) => `M${pixelX(across, value)} ${top}V${bottom}`),
    ...up.ticks.map(({ value }) => `M${left} ${pixelY(up, value)}H${right}`),
  ];
  return [
    `<path d="${grid.join("")}" stroke="#e4e4e4"/>`,
    `<path d="M${left} ${top}V${bottom}H${right}" stroke="#888" fill="none"/>`,
    ...across.ticks.map(
      ({ value, label }) =>
        `<text x="${pixelX(across, value)}" y="${bottom + 17}" text-anchor="middle">${label}</text>`,
    ),
    ...up.ticks.map(
      ({ value, label }) => `<text x="${left - 7}" y="${pixelY(up, value) + 4}" text-anchor="end">${label}</text>`,
    ),
    `<text x="${(left + right) / 2}" y="${bottom + 37}" text-anchor="middle">${escapeMarkup(xLabel)}</text>`,
    `<text transform="translate(20 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${escapeMarkup(yLabel)}</text>`,
  ];
}

function legend(curves: readonly Curve[]): { items: string[]; bottom: number } {
  let [x, y] = [FRAME.left, LEGEND.top];
  const items = curves.flatMap((curve) => {
    if (!curve.name) return [];
    const width = LEGEND.sample + 24 + LEGEND.letter * curve.name.length;
    if (x + width > WIDTH && x > FRAME.left) [x, y] = [FRAME.left, y + LEGEND.row];
    const ends = curve.style === "points" ? [LEGEND.sample / 2] : [0, LEGEND.sample];
    const sample = stroke(
      curve,
      ends.map((end) => [tenths(x + end), y - 4]),
    );
    const text = `<text x="${tenths(x + LEGEND.sample + 6)}" y="${y}">${escapeMarkup(curve.name)}</text>`;
    x += width;
    return [sample, text];
  });
  return { items, bottom: items.length > 0 ? y + LEGEND.row : LEGEND.top - 10 };
}

function stroke({ style, colour = 0 }: Curve, pixels: readonly Pixel[]): string {
  const paint = `stroke="${PALETTE[colour % PALETTE.length]}" fill="none" stroke-linecap="round" stroke-linejoin="round"`;
  const runs: Pixel[][] = [[]];
  for (const pixel of pixels) {
    if (Number.isFinite(pixel[0] + pixel[1])) runs[runs.length - 1].push(pixel);
    else runs.push([]);
  }
  if (style === "points" || pixels.length === 1) {
    return `<path d="${runs
      .flat()
      .map(([x, y]) => `M${x} ${y}h0`)
      .join("")}" ${paint} stroke-width="6" opacity="0.7"/>`;
  }
  const path = runs
    .filter((run) => run.length > 0)
    .map(
      (run) =>
        `M${thinned(run)
          .map(([x, y]) => `${x} ${y}`)
          .join("L")}`,
    );
  return `<path d="${path.join("")}" ${paint} stroke-width="1.5"${style === "dashed" ? ' stroke-dasharray="5 5"' : ""}/>`;
}

/** Of the points in a row that share a column of pixels, keeps the ends and the extremes, so that no peak is lost. */
function thinned(run: readonly Pixel[]): Pixel[] {
  const kept: Pixel[] = [];
  for (let start = 0, end = 0; start < run.length; start = end) {
    let [lowest, highest] = [start, start];
    for (; end < run.length && Math.floor(run[end][0]) === Math.floor(run[start][0]); end++) {
      if (run[end][1] < run[lowest][1]) lowest = end;
      if (run[end][1] > run[highest][1]) highest = end;
    }
    for (const index of new Set([start, lowest, highest, end - 1].sort((a, b) => a - b))) kept.push(run[index]);
  }
  return kept;
}
