import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readCompressorFile } from "../../../src/equipment/machines/compressor-file.js";
import { InputError, type Simulation } from "../../../src/simulation/index.js";
import {
  component,
  connect,
  errorsOf,
  GAS,
  gasDensity,
  lineCase,
  type LineParts,
  load,
  pipe,
  pressureNode,
  warningsOf,
} from "../../support/cases.js";

const MAP = `Test maps
1
K-100 first stage
3 2
8000 12000
0.2 0.6 1.0
Pressure ratio
2.0 4.0
1.8 3.6
1.2 2.4
Temperature ratio
1.20 1.44
1.18 1.40
1.10 1.30
Surge flow
0.3 0.5
`;
/** At this suction state, speeds need no reduction and flows are ten times the map's. */
const SUCTION = { bar: 10.13, celsius: 14.85 };

function compressed(keys: string, parts: LineParts) {
  return lineCase({
    gasFraction: 1,
    pipes: pipe(80, 0, 0.8, 4),
    integration: "ENDTIME=1000, MAXDT=2",
    inlet: pressureNode(SUCTION.bar, SUCTION.celsius),
    files: { "map.tab": MAP },
    ...parts,
    inside: [`COMPRESSOR LABEL=K, PIPE=1, SECTIONBOUNDARY=3, ${keys}`, parts.inside ?? []].flat(),
    outside: ["FILES COMPRESSORFILE=map.tab", parts.outside ?? []].flat(),
  });
}
const read = (simulation: Simulation, name: string) => simulation.read(`K.${name}`) as number;

describe("a compressor", () => {
  it("runs at the point of its map between two speed lines, and heats the gas as the map says", () => {
    const simulation = load(
      compressed("MINRPM=10000, SECURITYFACTOR=1.2", { outlet: pressureNode(2.25 * SUCTION.bar) }),
    );
    expect(read(simulation, "GCOMP")).toBeCloseTo(8, 1);
    expect((simulation.read("LINE.TM") as number[])[3]).toBeCloseTo(288 * 1.245 - 273.15, 0);
    expect(read(simulation, "HCOMP") / (8 * GAS.heatCapacity * 288 * 0.245)).toBeCloseTo(1, 2);
    expect(read(simulation, "QGSURGE")).toBeCloseTo((1.2 * 4) / gasDensity(10.13e5, 288), 2);
  });

  it("finds the suction pressure for a given flow at a pressure ratio above 2", () => {
    const inside = `SOURCE LABEL=S, PIPE=1, SECTION=1, MASSFLOW=8, TEMPERATURE=${SUCTION.celsius}`;
    const simulation = load(
      compressed("MINRPM=12000", { inlet: "TYPE=CLOSED", inside, outlet: pressureNode(3 * SUCTION.bar) }),
    );
    expect(simulation.takeWarnings()).toEqual([]);
    simulation.advanceTo(200);
    expect((simulation.read("LINE.PT") as number[])[1] / 1e5).toBeCloseTo(SUCTION.bar, 1);
  });

  it("lets gas back through when it has tripped", () => {
    const simulation = load(compressed("MINRPM=10000", { outlet: pressureNode(20) }));
    simulation.write("K.SPEED", 0);
    simulation.advanceTo(100);
    expect(read(simulation, "GCOMP")).toBeLessThan(-1);
    expect(read(simulation, "HCOMP")).toBe(0);
  });

  it.each([
    ["2 MW", 14.85],
    ["50 kW", undefined],
  ])("is kept from surge by its recycle, with a cooler of %s", (capacity, cooled) => {
    const keys = `MINRPM=8000, SECURITYFACTOR=1.5, DIAMETER=0.08, COOLER=ON, TEMPERATURE=14.85, COOLCAPACITY=${capacity}`;
    const simulation = load(
      compressed(keys, {
        inlet: "TYPE=CLOSED",
        outlet: pressureNode(19),
        inside: [
          `SOURCE LABEL=S, PIPE=1, SECTION=1, TIME=(0, 100), MASSFLOW=(6, 3), TEMPERATURE=${SUCTION.celsius}`,
          "TRANSMITTER LABEL=FT, PIPE=1, SECTIONBOUNDARY=3, VARIABLE=QG",
        ],
        outside: [
          component("ASCCONTROLLER", "ASC", "AMP1=-0.5, AMP2=-0.1, INTEGRALCONST=10, MODE=EXTERNALSETPOINT"),
          connect("LINE FT@OUTSIG_1", "ASC MEASRD"),
          connect("LINE K@QGSURGE_1", "ASC SETPOINT"),
          connect("ASC CONTR_1", "LINE K@ASCSIG"),
        ],
      }),
    );
    simulation.advanceTo(1500);
    expect(simulation.read("FT.QG")).toBeCloseTo(read(simulation, "QGSURGE"), 3);
    expect(read(simulation, "GCOMP") - read(simulation, "GRECIR")).toBeCloseTo(3, 2);
    if (cooled) expect((simulation.read("LINE.TM") as number[])[1]).toBeCloseTo(cooled, 1);
    else expect(read(simulation, "DHCOOL") / 50e3).toBeCloseTo(1, 3);
  });

  it("says that a cooler which is not on does nothing", () => {
    expect(warningsOf(compressed("DIAMETER=0.08, COOLCAPACITY=1 MW", {})).join()).toContain("without COOLER=ON");
  });

  it("needs its map", () => {
    expect(errorsOf(compressed("TABLE=K-200", {}))).toEqual([expect.stringMatching(/did you mean K-100/)]);
  });
});

describe("a compressor file", () => {
  it.each([
    [MAP.replace("1.8 3.6\n", ""), 'm:10: the table of pressure ratios needs 6 numbers, but here stands "Temperature"'],
    [
      MAP.replaceAll(".", ","),
      "m:6: there are too many numbers in the list of flows; a decimal comma would cause that",
    ],
    [MAP.replace("8000 12000", "8000 8000"), "m:5: the list of speeds must rise"],
    [MAP.replace("0.3 0.5", ""), "m:15: the file ends before the list of surge flows"],
  ])("is refused with the line and cause of fault %#", (text, message) => {
    expect(() => readCompressorFile(text, "m")).toThrow(message);
  });

  it("when damaged gives finite ratios or says what is wrong", () => {
    const property = fc.property(fc.nat(MAP.length), fc.nat(9), fc.string({ maxLength: 3 }), (start, length, junk) => {
      try {
        const [map] = readCompressorFile(MAP.slice(0, start) + junk + MAP.slice(start + length), "m");
        expect(Number.isFinite(map.pressureRatio(0.5, 1000))).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
