import { escapeMarkup } from "../text.js";
import { type Chart, renderSvg } from "./chart.js";

const STYLE = `body { margin: 0; padding: 24px; background: #eceef0; color: #222; font-family: system-ui, sans-serif }
h1 { margin: 0 0 16px; font-size: 18px }
main { display: grid; gap: 16px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 640px), 1fr)) }
svg { width: 100%; height: auto; background: #fff; border: 1px solid #d5d8dc; break-inside: avoid }`;

/** Charts as one HTML page, which has no script and asks for no other file. */
export function renderPage(title: string, charts: readonly Chart[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
<h1>${escapeMarkup(title)}</h1>
<main>
${charts.map((chart) => renderSvg([chart])).join("")}</main>
</html>
`;
}
