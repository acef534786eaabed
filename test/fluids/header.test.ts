import { describe, expect, it } from "vitest";
import { idealTable, warningsOf, lineCase } from "../support/cases.js";
import { keywordTable, read } from "./tables.js";

const WATER = { ROWT: (p) => 1000 + 5e-7 * p };

describe("a keyword table's header", () => {
  it("does not make oil of a dry gas whose GOR is 0", () => {
    const { fluid } = read(keywordTable({ header: "GOR = 0, STDOILDENSITY = 0,", columns: { RS: () => 1 } }));
    expect(fluid.standard.gasFraction).toBe(1);
  });

  it("gives two phases' oil the density of the liquid", () => {
    expect(read(keywordTable({ header: "STDLIQDENSITY = 812," })).fluid.standard.oilDensity).toBe(812);
  });

  it.each([
    ["GOR = 10, GOR = 20,", {}, "the table gives GOR twice"],
    ["", WATER, "the table's water is ignored, as it does not say PHASE=THREE"],
    ["PHASE = THREE, WC = 0.3,", WATER, "WC is ignored: without TOTWATERFRACTION, the fluid has no water"],
  ])("warns of what it does not use: %s", (header, columns, warning) => {
    expect(read(keywordTable({ header, columns })).messages).toContainEqual(expect.stringContaining(warning));
  });
});

it("advises no number for a fluid if that number is another's label", () => {
  const files = lineCase({ files: { "a.tab": idealTable(0, "IDEAL") + idealTable(0, "1") } });
  files["b.tab"] = idealTable(0.1, "1") + idealTable(0.2, "3");
  files["case.key"] = files["case.key"].replace("ideal.tab", "(a.tab, b.tab)");
  expect(warningsOf(files)).toEqual(["fluid 1 of b.tab has the label of an earlier one; to use it, give it another"]);
});
