import { describe, expect, it } from "vitest";
import {
  errorsOf,
  lineCase,
  type LineParts,
  load,
  loadLine,
  OIL,
  oilDensity,
  pipe,
  pressureNode,
  warningsOf,
} from "../../support/cases.js";

const BORE = 0.2;
const FLOW = 5;
const LIBRARY = [
  "MATERIAL LABEL=STEEL, CAPACITY=500, CONDUCTIVITY=50, DENSITY=7850, EMOD=200 GPa",
  "MATERIAL LABEL=FOAM, CAPACITY=1000, CONDUCTIVITY=0.1, DENSITY=100",
  "MATERIAL LABEL=MUD, CAPACITY=1000, CONDUCTIVITY=2, DENSITY=2000",
];
const COATED = "THICKNESS=(0.01, 0.03), MATERIAL=(STEEL, FOAM)";
/** The two layers' resistance for a metre of pipe, mK/W. */
const LAYERS = Math.log(0.11 / 0.1) / (2 * Math.PI * 50) + Math.log(0.14 / 0.11) / (2 * Math.PI * 0.1);
/** Films so strong that only the layers resist. */
const BARE = "TAMBIENT=4, HAMBIENT=1e9, HMININNERWALL=1e9";

function line(temperature: string, heat: string[], wall = COATED, parts: LineParts = {}): LineParts {
  return {
    options: `TEMPERATURE=${temperature}`,
    integration: "ENDTIME=1 h, MAXDT=20",
    pipes: `${pipe(100, 0, BORE, 4)}, WALL=W`,
    inside: [
      `SOURCE LABEL=S, PIPE=1, SECTION=1, MASSFLOW=${FLOW}, TEMPERATURE=60`,
      "SERVERDATA VARIABLE=(TU, TW, TWS, TWSO, Q2, QM)",
      ...heat.map((keys) => (keys.startsWith("TUNING") ? keys : `HEATTRANSFER ${keys}`)),
    ],
    ...parts,
    outside: [...LIBRARY, `WALL LABEL=W, ${wall}`, parts.outside ?? []].flat(),
  };
}

const profile = (parts: LineParts, name: string) => loadLine(parts).read(`LINE.${name}`) as number[];
const closeTo = (values: number[], digits = 8) => values.map((value) => expect.closeTo(value, digits));
/** The temperature after 100 m with a conductance for each metre. */
const outlet = (conductance: number, ambient = 4) =>
  ambient + (60 - ambient) * Math.exp((-100 * conductance) / (FLOW * OIL.heatCapacity));

describe("steady heat loss", () => {
  it("follows UVALUE", () => {
    const parts = line("UGIVEN", ["UVALUE=4, TAMBIENT=4"]);
    const temperature = profile(parts, "TM")[3];
    expect(temperature).toBeCloseTo(outlet(4 * Math.PI * BORE), 1);
    expect(profile(parts, "QM")[3]).toBeCloseTo(4 * Math.PI * BORE * (4 - temperature), 6);
  });

  it.each(["WALL", "FASTWALL"])("follows the layers and films in series with %s", (option) => {
    const parts = line(option, ["TAMBIENT=4, HAMBIENT=10, HMININNERWALL=5000"]);
    const [inner, outer] = [1 / (5000 * Math.PI * BORE), 1 / (10 * Math.PI * 0.28)];
    const resistance = inner + LAYERS + outer;
    const temperature = profile(parts, "TM")[3];
    expect(temperature).toBeCloseTo(outlet(1 / resistance), 1);
    expect(profile(parts, "Q2")[3]).toBeCloseTo(1 / (resistance * Math.PI * BORE), 8);
    expect(profile(parts, "TWS")[3]).toBeCloseTo(temperature - ((temperature - 4) * inner) / resistance, 6);
    expect(profile(parts, "TWSO")[3]).toBeCloseTo(4 + ((temperature - 4) * outer) / resistance, 6);
  });

  it("adds the resistance arcosh(2H/D) / 2πk of the soil over a buried pipe", () => {
    const coefficient = profile(line("WALL", [BARE], `${COATED}, BURIALDEPTH=1.2, SOIL=MUD`), "Q2")[0];
    const soil = Math.acosh(1.2 / 0.14) / (2 * Math.PI * 2);
    expect(coefficient).toBeCloseTo(1 / ((LAYERS + soil) * Math.PI * BORE), 6);
  });

  it("takes the frozen conductivity of a PCM below PHCHMIN", () => {
    const ice =
      "MATERIAL LABEL=ICE, TYPE=PCM, CAPACITY=1000, CONDUCTIVITY=0.1, DENSITY=900, PHCHMIN=80, PHCHMAX=81, CONDMULT=3";
    const coefficient = profile(line("WALL", [BARE], "THICKNESS=0.05, MATERIAL=ICE", { outside: ice }), "Q2")[0];
    expect(coefficient).toBeCloseTo((3 * 0.1) / (0.1 * Math.log(1.5)), 6);
  });

  it("gives water at 1 m/s the film of Churchill and Bernstein", () => {
    const [reynolds, prandtl] = [(1000 * 0.22) / 1e-3, (1e-3 * 4186) / 0.56];
    const laminar = (0.62 * Math.sqrt(reynolds) * Math.cbrt(prandtl)) / (1 + (0.4 / prandtl) ** (2 / 3)) ** 0.25;
    const film = ((0.3 + laminar * (1 + (reynolds / 282000) ** 0.625) ** 0.8) * 0.56) / 0.22;
    const parts = line("WALL", ["TAMBIENT=4, HOUTEROPTION=WATER"], "THICKNESS=0.01, MATERIAL=STEEL");
    const found = -profile(parts, "QM")[0] / (Math.PI * 0.22 * (profile(parts, "TWSO")[0] - 4));
    expect(found / film).toBeCloseTo(1, 1);
  });

  it("says that heating which is not on does nothing", () => {
    const idle = lineCase(line("FASTWALL", ["TAMBIENT=4, HAMBIENT=0"], `${COATED}, POWERINPUT=(200, 0)`));
    expect(warningsOf(idle).join()).toContain("POWERINPUT has no effect without ELECTRICHEAT=ON");
  });

  it("passes electric heating to the fluid, in the share that is switched on", () => {
    const heated = `${COATED}, ELECTRICHEAT=ON, POWERINPUT=(200, 0)`;
    const simulation = loadLine(line("FASTWALL", ["TAMBIENT=4, HAMBIENT=0"], heated));
    expect((simulation.read("LINE.TM") as number[])[3]).toBeCloseTo(60 + (200 * 100) / (FLOW * OIL.heatCapacity), 2);
    simulation.write("LINE.ELECTRICHEAT", 0.25);
    simulation.advanceTo(20);
    expect(simulation.read("LINE.QM")).toEqual(closeTo([50, 50, 50, 50], 4));
  });
});

