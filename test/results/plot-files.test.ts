import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/case/diagnostics.js";
import { compareTrends } from "../../src/results/compare.js";
import { between, inUnits, nearest, selectSeries } from "../../src/results/plot-files/select.js";
import { plotHeader } from "../../src/results/plot-files/write.js";
import { FEATURES } from "../../src/simulation/features.js";
import { BOUNDARY_VARIABLES } from "../../src/simulation/variables/boundary-variables.js";
import { BRANCH_VARIABLES } from "../../src/simulation/variables/branch-variables.js";
import { SECTION_VARIABLES } from "../../src/simulation/variables/section-variables.js";
import { ORIGIN, plotsOf, profileText, read, trend, trendText } from "./plots.js";

const PRESSURE = ["PT", "In", "PA", (time) => 1e5 + 1e4 * time];
const TEMPERATURE = ["TM", "Out 2", "C", () => -4.25];
const TEXT = trendText([0, 1, 2], PRESSURE, TEMPERATURE);

describe("writing", () => {
  it("follows OLGA's layout of a trend file to the space", () => {
    const zero = "0.0000000000000000e+00 ";
    expect(TEXT.split("\n")).toEqual([
      ...[
        "'Tieback 1.2.3'",
        "TIME PLOT",
        "INPUT FILE",
        "'line.key'",
        "PVT FILE",
        "'oil.tab' ",
        "DATE",
        "'24-01-05 07:08:09'",
      ],
      ...[
        "PROJECT",
        "'North'",
        "TITLE",
        "'Ann’s line'",
        "AUTHOR",
        "''",
        "NETWORK",
        "1",
        "GEOMETRY' (M)  '",
        "BRANCH",
        "'LINE'",
        "5",
      ],
      zero + [1, 2, 3, 4].map((tens) => `${tens}.0000000000000000e+01 `).join(""),
      ...["6.0000000000000000e+01 ", zero.repeat(5), "-1.5000000000000000e+00 ", "CATALOG ", "2"],
      "PT 'POSITION:' 'IN' '(PA)' 'Something (measured)'",
      "TM 'POSITION:' 'OUT 2' '(C)' 'Something (measured)'",
      "TIME SERIES  ' (S)  '",
      "0.000000e+00 1.000000e+05 -4.250000e+00",
      "1.000000e+00 1.100000e+05 -4.250000e+00",
      "2.000000e+00 1.200000e+05 -4.250000e+00",
      "",
    ]);
  });

  it("follows that of a profile file", () => {
    const text = profileText([0]);
    expect(text).toContain("\nGEOMETRY ' (M)  '\n");
    expect(text).toContain("\nPT 'SECTION:' 'BRANCH:' 'LINE' '(PA)' 'Pressure'\n");
    expect(text).toContain("'\n0.000000e+00\n5.000000e+00 4.000000e+00 3.000000e+00 2.000000e+00 0.000000e+00 \n6.0");
  });

  it("names global variables and numbered sections as OLGA does", () => {
    const subjects = [
      [{ kind: "GLOBAL" }],
      [{ kind: "SECTION" }, { kind: "PIPE", label: "p" }, { kind: "NR", label: "2" }],
    ];
    const trends = subjects.map((subject) => ({ ...trend("HT", "", "S", () => 0), subject }));
    const header = plotHeader("trend", plotsOf({ trends }), ORIGIN);
    expect(header).toContain("HT 'GLOBAL' '(S)'");
    expect(header).toContain("HT 'SECTION:' 'PIPE:' 'P' 'NR:' '2'  '(S)'");
  });

  it("keeps close times apart late in a long run", () => {
    expect(read(trendText([3e7, 3e7 + 0.1], PRESSURE)).times).toEqual([3e7, 3e7 + 0.1]);
  });
});

