import { expect, it } from "vitest";
import { formatNumber, formatTime, parseNumber } from "../../dashboards/web/src/format.js";
import { displayOf } from "../../dashboards/web/src/units.js";

it.each([
  ["A.PT", "Pa", 101_325, "metric", "1.013 bar"],
  ["A.PT", "Pa", 101_325, "field", "14.70 psi"],
  ["A.PT", "barg", 0, "field", "0 psig"],
  ["A.TM", "C", 100, "field", "212.0 °F"],
  ["A.DTHYD", "C", 10, "field", "18.00 °F"],
  ["Monitor.TT.RESIDUAL", "C", 0.5, "field", "0.9000 °F"],
  ["Monitor.TT.BIAS", "K", 0.5, "metric", "0.5000 °C"],
  ["A.VALVOP", "-", 0.25, "metric", "25.00 %"],
  ["A.HOL", "-", 0.25, "field", "0.2500 "],
  ["A.LIQC", "m3", 1, "field", "6.290 bbl"],
])("shows %s of %s %d in %s units as %s", (name, unit, value, system, text) => {
  const display = displayOf({ name, unit, description: "" }, system);
  expect(`${formatNumber(display.show(value))} ${display.unit}`).toBe(text);
  expect(display.unshow(display.show(value))).toBeCloseTo(value, 6);
});

it("carries a rounded second into the minutes", () => {
  expect([formatTime(3599.97, 1), formatTime(90_061)]).toEqual(["1:00:00.0", "25:01:01"]);
});

it("takes a decimal comma unless it could mark thousands", () => {
  expect(["1,5", "0,125", " -2e3 "].map(parseNumber)).toEqual([1.5, 0.125, -2000]);
  for (const text of ["1,500", "", "1 2", "0x10", "1,2,3", "1e999"]) expect(parseNumber(text)).toBeUndefined();
});
