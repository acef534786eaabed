import { describe, expect, it } from "vitest";
import { lineCase, load, loadLine } from "../support/cases.js";

const FEED = "SOURCE LABEL=FEED, PIPE=1, SECTION=1, TEMPERATURE=20, MASSFLOW=20";
const WHOLE = { since: 0, ramp: { start: 0, seconds: 0, from: 0, to: 1 } };

describe("setFaults", () => {
  it("finds a target whatever its letter case, and warns of one that is not there", () => {
    const simulation = loadLine({ inside: FEED });
    simulation.setFaults([
      { type: "moves", target: "feed.massflow", amount: 7, ...WHOLE },
      { type: "stuck", target: "CHOKE", amount: 0, ...WHOLE },
    ]);
    expect(simulation.read("FEED.MASSFLOW")).toBe(7);
    expect(simulation.takeWarnings()).toEqual(['the fault "stuck" has no effect: there is no device CHOKE']);
  });

  it("loses no waiting warning when a hole has the network built again", () => {
    const simulation = loadLine({ inside: FEED, outside: "ANIMATE DTPLOT=1" });
    simulation.setFaults([{ type: "hole", target: "LINE", amount: 1e5, distance: 50, diameter: 0.01, ...WHOLE }]);
    expect(simulation.takeWarnings()).toEqual([expect.stringContaining("ANIMATE has no effect")]);
  });
});

it("takes branchVariables in any letter case, and names one that is unknown", () => {
  expect(load(lineCase(), { branchVariables: ["liqc"] }).read("LINE.LIQC")).toBeCloseTo(Math.PI, 6);
  expect(() => load(lineCase(), { branchVariables: ["LIQX"] })).toThrow(/flowpath LINE has no variable LIQX/);
});

it("makes short steps on a clock that counts from 1970", () => {
  const simulation = loadLine({
    integration: "STARTTIME=1.8e9, MAXDT=1",
    inside: [FEED, "SERVERDATA VARIABLE=MASOUT"],
  });
  for (let tick = 1; tick <= 100; tick++) simulation.advanceTo(1.8e9 + tick / 100);
  expect(simulation.read("LINE.MASOUT")).toBeCloseTo(20, 1);
});
