import { Allowance, limitBeforeParsing } from "./allowance.js";
import { type Diagnostics, excerpt, fail, type Place } from "./diagnostics.js";

/** `KEY=value unit` or `KEY=(value, value qualifier, …) unit`, with quotes removed and repeats written out. */
export interface Entry {
  /** In upper case. */
  readonly key: string;
  readonly place: Place;
  readonly values: readonly string[];
  /** By the index of a value, the word that follows it inside a list: a unit, or a terminal. */
  readonly qualifiers?: ReadonlyMap<number, string>;
  readonly unit?: string;
}

export interface Statement {
  /** In upper case. */
  readonly keyword: string;
  readonly place: Place;
  readonly entries: readonly Entry[];
  /** Whether a syntax error, which has been reported, cut it short. */
  readonly broken: boolean;
}

export const LONGEST_LIST = 100_000;
const MOST_REPEATS_IN_FILE = 2_000_000;

const BLANKS = /[^\S\n]*(?:!.*)?/y;
const CONTINUATION = /\\[^\S\n]*(?:!.*)?(?=\n|$)/y;
/** A backslash belongs to a word, as in a Windows path, unless it ends the line. */
const WORD = /[^\s,()=!"“”]+/y;
const QUOTED = /"[^"\n]*"|[“”][^“”"\n]*[“”"]|'[^'\n]*'(?=[\s,)!]|$)/y;
const KEY_AHEAD = /[^\s,()=!"]+[^\S\n]*=/y;
const KEYWORD_AND_KEY = /[A-Za-z]+[^\S\n]+[A-Za-z][\w-]*[^\S\n]*=/y;
const STATEMENT_AHEAD = new RegExp(String.raw`${KEYWORD_AND_KEY.source}|[A-Za-z]+[^\S\n]*(?:!.*)?(?:\n|$)`, "y");
const REPEAT = /(\d+)[^\S\n]*:[^\S\n]*/y;
/** Nearly all of a fluid table is lists like this, which need no closer look. */
const PLAIN_NUMBERS = /[\d.eE+\-,]+\)/y;
const CONTINUED_LINE = /[,\\]\s*(?:!.*)?$/;

class Parser {
  private at = 0;
  private line = 1;
  /** Whether the latest value or unit ends in a semicolon. Between quotes that is text like any other. */
  private followsSemicolon = false;
  private repeats = 0;
  private readonly allowance: Allowance;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly diagnostics: Diagnostics,
  ) {
    this.allowance = new Allowance(diagnostics);
  }

  /** Moves to the next statement, if there is one. */
  advance(): boolean {
    this.skipLines();
    return this.at < this.text.length;
  }

  statement(): Statement {
    const place = this.place;
    const keyword = this.word()?.toUpperCase() ?? "";
    const entries: Entry[] = [];
    const whole = this.diagnostics.attempt(() => {
      if (!/^[A-Z]/.test(keyword)) fail(place, `expected a keyword, but found ${excerpt(keyword) || this.found()}`);
      this.skipBlanks();
      if (this.next === "=") fail(place, `${excerpt(keyword)}= has no keyword; does the line above lack its ", \\"?`);
      while (!this.atLineEnd) {
        const entry = this.entry();
        this.allowance.spend(1, entry.values.length, entry.place);
        entries.push(entry);
        if (this.take(",")) this.skipAfterComma(STATEMENT_AHEAD);
      }
      return true;
    });
    if (!whole) this.skipStatement();
    return { keyword, place, entries, broken: !whole };
  }

  private entry(): Entry {
    const place = this.place;
    const key = this.word()?.toUpperCase() ?? fail(place, `expected a key, but found ${this.found()}`);
    this.skipBlanks();
    if (!this.take("=")) fail(place, missingEquals(key));
    this.skipBlanks();
    const list = this.take("(") ? this.list(key, place) : { values: [this.value(key)] };
    const unit = this.qualifier();
    if (!this.atLineEnd && this.next !== "," && !this.sees(KEY_AHEAD)) {
      fail(this.place, `unexpected ${this.found()} after ${excerpt(key)}; a value with blanks needs quotes`);
    }
    if (this.followsSemicolon) fail(place, "keys are separated by commas, not semicolons");
    return { key, place, ...list, unit };
  }

  private list(key: string, place: Place): Pick<Entry, "values" | "qualifiers"> {
    const plain = this.match(PLAIN_NUMBERS)
      ?.slice(0, -1)
      .split(",", LONGEST_LIST + 1);
    if (plain?.includes("")) fail(place, `${excerpt(key)} lacks a value`);
    const values = plain ?? [];
    const qualifiers = new Map<number, string>();
    let open = !plain;
    while (open && values.length <= LONGEST_LIST) {
      this.skipAfterComma(KEYWORD_AND_KEY);
      if (this.atLineEnd || this.sees(KEY_AHEAD)) break;
      this.item(key, values, qualifiers);
      if (this.take(",")) continue;
      open = !this.take(")");
      if (open && !this.resumesOnNextLine()) break;
      if (open && !this.take(",")) open = !this.take(")");
    }
    if (values.length > LONGEST_LIST) fail(place, `${excerpt(key)} has more than ${LONGEST_LIST} values`);
    if (open) fail(this.place, `the list of ${excerpt(key)} needs a comma or a ")" before ${this.found()}`);
    return qualifiers.size > 0 ? { values, qualifiers } : { values };
  }

  private item(key: string, values: string[], qualifiers: Map<number, string>): void {
    const repeat = this.match(REPEAT);
    const count = repeat === undefined ? 1 : parseInt(repeat);
    if (count < 1 || count > LONGEST_LIST) fail(this.place, `a repeat count must be from 1 to ${LONGEST_LIST}`);
    this.repeats += count - 1;
    if (this.repeats > MOST_REPEATS_IN_FILE) fail(this.place, `the file repeats over ${MOST_REPEATS_IN_FILE} values`);
    const value = this.value(key);
    if (this.followsSemicolon) fail(this.place, "values are separated by commas, not semicolons");
    const qualifier = this.qualifier();
    for (let copy = 0; copy < count; copy++) {
      if (qualifier !== undefined) qualifiers.set(values.length, qualifier);
      values.push(value);
    }
  }

  private value(key: string): string {
    const quoted = this.match(QUOTED)?.slice(1, -1);
    const value = quoted ?? this.word();
    this.followsSemicolon = quoted === undefined && value?.at(-1) === ";";
    if (value !== undefined) return value;
    return fail(this.place, /["“”]/.test(this.next) ? "a quote is never closed" : `${excerpt(key)} lacks a value`);
  }

  private qualifier(): string | undefined {
    this.skipBlanks();
    if (this.sees(KEY_AHEAD)) return undefined;
    // A terminal of a device whose label has blanks is written "MY VALVE"@INPSIG.
    const quoted = this.match(QUOTED)?.slice(1, -1);
    const word = this.word();
    if (word !== undefined) this.followsSemicolon = word.endsWith(";");
    this.skipBlanks();
    return quoted === undefined ? word : quoted + (word ?? "");
  }

  private word(): string | undefined {
    const word = this.match(WORD);
    if (!word?.endsWith("\\")) return word;
    this.at--;
    if (this.sees(CONTINUATION)) return word.slice(0, -1) || undefined;
    this.at++;
    return word;
  }

  /** Skips blanks, a comment, and the line break after a backslash. */
  private skipBlanks(): void {
    this.match(BLANKS);
    if (this.sees(CONTINUATION)) this.skipLines();
  }

  private skipLines(): void {
    for (;;) {
      this.match(BLANKS);
      this.match(CONTINUATION);
      if (!this.take("\n")) return;
      this.line++;
    }
  }

  /** A trailing comma continues the line, unless what follows looks like a new statement. */
  private skipAfterComma(newStatement: RegExp): void {
    const { at, line } = this;
    this.skipLines();
    if (this.line === line || !this.sees(newStatement)) return;
    this.line = line;
    this.at = this.text.indexOf("\n", at);
  }

  private resumesOnNextLine(): boolean {
    const { at, line } = this;
    this.skipLines();
    if (this.next === "," || this.next === ")") return true;
    Object.assign(this, { at, line });
    return false;
  }

  private skipStatement(): void {
    for (;;) {
      const end = this.text.indexOf("\n", this.at);
      const rest = this.text.slice(this.at, end < 0 ? undefined : end);
      this.at += rest.length;
      if (end < 0 || !CONTINUED_LINE.test(rest.trimEnd())) return;
      this.skipLines();
      if (this.sees(STATEMENT_AHEAD)) return;
    }
  }

  private get place(): Place {
    return { file: this.file, line: this.line };
  }

  private get next(): string {
    return this.text.charAt(this.at);
  }

  private get atLineEnd(): boolean {
    return this.next === "\n" || this.next === "";
  }

  private found(): string {
    WORD.lastIndex = this.at;
    return this.atLineEnd ? "the end of the line" : `"${excerpt(WORD.exec(this.text)?.[0] ?? this.next)}"`;
  }

  private take(letter: string): boolean {
    if (this.next !== letter) return false;
    this.at++;
    return true;
  }

  private sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  private match(pattern: RegExp): string | undefined {
    if (!this.sees(pattern)) return undefined;
    const start = this.at;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }
}

function missingEquals(word: string): string {
  const hint = /^[-+.\d]/.test(word) ? "; decimals take a point, and a list takes brackets" : "";
  return `expected KEY=value, but found "${excerpt(word)}"${hint}`;
}

/** Reads keyword text one statement at a time. A syntax error is reported, and reading goes on after it. */
export function* parseStatements(text: string, file: string, diagnostics: Diagnostics): Generator<Statement> {
  limitBeforeParsing(text, file, diagnostics);
  const parser = new Parser(text, file, diagnostics);
  while (parser.advance()) yield parser.statement();
}

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** A finite decimal number, with Fortran's `D` exponent and a typeset minus allowed; otherwise NaN. */
export function parseNumber(text: string): number {
  const plain = text.replace(/[−–d]/gi, (letter) => (letter.toLowerCase() === "d" ? "e" : "-"));
  const value = DECIMAL.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}
