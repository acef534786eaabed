import { type Diagnostics, didYouMean, excerpt, fail } from "../../case/diagnostics.js";
import { findUnit } from "../../units/units.js";
import { type CsvRow, CsvTable, decodeTable, limitBeforeParsing, readCsv } from "../csv.js";
import type { Station } from "./pipes.js";

/** How a survey's table is to be understood. */
export interface SurveyForm {
  /** The names of its two columns; by default X and Y, or names such as Distance and Elevation, or else the only two. */
  readonly x?: string;
  readonly y?: string;
  /** Metres in a unit, for a column whose name gives none. */
  readonly unit?: number;
  /** Whether x runs along the pipe and not horizontally. */
  readonly along?: boolean;
  /** Whether y is positive downwards. */
  readonly depth?: boolean;
}

const ONLY_NUMBERS = /^[-+\u2212.]*\d[-+\u2212\d.,;eE\s]*$/;
const FILLED = /[^\s,;]/;
const DISTANCE_NAME = /^(?:(?:horizontal )?distance|chainage|station|kp|x)\b/i;
const HEIGHT_NAME = /^(?:elevation|height|altitude|depth|tvd|y)\b/i;
const UNIT_IN_NAME = /[([]([^()[\]]*)[)\]]$/;
/** As in `Distance km` or `x_ft`. It is a unit only if there is such a length. */
const LAST_WORD = /[\s_,/]([a-z]+)$/i;
/** A vertical pipe may seem to rise by more than its length, by rounding. */
const ROUNDING = 1e-3;

/** The points of a survey, in metres. Throws an `InputError` with every fault. */
export function readSurvey(bytes: Uint8Array, file: string, form: SurveyForm, diagnostics: Diagnostics): Station[] {
  const table = bareTable(decodeTable(bytes, file), file) ?? withUnitsRow(readCsv(bytes, file));
  const [xColumn, yColumn] = [findColumn(table, file, "x", form.x), findColumn(table, file, "y", form.y)];
  if (xColumn === yColumn)
    fail({ file }, `${excerpt(table.columns[xColumn])} cannot be both the distance and the elevation`);
  const [xUnit, yUnit] = [xColumn, yColumn].map((column) => unitOf(table.columns[column], file) ?? form.unit ?? 1);
  if (!form.depth && /depth|tvd/i.test(table.columns[yColumn])) {
    diagnostics.warn(
      { file },
      `${excerpt(table.columns[yColumn])} is taken as positive upwards; if it is not, add --depth`,
    );
  }
  const stations: Station[] = [];
  let lastX = NaN;
  for (const row of table.rows) {
    diagnostics.attempt(() => {
      const x = table.number(row, xColumn) * xUnit;
      const y = table.number(row, yColumn) * (form.depth ? -yUnit : yUnit);
      const [step, last] = [x - lastX, stations.at(-1)];
      lastX = x;
      if (step < 0)
        fail(row, `${excerpt(table.columns[xColumn])} falls here; the points must run from the inlet to the outlet`);
      stations.push({ x: form.along && last ? last.x + horizontalStep(step, y - last.y, row) : x, y });
    });
  }
  diagnostics.throwIfErrors();
  if (stations.every(({ x, y }) => x === stations[0].x && y === stations[0].y))
    fail({ file }, "a survey needs at least two different points");
  return stations;
}

function horizontalStep(length: number, rise: number, row: CsvRow): number {
  if (Math.abs(rise) > length * (1 + ROUNDING))
    fail(row, "the elevation changes by more than the distance along the pipe");
  return Math.sqrt(Math.max(0, length * length - rise * rise));
}

/** Two columns of numbers without a header, as they are pasted from a spreadsheet. */
function bareTable(text: string, file: string): CsvTable | undefined {
  const start = text.search(FILLED);
  const first = /.*/.exec(text.slice(text.lastIndexOf("\n", start) + 1))?.[0].trim() ?? "";
  if (!ONLY_NUMBERS.test(first)) return undefined;
  const separator = [/;/, /(?<![\s,])\s+(?![\s,])/].find((pattern) => pattern.test(first)) ?? /,/;
  limitBeforeParsing(text, first.includes(";") ? ";" : ",", file);
  const lines = text
    .split("\n")
    .flatMap((line, index) => (FILLED.test(line) ? [{ text: line.trim(), line: index + 1 }] : []));
  const rows = lines.map(({ text: content, line }) => {
    const cells = content.split(separator).map((cell) => cell.trim());
    if (cells.length < 2 || cells.slice(2).some(Boolean))
      fail({ file, line }, "without a header line, each row needs exactly two numbers");
    return { file, line, cells: cells.slice(0, 2) };
  });
  return new CsvTable(["x", "y"], rows);
}

/** Puts a row of units under the header into the names of the columns. */
function withUnitsRow(table: CsvTable): CsvTable {
  const units = (table.rows.at(0)?.cells ?? []).map((cell) => UNIT_IN_NAME.exec(cell)?.[1] ?? cell);
  if (units.filter((unit) => findUnit("length", unit)).length < 2) return table;
  const columns = table.columns.map((name, index) =>
    UNIT_IN_NAME.test(name) || units[index] === "" ? name : `${name} (${units[index]})`,
  );
  return new CsvTable(columns, table.rows.slice(1));
}

/** The only column whose name says that it is this axis. Of two columns, the other one; or else the first is x. */
function usualColumn(columns: readonly string[], axis: "x" | "y"): number | undefined {
  const only = (pattern: RegExp): number | undefined => {
    const found = [...columns.keys()].filter((index) => pattern.test(columns[index]));
    return found.length === 1 ? found[0] : undefined;
  };
  const [x, y] = [only(DISTANCE_NAME), only(HEIGHT_NAME)];
  if (columns.length !== 2) return axis === "x" ? x : y;
  const isSwapped = (x === 1 || y === 0) && x !== 0 && y !== 1;
  return Number((axis === "y") !== isSwapped);
}

function findColumn({ columns }: CsvTable, file: string, axis: "x" | "y", asked: string | undefined): number {
  const wanted = (asked ?? axis).toUpperCase();
  const index = columns.findIndex((name) =>
    [name, name.replace(UNIT_IN_NAME, "").trim()].some((text) => text.toUpperCase() === wanted),
  );
  if (index >= 0) return index;
  const usual = asked === undefined ? usualColumn(columns, axis) : undefined;
  if (usual !== undefined) return usual;
  const listed = `the columns are ${columns.map(excerpt).join(", ")}`;
  if (asked === undefined) fail({ file }, `name the distance with --x and the elevation with --y; ${listed}`);
  return fail({ file }, `there is no column ${excerpt(asked)}${didYouMean(asked, columns) || `; ${listed}`}`);
}

function unitOf(column: string, file: string): number | undefined {
  const name = UNIT_IN_NAME.exec(column.normalize("NFKC"))?.[1];
  if (name === undefined) return findUnit("length", LAST_WORD.exec(column)?.[1] ?? "")?.scale;
  return (
    findUnit("length", name)?.scale ??
    fail({ file }, `the unit of the column "${excerpt(column)}" is not one of length`)
  );
}