describe("a shut-in line", () => {
  const shutIn = (option: string) => {
    const weightless = "MATERIAL LABEL=FILM, CAPACITY=1, CONDUCTIVITY=0.1, DENSITY=1";
    return lineCase(
      line(option, [], "THICKNESS=(0.01, 0.03), MATERIAL=(STEEL, FILM)", {
        options: `TEMPERATURE=${option}, STEADYSTATE=OFF`,
        outside: weightless,
        outlet: pressureNode(10, 60),
        inside: [
          "INITIALCONDITIONS PRESSURE=10 bara, TEMPERATURE=60, VOIDFRACTION=0, MASSFLOW=0",
          `HEATTRANSFER ${BARE}`,
        ],
      }),
    );
  };
  const oil = oilDensity(10e5) * OIL.heatCapacity * Math.PI * 0.1 ** 2;
  const steel = 7850 * 500 * Math.PI * (0.11 ** 2 - 0.1 ** 2);

  it.each([
    ["WALL", oil + steel],
    ["FASTWALL", oil],
  ])("cools with the time constant of what %s stores", (option, capacity) => {
    const simulation = load(shutIn(option));
    simulation.advanceTo(10000);
    expect((simulation.read("LINE.TM") as number[])[0]).toBeCloseTo(4 + 56 * Math.exp(-10000 / (capacity * LAYERS)), 1);
  });

  it("carries its walls' temperatures through a snapshot", () => {
    const [first, second] = [load(shutIn("WALL")), load(shutIn("WALL"))];
    first.advanceTo(2000);
    second.restore(first.snapshot());
    for (const simulation of [first, second]) simulation.advanceTo(3000);
    expect(second.read("LINE.TM")).toEqual(first.read("LINE.TM"));
  });
});

describe("the ambient temperature", () => {
  const bent = { pipes: [pipe(100, 0, BORE, 2), pipe(100, 100, BORE, 2)] };
  const ambient = (...heat: string[]) =>
    line(
      "UGIVEN",
      heat.map((keys) => `UVALUE=1, ${keys}`),
      COATED,
      bent,
    );

  it.each([
    ["TAMBIENT=(0, 30)", [0, 10, 20, 30]],
    ["INTAMBIENT=0, OUTTAMBIENT=40, INTERPOLATION=LENGTH", [5, 15, 25, 35]],
    ["INTAMBIENT=0, OUTTAMBIENT=40, INTERPOLATION=VERTICAL", [0, 0, 10, 30]],
    ["INTAMBIENT=0, OUTTAMBIENT=40, INTERPOLATION=HORIZONTAL", [10, 30, 40, 40]],
  ])("is interpolated from %s", (keys, expected) => {
    expect(profile(ambient(keys), "TU")).toEqual(closeTo(expected));
  });

  it("is the later statement's, and a write shifts all of it", () => {
    const simulation = loadLine(ambient("TAMBIENT=4", "PIPE=2, SECTION=2, TAMBIENT=20"));
    expect(simulation.read("LINE.TAMBIENT")).toBeCloseTo(8, 9);
    simulation.write("LINE.TAMBIENT", 10);
    simulation.advanceTo(1);
    expect(simulation.read("LINE.TU")).toEqual(closeTo([6, 6, 6, 22]));
  });

  it("has time series added to it", () => {
    const outside = "TIMESERIES LABEL=DAY, TYPE=SINE, AMPLITUDE=2, PERIOD=400";
    const simulation = loadLine(
      line("UGIVEN", ["UVALUE=1, TAMBIENT=4, TAMBIENTSERIES=DAY, TAMBSERIESFACTOR=9 F"], COATED, { outside }),
    );
    simulation.advanceTo(100);
    expect(simulation.read("LINE.TU")).toEqual(closeTo([14, 14, 14, 14]));
  });
});

