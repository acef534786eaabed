import { texts } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import { interpolate } from "../../numerics/time-series.js";
import type { Plant } from "../../plant/contract.js";
import { type Table, tables } from "../../plant/tables.js";

export const CAPACITY_KEY = {
  TABLE: texts("In place of DIAMETER: a TABLE of Cv or Cg against OPEN, or one against DELTAP for each OPENING."),
};

type Statement = Checked<typeof CAPACITY_KEY>;
/** Cv or Cg, at an opening and a pressure difference. */
export type Capacity = (opening: number, difference: number) => number;

/** A table that starts part open runs down to a shut valve. */
function atOpening(openings: readonly number[], values: readonly number[], opening: number): number {
  return opening < openings[0] ? (values[0] * opening) / openings[0] : interpolate(openings, values, opening);
}

function byOpening(statement: Statement, table: Table): Capacity {
  const { xs, ys } = table.curve("fraction", "none");
  if (!["OPEN", "NOTGIVEN"].includes(table.xName) || xs[0] < 0 || xs[xs.length - 1] > 1) {
    statement.fail("TABLE", `table ${table.label} needs XVARIABLE=OPEN, with openings from 0 to 1`);
  }
  return (opening) => atOpening(xs, ys, opening);
}

function byOpeningAndDrop(statement: Statement, family: readonly Table[]): Capacity {
  const curves = family.map((table) => {
    const { opening, label, xName } = table;
    if (opening === undefined || xName !== "DELTAP") {
      return statement.fail("TABLE", `table ${label} needs an OPENING and XVARIABLE=DELTAP`);
    }
    return { opening, at: table.curve("pressureDifference", "none").at };
  });
  curves.sort((a, b) => a.opening - b.opening);
  const openings = curves.map(({ opening }) => opening);
  if (new Set(openings).size < openings.length) statement.fail("TABLE", "two of the tables have the same OPENING");
  return (opening, difference) =>
    atOpening(
      openings,
      curves.map(({ at }) => at(difference)),
      opening,
    );
}

/** `isOfGas` if the tables say themselves that they hold Cg. */
export function readCapacity(statement: Statement, plant: Plant): { capacity: Capacity; isOfGas: boolean } {
  const family = statement.need("TABLE").map((label) => plant.lookUp(tables, label, statement.placeOf("TABLE")));
  const [first] = family;
  const isFamily = family.length > 1 || first.xName === "DELTAP";
  for (const table of family) {
    const { ys } = table.curve(table.xName === "DELTAP" ? "pressureDifference" : "fraction", "none");
    if (!["CV", "CG", "NOTGIVEN"].includes(table.yName) || ys.some((value) => value < 0)) {
      statement.fail("TABLE", `table ${table.label} needs YVARIABLE=CV, with no value below 0`);
    }
  }
  const capacity = isFamily ? byOpeningAndDrop(statement, family) : byOpening(statement, first);
  return { capacity, isOfGas: family.some(({ yName }) => yName === "CG") };
}
