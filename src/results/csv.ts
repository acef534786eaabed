import { CsvError, type Info, parse } from "csv-parse/sync";
import { Diagnostics, didYouMean, excerpt, fail, type Place } from "../case/diagnostics.js";
import { decodeText } from "../case/text.js";

export const DELIMITERS = [",", ";", "\t", "|"];
/** The header is looked for this far down, past any title and notes. */
export const MOST_TITLE_LINES = 50;
const LONGEST_LINE = 100_000;
const MOST_ROWS = 500_000;
const MOST_CELLS = 5_000_000;
export const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** In such a number the mark may part the thousands as well as the decimals. */
export const GROUPED_NUMBER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_THOUSANDS = /^[+-]?\d{1,3}(?:[.,'\s]\d{3})+(?:[.,]\d+)?$/;
/** A spreadsheet runs a cell that starts like this as a formula. */
const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;

export interface CsvRow extends Place {
  readonly line: number;
  /** Trimmed, and one for each column. */
  readonly cells: readonly string[];
}

interface Header {
  readonly delimiter: string;
  readonly line: number;
  readonly names: readonly string[];
}

/** The rows of a CSV file under its header. Columns are found by name, in any letter case. */
export class CsvTable {
  /** The file's decimal mark, if any of its numbers shows it beyond doubt. */
  private readonly mark: string | undefined;

  constructor(
    readonly columns: readonly string[],
    readonly rows: readonly CsvRow[],
  ) {
    this.mark = decimalMark(rows);
  }

  /** -1 if there is no such column. */
  indexOf(column: string): number {
    return indexOfName(this.columns, column);
  }

  /** The finite number in a cell. Throws an `InputError` that names the line and the column. */
  number(row: CsvRow, index: number): number {
    const text = row.cells[index];
    const name = excerpt(this.columns[index]);
    if (text === "") fail(row, `${name} is empty`);
    const plain = this.plainText(text);
    if (PLAIN_NUMBER.test(plain) && Number.isFinite(Number(plain))) {
      if (this.mark !== "," || !GROUPED_NUMBER.test(text) || text.includes(",")) return Number(plain);
    }
    const cause = GROUPED_NUMBER.test(text)
      ? "which may be thousands or decimals; write it without a thousands separator, and use one decimal mark"
      : `which is not a number${WITH_THOUSANDS.test(text) ? "; write it without a thousands separator" : ""}`;
    return fail(row, `${name} is "${excerpt(text)}", ${cause}`);
  }

  /** A cell as it stands, except that a number is given a decimal point and a plain minus. */
  plainText(text: string): string {
    const signed = text.replace("\u2212", "-");
    const plain = this.mark === "," || !GROUPED_NUMBER.test(signed) ? signed.replace(",", ".") : signed;
    return PLAIN_NUMBER.test(plain) ? plain : text;
  }
}

function decimalMark(rows: readonly CsvRow[]): string | undefined {
  for (const { cells } of rows) {
    const telling = cells.find(
      (text) => /[.,]/.test(text) && PLAIN_NUMBER.test(text.replace(",", ".")) && !GROUPED_NUMBER.test(text),
    );
    if (telling) return telling.includes(",") ? "," : ".";
  }
  return undefined;
}

function indexOfName(names: readonly string[], wanted: string): number {
  return names.findIndex((name) => name.toUpperCase() === wanted.toUpperCase());
}

function withoutEmptyEnd(cells: readonly string[]): string[] {
  const trimmed = cells.map((cell) => cell.trim());
  return trimmed.slice(0, trimmed.findLastIndex((cell) => cell !== "") + 1);
}

export function splitLine(line: string, delimiter: string): string[] {
  if (!line.includes('"')) return withoutEmptyEnd(line.split(delimiter));
  const records = parse(line, { delimiter, relax_quotes: true, trim: true, skip_records_with_error: true });
  return withoutEmptyEnd(records.at(0) ?? []);
}

/** The first of the lines that name the most required columns or, if none is required, that have the most cells. */
function findHeader(lines: readonly string[], required: readonly string[]): Header {
  const candidates = lines.flatMap((text, index) =>
    DELIMITERS.map((delimiter) => ({ delimiter, line: index + 1, names: splitLine(text, delimiter) })),
  );
  const merit = ({ names }: Header): number =>
    required.length > 0
      ? required.filter((name) => indexOfName(names, name) >= 0).length
      : names.filter((name) => /^[^\d+\-.,]/.test(name)).length;
  return candidates.reduce((best, candidate) => (merit(candidate) > merit(best) ? candidate : best));
}

function checkHeader({ names, line }: Header, file: string, required: readonly string[]): void {
  const missing = required.filter((name) => indexOfName(names, name) < 0);
  if (missing.length > 0 && missing.length === required.length) {
    fail({ file }, `no header line names the columns ${required.join(", ")}`);
  }
  const diagnostics = new Diagnostics();
  const spare = names.filter((name) => indexOfName(required, name) < 0);
  for (const name of missing) {
    const near = spare.find((candidate) => didYouMean(candidate, missing) === didYouMean(name, [name]));
    diagnostics.error({ file, line }, `the column ${name} is missing${near ? `; is it "${excerpt(near)}"?` : ""}`);
  }
  const seen = new Set<string>();
  for (const name of names.filter(Boolean)) {
    if (seen.has(name.toUpperCase())) diagnostics.error({ file, line }, `the column ${excerpt(name)} appears twice`);
    seen.add(name.toUpperCase());
  }
  diagnostics.throwIfErrors();
}

function limitTable(rows: number, cells: number, file: string): void {
  if (rows > MOST_ROWS) fail({ file }, `there are more rows than the limit of ${MOST_ROWS}`);
  if (cells > MOST_CELLS) fail({ file }, `there are more cells than the limit of ${MOST_CELLS}`);
}

/** Counts rows and cells by their signs alone, which refuses a table that is far too large without parsing any of it. */
export function limitBeforeParsing(body: string, delimiter: string, file: string): void {
  const [newline, quote, blank, between] = Array.from(`\n" ${delimiter}`, (sign) => sign.charCodeAt(0));
  let [rows, cells, isQuoted, isFilled] = [0, 0, false, false];
  for (let at = 0; at < body.length; at++) {
    const sign = body.charCodeAt(at);
    if (sign === quote) isQuoted = !isQuoted;
    else if (sign === between && !isQuoted) cells++;
    else if (sign !== newline || isQuoted) isFilled ||= sign > blank;
    else {
      limitTable((rows += Number(isFilled)), ++cells, file);
      isFilled = false;
    }
  }
}

function parseBody(body: string, { delimiter, line, names }: Header, file: string): CsvRow[] {
  limitBeforeParsing(body, delimiter, file);
  const rows: CsvRow[] = [];
  let lastLine = line;
  let cellCount = 0;
  const keep = (record: string[], { lines }: Info): null => {
    const cells = withoutEmptyEnd(record);
    if (cells.length > 0) rows.push({ file, line: lastLine + 1, cells });
    cellCount += Math.max(record.length, names.length);
    limitTable(rows.length, cellCount, file);
    lastLine = line + lines;
    return null;
  };
  try {
    parse(body, { delimiter, trim: true, relax_quotes: true, relax_column_count: true, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    fail({ file, line: lastLine + 1 }, "a quotation mark is not closed, or has text after it");
  }
  return rows;
}

/** The text of a file of rows. Throws an `InputError` if it is empty, or has a line that no table has. */
export function decodeTable(bytes: Uint8Array, file: string): string {
  const text = decodeText(bytes, file);
  if (text.trim() === "") fail({ file }, "the file is empty");
  for (let start = 0, end = 0, line = 1; end >= 0; start = end + 1, line++) {
    end = text.indexOf("\n", start);
    if ((end < 0 ? text.length : end) - start <= LONGEST_LINE) continue;
    fail({ file, line }, `the line is longer than the limit of ${LONGEST_LINE} characters`);
  }
  return text;
}

/**
 * Reads CSV as people save it: in any common encoding, parted by commas, semicolons, tabs or bars, with decimal points
 * or commas, a title above the header and empty lines. Throws an `InputError` with the place of each fault.
 * @param required the columns that the header must name; they also tell the header from a title
 */
export function readCsv(bytes: Uint8Array, file: string, required: readonly string[] = []): CsvTable {
  const text = decodeTable(bytes, file);
  const head = text.split("\n", MOST_TITLE_LINES + 1);
  const header = findHeader(head, required);
  checkHeader(header, file, required);
  const bodyStart = head.slice(0, header.line).join("\n").length + 1;
  const width = header.names.length;
  const diagnostics = new Diagnostics();
  const rows = parseBody(text.slice(bodyStart), header, file).map((row) => {
    if (row.cells.length > width) {
      const hint = header.delimiter === "," ? "; a comma within a cell needs quotes round the cell" : "";
      diagnostics.error(row, `this row has ${row.cells.length} cells, but the header has ${width}${hint}`);
    }
    return { ...row, cells: header.names.map((_, index) => row.cells.at(index) ?? "") };
  });
  diagnostics.throwIfErrors();
  return new CsvTable(header.names, rows);
}

function formatCell(cell: string | number): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  const inert = FORMULA_START.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
  // Semicolons and tabs are quoted too, since some spreadsheets part cells there.
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/**
 * One line of CSV, with its line feed. Text that a spreadsheet would run as a formula gets an apostrophe in front,
 * and a number that is not finite is left empty.
 */
export function formatCsvLine(cells: readonly (string | number)[]): string {
  return `${cells.map(formatCell).join(",")}\n`;
}
