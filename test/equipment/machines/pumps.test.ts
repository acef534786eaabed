import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, type Simulation } from "../../../src/simulation/index.js";
import { readPumpFile } from "../../../src/equipment/machines/pump-file.js";
import {
  component,
  connect,
  errorsOf,
  GAS,
  lineCase,
  type LineParts,
  load,
  OIL,
  oilDensity,
  pipe,
  pressureNode,
  warningsOf,
} from "../../support/cases.js";

const WEIGHT = oilDensity(10e5) * 9.80665;
const CURVE =
  "CENTPUMPCURVE LABEL=C, SPEED=3000, VOLUMEFLOW=(0, 0.1, 0.2), HEAD=(120, 100, 40), EFFICIENCY=(0, 80, 60) %";

const homologous = (names: string[], values: string) =>
  names.flatMap((name) =>
    ["QOMEG", "OMEGQ", "OMEGQ", "QOMEG"].map((axis, index) => `${axis} = (-1, 0, 1)\n${name}${index + 1} = ${values}`),
  );
const PUMP_FILE = [
  "! Test data\nTYPE = CENTRIFUGAL, LABEL = RADIAL",
  ...homologous(["HEADS"], "(1.6, 1.2, 1)"),
  ...homologous(["HEADT"], "(0, 0, 0)"),
  ...homologous(["TORQS", "TORQT"], "(0.5, 0.5, 1)"),
  "VOID = (0, 1)\nHEADM = (0, 1)\nVOID = (0, 1)\nTORQM = (0, 0)\nEND",
  'TYPE = DISPLACEMENT, LABEL = "SCREW"',
  ...[1000, 2000].map(
    (speed) => `PUMPSPEED = ${speed} rpm\nINPRESSURE = 10 bara\nVOIDFRACTION = (0, 1)
DELTAP = (0, 10) bar\nVISCOSITY = 1 CST\nBACKFLOW = (0, 0)\nBACKFLOW = (${speed / 100}, 50) m3/h`,
  ),
  "ENDTABLE",
].join("\n");

const PUMPS = {
  curves: "CENTRIFUGALPUMP CURVES=C, MAXSPEED=6000",
  generic: "PUMP PUMPTYPE=CENTRIFUGAL, FLOWRATED=0.1, HEADRATED=100, SPEEDR=3000, TORQR=400",
  simplified: "PUMP PUMPTYPE=SIMPLIFIED, FLOWRATED=0.1, DPRATED=8 bar, SPEEDR=3000, DCOEFF1=5e-4, DCOEFF2=-4",
  displacement: "PUMP PUMPTYPE=DISPLACEMENT, SPECAPACITY=0.002, PREFSPEED=1500",
  battery: "PUMP PUMPTYPE=PUMPBATTERY, MAXCAPACITY=0.05, MAXPRESSURE=40 bara",
};

/** A pump P in a line so short and wide that friction is small, from 10 bara to an outlet pressure. */
function pumped(pump: string, outletBar: number, parts: LineParts = {}) {
  return lineCase({
    pipes: pipe(20, 0, 0.5, 4),
    integration: "ENDTIME=1000, MAXDT=5",
    inlet: pressureNode(10),
    outlet: pressureNode(outletBar),
    files: { "pumps.tab": PUMP_FILE },
    ...parts,
    inside: [`${pump}, LABEL=P, PIPE=1, SECTIONBOUNDARY=3`, parts.inside ?? []].flat(),
    outside: ["FILES PUMPFILE=pumps.tab", CURVE, parts.outside ?? []].flat(),
  });
}
const againstHead = (metres: number) => 10 + (WEIGHT * metres) / 1e5;
const read = (simulation: Simulation, name: string) => simulation.read(`P.${name}`) as number;
const ratio = (simulation: Simulation, name: string, expected: number) => read(simulation, name) / expected;

