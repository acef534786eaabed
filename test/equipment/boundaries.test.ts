import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromRatios, withTotalWater } from "../../src/equipment/boundaries/composition.js";
import { flashToStandard } from "../../src/plant/standard-rates.js";
import {
  CLOSED,
  component,
  connect,
  flowpath,
  GAS,
  lineCase,
  load,
  loadLine,
  networkCase,
  OIL,
  oilDensity,
  pipe,
  pressureNode,
  warningsOf,
} from "../support/cases.js";
import { area, atRest, chokedFlux, expectFault, expectNear, GAMMA, GIVEN_STATE, STANDARD } from "./rig.js";

const FIRST = "PIPE=1, SECTION=1";
const PROFILES = "SERVERDATA VARIABLE=(PT, GT, GG, TM)";
const source = (keys) => `SOURCE LABEL=S, ${FIRST}, TEMPERATURE=20, ${keys}`;

describe("SOURCE", () => {
  it("follows its series, its fractions and its signal", () => {
    const outside = [component("MANUALCONTROLLER", "C", "SETPOINT=0.5"), connect("C OUTSIG_1", "LINE S@MASSFLOWSIG")];
    const keys = "TIME=(0, 10), MASSFLOW=(8, 16), GASFRACTION=0.2, WATERFRACTION=0.25";
    const run = loadLine({ inside: source(keys), outside });
    run.advanceTo(5);
    expectNear(run.read("S.GTSOUR"), 6, 1e-9);
    expectNear(run.read("S.GGSOUR"), 6 * 0.75 * 0.2, 1e-9);
    expectNear(run.read("S.GLWTMA"), 6 * 0.25, 1e-9);
  });

  it("takes the table's gas fraction by default", () => {
    expectNear(loadLine({ gasFraction: 0.3, inside: source("MASSFLOW=5") }).read("S.GGSOUR"), 1.5, 1e-9);
  });

  it.each([
    ["LIQUID, STDFLOWRATE=1000 Sm3/d, GOR=80, WATERCUT=0.25", [60000, 750, 250]],
    ["OIL, STDFLOWRATE=600 Sm3/d, GLR=50, WATERCUT=0.4", [50000, 600, 400]],
    ["GAS, STDFLOWRATE=1e5 Sm3/d, GLR=500, WGR=5e-4", [1e5, 150, 50]],
    ["GAS, STDFLOWRATE=1e5 Sm3/d, CGR=1e-3, WGR=2e-4", [1e5, 100, 20]],
    ["WATER, STDFLOWRATE=500 Sm3/d, WATERCUT=1", [0, 0, 500]],
    ["GAS, STDFLOWRATE=1e5 Sm3/d, GASFRACTION=1", [1e5, 0, 0]],
    ["OIL, STDFLOWRATE=900 Sm3/d", [(100 * STANDARD.oil) / STANDARD.gas, 900, 0]],
  ])("delivers the standard rates of PHASE=%s", (keys, daily) => {
    const run = loadLine({ gasFraction: 0.1, inside: source(`PHASE=${keys}`) });
    ["QGSTSOUR", "QOSTSOUR", "QWSTSOUR"].forEach((name, phase) => {
      expect(run.read(`S.${name}`) * 86400).toBeCloseTo(daily[phase], 3);
    });
  });

  it("counts an equivalent gas by its molar mass", () => {
    const run = loadLine({ gasFraction: 0.9, inside: source("PHASE=GAS, STDFLOWRATE=2, MOLWEIGHT=25") });
    // A kilomole of ideal gas fills 23.69 m³ at 60 °F and 1 atm.
    expectNear(run.read("S.GTSOUR"), (2 * 25) / 23.69, 1e-4);
  });

  it("is driven by its pressure through an orifice, both ways", () => {
    const run = loadLine({ pipes: pipe(1), inside: source("PRESSURE=14 bara, DIAMETER=0.02, CD=0.6") });
    const flow = (bar) => 0.6 * area(0.02) * Math.sqrt(2 * oilDensity(bar * 1e5) * 4e5);
    expectNear(run.read("S.GTSOUR"), flow(14));
    run.write("S.PRESSURE", 6e5);
    run.advanceTo(20);
    expectNear(run.read("S.GTSOUR"), -flow(10));
  });

  it("withdraws the section's mixture, or the phase that it names while there is any", () => {
    const vessel = { options: GIVEN_STATE, gasFraction: 0.1, pipes: pipe(10, 0, 1, 1), outlet: CLOSED };
    const draining = (keys) => loadLine({ ...vessel, inside: [atRest(50, 0.9), source(`MASSFLOW=-10${keys}`)] });
    const [mixed, selective] = [draining(""), draining(", GASFRACTION=0")];
    const gas = (0.9 * 50e5) / (GAS.constant * 293.15);
    mixed.advanceTo(0.1);
    expectNear(mixed.read("S.GGSOUR"), (-10 * gas) / (gas + 0.1 * oilDensity(50e5)), 2e-3);
    selective.advanceTo(10);
    expectNear(selective.read("S.GLSOUR"), -10, 1e-6);
    selective.advanceTo(600);
    expect(Math.abs(selective.read("S.GTSOUR"))).toBeLessThan(0.01);
    expect(Math.abs(selective.statistics.massError)).toBeLessThan(1e-10);
  });

  it("names what is wrong with its keys", () => {
    expectFault({ inside: source("GASFRACTION=1") }, /needs MASSFLOW or STDFLOWRATE/);
    expectFault({ inside: source("STDFLOWRATE=1") }, /needs PHASE with STDFLOWRATE/);
    expectFault({ inside: source("STDFLOWRATE=1, PHASE=GAS") }, /of GAS, but the fluid has none/);
    expectFault({ inside: source("STDFLOWRATE=1, PHASE=OIL, GOR=5, GLR=5") }, /GOR or GLR, not both/);
    expectFault({ inside: source("DIAMETER=0.1") }, /needs PRESSURE/);
    expect(warningsOf(lineCase({ inside: source("MASSFLOW=1, FEEDNAME=OLD") }))).toEqual([
      expect.stringMatching(/^FEEDNAME has no effect/),
    ]);
  });
});