describe("reading", () => {
  it.each([
    ["as written", TEXT],
    ["with CRLF and three-digit exponents", TEXT.replaceAll("\n", "\r\n").replaceAll("e+0", "e+00")],
    ["in UTF-16, without a last line break", Buffer.from(`\ufeff${TEXT.trimEnd()}`, "utf16le")],
  ])("gives the trends %s", (_, text) => {
    const { times, series, cutShort } = read(text);
    expect({ times, cutShort }).toEqual({ times: [0, 1, 2], cutShort: false });
    expect(series.map(({ name, unit, values }) => [name, unit, ...values])).toEqual([
      ["PT IN", "PA", 1e5, 1.1e5, 1.2e5],
      ["TM OUT 2", "C", -4.25, -4.25, -4.25],
    ]);
  });

  it("converts the file's unit of time", () => {
    expect(read(TEXT.replace("' (S)  '", "' (H)  '")).times).toEqual([0, 3600, 7200]);
  });

  it("puts profiles at the sections' middles and at the boundaries", () => {
    const [sections, boundaries] = nearest(read(profileText([0, 7, 20])), [9]).series;
    expect(sections.distance).toEqual([5, 15, 25, 35, 50]);
    expect([...sections.values]).toEqual([5, 4, 3, 2, 7]);
    expect(boundaries.distance).toEqual([0, 10, 20, 30, 40, 60]);
  });

  it("never gives a wrong value from a file that is cut off", () => {
    for (const text of [TEXT, profileText([0, 1, 2])]) {
      const whole = read(text);
      for (let end = text.indexOf("(S)  '") + 7; end < text.length; end++) {
        const part = read(text.slice(0, end));
        if (part.times.length > 0) expect(part.series[1].width).toBe(whole.series[1].width);
        expect(part.series[1].values).toEqual(whole.series[1].values.slice(0, part.series[1].values.length));
      }
    }
  });

  it("names the line of a fault", () => {
    expect(() => read("time,PT\n0,1\n")).toThrow("a.tpl: this is not a .tpl or .ppl file");
    expect(() => read(TEXT.replace("1.100000e+05", "1,1"))).toThrow('a.tpl:31: "1,1" is not a number');
    expect(() => read(TEXT.replace("1.100000e+05", ""))).toThrow("a.tpl:31: expected 3 numbers, but found 2");
  });

  it("throws nothing but input errors for a damaged file", () => {
    const damage = fc.tuple(
      fc.constantFrom(TEXT, profileText([0, 1])),
      fc.nat(900),
      fc.nat(30),
      fc.string({ maxLength: 4 }),
    );
    const survives = fc.property(damage, ([text, start, length, junk]) => {
      try {
        read(text.slice(0, start) + junk + text.slice(start + length));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(survives, { seed: 1, numRuns: 500 });
  });
});

describe("selecting", () => {
  const names = (pattern) => selectSeries([read(TEXT)], [pattern])[0].series.map(({ name }) => name);

  it("takes variables, names, tags and wildcards", () => {
    expect(["pt", "PT IN", "in.pt", "* IN", "P*N"].map(names)).toEqual(Array(5).fill(["PT IN"]));
    expect(() => names("PT INN")).toThrow("did you mean PT IN?");
  });

  it("converts units, and a difference without an offset", () => {
    const plot = inUnits(between(read(trendText([0, 1], PRESSURE, TEMPERATURE, ["DP", "V", "PA", () => 1e5])), 1), [
      "barg",
      "K",
    ]);
    expect(plot.series.map(({ values }) => Number(values[0].toFixed(6)))).toEqual([0.08675, 268.9, 1]);
  });

  const converted = (variable, from, to) => {
    const [{ unit, values }] = inUnits(read(trendText([0], [variable, "A", from, () => 10])), [to]).series;
    return [unit, values[0]];
  };

  it("knows each declared difference from a pressure or a temperature", () => {
    const declared = [SECTION_VARIABLES, BOUNDARY_VARIABLES, BRANCH_VARIABLES];
    for (const { variables, optionalVariables: { sections, boundaries, flowpaths, slugs } = {} } of FEATURES) {
      declared.push(variables, sections, boundaries, flowpaths, slugs);
    }
    const cases = {
      pressure: ["bara", "barg", 10 - 1.01325],
      pressureDifference: ["bara", "barg", 10],
      temperature: ["C", "F", 50],
      temperatureDifference: ["C", "F", 18],
    };
    for (const [name, { dimension }] of declared.flatMap((some) => Object.entries(some ?? {}))) {
      const [from, to, value] = cases[dimension] ?? [];
      if (from) expect(converted(name, from, to)[1], name).toBeCloseTo(value, 9);
    }
  });

  it.each([
    ["HOL", "-", "K"],
    ["HOL", "-", "m"],
    ["ZPIG", "M", "h"],
    ["ZPIG", "M", "K"],
    ["HT", "S", "m"],
  ])("leaves %s in %s when %s is asked for", (variable, unit, asked) => {
    expect(converted(variable, unit, asked)).toEqual([unit, 10]);
  });
});

describe("comparing", () => {
  it("works across units and sampling times, over the span that both runs cover", () => {
    const first = read(trendText([0, 5, 10], PRESSURE, TEMPERATURE));
    const second = read(
      trendText([0, 3, 12], ["PT", "IN", "bar", (time) => 1 + 0.13 * time], ["GT", "IN", "KG/S", () => 1]),
    );
    const { differences, ...rest } = compareTrends(first, second);
    expect(rest).toEqual({ from: 0, to: 10, onlyInFirst: ["TM OUT 2"], onlyInSecond: ["GT IN"] });
    const wanted = {
      firstMean: 1.5e5,
      secondMean: 1.65e5,
      meanDifference: 1.5e4,
      relativeDifference: 0.1,
      largestDifference: 3e4,
      timeOfLargest: 10,
    };
    for (const [key, value] of Object.entries(wanted)) expect(differences[0][key]).toBeCloseTo(value, 6);
  });

  it("matches a distance under its old name, unless two flowpaths have it", () => {
    const at = (...labels) => read(trendText([0, 1], ...labels.map((label) => ["PT", label, "PA", () => 1])));
    expect(compareTrends(at("POS-19M"), at("LINE@19M")).differences).toHaveLength(1);
    expect(compareTrends(at("POS-19M"), at("A@19M", "B@19M")).differences).toHaveLength(0);
  });

  it("refuses runs with no time in common", () => {
    expect(() => compareTrends(read(TEXT), read(trendText([5, 6], PRESSURE)))).toThrow(/no time in common/);
  });
});
