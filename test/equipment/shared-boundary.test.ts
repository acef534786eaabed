import { describe, expect, it } from "vitest";
import { loadLine, oilDensity, pipe, pressureNode } from "../support/cases.js";
import { area, expectNear } from "./rig.js";

const HERE = "PIPE=1, SECTIONBOUNDARY=2";
const DENSITY = oilDensity(12e5);
/** The k of Δp = k Q² of a throat in the line. */
const resistanceOf = (throat) => 0.5 * DENSITY * (1 / throat - 1 / area(0.2)) ** 2;
const valve = (label, diameter) => `VALVE LABEL=${label}, ${HERE}, DIAMETER=${diameter}, CD=1`;
const PUMP = `PUMP LABEL=P, ${HERE}, PUMPTYPE=SIMPLIFIED, FLOWRATED=0.1, SPEEDR=3000, DPRATED=20 bar, DENSITYR=800`;

/** Two short sections, so that the devices between them take the whole difference. */
function between(from, to, inside, writes = {}) {
  const run = loadLine({ pipes: pipe(0.2, 0, 0.2, 2), inlet: pressureNode(from), outlet: pressureNode(to), inside });
  for (const [tag, value] of Object.entries(writes)) run.write(tag, value);
  run.advanceTo(20);
  return run;
}

describe("restrictions on one boundary", () => {
  it.each([
    ["an equal valve", valve("W", 0.05), resistanceOf(area(0.05))],
    ["a wide valve", valve("W", 0.19), resistanceOf(area(0.19))],
    ["a loss", `LOSS ${HERE}, COEFF1=100`, (100 * DENSITY) / (2 * area(0.2) ** 2)],
  ])("add their drops, with %s before or after", (_, other, resistance) => {
    const flow = DENSITY * Math.sqrt(2e5 / (resistanceOf(area(0.05)) + resistance));
    expectNear(between(12, 10, [other, valve("V", 0.05)]).read("V.GVALVE"), flow);
    expectNear(between(12, 10, [valve("V", 0.05), other]).read("V.GVALVE"), flow);
  });

  it("pass nothing when one is shut", () => {
    expect(between(12, 10, [valve("W", 0.19), valve("V", 0.05)], { "W.OPENING": 0 }).read("V.GVALVE")).toBe(0);
  });
});

describe("a valve on a pump's boundary", () => {
  // It takes 12 bar, which is more than the suction has.
  const flow = Math.sqrt(12e5 / resistanceOf(area(0.1)));

  it.each([
    ["before it", [valve("V", 0.1), PUMP], {}],
    ["after it", [PUMP, valve("V", 0.1)], {}],
    ["that is its own", [PUMP], { "P.OPENING": 0.25 }],
  ])("throttles the discharge, as a statement %s", (_, inside, writes) => {
    expectNear(between(6, 14, inside, writes).read("P.PUMPQT"), flow, 5e-3);
  });
});
