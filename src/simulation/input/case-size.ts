import { MOST_VALUES_IN_FILE } from "../../case/allowance.js";
import type { Diagnostics } from "../../case/diagnostics.js";
import { rangeLength } from "../../case/keys.js";
import type { Entry, Statement } from "../../case/syntax.js";
import { MOST_SECTIONS } from "../../plant/limits.js";

const MOST_STATEMENTS = 200_000;
const MOST_FLOWPATHS = 20_000;
/** As many as the largest case has when it is covered as often as `selectSections` allows. */
const MOST_COVERED = 2_000_000;
const STRETCH_KEYWORDS = ["HEATTRANSFER", "INITIALCONDITIONS", "TUNING", "SLUGILLEGAL"];
const KEYS_WITH_RANGES = ["PIPE", "SECTION", "SECTIONBOUNDARY", "SLUGID"];

function coversFlowpath({ keyword, entries }: Statement): boolean {
  const narrows = ({ key, values }: Entry): boolean =>
    key === "SECTION" || (key === "PIPE" && values.at(0)?.toUpperCase() !== "ALL");
  return STRETCH_KEYWORDS.includes(keyword) && !entries.some(narrows);
}

/** Stops the reading of a case that is too large, before anything is built of it. */
export class CaseSize {
  private statements = 0;
  private flowpaths = 0;
  private inRanges = 0;
  /** Of the component that is open. */
  private sections = 0;
  private coverings = 0;

  constructor(private readonly diagnostics: Diagnostics) {}

  add(statement: Statement): void {
    const { keyword, entries, place } = statement;
    const stop = (limit: string): never => this.diagnostics.stop(place, `the case has more than the limit of ${limit}`);
    if (keyword === "NETWORKCOMPONENT") this.sections = this.coverings = 0;
    if (coversFlowpath(statement)) this.coverings++;
    for (const { key, values } of entries) {
      if (key === "NSEGMENT") this.sections += Number(values[0]) || 0;
      if (keyword === "NETWORKCOMPONENT" && key === "TYPE" && values.at(0)?.toUpperCase() === "FLOWPATH")
        this.flowpaths++;
      if (KEYS_WITH_RANGES.includes(key)) for (const value of values) this.inRanges += rangeLength(value);
    }
    if (++this.statements > MOST_STATEMENTS) stop(`${MOST_STATEMENTS} statements`);
    if (this.flowpaths > MOST_FLOWPATHS) stop(`${MOST_FLOWPATHS} flowpaths`);
    if (this.inRanges > MOST_VALUES_IN_FILE) stop(`${MOST_VALUES_IN_FILE} values in ranges`);
    // Too many sections are reported where they are laid out.
    if (Math.min(this.sections, MOST_SECTIONS) * this.coverings > MOST_COVERED) {
      stop(`${MOST_COVERED} sections named by the statements for stretches of one flowpath`);
    }
  }
}
