import { describe, expect, it } from "vitest";
import { errorsOf } from "../support/cases.js";
import { after, bench, loadBench, valueAt } from "./rig.js";

describe("the output stage", () => {
  it.each([0.5, 30])("strokes from the moment of a setpoint change, with steps of %s s", (maxStep) => {
    const keys = "TIME=(0, 60, 120), SETPOINT=(0, 1, 0), OPENINGTIME=20, CLOSINGTIME=50";
    const simulation = loadBench("MANUAL", keys, {}, [], maxStep);
    expect(valueAt(simulation, 60)).toBe(0);
    expect(valueAt(simulation, 65)).toBeCloseTo(5 / 20, 12);
    expect(simulation.read("C.RATELIMITED")).toBe(1);
    expect(valueAt(simulation, 130)).toBeCloseTo(1 - 10 / 50, 12);
  });

  it("holds the output within its limits, and says so", () => {
    const simulation = loadBench("MANUAL", "MODE=EXTERNALSETPOINT, MINSIGNAL=0.2, MAXSIGNAL=0.8", { SETPOINT: 3 });
    expect(after(simulation, 1)).toBe(0.8);
    expect(simulation.read("C.SATURATED")).toBe(1);
    expect(after(simulation, 5, { SETPOINT: -3 })).toBeCloseTo(0.8 - (0.6 * 5) / 10, 12);
  });

  it.each([
    ["ON", 9],
    ["OFF", 1],
  ])("with TIMESTEPCONTROL=%s takes %s steps or more for a stroke", (control, steps) => {
    const simulation = loadBench("MANUAL", `SETPOINT=0, MAXCHANGE=0.1, TIMESTEPCONTROL=${control}`, {}, [], 30);
    expect(after(simulation, 30, { C: 1 })).toBe(1);
    expect(simulation.statistics.steps).toBeGreaterThanOrEqual(steps);
    expect(simulation.statistics.steps).toBeLessThan(2 * steps);
  });

  it("works out a digital controller's output only at its sample times", () => {
    const simulation = loadBench("ALGEBRAIC", "VARIABLEFUNCTION=ABS, SAMPLETIME=7", { INPSIG_1: -1 }, [], 30);
    simulation.advanceTo(1);
    expect(after(simulation, 5.9, { INPSIG_1: -2 })).toBe(1);
    expect(after(simulation, 0.2)).toBe(2);
  });
});

describe("modes", () => {
  const keys = "SETPOINT=0.1, MANUALOUTPUT=0.2, STROKETIME=0";
  const inputs = { SIGNAL: 0.3, SETPOINT: 0.4 };

  it("follows a series of modes", () => {
    const modes = "TIME=(0, 10, 20, 30, 40), MODE=(AUTOMATIC, MANUAL, EXTERNALSIGNAL, EXTERNALSETPOINT, FREEZE)";
    const simulation = loadBench("MANUAL", `${keys}, ${modes}`, inputs);
    expect([5, 15, 25, 35, 45].map((time) => valueAt(simulation, time))).toEqual([0.1, 0.2, 0.3, 0.4, 0.4]);
    expect(after(simulation, 1, { SETPOINT: 0.9 })).toBe(0.4);
  });

  it("takes the mode from a write before the terminal, and from that before the key", () => {
    const simulation = loadBench("MANUAL", keys, { ...inputs, MODE: 2.6 });
    expect(simulation.read("C.CONTR")).toBe(0.3);
    expect(after(simulation, 1, { "C.MODE": 2, "C.MANUALOUTPUT": 0.7 })).toBe(0.7);
    simulation.release("C.MODE");
    expect(after(simulation, 1, { MODE: 0 })).toBe(0.1);
  });

  it("takes a digital PID back to automatic where it stands, between two samples", () => {
    const pid = "SETPOINT=10, AMPLIFICATION=0.1, BIAS=0.4, STROKETIME=0, SAMPLETIME=30";
    const simulation = loadBench("PID", pid, { MEASRD: 10 });
    expect(after(simulation, 5, { "C.MODE": 2, "C.MANUALOUTPUT": 0.8 })).toBe(0.8);
    expect(after(simulation, 5, { "C.MODE": 1 })).toBe(0.8);
    expect(after(simulation, 60)).toBeCloseTo(0.8, 9);
  });

  it("holds its output in any mode while it is deactivated", () => {
    const simulation = loadBench("MANUAL", keys, { ACTIVATE: 1 });
    expect(after(simulation, 1, { ACTIVATE: 0.49, "C.MODE": 2 })).toBe(0.1);
    expect(after(simulation, 1, { ACTIVATE: 0.5 })).toBe(0.2);
  });

  it.each([
    ["MODE=EXTERNALSIGNAL", /needs a connection to the SIGNAL terminal/],
    ["MODE=EXTERNALSETPOINT", /needs a connection to the SETPOINT terminal/],
    ["STROKETIME=1", /needs SETPOINT/],
    ["SETPOINT=(1, 0), TIME=(0, 1, 2)", /SETPOINT has 2 values, but TIME has 3/],
    ["SETPOINT=1, MINSIGNAL=2", /MINSIGNAL \(2\) must be below MAXSIGNAL/],
  ])("refuses %s", (given, message) => {
    expect(errorsOf(bench("MANUAL", given))).toEqual([expect.stringMatching(message)]);
  });
});
