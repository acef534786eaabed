import { describe, expect, it } from "vitest";
import {
  CLOSED,
  component,
  connect,
  lineCase,
  loadLine,
  oilDensity,
  pipe,
  pressureNode,
  warningsOf,
} from "../support/cases.js";
import { area, atRest, chokedFlux, expectFault, expectNear, GAMMA, GIVEN_STATE } from "./rig.js";

const MIDDLE = "PIPE=1, SECTIONBOUNDARY=2";
const SIDES = ["POSITION LABEL=UP, PIPE=1, SECTION=1", "POSITION LABEL=DOWN, PIPE=1, SECTION=2"];
const TRENDS = "TRENDDATA POSITION=(UP, DOWN), VARIABLE=(PT, GT)";
const CV_TABLE = "TABLE LABEL=CURVE, XVARIABLE=OPEN %, YVARIABLE=CV, POINT=(20, 10, 60, 50, 100, 200)";

/** Two short sections between pressure nodes, so that a device in the middle takes the whole difference. */
function between(from, to, device, parts = {}) {
  const inside = [...SIDES, TRENDS, device].flat();
  return loadLine({
    pipes: pipe(0.2, 0, 0.2, 2),
    inlet: pressureNode(from),
    outlet: pressureNode(to),
    inside,
    ...parts,
  });
}
const difference = (run) => run.read("UP.PT") - run.read("DOWN.PT");

describe("VALVE", () => {
  it("loses the head of its vena contracta, less what the pipe recovers", () => {
    const run = between(12, 10, `VALVE LABEL=V, ${MIDDLE}, DIAMETER=0.1, OPENING=0.5`);
    const [throat, density] = [0.84 * 0.5 * area(0.1), oilDensity(12e5)];
    const flow = Math.sqrt((2 * 2e5) / density) / (1 / throat - 1 / area(0.2));
    run.advanceTo(5);
    expectNear(run.read("V.GVALVE"), density * flow);
    expectNear(run.read("V.VALVDP"), 2e5);
    expectNear(run.read("V.UVALVE"), flow / throat);
    expectNear(12e5 - run.read("V.PVALVE"), 0.5 * density * flow ** 2 * (throat ** -2 - area(0.2) ** -2));
    expect(run.read("V.ICRIT")).toBe(0);
  });

  it("takes a table of CG for Cg without being told its PHASE", () => {
    const outside = "TABLE LABEL=T, XVARIABLE=OPEN, YVARIABLE=CG, POINT=(0, 0, 1, 3000)";
    expect(between(12, 10, `VALVE LABEL=V, ${MIDDLE}, TABLE=T, CF=30`, { outside }).read("V.CV")).toBe(100);
  });

  it.each([1, -1])("chokes a gas that flows in the direction %i", (sign) => {
    const [from, to] = sign > 0 ? [50, 5] : [5, 50];
    // Midway between two of the table's temperatures, its slopes are those of the ideal gas.
    const ends = { gasFraction: 1, inlet: pressureNode(from, 25), outlet: pressureNode(to, 25) };
    const run = between(from, to, `VALVE LABEL=V, ${MIDDLE}, DIAMETER=0.02, CD=1`, ends);
    run.advanceTo(5);
    expectNear(run.read("V.GVALVE"), sign * area(0.02) * chokedFlux(50e5, 298.15));
    expectNear(run.read("V.TCRIT") + 273.15, (298.15 * 2) / (GAMMA + 1));
    expectNear(run.read("V.VALVDP"), sign * 45e5);
    expect(run.read("V.ICRIT")).toBe(1);
  });

  it.each([
    [0.4, 30],
    [0.1, 5],
  ])("passes at opening %f the Cv of %f from its table", (opening, cv) => {
    const run = between(14, 10, `VALVE LABEL=V, ${MIDDLE}, TABLE=CURVE, OPENING=${opening}`, { outside: CV_TABLE });
    const density = oilDensity(14e5);
    // Kv, in m³/h of water at 1 bar, is 0.865 Cv.
    expectNear(run.read("V.GVALVE"), (density * 0.865 * cv * Math.sqrt(4 / (density / 1000))) / 3600, 2e-3);
    expect(run.read("V.CV")).toBeCloseTo(cv, 9);
  });

  it("interpolates a Cv that depends on both the opening and the pressure drop", () => {
    const outside = [
      "TABLE LABEL=LOW, OPENING=0.2, XVARIABLE=DELTAP bar, YVARIABLE=CV, POINT=(0, 10, 8, 6)",
      "TABLE LABEL=HIGH, OPENING=1, XVARIABLE=DELTAP bar, YVARIABLE=CV, POINT=(0, 60, 8, 36)",
    ];
    const run = between(14, 10, `VALVE LABEL=V, ${MIDDLE}, TABLE=(HIGH, LOW), OPENING=0.6`, { outside });
    const density = oilDensity(14e5);
    expectNear(run.read("V.GVALVE"), (density * 0.865 * 28 * Math.sqrt(4 / (density / 1000))) / 3600, 2e-3);
  });

  it("gives the same flow from a table of Cg by either model while the drop is small", () => {
    const flowBy = (model) => {
      const valve = `VALVE LABEL=V, ${MIDDLE}, TABLE=CURVE, PHASE=GAS, CF=32, MODEL=${model}`;
      return between(50, 49.9, valve, { outside: CV_TABLE, gasFraction: 1 }).read("V.GVALVE");
    };
    const density = 50e5 / (420 * 293.15);
    const byCv = (density * 0.865 * (200 / 32) * Math.sqrt(0.1 / (density / 1000))) / 3600;
    expectNear(flowBy("GASSIZING"), byCv, 6e-3);
    expectNear(flowBy("HYDROVALVE"), byCv, 6e-3);
  });

  it("strokes no faster than its times allow, and holds the difference when shut", () => {
    const run = between(12, 10, `VALVE LABEL=V, ${MIDDLE}, DIAMETER=0.05, CLOSINGTIME=20, OPENINGTIME=50`);
    run.write("V.OPENING", 0);
    run.advanceTo(5);
    expect(run.read("V.VALVOP")).toBeCloseTo(0.75, 9);
    const halfWay = run.snapshot();
    run.advanceTo(30);
    expect(run.read("V.GVALVE")).toBe(0);
    expectNear(run.read("V.VALVDP"), 2e5);
    run.restore(halfWay);
    run.release("V.OPENING");
    run.advanceTo(10);
    expect(run.read("V.VALVOP")).toBeCloseTo(0.85, 9);
  });

  it("follows its signals", () => {
    const outside = [
      component("MANUALCONTROLLER", "HAND", "SETPOINT=0.4"),
      component("MANUALCONTROLLER", "WEAR", "SETPOINT=0.5"),
      connect("HAND OUTSIG_1", "LINE V@VALVESIG"),
      connect("WEAR OUTSIG_1", "LINE V@CVTUNINGSIG"),
    ];
    const run = between(12, 10, `VALVE LABEL=V, ${MIDDLE}, DIAMETER=0.1`, { outside });
    expect(run.read("V.VALVOP")).toBe(0.4);
    expectNear(run.read("V.VALVAR"), 0.4 * 0.5 * 0.84 * area(0.1));
  });

  it("equalises two vessels in long steps without ringing", () => {
    const run = loadLine({
      ...{ gasFraction: 1, options: "TEMPERATURE=OFF, STEADYSTATE=OFF", integration: "ENDTIME=1 h, MAXDT=30" },
      ...{ pipes: pipe(200, 0, 0.5, 2), outlet: CLOSED },
      inside: [...SIDES, TRENDS, atRest("(60, 20)", 1), `VALVE LABEL=V, ${MIDDLE}, DIAMETER=0.02`],
    });
    for (let time = 30; time <= 1800; time += 30) {
      run.advanceTo(time);
      expect(difference(run)).toBeGreaterThan(-100);
    }
    expectNear(run.read("UP.PT"), 40e5);
    expectNear(run.read("DOWN.PT"), 40e5);
  });

  it("names what is wrong with its keys", () => {
    const valve = (keys) => ({ inside: `VALVE ${MIDDLE}, ${keys}`, outside: CV_TABLE });
    expectFault(valve("OPENING=1"), /VALVE needs DIAMETER or TABLE/);
    expectFault(valve("DIAMETER=0.1, TABLE=CURVE"), /DIAMETER or TABLE, not both/);
    expectFault(valve("TABLE=CURVE, MODEL=GASSIZING"), /needs CF/);
    expectFault(valve("DIAMETER=0.1, SLIPMODEL=CHISHOLM"), /SLIPMODEL is not supported/);
    expect(warningsOf(lineCase(valve("TABLE=CURVE, CD=0.6")))).toEqual(["CD has no effect with a TABLE"]);
  });
});

