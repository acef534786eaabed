import type { Diagnostics, Place } from "./diagnostics.js";

const MOST_KEYS_IN_FILE = 1_000_000;
export const MOST_VALUES_IN_FILE = 5_000_000;
const [NEWLINE, QUOTE, COMMENT, EQUALS, COMMA, OPEN, CLOSE] = Array.from('\n"!=,()', (sign) => sign.charCodeAt(0));

/** Stops the reading of keyword text that has too many keys or values. */
export class Allowance {
  private keys = 0;
  private values = 0;

  constructor(private readonly diagnostics: Diagnostics) {}

  spend(keys: number, values: number, place: Place): void {
    this.keys += keys;
    this.values += values;
    if (this.keys > MOST_KEYS_IN_FILE) this.stop(place, `${MOST_KEYS_IN_FILE} keys`);
    if (this.values > MOST_VALUES_IN_FILE) this.stop(place, `${MOST_VALUES_IN_FILE} values`);
  }

  private stop(place: Place, limit: string): never {
    return this.diagnostics.stop(place, `the file has more than the limit of ${limit}`);
  }
}

/** Counts keys and values by their signs alone, which refuses a file that is far too large without parsing any of it. */
export function limitBeforeParsing(text: string, file: string, diagnostics: Diagnostics): void {
  if (text.length <= MOST_KEYS_IN_FILE) return;
  const allowance = new Allowance(diagnostics);
  let [line, keys, commas, isQuoted, isComment, isListed] = [1, 0, 0, false, false, false];
  for (let at = 0; at <= text.length; at++) {
    const sign = at < text.length ? text.charCodeAt(at) : NEWLINE;
    if (sign === NEWLINE) {
      allowance.spend(keys, keys + commas, { file, line: line++ });
      keys = commas = 0;
      isQuoted = isComment = false;
    } else if (sign > EQUALS || isComment) continue;
    else if (sign === QUOTE) isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (sign === COMMA) commas += Number(isListed);
    else if (sign === EQUALS) keys++;
    else if (sign === COMMENT) isComment = true;
    else if (sign === OPEN || sign === CLOSE) isListed = sign === OPEN;
  }
}
