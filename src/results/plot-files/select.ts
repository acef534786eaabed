import { didYouMean, excerpt, fail } from "../../case/diagnostics.js";
import { DIMENSIONS } from "../../units/dimensions.js";
import { type Dimension, findUnit, fromSI, toSI } from "../../units/units.js";
import { fits } from "../text.js";
import type { PlotFile, Series } from "./read.js";

/** The variables that are differences or stresses, and so have no zero to shift. */
const DIFFERENCE = /^(?:M|ACC)?D[PT]|DP$|^TAU/;

/** A pattern may give a variable (`PT`), a name (`PT WHD1`) or a tag (`WHD1.PT`), in any letter case. */
function matches({ name, variable, labels }: Series, pattern: string): boolean {
  return [name, variable, `${labels.join(".")}.${variable}`].some((text) => fits(text, pattern.trim().toUpperCase()));
}

/** The files with only the series that fit a pattern; with all, if there is none. A pattern must fit something. */
export function selectSeries(plots: readonly PlotFile[], patterns: readonly string[]): PlotFile[] {
  const all = plots.flatMap((plot) => plot.series);
  for (const pattern of patterns) {
    if (all.some((series) => matches(series, pattern))) continue;
    const hint = didYouMean(
      pattern,
      all.flatMap(({ name, variable }) => [variable, name]),
    );
    const variables = [...new Set(all.map(({ variable }) => variable))].join(", ");
    fail({ file: plots[0].file }, `nothing is named ${excerpt(pattern)}${hint || `; the variables are ${variables}`}`);
  }
  const wanted = (series: Series): boolean =>
    patterns.length === 0 || patterns.some((pattern) => matches(series, pattern));
  return plots.map((plot) => ({ ...plot, series: plot.series.filter(wanted) }));
}

/** A plot file gives units and not dimensions. So a difference is known by its name, and M is taken for metres. */
function dimensionsFor({ variable, unit }: Series, wanted: string): Dimension[] {
  if ([unit, wanted].some((name) => name.toUpperCase() === "M")) return ["length"];
  const all = Object.keys(DIMENSIONS) as Dimension[];
  return DIFFERENCE.test(variable) ? ["pressureDifference", "temperatureDifference", ...all] : all;
}

/** A series in another unit, if that measures the same thing. */
export function inUnit(series: Series, unit: string): Series | undefined {
  if (series.unit.toUpperCase() === unit.toUpperCase()) return { ...series, unit };
  for (const dimension of dimensionsFor(series, unit)) {
    const [from, to] = [findUnit(dimension, series.unit), findUnit(dimension, unit)];
    if (from && to) return { ...series, unit, values: series.values.map((value) => fromSI(toSI(value, from), to)) };
  }
  return undefined;
}

/** Puts each series in the first of some units that fits it. */
export function inUnits(plot: PlotFile, units: readonly string[]): PlotFile {
  const convert = (series: Series): Series =>
    units.reduce<Series | undefined>((found, unit) => found ?? inUnit(series, unit), undefined) ?? series;
  return { ...plot, series: plot.series.map(convert) };
}

/** The file at only the times with these indices. */
function atRows(plot: PlotFile, rows: readonly number[]): PlotFile {
  const series = plot.series.map((one) => {
    const values = new Float64Array(rows.length * one.width);
    rows.forEach((row, index) => values.set(valuesAt(one, row), index * one.width));
    return { ...one, values };
  });
  return { ...plot, times: rows.map((row) => plot.times[row]), series };
}

export function valuesAt({ values, width }: Series, row: number): Float64Array {
  return values.subarray(row * width, (row + 1) * width);
}

export function between(plot: PlotFile, from = -Infinity, to = Infinity): PlotFile {
  const rows = plot.times.flatMap((time, row) => (time >= from && time <= to ? [row] : []));
  if (rows.length > 0) return rows.length === plot.times.length ? plot : atRows(plot, rows);
  const held =
    plot.times.length > 0 ? `it runs from ${plot.times[0]} to ${plot.times.at(-1) ?? 0} s` : "it has no results";
  return fail({ file: plot.file }, `the file has no time in the range asked for: ${held}`);
}

/** The file at the times nearest to these. */
export function nearest(plot: PlotFile, times: readonly number[]): PlotFile {
  const rowOf = (wanted: number): number =>
    plot.times.reduce(
      (best, time, row) => (Math.abs(time - wanted) < Math.abs(plot.times[best] - wanted) ? row : best),
      0,
    );
  return atRows(
    plot,
    [...new Set(times.map(rowOf))].sort((a, b) => a - b),
  );
}