describe("a composition", () => {
  it("counts vapour as gas: 21 kg of water with 49 of dry gas and 30 of oil leave 20 kg free", () => {
    const { gas, water } = withTotalWater(50 / 80, 0.21, { vapourFraction: 1 / 50 });
    expect(gas).toBeCloseTo(0.5, 12);
    expect(water).toBeCloseTo(0.2, 12);
  });

  it("flashes back to its GOR and water cut from any state", () => {
    const standard = { gasDensity: 0.9, oilDensity: 850, waterDensity: 1000, gasFraction: 0.1 };
    const within = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(within(110, 400), within(0, 0.95), within(0, 0.25), (GOR, WATERCUT, gasFraction) => {
        const { gas, water } = fromRatios({ GOR, WATERCUT, CGR: -1, GLR: -1, WGR: -1 }, standard, 0, gasFraction);
        const volumes = flashToStandard({ standard }, gasFraction, gas, 1 - gas - water, water);
        expectNear(volumes.gas / volumes.oil, GOR, 1e-9);
        expect(volumes.water / (volumes.water + volumes.oil)).toBeCloseTo(WATERCUT, 9);
      }),
      { seed: 7 },
    );
  });
});

describe("NODE", () => {
  const feeding = "TYPE=MASSFLOW, MASSFLOW=12, GASFRACTION=0.25, TEMPERATURE=20, FLUID=IDEAL";

  it("feeds a mass flow into either end", () => {
    const forward = loadLine({ inlet: feeding, inside: PROFILES });
    const backward = loadLine({ inlet: pressureNode(10), outlet: feeding, inside: PROFILES });
    for (const flow of forward.read("LINE.GG")) expectNear(flow, 3, 1e-5);
    for (const flow of backward.read("LINE.GT")) expectNear(flow, -12, 1e-5);
    expectNear(forward.read("IN.PT"), forward.read("LINE.PT")[0], 1e-6);
  });

  it("mixes the streams that meet in it", () => {
    const hot = "TYPE=MASSFLOW, MASSFLOW=1, TEMPERATURE=80";
    const outside = [
      ...["A", "B", "C"].map((name) => flowpath(name, [pipe(10), PROFILES])),
      component("NODE", "HOT", hot),
      component("NODE", "COLD", "TYPE=MASSFLOW, MASSFLOW=3, TEMPERATURE=20"),
      component("NODE", "TEE", "TYPE=INTERNAL"),
      component("NODE", "OUT", pressureNode(10)),
      ...[connect("A INLET", "HOT FLOWTERM_1"), connect("A OUTLET", "TEE FLOWTERM_1")],
      ...[connect("B INLET", "COLD FLOWTERM_1"), connect("B OUTLET", "TEE FLOWTERM_2")],
      ...[connect("C INLET", "TEE FLOWTERM_3"), connect("C OUTLET", "OUT FLOWTERM_1")],
    ];
    const run = load(networkCase({ outside }));
    expectNear(run.read("TEE.TM"), 35);
    expectNear(run.read("C.GT").at(-1), 4, 1e-5);
  });

  it("names what is missing, and what its type does not use", () => {
    expectFault({ outlet: "TYPE=PRESSURE, TEMPERATURE=20" }, /needs PRESSURE with TYPE=PRESSURE/);
    expect(warningsOf(lineCase({ inlet: "TYPE=CLOSED, VOLUME=2" }))).toEqual(["VOLUME has no effect with TYPE=CLOSED"]);
  });
});

