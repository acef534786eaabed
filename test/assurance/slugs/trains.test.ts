import { describe, expect, it } from "vitest";
import { component, connect, flowpath, load, networkCase, pipe, pressureNode } from "../../support/cases.js";
import { feedNode, flowingLine } from "../../support/slug-lines.js";
import { slugTrial } from "../../support/slug-trial.js";

const FEED = { diameter: 0.2, bar: 20, gas: 2, liquid: 1 };
const COUNTS = "TRENDDATA VARIABLE=(NSLUG, SLUPRO)";
const AT_END = "TRENDDATA POSITION=END, VARIABLE=(USLT, NSLPASS, SLFREQ, LSLMEAN, LSLMAX, LSLSTD, LSLEXP, LSBEXP)";
const tracking = (keys = "") => [`SLUGTRACKING HYDRODYNAMIC=ON${keys && `, ${keys}`}`, COUNTS];
const levelLine = (outside, more = {}) => flowingLine(FEED, 400, 0, 20, outside, { inside: AT_END, ...more });
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A reading every second. */
function record(line, from, to, read) {
  return Array.from({ length: to - from }, (_, second) => {
    line.advanceTo(from + second);
    return read();
  });
}

describe("a train of hydrodynamic slugs", () => {
  it.each([
    ["level", FEED, 400, 0],
    ["upright", { diameter: 0.1, bar: 20, gas: 1.5, liquid: 0.5 }, 200, 200],
  ])("keeps the unit cell's mean holdup and pressure drop, and arrives in bursts: %s", (_, feed, length, rise) => {
    const line = flowingLine(feed, length, rise, 20, tracking(), { inside: AT_END });
    const state = () => [mean(line.read("LINE.HOL")), line.read("LINE.PT")[0] - feed.bar * 1e5, line.read("END.USLT")];
    const averaged = state();
    const tracked = record(line, 150, 280, state);
    for (const at of [0, 1])
      expect(Math.abs(mean(tracked.map((all) => all[at])) / averaged[at] - 1)).toBeLessThan(0.05);
    const flows = tracked.map((all) => all[2]);
    expect(Math.max(...flows)).toBeGreaterThan(2 * feed.liquid);
    expect(Math.min(...flows)).toBeLessThan(0.4 * feed.liquid);
    expect(Math.abs(line.statistics.massError)).toBeLessThan(1e-12);
  });

  it("is spaced by DELAYCONST, and counted as an observer would", () => {
    const line = levelLine(tracking("DELAYCONST=300, STATISTICSTIME=200"));
    const seen = record(line, 200, 450, () => line.read("END.LSLEXP"));
    const lengths = seen.filter((length, second) => length > 0 && seen[second + 1] === 0);
    expect(Math.abs(line.read("END.NSLPASS") - lengths.length)).toBeLessThanOrEqual(1);
    expect(line.read("END.LSLMEAN") / mean(lengths)).toBeCloseTo(1, 1);
    expect(line.read("END.LSLMAX") / Math.max(...lengths)).toBeCloseTo(1, 1);
    // The flow travels 300 to 450 diameters between births at one place. A long gap may get one more slug downstream.
    const delay = (300 * FEED.diameter) / (FEED.gas + FEED.liquid);
    expect(1 / line.read("END.SLFREQ")).toBeGreaterThan(0.75 * delay);
    expect(1 / line.read("END.SLFREQ")).toBeLessThan(2 * delay);
  });

  it("follows its seed, and repeats to the bit from a snapshot", () => {
    const [line, twin, other] = ["SEED=7", "SEED=7", "SEED=8"].map((seed) => levelLine(tracking(seed)));
    for (const one of [line, other]) one.advanceTo(60);
    expect(line.read("NSLUG")).toBeGreaterThan(3);
    expect(other.read("LINE.ZNEXTHI")).not.toEqual(line.read("LINE.ZNEXTHI"));
    expect(twin.restore(line.snapshot())).toEqual([]);
    expect(twin.read("LINE.HOLFILM")).toEqual(line.read("LINE.HOLFILM"));
    for (const one of [line, twin]) one.advanceTo(90);
    expect(twin.snapshot()).toEqual(line.snapshot());
  });

  it("starts from, and gives way to, a case that tracks none", () => {
    const [plain, line] = [levelLine([]), levelLine(tracking())];
    for (const one of [plain, line]) one.advanceTo(20);
    line.restore(plain.snapshot());
    expect(line.read("NSLUG")).toBe(0);
    line.advanceTo(60);
    expect(line.read("NSLUG")).toBeGreaterThan(3);
    plain.restore(line.snapshot());
    expect(plain.read("LINE.HOL")).toEqual(line.read("LINE.HOL"));
  });

  it("forgets its statistics with its slugs, in a snapshot of a run that tracked none", () => {
    const [plain, line] = [levelLine([]), levelLine(tracking())];
    line.advanceTo(60);
    expect(line.read("END.NSLPASS")).toBeGreaterThan(0);
    line.restore(plain.snapshot());
    expect([line.read("END.NSLPASS"), line.read("END.LSLMAX")]).toEqual([0, 0]);
  });

  it("is born only between STARTTIME and ENDTIME, and up to MAXNOSLUGS", () => {
    const line = levelLine(tracking("STARTTIME=20, ENDTIME=50, MAXNOSLUGS=3"));
    const counts = record(line, 0, 50, () => line.read("NSLUG"));
    expect([Math.max(...counts.slice(0, 20)), Math.max(...counts)]).toEqual([0, 3]);
    line.advanceTo(50);
    const born = line.read("SLUPRO");
    line.advanceTo(200);
    expect([line.read("NSLUG"), line.read("SLUPRO")]).toEqual([0, born]);
  });

  it("ends at illegal sections, unless those are switched off", () => {
    const inside = [AT_END, "SLUGILLEGAL PIPE=1, SECTION=11-20", "TRENDDATA ABSPOSITION=200, VARIABLE=NSLPASS"];
    const [line, unhindered] = ["", "ILLEGALSECTION=OFF"].map((keys) => levelLine(tracking(keys), { inside }));
    expect(Math.max(...record(line, 0, 60, () => line.read("LINE.ZNEXTHI")).flat())).toBe(200);
    expect(line.read("LINE@200M.NSLPASS")).toBeGreaterThan(3);
    expect(line.read("END.NSLPASS")).toBe(0);
    unhindered.advanceTo(60);
    expect(unhindered.read("END.NSLPASS")).toBeGreaterThan(3);
  });

  it("takes more pressure with DPFACT", () => {
    const [usual, more] = [1, 4].map((factor) => {
      const line = levelLine([...tracking(), `SLUGTUNING DPFACT=${factor}`]);
      return mean(
        record(line, 100, 160, () => [line.read("LINE.PT")[0], line.read("NSLUG")]).map(([pressure]) => pressure),
      );
    });
    // Eight fronts each take ρ Hf (Ub - uf) (ul - uf), about 800 × 0.25 × 3 × 2 Pa, three more times.
    expect((more - usual) / (8 * 3 * 1200)).toBeGreaterThan(0.6);
    expect((more - usual) / (8 * 3 * 1200)).toBeLessThan(1.4);
  });

  it("slumps in a shut-in, which then takes long steps, and forms again at the restart", () => {
    const inlet = feedNode(FEED, [0, 60, 70, 2000, 2010], [1, 1, 0, 0, 1]);
    const line = levelLine(tracking(), { inlet, integration: "ENDTIME=1 h, MAXDT=20" });
    line.advanceTo(1000);
    const { steps } = line.statistics;
    line.advanceTo(2000);
    expect(line.read("NSLUG")).toBe(0);
    expect(line.statistics.steps - steps).toBeLessThan(100);
    line.advanceTo(2120);
    expect(line.read("NSLUG")).toBeGreaterThan(3);
  });

  it("is the same towards the inlet", () => {
    const inside = "TRENDDATA ABSPOSITION=0, VARIABLE=(SLFREQ, LSLMEAN, USTEXP, ZSFEXP, ZSTEXP)";
    const forward = levelLine(tracking("STATISTICSTIME=150"));
    const back = levelLine(tracking("STATISTICSTIME=150"), { inlet: pressureNode(20), outlet: feedNode(FEED), inside });
    for (const line of [forward, back]) line.advanceTo(350);
    for (const name of ["SLFREQ", "LSLMEAN"]) {
      expect(Math.abs(back.read(`LINE@0M.${name}`) / forward.read(`END.${name}`) - 1)).toBeLessThan(0.15);
    }
    while (back.read("LINE@0M.USTEXP") === 0) back.stepTowards(500);
    expect(back.read("LINE@0M.USTEXP")).toBeLessThan(-3);
    expect(back.read("LINE@0M.ZSFEXP")).toBeLessThan(back.read("LINE@0M.ZSTEXP"));
  });

  it("survives steps in which the flow crosses sections, and says that they are too long", () => {
    const line = levelLine(tracking(), { integration: "ENDTIME=1 h, MINDT=20, MAXDT=20, DTSTART=20" });
    line.advanceTo(600);
    expect(line.takeWarnings()).toEqual([expect.stringContaining("lower MINDT")]);
    expect(mean(line.read("LINE.HOL"))).toBeCloseTo(0.47, 1);
    expect(Math.abs(line.statistics.massError)).toBeLessThan(1e-12);
  });

  it("gives way to a pig, which arrives as it would among averaged slugs and leaves the line as dry", () => {
    const pig = "PIG LABEL=P, LAUNCHPOSITION=A, TRAPPOSITION=END, INSERTTIME=30, STATICFORCE=200, WALLFRICTION=0";
    const [plain, line] = [[], tracking("LEVEL=ON")].map((outside) => {
      const pigged = levelLine(outside, { inside: ["POSITION LABEL=A, PIPE=1, SECTION=2", pig] });
      while (pigged.read("P.NPIG") === 0) pigged.stepTowards(300);
      return pigged;
    });
    expect(line.time / plain.time).toBeCloseTo(1, 1);
    expect(Math.max(...line.read("LINE.HOL").slice(-4, -1))).toBeLessThan(0.02);
    expect(line.read("NSLUG")).toBeGreaterThan(2);
    expect(Math.abs(line.statistics.massError)).toBeLessThan(1e-12);
  });

  it("ends at a node, and only a flowpath with the statement tracks its own", () => {
    const outside = [
      flowpath("FIRST", [pipe(300, 0, 0.2, 15), "SLUGTRACKING HYDRODYNAMIC=ON"]),
      flowpath("SECOND", [pipe(60, 0, 0.2, 6), "TRENDDATA ABSPOSITION=0, VARIABLE=USLT"]),
      ...[component("NODE", "IN", feedNode(FEED)), component("NODE", "OUT", pressureNode(20))],
      component("NODE", "JOINT", "TYPE=INTERNAL"),
      ...[connect("FIRST INLET", "IN FLOWTERM_1"), connect("FIRST OUTLET", "JOINT FLOWTERM_1")],
      ...[connect("SECOND INLET", "JOINT FLOWTERM_2"), connect("SECOND OUTLET", "OUT FLOWTERM_1")],
    ];
    const network = load(networkCase({ outside }));
    const flows = record(network, 100, 160, () => network.read("SECOND@0M.USLT"));
    expect(Math.max(...flows)).toBeGreaterThan(3 * Math.min(...flows));
    expect(["FIRST", "SECOND"].map((label) => Boolean(network.findTag(`${label}.HOLFILM`)))).toEqual([true, false]);
  });
});

