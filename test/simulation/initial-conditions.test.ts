import { expect, it } from "vitest";
import { errorsOf, lineCase, loadLine, pipe, warningsOf } from "../support/cases.js";

it("lets the later statement rule, under either spelling of the keyword", () => {
  const inside = [
    "INITIALCONDITION PRESSURE=5 bara, TEMPERATURE=20, VOIDFRACTION=1",
    "INITIALCONDITIONS PRESSURE=8 bara",
  ];
  const simulation = loadLine({ options: "STEADYSTATE=OFF, TEMPERATURE=ADIABATIC", inside });
  expect(simulation.read("LINE.PT")[2]).toBe(8e5);
});

it("refuses a pressure that interpolation by height takes below zero", () => {
  const inside = "INITIALCONDITIONS INTERPOLATION=VERTICAL, INPRESSURE=30 bara, OUTPRESSURE=10 bara";
  expect(errorsOf(lineCase({ pipes: [pipe(500, 300), pipe(500, -290)], inside }))).toEqual([
    expect.stringContaining("INPRESSURE and OUTPRESSURE lead below absolute zero in LINE, pipe PIPE-1, section 1"),
  ]);
});

it("warns that a list of two values is not interpolated by height", () => {
  const inside = "INITIALCONDITIONS INTERPOLATION=VERTICAL, PRESSURE=(30, 10) bara";
  expect(warningsOf(lineCase({ inside }))).toEqual([expect.stringContaining("INTERPOLATION has no effect")]);
});
