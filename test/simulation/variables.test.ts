import { describe, expect, it, vi } from "vitest";
import { BOUNDARY_VARIABLES } from "../../src/simulation/variables/boundary-variables.js";
import { BRANCH_VARIABLES } from "../../src/simulation/variables/branch-variables.js";
import { GLOBAL_VARIABLES } from "../../src/simulation/variables/global-variables.js";
import { SECTION_VARIABLES } from "../../src/simulation/variables/section-variables.js";
import { Readings } from "../../src/solver/readings.js";
import { gasDensity, lineCase, load, loadLine, pipe, warningsOf } from "../support/cases.js";

const ALL = Object.keys({ ...SECTION_VARIABLES, ...BOUNDARY_VARIABLES, ...BRANCH_VARIABLES, ...GLOBAL_VARIABLES });
const feed = (rate) => `SOURCE PIPE=1, SECTION=1, TEMPERATURE=20 C, MASSFLOW=${rate}`;
const ask = (names) => `SERVERDATA VARIABLE=(${names})`;

describe("pipe variables", () => {
  it("are finite in fast wet gas, and their parts add up", () => {
    const simulation = loadLine({
      gasFraction: 0.7,
      pipes: pipe(100, 20),
      inside: [feed(9), ask(ALL.filter((name) => name !== "TIME"))],
    });
    simulation.advanceTo(5);
    const frame = new Float64Array(simulation.frameLength);
    simulation.readFrame(frame);
    expect(frame.every(Number.isFinite)).toBe(true);
    const at = (name, index = 3) => simulation.read(`LINE.${name}`)[index];
    expect(at("GA")).toBeGreaterThan(0);
    expect(at("GA") + at("BE")).toBeCloseTo(at("HOL"), 12);
    expect(at("MD") + at("ML")).toBeCloseTo(at("MLT"), 9);
    expect(at("UD") * at("GA")).toBeCloseTo(at("USD"), 9);
    expect(at("ACCLIQBR", 4)).toBeCloseTo(simulation.read("LINE.LIQBC") + simulation.read("LINE.LIQDC"), 9);
    expect(at("DPZ")).toBeCloseTo((at("PT", 4) - at("PT", 2)) / 40, 6);
  });

  it("look at each section once for a profile of a sum from the inlet", () => {
    const simulation = loadLine({ pipes: pipe(100, 0, 0.2, 50), inside: [feed(9), ask("ACCLIQBR")] });
    const looks = vi.spyOn(Readings.prototype, "volume");
    const sums = simulation.read("LINE.ACCLIQBR");
    expect(looks).toHaveBeenCalledTimes(50);
    looks.mockRestore();
    expect(sums).toEqual(sums.map((_, index) => expect.closeTo(2 * (index + 1) * Math.PI * 0.01, 6)));
    expect(simulation.read("LINE.ACCLIQBR")).toEqual(sums);
  });

  it("put a loss, and nothing else of a liquid line's drop, into DPABR", () => {
    const loss = "LOSS PIPE=1, SECTIONBOUNDARY=3, COEFF1=10, COEFF2=10";
    const simulation = loadLine({
      pipes: pipe(100, 20),
      inlet: "TYPE=MASSFLOW, MASSFLOW=50, TEMPERATURE=20",
      inside: [loss, ask("DPABR")],
    });
    const speed = 50 / 800 / (Math.PI * 0.01);
    expect(simulation.read("LINE.DPABR") / (5 * 800 * speed ** 2)).toBeCloseTo(1, 1);
  });

  it("hold the extremes since the start, and where they were, through a snapshot", () => {
    const outlet = "TYPE=PRESSURE, TEMPERATURE=20, TIME=(0, 100, 200, 300), PRESSURE=(10, 14, 8, 11) bara";
    const parts = {
      outlet,
      pipes: pipe(100, -50),
      inside: [feed(1), ask("MAXPTBR, MINPTBR, MAXPTPOS, MINPTPOS, PTMAX")],
    };
    const [first, second] = [loadLine(parts), loadLine(parts)];
    first.advanceTo(300);
    second.restore(first.snapshot());
    const head = (metres) => 800.5 * 9.81 * metres;
    expect(second.read("LINE.MAXPTBR") / (14e5 - head(5))).toBeCloseTo(1, 2);
    expect(second.read("LINE.MINPTBR") / (8e5 - head(45))).toBeCloseTo(1, 2);
    expect(second.read("LINE.PTMAX")[0] / (14e5 - head(45))).toBeCloseTo(1, 2);
    expect([second.read("LINE.MAXPTPOS"), second.read("LINE.MINPTPOS")]).toEqual([90, 10]);
  });
});

