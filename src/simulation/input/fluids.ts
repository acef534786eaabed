import { didYouMean, excerpt, type Place } from "../../case/diagnostics.js";
import { noEffect, text, texts } from "../../case/keys.js";
import { type Checked, keyword } from "../../case/schema.js";
import type { Fluid } from "../../fluids/fluid.js";
import { readFluidTables, TableAllowance } from "../../fluids/read-tables.js";
import type { FileReader } from "../face.js";
import { BlackOilFeeds } from "./black-oil.js";
import { besideCase, readNamedFile } from "./files.js";
import { OPTIONS } from "./options.js";
import type { Scope } from "./outline.js";

export const FILES = keyword("FILES", "The files that the case needs, relative to its own folder.", {
  PVTFILE: texts("Fluid tables.", { default: [] }),
  COMPRESSORFILE: texts("Compressor characteristics.", { default: [] }),
  PUMPFILE: texts("Pump characteristics.", { default: [] }),
  FEEDFILE: noEffect("compositions are not tracked"),
  HYDRATEFILE: noEffect("a HYDRATECURVE names its own file"),
  WAXFILE: texts("Wax tables.", { default: [] }),
  RHEOLOGYFILE: noEffect("all fluids are Newtonian"),
  INFO: text("A remark."),
});

const MOST_TABLE_FILES = 200;
const FEEDS_ONLY = "the fluids are the black-oil feeds that FEEDNAME gives";

/** Stands in for a fluid that is at fault, so that the rest of the case can still be checked. It is never solved. */
const MISSING_FLUID: Fluid = {
  label: "?",
  totalWaterFraction: 0,
  standard: { gasDensity: 1, oilDensity: 800, waterDensity: 1000, gasFraction: 0.5 },
  evaluate: () => false,
};

/** The fluids of a case: those of its tables, or the one mixture of its black-oil feeds. */
export class Fluids {
  readonly files: Checked<typeof FILES.keys>;
  readonly standIn = MISSING_FLUID;
  private readonly all: Fluid[] = [];
  readonly feeds?: BlackOilFeeds;
  private incomplete = false;

  constructor(
    private readonly top: Scope,
    readFile: FileReader,
    blackOil: boolean,
  ) {
    this.files = top.takeOrDefaults(FILES);
    if (blackOil) this.feeds = new BlackOilFeeds(top);
    else this.readTables(readFile);
    if (blackOil && this.files.has("PVTFILE")) this.files.warn("PVTFILE", `PVTFILE has no effect: ${FEEDS_ONLY}`);
  }

  get labels(): string[] {
    return this.feeds?.labelled.labels ?? this.all.map(({ label }) => label);
  }

  private readTables(readFile: FileReader): void {
    const { top } = this;
    const { diagnostics } = top;
    this.incomplete = top.isAtFault(FILES) || this.files.values.PVTFILE.length === 0;
    const place = this.files.placeOf("PVTFILE");
    if (this.incomplete && !top.isAtFault(FILES) && !top.isAtFault(OPTIONS)) {
      diagnostics.error(place, "the case needs a fluid table: FILES PVTFILE=…");
    }
    const paths = new Map(this.files.values.PVTFILE.map((path) => [besideCase(place.file, path), path]));
    if (paths.size > MOST_TABLE_FILES)
      diagnostics.stop(place, `PVTFILE names more than the limit of ${MOST_TABLE_FILES} files`);
    const allowance = new TableAllowance();
    const fileOf = new Map<Fluid, string>();
    for (const path of paths.values()) {
      const read = diagnostics.attempt(() => readNamedFile(readFile, path, place, diagnostics));
      this.incomplete ||= !read;
      if (!read) continue;
      const { file, bytes } = read;
      for (const fluid of readFluidTables(bytes, file, diagnostics, allowance)) fileOf.set(fluid, file);
      this.incomplete ||= diagnostics.all.some((found) => found.file === file && found.severity === "error");
    }
    this.all.push(...fileOf.keys());
    for (const [fluid, file] of fileOf) this.warnIfHidden(fluid, file, place);
  }

  /** By label, or else by number; without a label, the only one. A fault is reported, and a stand-in given. */
  find(label: string | undefined, place: Place): Fluid {
    if (this.feeds) {
      const isTheOnlyFeed = label === undefined || (this.labels.length === 1 && this.feeds.labelled.has(label));
      if (!isTheOnlyFeed) this.top.diagnostics.warn(place, `FLUID has no effect: ${FEEDS_ONLY}`);
      return this.feeds.mixture ?? MISSING_FLUID;
    }
    const found = label === undefined ? this.only() : (this.labelled(label) ?? this.numbered(label));
    if (found || this.incomplete) return found ?? MISSING_FLUID;
    const { labels } = this;
    const choice = `; the files hold ${labels.map(excerpt).join(", ")}`;
    const fault = label === undefined ? "FLUID is needed" : `there is no fluid ${excerpt(label)}`;
    this.top.diagnostics.error(place, fault + (didYouMean(label ?? "", labels) || choice));
    return MISSING_FLUID;
  }

  /** A label counts before a number, and PVT packages label their fluids 1, 2 and so on. */
  private warnIfHidden(fluid: Fluid, file: string, place: Place): void {
    if (this.labelled(fluid.label) === fluid) return;
    const number = `${this.all.indexOf(fluid) + 1}`;
    const advice = this.labelled(number) ? "to use it, give it another" : `name it by its number, ${number}`;
    this.top.diagnostics.warn(place, `fluid ${fluid.label} of ${file} has the label of an earlier one; ${advice}`);
  }

  private only(): Fluid | undefined {
    return this.all.length === 1 ? this.all[0] : undefined;
  }

  private labelled(label: string): Fluid | undefined {
    return this.all.find((fluid) => fluid.label.toUpperCase() === label.toUpperCase());
  }

  private numbered(label: string): Fluid | undefined {
    return /^[1-9]\d*$/.test(label) ? this.all.at(Number(label) - 1) : undefined;
  }
}
