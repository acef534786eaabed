import fc from "fast-check";
import { expect, test } from "vitest";
import { DIMENSIONS } from "../../src/units/dimensions.js";
import { findUnits } from "../../src/units/tag-units.js";
import { defaultUnit, type Dimension, findUnit, fromSI, toSI, unitsOf } from "../../src/units/units.js";

const dimensions = Object.keys(DIMENSIONS) as Dimension[];

// The expected values are the customary conversion factors, to seven digits.
test.each<[Dimension, number, string, number]>([
  ["length", 1, "MILES", 1609.344],
  ["length", 3, "M", 3],
  ["time", 3, "M", 180],
  ["pressure", 1, "psia", 6894.757],
  ["pressure", 0, "psig", 101325],
  ["pressure", 1, "barg", 201325],
  ["pressureDifference", 1, "barg", 1e5],
  ["temperature", 212, "F", 373.15],
  ["temperature", 491.67, "R", 273.15],
  ["temperature", 20, "°C", 293.15],
  ["temperatureDifference", 9, "F", 5],
  ["temperatureDifference", 9, "C", 9],
  ["standardRate", 86400, "STB/d", 0.1589873],
  ["standardRate", 1, "MMscf/d", 0.3277413],
  ["standardRate", 1, "MSm3/d", 11.57407],
  ["volumeRatio", 1, "scf/STB", 0.1781076],
  ["heatTransfer", 1, "Btu/ft2-h-F", 5.678263],
  ["conductivity", 1, "Btu/ft-h-R", 1.730735],
  ["specificHeat", 1, "Btu/lbm-F", 4186.8],
  ["viscosity", 1, "cP", 1e-3],
  ["viscosity", 1, "Ns/m2", 1],
  ["density", 1, "lb/ft³", 16.01846],
  ["power", 1, "hp", 745.6999],
  ["permeability", 1, "D", 9.869233e-13],
  ["angularVelocity", 60, "RPM", 2 * Math.PI],
  ["perLength", 1, "1/mm", 1000],
  ["fraction", 35, "%", 0.35],
])("%s: %d %s", (dimension, value, name, si) => {
  expect(toSI(value, findUnit(dimension, name)!) / si).toBeCloseTo(1, 6);
});

test("a case that names no unit means Pa, °C and kg/s", () => {
  expect((["pressure", "temperature", "massRate"] as const).map((one) => defaultUnit(one).name)).toEqual([
    "Pa",
    "C",
    "kg/s",
  ]);
});

test("a unit of another dimension is not found", () => {
  expect(findUnit("length", "bar")).toBeUndefined();
  expect(findUnit("length", "constructor")).toBeUndefined();
});

test("a tag without a unit can be given in per cent, but not in kelvin, metres or tonnes", () => {
  expect(["%", "K", "m", "t"].map((unit) => findUnits("-", unit)?.[1].name)).toEqual([
    "%",
    ...Array(3).fill(undefined),
  ]);
});

test("no two units of a dimension share a spelling", () => {
  for (const dimension of dimensions)
    expect(unitsOf(dimension).map(({ name }) => name)).toEqual(Object.keys(DIMENSIONS[dimension]));
});

test("every unit converts both ways, in any letter case", () => {
  const units = dimensions.flatMap((dimension) => unitsOf(dimension).map((unit) => ({ dimension, unit })));
  fc.assert(
    fc.property(
      fc.constantFrom(...units),
      fc.double({ min: -1e4, max: 1e4, noNaN: true }),
      ({ dimension, unit }, value) => {
        expect(findUnit(dimension, unit.name.toLowerCase())).toBe(unit);
        expect(fromSI(toSI(value, unit), unit)).toBeCloseTo(value, 8);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
