import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as cases from "../../support/cases.js";
import { linearWax, WAX } from "./tables.js";

const [HOUR, DAY] = [3600, 86400];
const { density: OIL_DENSITY, viscosity: VISCOSITY } = cases.OIL;
const [BORE, LENGTH, OIL_CONDUCTIVITY, AMBIENT] = [0.2, 20, 0.14, 5];
/** The flow of 1 m/s. */
const RATE = (OIL_DENSITY * Math.PI * BORE ** 2) / 4;
const THIN = "VISCOPTION=TABULAR, WAXVOLFRACTION=0, VISMULTIPLIER=1";
const WALL = [
  "MATERIAL LABEL=STEEL, DENSITY=7850, CAPACITY=500, CONDUCTIVITY=50",
  "WALL LABEL=W, MATERIAL=STEEL, THICKNESS=0.01",
];
const VARIABLES = "TWSWX, TWS, QM, WAXPOROSITY, WXMTRWS, VISHL, IDIAM, WALLROUGH, MWXDIP, MWXDIS, ACCDISWAX, ACCSUSWAX";
const waxy = (keys, length = LENGTH, sections = 2) => [
  `${cases.pipe(length, 0, BORE, sections)}, WALL=W`,
  `HEATTRANSFER HAMBIENT=200, TAMBIENT=${AMBIENT}`,
  ...(keys === undefined ? [] : [`WAXDEPOSITION ${keys}`]),
  `SERVERDATA VARIABLE=(${VARIABLES}, GWXDIS, GWXDIP, TOTWAXMASBR)`,
];
const feed = (celsius, rate = `${RATE}`) => `TYPE=MASSFLOW, MASSFLOW=${rate}, TEMPERATURE=${celsius}`;

function withWaxFile(files) {
  return {
    ...files,
    "oil.wax": linearWax(),
    [cases.CASE_FILE]: files[cases.CASE_FILE].replace("PVTFILE=ideal.tab", "$&, WAXFILE=oil.wax"),
  };
}

const SETTINGS = { options: "TEMPERATURE=WALL, WAXDEPOSITION=ON", integration: "MAXDT=1 d", outside: WALL };
const waxCase = (keys, parts = {}) =>
  withWaxFile(
    cases.lineCase({ ...SETTINGS, pipes: waxy(keys), inlet: feed(35), outlet: cases.pressureNode(1), ...parts }),
  );

/** Gives a reader of the first section, which first runs on to a time. */
function start(keys, parts = {}) {
  const line = cases.load(waxCase(keys, parts));
  const at = (time, name) => {
    line.advanceTo(time);
    return [line.read(`LINE.${name}`)].flat()[0];
  };
  return { line, at };
}

// By hand, at Re = 80,000 and Pr = 28.6: Colburn's film, Colebrook's factor, and the steel and the outer film.
const FILM = (0.023 * 80000 ** 0.8 * Math.cbrt((VISCOSITY * 2000) / OIL_CONDUCTIVITY) * OIL_CONDUCTIVITY) / BORE;
const SHEAR = (0.0195 / 8) * OIL_DENSITY;
const OUTSIDE = Math.log(1.1) / (2 * Math.PI * 50) + 1 / (200 * Math.PI * 0.22);
const filmDrop = (celsius) => (celsius - AMBIENT) / (1 + OUTSIDE * FILM * Math.PI * BORE);
const HAYDUK = (13.3e-12 * 308 ** 1.47 * 2 ** (10.2 / WAX.molarVolume - 0.791)) / WAX.molarVolume ** 0.71;
const WILKE = (7.4e-12 * 308 * Math.sqrt(200)) / (2 * WAX.molarVolume ** 0.6);
const LEWIS = OIL_CONDUCTIVITY / (OIL_DENSITY * 2000 * HAYDUK);
const TRANSFER = {
  RRR: (HAYDUK * Math.sqrt(SHEAR * OIL_DENSITY)) / (11.6 * VISCOSITY),
  HEATANALOGY: (HAYDUK * Math.cbrt(LEWIS) * FILM) / OIL_CONDUCTIVITY,
  MATZAIN: (15 * WILKE * FILM) / OIL_CONDUCTIVITY,
};
/** Fick's law, as the growth of a deposit that is half oil, m/s. */
const growth = (model) => (TRANSFER[model] * OIL_DENSITY * WAX.slope * filmDrop(34.8)) / (0.5 * WAX.density);
const expectNear = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