describe("a pump with a maker's curve", () => {
  it("runs where the curve meets the line, and warms the liquid by its losses", () => {
    const simulation = load(pumped(PUMPS.curves, againstHead(70)));
    expect(ratio(simulation, "PUMPQT", 0.15)).toBeCloseTo(1, 2);
    expect(ratio(simulation, "PUMPTT", (WEIGHT * 70 * 0.15) / 0.7)).toBeCloseTo(1, 2);
    const warming = (simulation.read("LINE.TM") as number[])[3] - 20;
    expect(warming).toBeCloseTo((9.80665 * 70 * (1 / 0.7 - 1)) / OIL.heatCapacity, 2);
  });

  it("follows the affinity laws, at the signal times MAXSPEED", () => {
    const outside = [component("MANUALCONTROLLER", "M", "SETPOINT=0.25"), connect("M CONTR_1", "LINE P@SPEEDSIG")];
    const simulation = load(pumped(PUMPS.curves, againstHead(70 / 4), { outside }));
    expect(read(simulation, "PUMPSPEED")).toBeCloseTo(1500, 9);
    expect(ratio(simulation, "PUMPQT", 0.15 / 2)).toBeCloseTo(1, 2);
  });

  it("gives its shut-off head into a closed line", () => {
    expect(ratio(load(pumped(PUMPS.curves, 0, { outlet: "TYPE=CLOSED" })), "PUMPDP", WEIGHT * 120)).toBeCloseTo(1, 5);
  });

  it("passes a recycle and a bypass as their chokes allow", () => {
    const chokeFlow = (drop: number) => 0.84 * (Math.PI / 4) * 0.03 ** 2 * Math.sqrt(2 * 801 * drop);
    const simulation = load(pumped(`${PUMPS.curves}, RECDIAMETER=0.03, BYDIAMETER=0.03`, againstHead(70)));
    simulation.write("P.RECYCLE", 0.5);
    simulation.write("P.BYPASS", 1);
    simulation.advanceTo(100);
    expect(ratio(simulation, "PUREGT", chokeFlow(WEIGHT * 70) / 2)).toBeCloseTo(1, 2);
    expect(read(simulation, "PUBYGT")).toBe(0);
    for (const [name, value] of Object.entries({ "P.SPEED": 0, "P.OPENING": 0, "OUT.PRESSURE": 8e5 }))
      simulation.write(name, value);
    simulation.advanceTo(200);
    expect(ratio(simulation, "PUBYGT", chokeFlow(2e5))).toBeCloseTo(1, 2);
    expect([read(simulation, "PUREGT"), read(simulation, "PUMPGT")]).toEqual([0, 0]);
  });
});