describe("a restart", () => {
  const inside = [feed(2), ask("MASOUT, RMASOUT")];
  const first = loadLine({ inside });
  const files = {};
  for (const time of [10, 20]) {
    first.advanceTo(time);
    files["run.snapshot"] = files[`run.${time}s.snapshot`] = first.snapshot();
  }

  it("counts the R variables anew, and the others on", () => {
    const simulation = loadLine({ inside, files, outside: "RESTART FILE=run.snapshot" });
    simulation.advanceTo(25);
    expect(simulation.read("LINE.MASOUT")).toBeCloseTo(50, 1);
    expect(simulation.read("LINE.RMASOUT")).toBeCloseTo(10, 1);
  });

  it("finds the snapshot of READTIME beside FILE, also under OLGA's name for it", () => {
    const from = (keys) => loadLine({ inside, files, outside: `RESTART ${keys}` }).time;
    expect(from("FILE=run.rsw, READTIME=10")).toBe(10);
    expect(from("FILE=run.20s.snapshot, READTIME=20")).toBe(20);
    expect(() => from("FILE=run.snapshot, READTIME=15")).toThrow("run.15s.snapshot");
  });
});

it("gives the sections around REFPRESSURE their static head", () => {
  const inside = "INITIALCONDITION REFPRESSURE=100 bara, REFPIPE=1, REFSECTION=3, TEMPERATURE=20, VOIDFRACTION=1";
  const options = "TEMPERATURE=ADIABATIC, STEADYSTATE=OFF";
  const pressures = loadLine({ options, pipes: pipe(2000, 2000), inside, outlet: "TYPE=CLOSED" }).read("LINE.PT");
  const perMetre = (gasDensity(1e7, 293.15) * 9.80665) / 1e7;
  pressures.forEach((pressure, index) =>
    expect(pressure / 1e7).toBeCloseTo(Math.exp(-perMetre * 400 * (index - 2)), 3),
  );
});

it("tells a run once of each cause of keys without effect, and a check of every key", () => {
  const files = lineCase({
    inlet: "TYPE=CLOSED, X=0, Y=1, PRESSURE=1e5",
    outlet: "TYPE=PRESSURE, PRESSURE=1e6, TEMPERATURE=20, X=5",
  });
  expect(warningsOf(files)).toHaveLength(4);
  expect(load(files).takeWarnings()).toEqual([
    expect.stringMatching(/^case.key:\d+: warning: X, Y have no effect: .* \(3 places; see tieback check\)$/),
    expect.stringMatching(/warning: PRESSURE has no effect with TYPE=CLOSED$/),
  ]);
});

it("gives the film's own velocity as ULHL, beside droplets that move with the gas", () => {
  const inside = [feed(9), ask("ULHL, USLHL, BEHL, USD")];
  const simulation = loadLine({ gasFraction: 0.7, pipes: pipe(20, 0, 0.2, 10), inside });
  const at = (name, index) => simulation.read(`LINE.${name}`)[index];
  expect(at("USD", 7)).toBeGreaterThan(0.1 * at("USLHL", 7));
  expect((at("ULHL", 7) * at("BEHL", 6)) / at("USLHL", 7)).toBeCloseTo(1, 2);
});

it("gives the mass flux and the erosional ratio of one bore at a reducer", () => {
  const simulation = loadLine({ pipes: [pipe(100, 0, 0.2), pipe(100, 0, 0.1)], inside: [feed(20), ask("WTOT, EVR")] });
  const flux = 20 / (Math.PI * 0.01);
  expect(simulation.read("LINE.WTOT")[5] / flux).toBeCloseTo(1, 3);
  expect(simulation.read("LINE.EVR")[5] / (flux / Math.sqrt(800) / 121.99)).toBeCloseTo(1, 2);
});
