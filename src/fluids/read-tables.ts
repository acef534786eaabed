import { type Diagnostics, excerpt, fail } from "../case/diagnostics.js";
import { codePageWarnings, decodeText } from "../case/text.js";
import { extend } from "./table/extend.js";
import { fillTable } from "./table/fill.js";
import { readFixedTables } from "./table/fixed-format.js";
import { readKeywordTables } from "./table/keyword-format.js";
import { refineForWater, sharpenBubblePoints } from "./table/refine.js";
import { repair } from "./table/repair.js";
import { TableFluid } from "./table/table-fluid.js";
import { type FluidTable, limitFluids } from "./table/table.js";

export type { TableFluid };

const KEYWORD_FORMAT = /^[^\S\n]*PVTTABLE\b/im;

const MOST_POINTS = 250_000;

/** Keeps the tables of a case within its limits. Each takes memory for its points, and for its extension. */
export class TableAllowance {
  private fluids = 0;
  private points = 0;

  spend({ pressures, temperatures, place }: FluidTable, diagnostics: Diagnostics): void {
    this.points += pressures.length * temperatures.length;
    limitFluids(++this.fluids, place, diagnostics);
    if (this.points > MOST_POINTS)
      diagnostics.stop(place, `the tables have more than the limit of ${MOST_POINTS} points`);
  }
}

/**
 * The fluids of a table file, in keyword or fixed format. Faults and warnings go to `diagnostics`, and a fluid with a
 * fault is left out. A fluid without a label is named by its number in the file.
 */
export function readFluidTables(
  bytes: Uint8Array,
  file: string,
  diagnostics: Diagnostics,
  allowance = new TableAllowance(),
): TableFluid[] {
  const tables = diagnostics.attempt(() => {
    const text = decodeText(bytes, file);
    if (text.trim() === "") fail({ file }, "the file is empty");
    for (const warning of codePageWarnings(bytes, file, "!")) diagnostics.add(warning);
    return KEYWORD_FORMAT.test(text) ? readKeywordTables(text, file, diagnostics) : readFixedTables(text, file);
  });
  const labels = new Set<string>();
  return (tables ?? []).flatMap((table) => {
    const fluid = diagnostics.attempt(() => {
      if (labels.has(table.label.toUpperCase()))
        fail(table.place, `a second fluid is labelled ${excerpt(table.label)}`);
      labels.add(table.label.toUpperCase());
      return fluidFromTable(table, diagnostics, allowance);
    });
    return fluid ? [fluid] : [];
  });
}

/** Far beyond any property, and small enough to calculate with. */
const isUsable = (value: number): boolean => Math.abs(value) < 1e100;

/** Completes, repairs and extends a table. */
export function fluidFromTable(table: FluidTable, diagnostics: Diagnostics, allowance?: TableAllowance): TableFluid {
  if (!(table.totalWaterFraction >= 0 && table.totalWaterFraction <= 1)) {
    fail(table.place, `the total water fraction must be from 0 to 1, not ${table.totalWaterFraction}`);
  }
  const fine = table.columns.ROWT ? table : refineForWater(table);
  allowance?.spend(fine, diagnostics);
  const repaired = repair(fillTable(fine, diagnostics), fine, diagnostics);
  const mesh = extend(sharpenBubblePoints(repaired, fine.bubblePressures));
  for (const [name, sheet] of Object.entries(mesh.fields)) {
    if (!sheet.every((row) => row.every(isUsable)))
      fail(table.place, `the table's values put ${name} out of all range`);
  }
  const fluid = new TableFluid(table, mesh);
  if (!Object.values(fluid.standard).every(isUsable)) fail(table.place, "the standard state is out of all range");
  return fluid;
}
