import { abandon, type Diagnostics, didYouMean, excerpt, fail } from "../../case/diagnostics.js";
import { type Entry, parseStatements } from "../../case/syntax.js";
import type { Dimension, Unit } from "../../units/units.js";
import { COLUMNS, DIMENSION_OF, isWaterColumn } from "./columns.js";
import { Header, numberIn, unitFor } from "./keyword-header.js";
import { layOut, type Point } from "./keyword-mesh.js";
import { type FluidTable, limitFluids, resample, type StatedStandard } from "./table.js";

const DIMENSIONS = new Map<string, Dimension>([
  ["PT", "pressure"],
  ["TM", "temperature"],
  ...Object.entries(DIMENSION_OF),
]);
const REQUIRED = ["PT", "TM", "ROG", "ROHL", "RS", "VISG", "VISHL"];

/** The statements of one table. */
interface Draft {
  readonly header: Header;
  readonly points: Entry[];
  broken: boolean;
}

/** Reads the fluids of a file of PVTTABLE statements, leaving out those whose faults it reports. */
export function readKeywordTables(text: string, file: string, diagnostics: Diagnostics): FluidTable[] {
  return readDrafts(text, file, diagnostics).flatMap((draft, index) =>
    draft.broken ? [] : (diagnostics.attempt(() => [finish(draft, String(index + 1), diagnostics)]) ?? []),
  );
}

function readDrafts(text: string, file: string, diagnostics: Diagnostics): Draft[] {
  const drafts: Draft[] = [];
  for (const { keyword, place, entries, broken } of parseStatements(text, file, diagnostics)) {
    if (keyword !== "PVTTABLE") {
      if (!broken) diagnostics.error(place, `expected PVTTABLE, but found ${excerpt(keyword)}`);
      continue;
    }
    const last = drafts.at(-1);
    const opens = entries.some(({ key }) => key === "LABEL" || (key === "COLUMNS" && last?.points.length));
    const draft = last && !opens ? last : { header: new Header(place), points: [], broken };
    if (draft !== last) limitFluids(drafts.push(draft), place, diagnostics);
    draft.broken ||= broken;
    for (const entry of entries) {
      if (entry.key === "POINT") draft.points.push(entry);
      else draft.header.add(entry, diagnostics);
    }
  }
  return drafts;
}

function finish({ header, points }: Draft, number: string, diagnostics: Diagnostics): FluidTable {
  const phases = header.choice("PHASE", ["TWO", "THREE"]) === "THREE" ? 3 : 2;
  const { names, units } = readColumns(header.entry("COLUMNS"), diagnostics);
  const read = points.flatMap((entry) => diagnostics.attempt(() => readPoint(entry, names, units)) ?? []);
  if (read.length < points.length) abandon();
  const layout = layOut(header, read);
  warnOfUnusedWater(header, phases, names, diagnostics);
  const used = COLUMNS.filter((column) => names.includes(column) && (phases === 3 || !isWaterColumn(column)));
  return {
    label: header.has("LABEL") ? header.entry("LABEL").values[0] : number,
    place: header.place,
    phases,
    pressures: layout.pressures,
    temperatures: layout.temperatures,
    totalWaterFraction: phases === 3 ? (header.number("TOTWATERFRACTION", "fraction") ?? 0) : 0,
    standard: readStandard(header, phases),
    bubblePressures: readBubblePressures(header, layout.temperatures),
    columns: Object.fromEntries(used.map((column) => [column, layout.sheet(names.indexOf(column))])),
  };
}

function warnOfUnusedWater(header: Header, phases: number, names: readonly string[], diagnostics: Diagnostics): void {
  if (!header.has("PHASE") && names.includes("ROWT")) {
    diagnostics.warn(header.place, "the table's water is ignored, as it does not say PHASE=THREE");
  }
  if (phases === 3 && !header.has("TOTWATERFRACTION") && header.number("WC", "fraction")) {
    diagnostics.warn(header.entry("WC").place, "WC is ignored: without TOTWATERFRACTION, the fluid has no water");
  }
}

function readColumns(
  { values, qualifiers, place }: Entry,
  diagnostics: Diagnostics,
): { names: string[]; units: Unit[] } {
  const names = values.map((name) => name.toUpperCase());
  const units = names.map((name, index) => {
    const dimension = DIMENSIONS.get(name);
    if (names.indexOf(name) !== index) fail(place, `COLUMNS names ${excerpt(name)} twice`);
    if (dimension) return unitFor(dimension, qualifiers?.get(index), place);
    diagnostics.warn(place, `the column ${excerpt(name)} is ignored${didYouMean(name, DIMENSIONS.keys())}`);
    return unitFor("none", undefined, place);
  });
  const missing = REQUIRED.filter((name) => !names.includes(name));
  if (missing.length > 0) fail(place, `COLUMNS lacks ${missing.join(", ")}`);
  return { names, units };
}

function readPoint({ values: texts, place }: Entry, names: readonly string[], units: readonly Unit[]): Point {
  if (texts.length !== names.length) fail(place, `this point has ${texts.length} values for ${names.length} COLUMNS`);
  const values = texts.map((text, index) => numberIn(text, units[index], place));
  const [pressure, temperature] = [values[names.indexOf("PT")], values[names.indexOf("TM")]];
  if (Number.isNaN(pressure + temperature)) fail(place, "a point's pressure and temperature must be known");
  return { place, pressure, temperature, values };
}

function readStandard(header: Header, phases: number): StatedStandard {
  // PVT packages write 0 for the density of a phase that is not there.
  const positive = (key: string, dimension: Dimension): number | undefined =>
    header.number(key, dimension) || undefined;
  const gasLiquidRatio = phases === 2 ? header.number("GLR", "volumeRatio") : undefined;
  const gasOilRatio = header.number("GOR", "volumeRatio") ?? gasLiquidRatio;
  // Without oil there is no ratio to it, and a 0 does not mean that there is no gas.
  const hasNoOil = header.number("STDOILDENSITY", "density") === 0;
  return {
    pressure: positive("STDPRESSURE", "pressure"),
    temperature: positive("STDTEMPERATURE", "temperature"),
    gasDensity: positive("STDGASDENSITY", "density"),
    oilDensity:
      positive("STDOILDENSITY", "density") ?? (phases === 2 ? positive("STDLIQDENSITY", "density") : undefined),
    waterDensity: positive("STDWATDENSITY", "density"),
    gasOilRatio: hasNoOil ? undefined : gasOilRatio,
  };
}

function readBubblePressures(header: Header, temperatures: readonly number[]): number[] {
  if (!header.has("BUBBLEPRESSURES") || !header.has("BUBBLETEMPERATURES")) return temperatures.map(() => NaN);
  const pressures = header.numbers("BUBBLEPRESSURES", "pressure");
  const curve = header
    .numbers("BUBBLETEMPERATURES", "temperature")
    .map((temperature, index) => [temperature, pressures[index]]);
  if (curve.length !== pressures.length) {
    fail(
      header.entry("BUBBLEPRESSURES").place,
      `there are ${pressures.length} bubble pressures for ${curve.length} temperatures`,
    );
  }
  const known = curve.filter(([temperature]) => temperature > 0).sort((a, b) => a[0] - b[0]);
  return resample(
    known.map((point) => point[0]),
    known.map((point) => point[1]),
    temperatures,
  );
}
