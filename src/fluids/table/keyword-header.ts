import { type Diagnostics, didYouMean, excerpt, fail, type Place } from "../../case/diagnostics.js";
import { type Entry, parseNumber } from "../../case/syntax.js";
import { defaultUnit, type Dimension, findUnit, toSI, type Unit, unitsOf } from "../../units/units.js";
import { UNKNOWN } from "./table.js";

const KEYS = `LABEL PHASE EOS MESHTYPE COMPONENTS MOLES DENSITY MOLWEIGHT STDPRESSURE STDTEMPERATURE GOR GLR WC
  STDGASDENSITY STDOILDENSITY STDWATDENSITY STDLIQDENSITY TOTWATERFRACTION DEWPRESSURES DEWTEMPERATURES BUBBLEPRESSURES
  BUBBLETEMPERATURES CRITICALPRESSURE CRITICALTEMPERATURE NOPRES NOTEMP PRESSURE TEMPERATURE COLUMNS`.split(/\s+/);

export function unitFor(dimension: Dimension, name: string | undefined, place: Place): Unit {
  if (name === undefined) return defaultUnit(dimension);
  const known = unitsOf(dimension).map((unit) => unit.name);
  return (
    findUnit(dimension, name) ??
    fail(place, `the unit ${excerpt(name)} does not fit here; use one of ${known.join(", ")}`)
  );
}

/** A number in SI, or NaN where the file says that it is unknown. */
export function numberIn(text: string, unit: Unit, place: Place): number {
  const value = parseNumber(text);
  if (Number.isNaN(value)) fail(place, `"${excerpt(text)}" is not a number`);
  return value === UNKNOWN ? NaN : toSI(value, unit);
}

/** The keys of a PVTTABLE statement that opens a table. */
export class Header {
  private readonly entries = new Map<string, Entry>();

  constructor(readonly place: Place) {}

  add(entry: Entry, diagnostics: Diagnostics): void {
    // The manual itself drops the last letter of some keys.
    const key = KEYS.includes(entry.key) ? entry.key : KEYS.find((known) => known.slice(0, -1) === entry.key);
    if (key && this.has(key)) diagnostics.warn(entry.place, `the table gives ${key} twice; this one is used`);
    if (key) this.entries.set(key, entry);
    else diagnostics.warn(entry.place, `the key ${excerpt(entry.key)} is ignored${didYouMean(entry.key, KEYS)}`);
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  entry(key: string): Entry {
    return this.entries.get(key) ?? fail(this.place, `the table lacks ${key}`);
  }

  /** One of some words, the first being the default. */
  choice<Word extends string>(key: string, words: readonly Word[]): Word {
    if (!this.has(key)) return words[0];
    const { values, place } = this.entry(key);
    const word = words.find((candidate) => candidate === values[0].toUpperCase());
    return word ?? fail(place, `${key} must be ${words.join(" or ")}, not ${excerpt(values[0])}`);
  }

  numbers(key: string, dimension: Dimension): number[] {
    const { values, qualifiers, unit, place } = this.entry(key);
    return values.map((text, index) =>
      numberIn(text, unitFor(dimension, qualifiers?.get(index) ?? unit, place), place),
    );
  }

  /** A single number, unless it is missing, unknown or negative. */
  number(key: string, dimension: Dimension): number | undefined {
    const value = this.has(key) ? this.numbers(key, dimension)[0] : NaN;
    return value >= 0 ? value : undefined;
  }
}
