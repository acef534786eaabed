import { describe, expect, it } from "vitest";
import { component, connect, errorsOf, load, pipe, warningsOf, lineCase } from "../support/cases.js";

const LIBRARY = `BLACKOILCOMPONENT LABEL=O1, TYPE=OIL, OILSPECIFICGRAVITY=0.9
BLACKOILCOMPONENT LABEL=O2, TYPE=OIL, OILSPECIFICGRAVITY=0.8
BLACKOILCOMPONENT LABEL=G1, TYPE=GAS, GASSPECIFICGRAVITY=0.85
BLACKOILCOMPONENT LABEL=G2, TYPE=GAS, GASSPECIFICGRAVITY=0.65
BLACKOILCOMPONENT LABEL=FRESH, TYPE=WATER
BLACKOILCOMPONENT LABEL=BRINE, TYPE=WATER, WATERSPECIFICGRAVITY=1.2
BLACKOILFEED LABEL=HEAVY, OILCOMPONENT=O1, GASCOMPONENT=G1, WATERCOMPONENT=BRINE, GOR=20, WATERCUT=0.5
BLACKOILFEED LABEL=LIGHT, OILCOMPONENT=O2, GASCOMPONENT=G2, WATERCOMPONENT=FRESH, GLR=120, WATERCUT=0.25
BLACKOILFEED LABEL=LIFT, GASCOMPONENT=G2
BLACKOILFEED LABEL=SEA, WATERCOMPONENT=FRESH`;
const outletAt = (bar) => `TYPE=PRESSURE, PRESSURE=${bar} bara, TEMPERATURE=60 C, FEEDNAME=LIFT`;
const source = (label, keys, section = 1) =>
  `SOURCE LABEL=${label}, PIPE=1, SECTION=${section}, TEMPERATURE=60 C, ${keys}`;
const HEAVY = source("S", "FEEDNAME=HEAVY, PHASE=OIL, FEEDSTDFLOW=0.01");
const WATCH = [
  "POSITION LABEL=END, PIPE=1, SECTION=5",
  "TRENDDATA POSITION=END, VARIABLE=(PT, TM, AL, GG, GT, QGST, QOST, QWST, STDROHL, STDROWT, VISHL, RS, ROHL)",
];

function blackOilCase(statements, options = "") {
  const head = [`OPTIONS COMPOSITIONAL=BLACKOIL, TEMPERATURE=ADIABATIC${options}`, "INTEGRATION MAXDT=2", LIBRARY];
  return { "case.key": [...head, ...statements, "ENDCASE"].join("\n") };
}

function line(inside, { outside = "BLACKOILOPTIONS GORMODEL=STANDING", bar = 50, options = "" } = {}) {
  const parts = [
    component("FLOWPATH", "LINE", "", [pipe(100), ...inside, ...WATCH]),
    component("NODE", "IN", "TYPE=CLOSED"),
    component("NODE", "OUT", outletAt(bar)),
  ];
  const ends = [connect("LINE INLET", "IN FLOWTERM_1"), connect("LINE OUTLET", "OUT FLOWTERM_1")];
  return blackOilCase([outside, ...parts, ...ends], options);
}

/** Standing's solution gas at the position END, Sm³/Sm³. */
function standing(simulation, oilGravity, gasGravity) {
  const [psi, fahrenheit] = [simulation.read("END.PT") / 6894.76, simulation.read("END.TM") * 1.8 + 32];
  const exponent = 0.0125 * (141.5 / oilGravity - 131.5) - 0.00091 * fahrenheit;
  return (gasGravity * ((psi / 18.2 + 1.4) * 10 ** exponent) ** (1 / 0.83)) / 5.6146;
}

function expectRates(simulation, gas, oil, water) {
  const rates = ["QGST", "QOST", "QWST"].map((name) => simulation.read(`END.${name}`));
  [gas, oil, water].forEach((rate, phase) => expect(rates[phase] / rate).toBeCloseTo(1, 2));
}

