import { expect, test } from "vitest";
import { excessOutput } from "../../src/results/recording/schedule.js";
import { checkCase } from "../../src/simulation/index.js";
import { CASE_FILE, errorsOf, idealTable, lineCase, loadLine, pipe, readerOf } from "../support/cases.js";

const times = (count, line) => Array.from({ length: count }, (_, index) => line.replaceAll("#", index));

test("a case of 20,000 sections is within the limits", () => {
  expect(checkCase(CASE_FILE, readerOf(lineCase({ pipes: pipe(2e5, 0, 0.2, 20_000) }))).info.sections).toBe(20_000);
});

test.each([
  ["100000 sections", { pipes: [pipe(100), pipe(1e5, 0, 0.2, 100_000)] }],
  ["20000 flowpaths", { outside: times(20_000, "NETWORKCOMPONENT TYPE=FLOWPATH, TAG=F#\nENDNETWORKCOMPONENT") }],
  ["5000000 values in ranges", { inside: times(51, "TUNING SECTION=(1-99999)") }],
  ["2000000 sections named", { pipes: pipe(1e5, 0, 0.2, 100_000), inside: times(21, "TUNING ROUGHNESS=2") }],
  ["20 times over", { pipes: pipe(1e4, 0, 0.2, 500), inside: times(21, "TUNING ROUGHNESS=2") }],
])("a case is refused past the limit of %s", (limit, parts) => {
  expect(errorsOf(lineCase(parts))).toEqual([expect.stringContaining(`the limit of ${limit}`)]);
});

test("a table is refused if its values are beyond calculating with", () => {
  const files = { "ideal.tab": idealTable(0).replace(",2100,", ",1e308,") };
  expect(errorsOf(lineCase({ files }))).toEqual(["ideal.tab:1: the table's values put CPG out of all range"]);
});

test("a run is told if it would write more records than the limit", () => {
  const { plots } = loadLine({ outside: "TREND DTPLOT=(1, 0.001), TIME=(0, 1000)" });
  // 1,000 records, and then 1,000 a second.
  expect(excessOutput(plots, 0, 10_998)).toBeUndefined();
  expect(excessOutput(plots, 0, 11_000)).toContain("DTPLOT of TREND asks for more than the limit of 10000000");
});