describe("a wax deposit", () => {
  it.each(Object.keys(TRANSFER))("starts to grow by Fick's law with %s", (model) => {
    const { at } = start(`MODEL=${model}, WAXPOROSITY=0.5, SHEARMULTC2=0, ${THIN}`);
    expectNear(at(10, "DXWX") / 10, growth(model), 0.02);
  });

  it("follows Matzain's stripping in closed form, even in long steps", () => {
    // With the wax as conductive as steel and thin, only stripping slows it: N + C2 N^2.4 / 2.4 = N₀.
    const { line, at } = start(`MODEL=MATZAIN, WAXPOROSITY=0, CONDUCTIVITY=50, ${THIN}`);
    const perMetre = OIL_DENSITY / VISCOSITY;
    const number = perMetre * at(DAY, "DXWX");
    expectNear(number + (0.055 * number ** 2.4) / 2.4, (perMetre * DAY * growth("MATZAIN")) / 2, 0.02);
    expect(line.statistics.steps).toBeLessThan(80);
  });

  it("insulates itself until its surface is at the cloud point, and narrows and roughens the bore", () => {
    const keys = "WAXPOROSITY=0, WAXROUGHNESS=0.5, MAXROUGHNESS=0.1 mm";
    const { line, at } = start(keys, { inlet: feed(50), integration: "MAXDT=30 d" });
    const clean = at(0, "QM");
    const thickness = at(400 * DAY, "DXWX");
    const [bore, bulk] = [BORE - 2 * thickness, at(400 * DAY, "TM")];
    const throughFilm = FILM * (BORE / bore) ** 1.8 * Math.PI * bore * (bulk - WAX.cloudPoint);
    const throughWall = (WAX.cloudPoint - AMBIENT) / (Math.log(BORE / bore) / (2 * Math.PI * 0.25) + OUTSIDE);
    expect(at(400 * DAY, "TWSWX")).toBeCloseTo(WAX.cloudPoint, 1);
    expectNear(throughWall, throughFilm, 0.01);
    expectNear(-at(400 * DAY, "QM"), throughWall, 0.005);
    expect(throughWall).toBeLessThan(-0.7 * clean);
    expect([line.read("LINE.IDIAM")[0], line.read("LINE.WALLROUGH")[0]]).toEqual([bore, 1e-4]);
  });

  it("gains suspended wax by shear, at K times the solids at the wall times the shear rate", () => {
    const { at } = start(`COEFSHEAR=1e-7, ${THIN}`);
    const solids = (WAX.slope * (WAX.cloudPoint - 34.8 + filmDrop(34.8)) * OIL_DENSITY) / WAX.density;
    expectNear(at(10, "WXMTRWS"), (1e-7 * solids * SHEAR) / VISCOSITY, 0.02);
  });

  it("has Matzain's porosity by default, and hardens at the rate of ageing", () => {
    expect(start(THIN).at(10, "WAXPOROSITY")).toBeCloseTo(1 - 80000 ** 0.15 / 8, 3);
    const { line, at } = start("WAXPOROSITY=0.8, AGEINGOPT=AGEING, AGEINGTIME=6 d", { integration: "MAXDT=1 h" });
    // Wax that has come evenly over a short time is on average half that time old.
    expect(at(0.5 * DAY, "WAXPOROSITY")).toBeCloseTo(0.8 - 0.025, 2);
    line.write("IN.TEMPERATURE", 90);
    const [mass, porosity] = [at(DAY, "WAXMASBR"), at(DAY, "WAXPOROSITY")];
    expect(at(3 * DAY, "WAXPOROSITY")).toBeCloseTo(porosity - 0.2, 9);
    expect([at(9 * DAY, "WAXPOROSITY"), at(9 * DAY, "WAXMASBR")]).toEqual([expect.closeTo(0.2, 9), mass]);
  });

  it("dissolves in hot oil, no faster than DISSOLRATE, and not below its own temperature of dissolution", () => {
    const loss = (keys, duration) => {
      const { line, at } = start(`DISSOLUTION=ON, ${keys}`);
      at(DAY, "DXWX");
      line.write("IN.TEMPERATURE", 45);
      line.write("LINE.TAMBIENT", 70);
      return [at(DAY + HOUR, "WAXMASBR"), at(DAY + HOUR + duration, "WAXMASBR"), line.read("LINE.IDIAM")[0]];
    };
    const [before, after, bore] = loss("DISSOLRATE=1e-7", HOUR);
    expectNear(before - after, 1e-7 * Math.PI * bore * LENGTH * HOUR, 1e-3);
    expect(loss("DISSOLTDIFF=2", 5 * DAY)[1]).toBe(0);
    const [kept, still] = loss("DISSOLTDIFF=(30, 0), DISSOLPRESS=(1, 100) bara", DAY);
    expect(still).toBe(kept);
  });

  it("is scraped into the oil by a pig", () => {
    const pig = ["POSITION LABEL=A, PIPE=1, SECTIONBOUNDARY=1", "PIG INSERTTIME=1 d, LAUNCHPOSITION=A, WXRMEFF=0.75"];
    const { at } = start(THIN, { inside: pig });
    const before = at(DAY, "WAXMASBR");
    expectNear(at(DAY + 60, "WAXMASBR"), before / 4, 0.01);
  });
});