it("starts manual slugs where and when the case says", () => {
  const manual =
    "SLUGTRACKING HYDRODYNAMIC=MANUAL, INITPOSITIONS=NEST, INITSTARTTIMES=10.3, INITPERIOD=20, INITENDTIMES=60";
  const line = levelLine([manual, COUNTS, "TRENDDATA SLUGID=(1, 3), VARIABLE=(ZTSL, LSL)"], {
    inside: [AT_END, "POSITION LABEL=NEST, PIPE=1, SECTION=3"],
  });
  line.advanceTo(10.2);
  expect(line.read("SLUPRO")).toBe(0);
  line.advanceTo(50.3);
  expect([line.read("SLUG-3.ZTSL"), line.read("SLUG-3.LSL")]).toEqual([40, expect.closeTo(5 * FEED.diameter, 6)]);
  line.advanceTo(200);
  expect([line.read("SLUPRO"), line.read("END.NSLPASS")]).toEqual([3, 3]);
  expect(line.takeWarnings()).toEqual([]);
});

it("starts no manual slug after ENDTIME, even in a step that began before it", () => {
  const manual = "SLUGTRACKING HYDRODYNAMIC=MANUAL, INITPOSITIONS=NEST, INITSTARTTIMES=5, ENDTIME=4.99";
  const line = levelLine([manual, COUNTS], { inside: "POSITION LABEL=NEST, PIPE=1, SECTION=3" });
  line.advanceTo(5);
  expect(line.read("SLUPRO")).toBe(0);
});

it.each([25, 35, 59, 64])("random plant %i keeps its slugs in order, and its mass", (seed) => {
  const { born, massError } = slugTrial(seed, [5, 20, 60], 5);
  expect(born).toBeGreaterThan(0);
  expect(Math.abs(massError)).toBeLessThan(1e-10);
});