describe("black oil in a network", { timeout: 60_000 }, () => {
  it.each(["", ", STEADYSTATE=OFF"])(
    "fills a line with no feed from its node, and not from a leak's outside%s",
    (options) => {
      const leak = "LEAK LABEL=HOLE, PIPE=1, SECTION=1, DIAMETER=0.01 m, BACKPRESSURE=1 bara";
      const initial = options && "INITIALCONDITIONS PRESSURE=50 bara, TEMPERATURE=60 C, VOIDFRACTION=1";
      const simulation = load(line([leak, initial], { options }));
      expect(simulation.read("END.AL")).toBe(1);
      simulation.advanceTo(20);
      expect(simulation.read("HOLE.GGLEAK") / simulation.read("HOLE.GTLEAK")).toBeCloseTo(1, 6);
    },
  );

  it("merges two feeds into the fluid of their summed standard volumes", () => {
    const field = (feed, rate) => `TYPE=MASSFLOW, TEMPERATURE=60 C, FEEDNAME=${feed}, PHASE=OIL, FEEDSTDFLOW=${rate}`;
    const simulation = load(
      blackOilCase([
        "BLACKOILOPTIONS GORMODEL=STANDING",
        ...["A", "B"].map((tag) => component("FLOWPATH", tag, "", pipe(100))),
        component("FLOWPATH", "TRUNK", "", [pipe(100), ...WATCH]),
        component("NODE", "FROM-A", field("HEAVY", 0.01)),
        component("NODE", "FROM-B", field("LIGHT", 0.03)),
        component("NODE", "MERGE", "TYPE=INTERNAL"),
        component("NODE", "OUT", outletAt(50)),
        ...["A", "B"].map((tag) => connect(`${tag} INLET`, `FROM-${tag} FLOWTERM_1`)),
        ...["A OUTLET", "B OUTLET", "TRUNK INLET"].map((end, index) => connect(end, `MERGE FLOWTERM_${index + 1}`)),
        connect("TRUNK OUTLET", "OUT FLOWTERM_1"),
      ]),
    );
    // LIGHT has a GOR of 120 / 0.75 = 160, so there is 0.2 + 4.8 Sm³/s of gas, and 0.01 + 0.01 of water.
    const [oilGravity, gasGravity] = [(0.9 + 3 * 0.8) / 4, (0.2 * 0.85 + 4.8 * 0.65) / 5];
    for (const time of [0, 300]) {
      simulation.advanceTo(time);
      expectRates(simulation, 5, 0.04, 0.02);
      expect(simulation.read("END.STDROHL")).toBeCloseTo(999 * oilGravity, 0);
      expect(simulation.read("END.STDROWT")).toBeCloseTo(999 * 1.1, 0);
      const freeGas = (5 - 0.04 * standing(simulation, oilGravity, gasGravity)) * 1.225 * gasGravity;
      expect(simulation.read("END.GG") / freeGas).toBeCloseTo(1, 2);
      // Mixing gives off only the heat of the little gas that changes phase.
      expect(Math.abs(simulation.read("END.TM") - 60)).toBeLessThan(1);
    }
    expect(simulation.takeWarnings()).toEqual([]);
  });

  it("dissolves lift gas in an undersaturated oil, and frees only what is more than it can hold", () => {
    const lift = source("GAS", "FEEDNAME=LIFT, PHASE=GAS, FEEDSTDFLOW=0", 2);
    const simulation = load(line([HEAVY, lift], { bar: 150 }));
    const dense = simulation.read("END.ROHL");
    simulation.write("GAS.FEEDSTDFLOW", 0.2);
    simulation.advanceTo(2000);
    expectRates(simulation, 0.4, 0.01, 0.01);
    expect(simulation.read("END.AL")).toBeLessThan(1e-3);
    expect(simulation.read("END.ROHL")).toBeLessThan(dense - 10);
    simulation.write("GAS.FEEDSTDFLOW", 1.8);
    simulation.advanceTo(4000);
    const freeGas = (2 - 0.01 * standing(simulation, 0.9, 0.67)) * 1.225 * 0.67;
    expect(simulation.read("END.GG") / freeGas).toBeCloseTo(1, 1);
    expect(Math.abs(simulation.statistics.massError)).toBeLessThan(1e-10);
  });

  it.each([
    ["PHASE=OIL, TIME=(0, 50), FEEDSTDFLOW=(0.01, 0.03, 0, 0)"],
    ["PHASE=OIL, STDFLOWRATE=(0.01, 0.03)"],
    ["PHASE=LIQUID, STDFLOWRATE=0.06, FEEDVOLFRACTION=(1, 2)"],
    // 9 kg/s of oil, 12 of brine and 0.208 of gas; 24 of oil, 10 of water and 3.82 of gas.
    ["FEEDMASSFLOW=(21.19, 37.79)"],
    ["MASSFLOW=58.98, FEEDMASSFRACTION=(35.93, 64.07) %"],
  ])("takes two feeds in one source by %s", (keys) => {
    expectRates(load(line([source("S", `FEEDNAME=(HEAVY, LIGHT), ${keys}`)])), 5, 0.04, 0.02);
  });

  it("adds a feed of water alone", () => {
    expectRates(load(line([HEAVY, source("W", "FEEDNAME=SEA, PHASE=WATER, FEEDSTDFLOW=0.02", 2)])), 0.2, 0.01, 0.03);
  });

  it("gives a well its own feed, and a productivity index of that feed's oil", () => {
    const well = "WELL PIPE=1, SECTION=1, FEEDNAME=LIGHT, RESPRESSURE=250 bara, RESTEMPERATURE=60 C, PRODI=1e-9";
    expectRates(load(line([well])), 160 * 0.02, 0.02, 0.02 / 3);
  });

  it("starts from the feeds of INITIALCONDITIONS, flushes them out, and goes on from a snapshot to the same bits", () => {
    const initial = "INITIALCONDITIONS PRESSURE=250 bara, TEMPERATURE=60 C, VOIDFRACTION=0, FEEDNAME=LIGHT";
    const [first, second] = [0, 1].map(() => load(line([HEAVY, initial], { bar: 250, options: ", STEADYSTATE=OFF" })));
    first.advanceTo(10);
    expect(first.read("END.STDROHL")).toBeCloseTo(999 * 0.8, 0);
    second.restore(first.snapshot());
    for (const simulation of [first, second]) simulation.advanceTo(1500);
    expect(first.read("END.STDROHL")).toBeCloseTo(999 * 0.9, 0);
    expect(second.snapshot()).toEqual(first.snapshot());
  });

  it("is tuned to a bubble point and a viscosity", () => {
    const outside = `BOOPTIONS GOR=20, RSGO_BP-TUNING=ON, BUBBLEPRESS=70 bara, BUBBLETEMP=60 C,
      OILVISC-TUNING=ON, OILVISC=12 cP, VISCPRESS=71 bara, VISCTEMP=60 C`;
    const [below, above] = [69, 71].map((bar) => load(line([HEAVY], { outside, bar })));
    expect(below.read("END.RS")).toBeGreaterThan(0);
    expect(above.read("END.RS")).toBe(0);
    expect(above.read("END.VISHL") / 12e-3).toBeCloseTo(1, 2);
  });

  it("scales the phases of an inflow by GASFRACEQ and its like", () => {
    const simulation = load(line([source("S", "FEEDNAME=LIGHT, FEEDMASSFLOW=10, WATERFRACEQ=0")]));
    expect(simulation.read("END.QWST")).toBe(0);
    expect(simulation.read("END.GT")).toBeCloseTo(10, 3);
  });
});