describe("the types of PUMP", () => {
  it("centrifugal: passes its rated flow at its rated head, with the torque scaled by density", () => {
    const simulation = load(pumped(`${PUMPS.generic}, EFFIMECH=0.8`, againstHead(100)));
    expect(ratio(simulation, "PUMPQT", 0.1)).toBeCloseTo(1, 2);
    expect(ratio(simulation, "PUMPTT", (400 * (oilDensity(10e5) / 900) * 100 * Math.PI) / 0.8)).toBeCloseTo(1, 2);
    expect(warningsOf(pumped(PUMPS.generic, 10))).toEqual([expect.stringMatching(/generic curves/)]);
  });

  it("centrifugal: slows down to keep within TORQMAX", () => {
    const simulation = load(pumped(`${PUMPS.generic}, TORQMAX=300`, againstHead(50)));
    expect(read(simulation, "PUMPTH")).toBeCloseTo(300, 3);
    expect(read(simulation, "PUMPSPEED")).toBeLessThan(2900);
  });

  it("displacement: holds the pressure rise that TORQMAX can give, at a steady speed", () => {
    const inside = "LOSS PIPE=1, SECTIONBOUNDARY=4, COEFF1=1e5";
    const simulation = load(pumped(`${PUMPS.displacement}, TORQMAX=200`, 10, { inside }));
    const rise = 200 / (0.002 / (2 * Math.PI));
    const flow = (Math.PI / 16) * Math.sqrt((2 * rise) / (1e5 * oilDensity(10e5 + rise)));
    for (const time of [50, 51, 52]) {
      simulation.advanceTo(time);
      expect(ratio(simulation, "PUMPDP", rise)).toBeCloseTo(1, 2);
      expect(ratio(simulation, "PUMPSPEED", (60 * (flow + 0.05e-8 * rise)) / 0.002)).toBeCloseTo(1, 2);
    }
    expect(simulation.takeWarnings().join()).toContain("has reached TORQMAX");
  });

  it("centrifugal: rides out a fall of suction pressure on a gassy crude, with long steps", () => {
    const files = lineCase({
      pipes: [pipe(300, 0, 0.2, 6), pipe(200, 200, 0.2, 4), pipe(100, 0, 0.2, 2)],
      integration: "ENDTIME=400, MAXDT=5",
      files: { "ideal.tab": readFileSync("config/examples/crude.tab", "utf8").replace("CRUDE", "IDEAL") },
      inlet: "TYPE=PRESSURE, TIME=(0, 200, 220), PRESSURE=(47, 47, 39) bara, TEMPERATURE=30",
      outlet: pressureNode(39),
      inside: `PUMP LABEL=P, PIPE=1, SECTIONBOUNDARY=4, PUMPTYPE=CENTRIFUGAL, FLOWRATED=0.15, HEADRATED=150, SPEEDR=1500, MAXSPEED=8000`,
      outside: [
        component("PIDCONTROLLER", "FC", "SETPOINT=45, AMPLIFICATION=-0.003, INTEGRALCONST=10, BIAS=0.2"),
        connect("LINE P@PUMPGT_1", "FC MEASRD"),
        connect("FC CONTR_1", "LINE P@SPEEDSIG"),
      ],
    });
    const simulation = load(files);
    simulation.advanceTo(200);
    while (!simulation.stepTowards(400)) expect(read(simulation, "PUMPGT")).toBeLessThan(1.25 * 45);
    expect(read(simulation, "PUMPGT")).toBeCloseTo(45, 0);
  });

  it("centrifugal: reads homologous curves from a file, and loses head to gas", () => {
    expect(ratio(load(pumped(`${PUMPS.generic}, TABLE=radial`, againstHead(110))), "PUMPQT", 0.05)).toBeCloseTo(1, 2);
    const source = "SOURCE LABEL=S, PIPE=1, SECTION=1, MASSFLOW=40, TEMPERATURE=20";
    const parts = { gasFraction: 0.005, inlet: "TYPE=CLOSED", inside: source };
    const simulation = load(pumped(`${PUMPS.generic}, TABLE=radial`, 20, parts));
    const [gas, total] = [read(simulation, "PUMPQG"), read(simulation, "PUMPQT")];
    const [, suction, discharge] = simulation.read("LINE.PT") as number[];
    const work = (0.995 * (discharge - suction)) / 801 + 0.005 * GAS.constant * 293.15 * Math.log(discharge / suction);
    expect(work / (9.80665 * 100 * (1.2 - 2 * total) * (1 - gas / total))).toBeCloseTo(1, 2);
  });

  it("simplified: is linear in speed and flow", () => {
    const simulation = load(pumped(`${PUMPS.simplified}, DENSITYR=${oilDensity(10e5)}`, 16));
    simulation.write("P.SPEED", 2800);
    simulation.advanceTo(100);
    expect(ratio(simulation, "PUMPQT", 0.1 + (1 - 5e-4 * 200 - 6 / 8) / 4)).toBeCloseTo(1, 2);
  });

  it("displacement: gives the swept flow less the table's backflow, and takes the power for all of it", () => {
    const simulation = load(pumped(`${PUMPS.displacement}, TABLE=SCREW, MDISSIPATION=5 kW`, 30));
    expect(ratio(simulation, "PUMPQB", (2 * 15) / 3600)).toBeCloseTo(1, 3);
    expect(ratio(simulation, "PUMPQT", 0.05 - 30 / 3600)).toBeCloseTo(1, 3);
    expect(ratio(simulation, "PUMPHEAT", 0.05 * 20e5 + 5000)).toBeCloseTo(1, 3);
  });

  it("battery: gives its flow, up to its limits of power and pressure", () => {
    expect(ratio(load(pumped(PUMPS.battery, 30)), "PUMPQT", 0.05)).toBeCloseTo(1, 3);
    expect(ratio(load(pumped(`${PUMPS.battery}, HPMAX=40 kW`, 30)), "PUMPQT", 0.02)).toBeCloseTo(1, 3);
    expect(ratio(load(pumped(PUMPS.battery, 0, { outlet: "TYPE=CLOSED" })), "PUMPDP", 30e5)).toBeCloseTo(1, 3);
  });
});

