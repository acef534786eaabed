import { type Diagnostics, didYouMean, excerpt, type Place } from "../../case/diagnostics.js";
import { text } from "../../case/keys.js";
import { type Checked, checkDefaults, checkStatement, type Keys, keyword, type Keyword } from "../../case/schema.js";
import { parseStatements, type Statement } from "../../case/syntax.js";
import { addTo } from "../../numerics/groups.js";
import { CaseSize } from "./case-size.js";
import { IDLE_KEYWORDS, UNSUPPORTED_KEYWORDS } from "./foreign-keywords.js";

const ENDCASE = /^[^\S\n]*ENDCASE\b.*/im;

export const NETWORKCOMPONENT = keyword("NETWORKCOMPONENT", "Opens a component; ENDNETWORKCOMPONENT closes it.", {
  TYPE: text("FLOWPATH, NODE, SEPARATOR, PIDCONTROLLER and so on.", { required: true }),
  TAG: text("The name by which CONNECTION knows it.", { required: true }),
});

/** A statement with its schema applied. One at fault has no `checked`, but may still show its label. */
export interface Taken<K extends Keys> {
  readonly checked?: Checked<K>;
  readonly label?: string;
  readonly place: Place;
}

/** The statements of the case level or of one component. Each is taken by whoever knows its keyword. */
export class Scope {
  private readonly untaken = new Map<string, Statement[]>();
  private readonly asked = new Set<string>();
  private readonly faulty = new Set<string>();

  /** @param type CASE, or a component's type in upper case */
  constructor(
    readonly type: string,
    readonly tag: string,
    readonly place: Place,
    readonly diagnostics: Diagnostics,
  ) {}

  /** The keywords that have been asked for here. */
  get keywords(): string[] {
    return [...this.asked, NETWORKCOMPONENT.name, "ENDNETWORKCOMPONENT", "ENDCASE"];
  }

  add(statement: Statement): void {
    addTo(this.untaken, statement.keyword, statement);
  }

  /** Every statement of a keyword, in the order of the case. */
  take<K extends Keys>(schema: Keyword<K>): Taken<K>[] {
    return this.remove([schema.name, ...(schema.aliases ?? [])]).map((statement) => this.check(schema, statement));
  }

  /** Those that are not at fault. */
  takeSound<K extends Keys>(schema: Keyword<K>): Checked<K>[] {
    return this.take(schema).flatMap(({ checked }) => checked ?? []);
  }

  /** A keyword that stands once or not at all. Several statements of it are read as one. */
  takeOne<K extends Keys>(schema: Keyword<K>, name = schema.name): Taken<K> {
    const statements = this.remove(name === schema.name ? [name, ...(schema.aliases ?? [])] : [name]);
    const entries = statements.flatMap((statement) => statement.entries);
    const broken = statements.some((statement) => statement.broken);
    return this.check(schema, { keyword: name, place: statements.at(0)?.place ?? this.place, entries, broken });
  }

  /** The same for a keyword with no required key. If it is at fault, its defaults let the other checks go on. */
  takeOrDefaults<K extends Keys>(schema: Keyword<K>): Checked<K> {
    const checked = this.takeOne(schema).checked ?? checkDefaults(schema, this.place, this.diagnostics);
    if (!checked) throw new Error(`${schema.name} has a required key`);
    return checked;
  }

  /** Whether a statement that has been taken with this keyword did not pass it. */
  isAtFault(schema: Keyword): boolean {
    return this.faulty.has(schema.name);
  }

  /** Forgets the statements of a component whose type is unknown. */
  discard(): void {
    this.untaken.clear();
  }

  /** Reports the statements that no one took. */
  reportRest(knownElsewhere: ReadonlySet<string>): void {
    for (const { keyword: name, place } of [...this.untaken.values()].flat()) {
      const idleBecause = IDLE_KEYWORDS[name];
      if (knownElsewhere.has(name)) {
        const here = this.type === "CASE" ? "outside a NETWORKCOMPONENT" : `in a ${this.type}`;
        this.diagnostics.error(place, `${name} cannot stand ${here}`);
      } else if (idleBecause) this.diagnostics.warn(place, `${name} has no effect: ${idleBecause}`);
      else if (UNSUPPORTED_KEYWORDS[name])
        this.diagnostics.error(place, `${name} is not supported (${UNSUPPORTED_KEYWORDS[name]})`);
      else this.diagnostics.error(place, `unknown keyword ${excerpt(name)}${didYouMean(name, this.keywords)}`);
    }
  }

  private remove(names: readonly string[]): Statement[] {
    const statements = names.flatMap((name) => this.untaken.get(name) ?? []);
    for (const name of names) {
      this.untaken.delete(name);
      this.asked.add(name);
    }
    return names.length > 1 ? statements.sort((a, b) => (a.place.line ?? 0) - (b.place.line ?? 0)) : statements;
  }

  private check<K extends Keys>(schema: Keyword<K>, statement: Statement): Taken<K> {
    const label = statement.entries.find(({ key }) => key === "LABEL")?.values[0];
    const checked = checkStatement(schema, statement, this.diagnostics);
    if (!checked) this.faulty.add(schema.name);
    return { checked, label, place: statement.place };
  }
}

export interface Outline {
  readonly top: Scope;
  readonly components: readonly Scope[];
}

/** The text before ENDCASE. */
function cutAtEnd(source: string, file: string, diagnostics: Diagnostics): string {
  const end = ENDCASE.exec(source);
  if (!end) {
    diagnostics.warn({ file }, "the case has no ENDCASE; is the file complete?");
    return source;
  }
  const body = source.slice(0, end.index);
  if (/^[^\S\n]*[^\s!]/m.test(source.slice(end.index + end[0].length))) {
    diagnostics.warn({ file, line: body.split("\n").length }, "the text after ENDCASE is not read");
  }
  return body;
}

function openComponent(statement: Statement, diagnostics: Diagnostics): Scope {
  checkStatement(NETWORKCOMPONENT, statement, diagnostics);
  const given = (name: string): string => statement.entries.find(({ key }) => key === name)?.values[0] ?? "";
  return new Scope(given("TYPE").toUpperCase(), given("TAG"), statement.place, diagnostics);
}

/** Sorts a case's statements into its case level and its components. */
export function readOutline(source: string, file: string, diagnostics: Diagnostics): Outline {
  const top = new Scope("CASE", "", { file }, diagnostics);
  const components: Scope[] = [];
  let open = top;
  const size = new CaseSize(diagnostics);
  const close = (): void => {
    if (open !== top) diagnostics.error(open.place, "this NETWORKCOMPONENT has no ENDNETWORKCOMPONENT");
    open = top;
  };
  for (const statement of parseStatements(cutAtEnd(source, file, diagnostics), file, diagnostics)) {
    size.add(statement);
    if (statement.keyword === NETWORKCOMPONENT.name) {
      close();
      open = openComponent(statement, diagnostics);
      components.push(open);
    } else if (statement.keyword === "ENDNETWORKCOMPONENT") {
      if (open === top) diagnostics.error(statement.place, "ENDNETWORKCOMPONENT has no NETWORKCOMPONENT to close");
      open = top;
    } else {
      if (statement.keyword === "CONNECTION") close();
      // A line that broke before its first key has been reported, and is most likely no statement at all.
      if (!statement.broken || statement.entries.length > 0) open.add(statement);
    }
  }
  close();
  return { top, components };
}