describe("faults in a black-oil case", () => {
  it.each([
    ["FEEDNAME=HEAVI, FEEDMASSFLOW=1", "did you mean HEAVY?"],
    ["FEEDMASSFLOW=1", "needs FEEDNAME in a case with several"],
    ["FEEDNAME=LIFT, PHASE=OIL, FEEDSTDFLOW=1", "feed LIFT has none"],
    ["FEEDNAME=(HEAVY, LIGHT), FEEDMASSFLOW=(1, 2, 3)", "one for each of 2 feeds"],
    ["FEEDNAME=(HEAVY, LIGHT), MASSFLOW=1", "needs FEEDVOLFRACTION"],
    ["FEEDNAME=HEAVY, FEEDMOLEFLOW=1", "no molar mass"],
  ])("refuses a source with %s", (keys, cause) => {
    expect(errorsOf(line([source("S", keys)]))).toEqual([expect.stringContaining(cause)]);
  });

  it.each([
    ["BLACKOILFEED LABEL=X, OILCOMPONENT=G1", "G1 has TYPE=GAS, not OIL"],
    ["BLACKOILFEED LABEL=X, OILCOMPONENT=O1, GASCOMPONENT=G1", "needs GOR"],
    ["BLACKOILFEED LABEL=X, OILCOMPONENT=O1, WATERCUT=0.1", "needs WATERCOMPONENT"],
    ["BLACKOILOPTIONS RSGO_BP-TUNING=ON, GOR=50, BUBBLEPRESS=1 bara, BUBBLETEMP=50", "cannot be tuned"],
  ])("refuses %s", (outside, cause) => {
    expect(errorsOf(line([HEAVY], { outside }))).toEqual([expect.stringContaining(cause)]);
  });

  it("warns of the keys that belong to the other kind of fluid", () => {
    expect(warningsOf(line([`${HEAVY}, GOR=300`]))).toEqual([expect.stringContaining("GOR has no effect")]);
    const tabulated = lineCase({ inside: source("S", "MASSFLOW=1, FEEDNAME=NONE") });
    expect(warningsOf(tabulated)).toEqual(["FEEDNAME has no effect: the fluids come from tables"]);
  });
});

it("fills a separator with the feed that it names, and not with its neighbours'", () => {
  const gasDensityWith = (feed) => {
    const start = "INITIALCONDITIONS PRESSURE=1 atm, TEMPERATURE=15.56 C, VOIDFRACTION=1, FEEDNAME=LIFT";
    const joints = { INLET: ["OUTLET", "INLET"], GAS: ["INLET", "OUTLET"], OIL: ["INLET", "OUTLET"] };
    const parts = Object.entries(joints).flatMap(([name, [near, far]]) => [
      component("FLOWPATH", name, "", [pipe(10, 0, 0.2, 1), start]),
      component("NODE", `${name}-END`, "TYPE=CLOSED"),
      connect(`${name} ${near}`, `SEP ${name}_1`),
      connect(`${name} ${far}`, `${name}-END FLOWTERM_1`),
    ]);
    const separator = component("SEPARATOR", "SEP", `DIAMETER=1, LENGTH=3${feed}`);
    return Number(load(blackOilCase([separator, ...parts], ", STEADYSTATE=OFF")).read("SEP.ROG"));
  };
  expect(gasDensityWith(", FEEDNAME=HEAVY") / gasDensityWith("")).toBeCloseTo(0.85 / 0.65, 1);
  expect(gasDensityWith(", FEEDNAME=(HEAVY, LIFT)")).toBe(gasDensityWith(""));
});