describe.each(Object.entries(PUMPS))("a %s pump", (_, pump) => {
  const line = { pipes: pipe(1000, 0, 0.2, 4), integration: "ENDTIME=1e5, MAXDT=60" };

  it.each([5, 15, 35])("has a steady state against %s bara, and stays in it", (bar) => {
    const simulation = load(pumped(pump, bar, line));
    const flow = read(simulation, "PUMPGT");
    simulation.advanceTo(600);
    expect(simulation.takeWarnings().join()).not.toMatch(/no steady state/);
    expect(ratio(simulation, "PUMPGT", flow)).toBeCloseTo(1, 4);
  });

  it("goes on from a snapshot to the same bits", () => {
    const files = pumped(`${pump}, RECDIAMETER=0.03`, 15, line);
    const [first, second] = [load(files), load(files)];
    first.write("P.RECYCLE", 1);
    first.advanceTo(3);
    second.restore(first.snapshot());
    expect(read(second, "PUMPTT")).toBe(read(first, "PUMPTT"));
    for (const simulation of [first, second]) simulation.advanceTo(20);
    expect(second.snapshot()).toEqual(first.snapshot());
  });

  it("comes through trips, dead-heading and reverse flow with long steps, and back to where it was", () => {
    // A pump that has filled with gas must be primed against a low pressure first.
    const restart = [
      [1, 1, 5e5],
      [1, 1, 15e5],
    ];
    const action = fc.tuple(fc.constantFrom(0, 0.3, 1), fc.constantFrom(0, 1), fc.constantFrom(5e5, 15e5, 35e5));
    const property = fc.property(
      fc.constantFrom(0, 0.002),
      fc.array(action, { minLength: 4, maxLength: 4 }),
      (gasFraction, actions) => {
        const inside = "VALVE LABEL=V, PIPE=1, SECTIONBOUNDARY=5, DIAMETER=0.15";
        const simulation = load(pumped(pump, 15, { ...line, gasFraction, inside }));
        const [flow, fullSpeed] = [read(simulation, "PUMPGT"), read(simulation, "SPEED")];
        for (const [speed, opening, pressure] of [...actions, ...restart]) {
          simulation.write("P.SPEED", speed * fullSpeed);
          simulation.write("V.OPENING", opening);
          simulation.write("OUT.PRESSURE", pressure);
          simulation.advanceTo(simulation.time + 300);
        }
        simulation.advanceTo(simulation.time + 5000);
        expect(ratio(simulation, "PUMPGT", flow)).toBeCloseTo(1, 2);
        expect(Math.abs(simulation.statistics.massError)).toBeLessThan(1e-10);
        const { steps } = simulation.statistics;
        simulation.advanceTo(simulation.time + 600);
        expect(simulation.statistics.steps - steps).toBeLessThanOrEqual(20);
      },
    );
    fc.assert(property, { seed: 7, numRuns: 3 });
  });
});

describe("faults", () => {
  it.each([
    ["PUMP PUMPTYPE=CENTRIFUGAL, SPEEDR=3000, HEADRATED=9", /needs FLOWRATED with PUMPTYPE=CENTRIFUGAL/],
    [`${PUMPS.generic}, TABLE=SCREW`, /table SCREW is for PUMPTYPE=DISPLACEMENT/],
    [`${PUMPS.generic}, TABLE=RADAIL`, /has no table RADAIL; did you mean RADIAL/],
    [`${PUMPS.curves}, CURVEMODE=TWOPHASE`, /CURVEMODE=TWOPHASE is not supported/],
  ])("refuses %s", (pump, message) => {
    expect(errorsOf(pumped(pump, 15))).toEqual([expect.stringMatching(message)]);
  });

  it("gives the line of a fault in a pump file", () => {
    const short = PUMP_FILE.replace("(1.6, 1.2, 1)", "(1.6, 1.2)");
    expect(() => readPumpFile(short, "p.tab")).toThrow("p.tab:4: HEADS1 has 2 values, but needs 3");
  });

  it("reads a damaged pump file or says what is wrong", () => {
    const place = fc.nat(PUMP_FILE.length);
    const property = fc.property(place, fc.nat(40), fc.string({ maxLength: 5 }), (start, length, junk) => {
      try {
        expect(readPumpFile(PUMP_FILE.slice(0, start) + junk + PUMP_FILE.slice(start + length), "p")).not.toEqual([]);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