describe("LOSS", () => {
  it.each([
    [11, 10, 40],
    [10, 11, 160],
  ])("from %f to %f bar takes %f velocity heads", (from, to, heads) => {
    const run = between(from, to, `LOSS ${MIDDLE}, COEFF1=40, COEFF2=160`);
    const density = oilDensity(11e5);
    const speed = run.read("DOWN.GT") / density / area(0.2);
    expectNear(difference(run), 0.5 * heads * density * speed * Math.abs(speed));
  });
});

describe("CHECKVALVE", () => {
  it.each([
    ["POSITIVE", 1],
    ["NEGATIVE", -1],
  ])("with DIRECTION=%s passes flow one way, shuts, and opens again", (direction, sign) => {
    const devices = [`LOSS ${MIDDLE}, COEFF1=50, COEFF2=50`, `CHECKVALVE LABEL=C, ${MIDDLE}, DIRECTION=${direction}`];
    const run = between(10 + sign, 10, devices);
    const open = sign * area(0.2) * Math.sqrt((2 * 1e5 * oilDensity(10.5e5)) / 50);
    expectNear(run.read("DOWN.GT"), open, 2e-3);
    run.write("IN.PRESSURE", (10 - sign) * 1e5);
    run.advanceTo(10);
    expect([Math.abs(run.read("DOWN.GT")), run.read("C.CHECK")]).toEqual([0, 1]);
    run.release("IN.PRESSURE");
    run.advanceTo(30);
    expectNear(run.read("DOWN.GT"), open, 2e-3);
    expect(run.read("C.CHECK")).toBe(0);
  });

  it("holds a line that starts at rest against a higher pressure", () => {
    const run = between(5, 10, [atRest("(5, 10)", 0), `CHECKVALVE ${MIDDLE}`], { options: GIVEN_STATE });
    run.advanceTo(20);
    expectNear(difference(run), -5e5);
  });
});