it("an elastic wall takes up Korteweg's share of what is pumped into a closed line", () => {
  const simulation = loadLine(
    line("OFF", [], "THICKNESS=0.004, MATERIAL=STEEL, ELASTIC=ON", {
      options: "TEMPERATURE=OFF, STEADYSTATE=OFF, ELASTICWALLS=ON",
      outlet: "TYPE=CLOSED",
      inside: [
        "INITIALCONDITIONS PRESSURE=10 bara, TEMPERATURE=20, VOIDFRACTION=0, MASSFLOW=0",
        "SOURCE LABEL=S, PIPE=1, SECTION=1, MASSFLOW=0.01, TEMPERATURE=20",
      ],
    }),
  );
  simulation.advanceTo(200);
  const massByPressure =
    100 * Math.PI * 0.1 ** 2 * (OIL.soundSpeed ** -2 + (oilDensity(10e5) * BORE) / (200e9 * 0.004));
  expect(((simulation.read("LINE.PT") as number[])[1] - 10e5) / (2 / massByPressure)).toBeCloseTo(1, 2);
});

describe("TUNING", () => {
  const drop = (pressures: number[]) => pressures[1] - pressures[3];
  const adiabatic = (...tuning: string[]) => line("ADIABATIC", tuning);

  it("multiplies the wall's friction, and a write multiplies it again", () => {
    const plain = drop(profile(adiabatic(), "PT"));
    const simulation = loadLine(adiabatic("TUNING WALLFRICTION=1.5"));
    expect(drop(simulation.read("LINE.PT") as number[]) / plain).toBeCloseTo(1.5, 3);
    simulation.write("LINE.WALLFRICTION", 2);
    simulation.advanceTo(100);
    expect(drop(simulation.read("LINE.PT") as number[]) / plain).toBeCloseTo(3, 3);
  });

  it("gives with a factor on the roughness what a rougher pipe gives", () => {
    const rougher = { ...adiabatic(), pipes: pipe(100, 0, BORE, 4).replace("3e-5", "3e-4") };
    expect(drop(profile(adiabatic("TUNING ROUGHNESS=10"), "PT"))).toBeCloseTo(drop(profile(rougher, "PT")), 5);
  });

  it("scales the heat transfer and the ambient temperature in the sections that it names", () => {
    const parts = line("UGIVEN", ["UVALUE=2, TAMBIENT=4", "TUNING UVALUE=2, TAMBIENT=3", "TUNING SECTION=4, UVALUE=0"]);
    expect(profile(parts, "Q2")).toEqual([4, 4, 4, 0]);
    expect(profile(parts, "TM")[3]).toBeCloseTo(outlet(0.75 * 4 * Math.PI * BORE, 12), 1);
  });
});

describe("faults", () => {
  it.each([
    [line("UGIVEN", ["TAMBIENT=4"]), /needs UVALUE with TEMPERATURE=UGIVEN/],
    [line("WALL", ["TAMBIENT=4"]), /needs HAMBIENT/],
    [line("WALL", ["TAMBIENT=4, HOUTEROPTION=OTHER"]), /needs VELOCITY with HOUTEROPTION=OTHER/],
    [line("WALL", ["TAMBIENT=(1, 2, 3), HAMBIENT=5"]), /TAMBIENT has 3 values for 4 sections/],
    [line("WALL", [BARE], COATED, { pipes: pipe(100) }), /needs a WALL with TEMPERATURE=WALL/],
    [line("WALL", [BARE], "THICKNESS=0.01, MATERIAL=STEAL"), /did you mean STEEL/],
    [line("WALL", [BARE], `${COATED}, BURIALDEPTH=0.1, SOIL=MUD`), /must exceed the outer radius, 0.140 m/],
    [line("WALL", [BARE, "TUNING OILVISC=2"]), /OILVISC is not supported/],
  ])("names fault %#", (parts, message) => {
    expect(errorsOf(lineCase(parts))).toEqual([expect.stringMatching(message)]);
  });

  it("warns of sections that no statement covers", () => {
    expect(warningsOf(lineCase(line("WALL", [`SECTION=1, ${BARE}`])))).toEqual([
      expect.stringMatching(/covers 3 sections/),
    ]);
  });
});