describe("wax in the oil", () => {
  it("is solid as far as the oil is below its cloud point, scaled by WAXFRACTION, and thickens it", () => {
    const keys = "VISCOPTION=TABULAR, WAXVOLFRACTION=(0, 0.1), VISMULTIPLIER=(1, 11)";
    const { at } = start(keys, { inlet: `${feed(20)}, WAXFRACTION=0.5` });
    const solids = 0.5 * WAX.slope * (WAX.cloudPoint - at(0, "TM")) * OIL_DENSITY;
    expectNear(at(0, "MWXDIP"), solids, 1e-3);
    expectNear(at(0, "MWXDIS"), 0.5 * WAX.content * OIL_DENSITY - solids, 1e-3);
    expectNear(at(0, "VISHL"), VISCOSITY * (1 + (100 * solids) / WAX.density), 1e-3);
  });

  it("is conserved with what is on the wall, through flashing, stops, reversals and pigs", () => {
    const crude = readFileSync("config/examples/crude.tab", "utf8").replace("CRUDE", "IDEAL");
    const turns = fc.array(fc.tuple(fc.constantFrom(30, 8, 0, -5), fc.integer({ min: 15, max: 80 })), {
      minLength: 2,
      maxLength: 3,
    });
    const pig = ["POSITION LABEL=A, PIPE=1, SECTIONBOUNDARY=1", "PIG INSERTTIME=900, LAUNCHPOSITION=A"];
    const run = (model, changes) => {
      const keys = `MODEL=${model}, DISSOLUTION=ON, DIFFCOEFFMULT=300`;
      const outlet = cases.pressureNode(40);
      const { line } = start(keys, { pipes: waxy(keys, 400, 4), inside: pig, outlet, files: { "ideal.tab": crude } });
      const initial = line.read("LINE.TOTWAXMASBR");
      line.advanceTo(1200);
      expect(line.read("LINE.WAXMASBR")).toBeGreaterThan(0.1);
      for (const [rate, celsius] of changes) {
        line.write("IN.MASSFLOW", rate);
        line.write("IN.TEMPERATURE", celsius);
        line.advanceTo(line.time + 300);
      }
      const passed = (end) => line.read("LINE.ACCDISWAX").at(end) + line.read("LINE.ACCSUSWAX").at(end);
      expectNear(line.read("LINE.TOTWAXMASBR"), initial + passed(0) - passed(-1), 1e-11);
      expect(Math.abs(line.statistics.massError)).toBeLessThan(1e-12);
    };
    fc.assert(fc.property(fc.constantFrom(...Object.keys(TRANSFER)), turns, run), { seed: 8, numRuns: 5 });
  });

  const network = withWaxFile(
    cases.networkCase({
      ...SETTINGS,
      outside: [
        ...WALL,
        cases.flowpath("FIRST", waxy("MODEL=MATZAIN, WAXROUGHNESS=0.5")),
        cases.flowpath("LINE", waxy("DISSOLUTION=ON, AGEINGOPT=AGEING, AGEINGTIME=2 d")),
        cases.component("NODE", "IN", `${feed(35)}, WAXFRACTION=0.6`),
        cases.component("NODE", "TEE", "TYPE=INTERNAL"),
        cases.component("NODE", "OUT", cases.pressureNode(5)),
        cases.connect("FIRST INLET", "IN FLOWTERM_1"),
        cases.connect("FIRST OUTLET", "TEE FLOWTERM_1"),
        cases.connect("LINE INLET", "TEE FLOWTERM_2"),
        cases.connect("LINE OUTLET", "OUT FLOWTERM_1"),
      ],
    }),
  );

  it("passes through a node, and a snapshot repeats to the bit, also with a leak", () => {
    const [plant, other] = [cases.load(network), cases.load(network)];
    expectNear(plant.read("LINE.GWXDIS")[2] + plant.read("LINE.GWXDIP")[2], 0.6 * WAX.content * RATE, 1e-4);
    plant.advanceTo(2 * DAY);
    expect(other.restore(plant.snapshot())).toEqual([]);
    const frames = (one) => {
      const frame = new Float64Array(one.frameLength);
      one.readFrame(frame);
      return frame;
    };
    expect(frames(other)).toEqual(frames(plant));
    const ramp = { start: 3 * DAY, seconds: 10, from: 0, to: 1 };
    const hole = { type: "hole", target: "LINE", distance: 5, diameter: 0.01, amount: 1e5, since: 3 * DAY, ramp };
    const deposit = plant.read("LINE.WAXMASBR");
    for (const one of [plant, other]) {
      one.advanceTo(3 * DAY);
      one.setFaults([hole]);
      one.advanceTo(3 * DAY + 600);
    }
    expect(other.snapshot()).toEqual(plant.snapshot());
    expect(plant.read("LINE.GT")[2]).toBeLessThan(0.999 * RATE);
    expect(plant.read("LINE.WAXMASBR")).toBeGreaterThan(1.2 * deposit);
  });

  it("starts from the table in a snapshot that had none", () => {
    const plain = cases.load(waxCase(undefined, { options: "TEMPERATURE=WALL", outlet: cases.pressureNode(50) }));
    const { line } = start(THIN);
    expect(line.restore(plain.snapshot())).toContainEqual(
      expect.stringMatching(/^flowpath LINE keeps the state that it has for WAXDEPOSITION\b/),
    );
    const volume = (LENGTH * Math.PI * BORE ** 2) / 4;
    expectNear(line.read("LINE.TOTWAXMASBR"), WAX.content * cases.oilDensity(50e5) * volume, 1e-4);
  });
});

