import { printable } from "../case/diagnostics.js";

/** A number for a reader: so many significant digits, and an exponent only where it is very large or small. */
export function readable(value: number, digits = 5): string {
  if (!Number.isFinite(value)) return "-";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

const TIME_UNITS = [
  { name: "d", seconds: 86400, from: 5 * 86400 },
  { name: "h", seconds: 3600, from: 2 * 3600 },
  { name: "min", seconds: 60, from: 600 },
];

/** The unit in which a time of so many seconds reads best. */
export function timeUnitFor(seconds: number): { name: string; seconds: number } {
  return TIME_UNITS.find(({ from }) => Math.abs(seconds) >= from) ?? { name: "s", seconds: 1 };
}

export function duration(seconds: number): string {
  const unit = timeUnitFor(seconds);
  return `${readable(seconds / unit.seconds, 4)} ${unit.name}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rows as lines of aligned columns: the first `textColumns` to the left, and the rest to the right. */
export function alignedTable(rows: readonly (readonly string[])[], textColumns = 1): string {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, column) => (widths[column] = Math.max(widths.at(column) ?? 0, cell.length)));
  const pad = (cell: string, column: number): string =>
    printable(column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]));
  return rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}

/** Whether text fits a pattern in which `*` stands for anything. */
export function fits(text: string, pattern: string): boolean {
  const [first, ...rest] = pattern.split("*");
  const last = rest.pop();
  if (last === undefined) return text === first;
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const piece of rest) at = text.includes(piece, at) ? text.indexOf(piece, at) + piece.length : Infinity;
  return at <= text.length - last.length && text.endsWith(last);
}

/** Text for HTML, SVG or XML, less the characters that XML has no place for. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
