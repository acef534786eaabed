import { describe, expect, it } from "vitest";
import { CASE_FILE, load } from "../support/cases.js";
import { after, bench } from "./rig.js";

/** The same case again from where a run stands, with the clock set back if `integration` says so. */
function restarted(files, run, integration = "") {
  const text = files[CASE_FILE].replace("INTEGRATION ", `RESTART FILE=a.rsw\nINTEGRATION ${integration}`);
  return load({ ...files, [CASE_FILE]: text, "a.rsw": run.snapshot() });
}

function restartedAtZero(files) {
  const run = load(files);
  run.advanceTo(100);
  return restarted(files, run, "STARTTIME=0, ");
}

describe("a restart at an earlier time", () => {
  it("keeps the delay of a trip", () => {
    const run = restartedAtZero(bench("ESD", "SETPOINT=5, DELAY=10", { MEASRD_1: 1 }));
    after(run, 8, { MEASRD_1: 9 });
    expect(run.read("C.MEASVAR")).toBe(1);
    after(run, 4);
    expect(run.read("C.MEASVAR")).toBe(9);
  });

  it("does not bring back a hand-over that has faded", () => {
    const files = bench("MANUAL", "SETPOINT=0.2, STROKETIME=0");
    const run = load(files);
    after(run, 50);
    after(run, 50, { "C.SIGNAL": 0.9 });
    expect(after(restarted(files, run, "STARTTIME=0, "), 1)).toBe(0.9);
  });
});

it("a restart between two samples keeps their beat", () => {
  const files = bench("ALGEBRAIC", "VARIABLEFUNCTION=ABS, SAMPLETIME=10", { INPSIG_1: 1 });
  const run = load(files);
  after(run, 13);
  const resumed = restarted(files, run);
  expect([after(resumed, 6, { INPSIG_1: 2 }), after(resumed, 2)]).toEqual([1, 2]);
});