describe("a case with wax", () => {
  it.each([
    ["WAXTABLE=LINEAL", {}, "WAXFILE has no table LINEAL; did you mean LINEAR?"],
    ["MODEL=RRR", { options: "TEMPERATURE=ADIABATIC, WAXDEPOSITION=ON" }, "needs the wall's temperature"],
    ["AGEINGOPT=AGEING", {}, "WAXDEPOSITION needs AGEINGTIME with AGEINGOPT=AGEING"],
    ["VISCOPTION=TABULAR, WAXVOLFRACTION=(0, 0.1), VISMULTIPLIER=1", {}, "VISMULTIPLIER has 1 values, but"],
  ])("refuses %s", (keys, parts, message) => {
    expect(cases.errorsOf(waxCase(keys, parts))).toEqual([expect.stringContaining(message)]);
  });

  it.each([
    ["MODEL=RRR", { options: "TEMPERATURE=WALL" }, "WAXDEPOSITION has no effect without OPTIONS WAXDEPOSITION=ON"],
    [undefined, {}, "flowpath LINE has no WAXDEPOSITION, so no wax forms in it"],
    ["SHEARMULTC2=2", {}, "SHEARMULTC2 has no effect with MODEL=RRR"],
  ])("warns of %s where it does nothing", (keys, parts, message) => {
    expect(cases.warningsOf(waxCase(keys, parts))).toContain(message);
  });
});
