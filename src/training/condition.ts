// Conditions such as `PT-1.PT > 40 and not alarm(LT-1.HI)`. They are parsed into closures, and never run as code.
import { excerpt } from "../case/diagnostics.js";
import { alarmId, type PlantFacts, scalarTag } from "./facts.js";
import type { Alarm } from "./views.js";

const LONGEST_CONDITION = 500;
/** A name may hold hyphens, as labels do, so a minus after one needs a space. */
const TOKEN = /\s*("[^"]*"|[\p{L}_][\p{L}\d_.@-]*|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[<>=!]=|\S)/giu;
/** Plants number their instruments, as in `20-PT-1001.PT`. Quoted text is matched so that it is passed over. */
const NUMBERED_NAME = /"[^"]*"|(?<![\p{L}\d_.@-])\d[\p{L}\d_.@-]*/gu;

/** What a condition can ask. */
export interface Witness {
  /** Seconds since the exercise began. */
  readonly elapsed: number;
  read(tag: string): number;
  alarmState(id: string): Alarm["state"];
}

export type Condition = (witness: Witness) => boolean;
type Quantity = (witness: Witness) => number;
type Term = { readonly truth: Condition } | { readonly quantity: Quantity };
type Operators<Result> = ReadonlyMap<string, (left: number, right: number) => Result>;

const COMPARISONS: Operators<boolean> = new Map([
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
  ["==", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
]);
const SUMS: Operators<number> = new Map([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
]);
const PRODUCTS: Operators<number> = new Map([
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
]);
const ALARM_TESTS = new Map<string, readonly Alarm["state"][]>([
  ["alarm", ["unacknowledged", "acknowledged"]],
  ["unacknowledged", ["unacknowledged", "returned"]],
]);

function truthOf(term: Term): Condition {
  if ("truth" in term) return term.truth;
  throw new RangeError("a number must be compared with something, as in X > 1");
}

function quantityOf(term: Term): Quantity {
  if ("quantity" in term) return term.quantity;
  throw new RangeError("a comparison cannot be used as a number");
}

const unquoted = (token: string): string => token.replace(/^"(.*)"$/s, "$1");

/** A word that starts with a digit is a name if the plant has it, and otherwise arithmetic. */
function tokensOf(text: string, { tags, alarms }: PlantFacts): string[] {
  const isName = (upper: string): boolean =>
    tags.some(({ name }) => name.toUpperCase() === upper) || alarms.some(({ id }) => id.toUpperCase() === upper);
  const quoted = text.replace(NUMBERED_NAME, (word) =>
    /\p{L}/u.test(word) && isName(word.toUpperCase()) ? `"${word}"` : word,
  );
  return [...quoted.matchAll(TOKEN)].map(([, token]) => token);
}

class Parser {
  private readonly tokens: string[];

  constructor(
    text: string,
    private readonly facts: PlantFacts,
  ) {
    this.tokens = tokensOf(text, facts);
  }

  whole(): Condition {
    const term = this.either();
    if (this.tokens.length > 0) throw this.unexpected(this.tokens[0]);
    return truthOf(term);
  }

  private either(): Term {
    const first = this.both();
    if (!this.take("or")) return first;
    const [left, right] = [truthOf(first), truthOf(this.either())];
    return { truth: (witness) => left(witness) || right(witness) };
  }

  private both(): Term {
    const first = this.negation();
    if (!this.take("and")) return first;
    const [left, right] = [truthOf(first), truthOf(this.both())];
    return { truth: (witness) => left(witness) && right(witness) };
  }

  private negation(): Term {
    if (!this.take("not")) return this.comparison();
    const inner = truthOf(this.negation());
    return { truth: (witness) => !inner(witness) };
  }

  private comparison(): Term {
    const first = this.sum();
    const compare = this.operator(COMPARISONS);
    if (!compare) return first;
    const [left, right] = [quantityOf(first), quantityOf(this.sum())];
    return { truth: (witness) => compare(left(witness), right(witness)) };
  }

  private sum(): Term {
    return this.chain(SUMS, () => this.chain(PRODUCTS, () => this.atom()));
  }

  private chain(operators: Operators<number>, operand: () => Term): Term {
    let term = operand();
    for (;;) {
      const combine = this.operator(operators);
      if (!combine) return term;
      const [left, right] = [quantityOf(term), quantityOf(operand())];
      term = { quantity: (witness) => combine(left(witness), right(witness)) };
    }
  }

  private atom(): Term {
    const token = this.next();
    const word = token.toLowerCase();
    if (token === "(") return this.closed(this.either());
    if (/^\.?\d/.test(token)) return { quantity: () => Number(token) };
    if (word === "time") return { quantity: ({ elapsed }) => elapsed };
    if (token === "-" || (word === "abs" && this.take("("))) {
      const inner = quantityOf(token === "-" ? this.atom() : this.closed(this.sum()));
      return { quantity: (witness) => (token === "-" ? -inner(witness) : Math.abs(inner(witness))) };
    }
    const states = ALARM_TESTS.get(word);
    if (states && this.take("(")) {
      const id = alarmId(this.facts, unquoted(this.next()));
      return this.closed({ truth: (witness) => states.includes(witness.alarmState(id)) });
    }
    if (!/^["\p{L}_]/u.test(token)) throw this.unexpected(token);
    const { name } = scalarTag(this.facts, unquoted(token));
    return { quantity: (witness) => witness.read(name) };
  }

  private closed(term: Term): Term {
    if (this.take(")")) return term;
    throw this.tokens.length > 0 ? this.unexpected(this.tokens[0]) : new RangeError("a bracket is not closed");
  }

  private operator<Result>(operators: Operators<Result>): ReturnType<Operators<Result>["get"]> {
    const found = operators.get(this.tokens[0]);
    if (found) this.tokens.shift();
    return found;
  }

  private take(word: string): boolean {
    const found = this.tokens.at(0)?.toLowerCase() === word;
    if (found) this.tokens.shift();
    return found;
  }

  private next(): string {
    const token = this.tokens.shift();
    if (token === undefined) throw new RangeError("it ends too soon");
    return token;
  }

  private unexpected(token: string): RangeError {
    const advice = token === "=" ? "; write == to compare" : token === "," ? "; write decimals with a point" : "";
    const unit = /^\p{L}+$/u.test(token) ? "; a number takes no unit, and is in that of its tag" : "";
    return new RangeError(`${excerpt(token)} is not expected there${advice}${unit}`);
  }
}

/** Throws a `RangeError` that says what is wrong. */
export function parseCondition(text: string, facts: PlantFacts): Condition {
  if (text.length > LONGEST_CONDITION) throw new RangeError(`a condition has at most ${LONGEST_CONDITION} characters`);
  try {
    return new Parser(text, facts).whole();
  } catch (error) {
    throw error instanceof RangeError ? new RangeError(`in the condition "${excerpt(text)}", ${error.message}`) : error;
  }
}