describe("LEAK", () => {
  const leak = (keys) => `LEAK LABEL=L, ${FIRST}, ${keys}`;

  it("waits for the run, then loses Bernoulli's flow, and never takes any in", () => {
    const run = loadLine({ pipes: pipe(1), inside: leak("DIAMETER=0.01, BACKPRESSURE=1 bara") });
    expect(Math.abs(run.read("L.GTLEAK"))).toBe(0);
    run.advanceTo(100);
    const flow = 0.84 * area(0.01) * Math.sqrt(2 * oilDensity(10e5) * 9e5);
    expectNear(run.read("L.GTLEAK"), -flow);
    expectNear(run.read("L.ACMLK"), -100 * flow);
    // The work of the pressure ends up as heat.
    expectNear(run.read("L.TLEAEX") - run.read("L.TLEAK"), 9e5 / (OIL.density * OIL.heatCapacity));
    expectNear(run.read("L.QOLKEX"), -flow / oilDensity(1e5));
    run.write("L.BACKPRESSURE", 15e5);
    run.advanceTo(110);
    expect(Math.abs(run.read("L.GTLEAK"))).toBe(0);
  });

  it("blows a vessel down along the isentrope, and then rests at the back pressure", () => {
    const run = loadLine({
      ...{ gasFraction: 1, options: GIVEN_STATE, pipes: pipe(50, 0, 0.5, 1), outlet: CLOSED },
      inside: [atRest(40, 1), leak("DIAMETER=0.015, CD=1, BACKPRESSURE=10 bara")],
    });
    run.advanceTo(80);
    const rate = (area(0.015) * chokedFlux(40e5, 293.15) * GAS.constant * 293.15) / (40e5 * 50 * area(0.5));
    expectNear(run.read("L.PTLKUP"), 40e5 * (1 + ((GAMMA - 1) / 2) * rate * 80) ** ((2 * GAMMA) / (1 - GAMMA)), 5e-3);
    run.advanceTo(900);
    expectNear(run.read("L.PTLKUP"), 10e5);
  });

  it("carries fluid to a position on another flowpath, both ways", () => {
    const outside = [
      flowpath("OTHER", [pipe(1), "POSITION LABEL=THERE, PIPE=1, SECTION=2", PROFILES]),
      ...[component("NODE", "END", CLOSED), component("NODE", "LOW", pressureNode(6))],
      ...[connect("OTHER INLET", "END FLOWTERM_1"), connect("OTHER OUTLET", "LOW FLOWTERM_1")],
    ];
    const run = loadLine({ pipes: pipe(1), inside: leak("DIAMETER=0.01, TOPOSITION=THERE"), outside });
    const flow = (bar) => 0.84 * area(0.01) * Math.sqrt(2 * oilDensity(bar * 1e5) * 4e5);
    run.advanceTo(20);
    expectNear(run.read("OTHER.GT").at(-1), flow(10));
    run.write("LOW.PRESSURE", 14e5);
    run.advanceTo(40);
    expectNear(run.read("L.GTLEAK"), flow(14));
  });

  it.each([
    [50, 25, 5000],
    [50, 15, 0],
    [55, 40, 25000],
    [70, 50, 15000],
    [45, 48, 0],
  ])("as a gas-lift valve from %f to %f bar passes %f Sm³/d", (from, to, daily) => {
    const curve = "XVARIABLE=PRODUCTIONPRESSURE bara, YVARIABLE=STDGASFLOW Sm3/d";
    const outside = [
      `TABLE LABEL=A, INJECTIONPRESSURE=50 bara, ${curve}, POINT=(30, 10000, 40, 20000, 50, 0)`,
      `TABLE LABEL=B, INJECTIONPRESSURE=60 bara, ${curve}, POINT=(20, 30000, 40, 30000, 60, 0)`,
    ];
    const inside = leak(`GASLIFTTABLES=(B, A), BACKPRESSURE=${to} bara`);
    const run = loadLine({ gasFraction: 1, pipes: pipe(1), outlet: pressureNode(from), inside, outside });
    run.advanceTo(20);
    expect(-run.read("L.QGSTLK") * 86400).toBeCloseTo(daily, -1);
  });

  it("as a gas-lift valve measures the black-oil gas that is there", () => {
    const outside = [
      "BLACKOILCOMPONENT LABEL=RICH, TYPE=GAS, GASSPECIFICGRAVITY=0.9",
      "BLACKOILCOMPONENT LABEL=DRY, TYPE=GAS, GASSPECIFICGRAVITY=0.6",
      "BLACKOILFEED LABEL=OTHER, GASCOMPONENT=RICH",
      "BLACKOILFEED LABEL=LIFT, GASCOMPONENT=DRY",
      "TABLE LABEL=A, INJECTIONPRESSURE=50 bara, XVARIABLE=PRODUCTIONPRESSURE bara, YVARIABLE=STDGASFLOW, POINT=(30, 0.2)",
    ];
    const run = loadLine({
      options: "COMPOSITIONAL=BLACKOIL, TEMPERATURE=ADIABATIC",
      pipes: pipe(1),
      outlet: "TYPE=PRESSURE, PRESSURE=50 bara, TEMPERATURE=60, FEEDNAME=LIFT",
      inside: [
        "INITIALCONDITIONS PRESSURE=50 bara, TEMPERATURE=60, VOIDFRACTION=1, FEEDNAME=LIFT",
        leak("GASLIFTTABLES=A, BACKPRESSURE=30 bara"),
      ],
      outside,
    });
    run.advanceTo(20);
    expectNear(run.read("L.QGSTLK"), -0.2);
  });

  it("needs one place to go", () => {
    expectFault({ inside: leak("DIAMETER=0.01") }, /needs BACKPRESSURE or TOPOSITION/);
    expectFault({ inside: [`POSITION LABEL=P, ${FIRST}`, leak("DIAMETER=0.01, TOPOSITION=P")] }, /own section/);
  });
});
