import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Diagnostics } from "../../src/case/diagnostics.js";
import { readSurvey } from "../../src/results/survey/read.js";
import { angleFilter, boxFilter } from "../../src/results/survey/filters.js";
import { angleDistribution, pipesBetween, sum, totalClimb } from "../../src/results/survey/pipes.js";
import { divideIntoSections } from "../../src/results/survey/sections.js";
import { angleReport } from "../../src/results/survey/statements.js";

const piece = fc.record({ length: fc.integer({ min: 1, max: 900 }), degrees: fc.integer({ min: -20, max: 20 }) });
const route = fc
  .array(piece, { minLength: 1, maxLength: 200, size: "max" })
  .map((pieces) =>
    pieces.map(({ length, degrees }) => ({ length, rise: length * Math.sin(((degrees + 0.1) * Math.PI) / 180) })),
  );

describe("a survey", () => {
  it("loses ripples to the box filter, and keeps a step and both ends", () => {
    const stations = [0, 0.1, -0.1, 0.1, 3, 3.1, 3].map((y, index) => ({ x: 10 * index, y }));
    expect(boxFilter(stations, 100, 1).map(({ x }) => x)).toEqual([0, 40, 60]);
    expect(boxFilter(stations, 20, 100).map(({ x }) => x)).toEqual([0, 20, 40, 60]);
  });

  it("keeps its length in each group of angles, and its rise, through the angle filter", () => {
    const keeps = fc.property(route, (pipes) => {
      const filtered = angleFilter(pipes, 500);
      const before = angleDistribution(pipes);
      angleDistribution(filtered).forEach((length, group) => expect(length).toBeCloseTo(before[group], 6));
      expect(sum(filtered.map(({ rise }) => rise))).toBeCloseTo(sum(pipes.map(({ rise }) => rise)), 6);
      expect(totalClimb(filtered)).toBeCloseTo(totalClimb(pipes), 6);
      expect(Math.max(...filtered.map(({ length }) => length))).toBeLessThanOrEqual(500);
    });
    fc.assert(keeps, { seed: 1, numRuns: 50 });
  });

  it("is divided into sections that fill each pipe, and differ from their neighbours by two at most", () => {
    const divides = fc.property(route, (pipes) => {
      const sections = divideIntoSections(pipes, 100, 2);
      sections.forEach((lengths, index) => expect(sum(lengths)).toBeCloseTo(pipes[index].length, 9));
      const all = sections.flat();
      expect(Math.max(...all)).toBeLessThanOrEqual(100);
      expect(Math.max(...all.slice(1).map((length, index) => Math.abs(Math.log2(length / all[index]))))).toBeLessThan(
        1.0001,
      );
    });
    fc.assert(divides, { seed: 1, numRuns: 30 });
  });

  it("reports how much of the length a filter has moved between groups", () => {
    const hill = [
      [0, 0],
      [4, 3],
      [8, 0],
      [8, 0],
      [18, 0],
    ].map(([x, y]) => ({ x, y }));
    const report = angleReport(pipesBetween(hill), pipesBetween([hill[0], hill[4]]));
    expect(report).toMatch(/30° to 60°, % of length +25.0 +0.0/);
    expect(report).toContain("50.0 % of the length has moved");
  });
});

describe("a survey's file", () => {
  const read = (text, form = {}) => readSurvey(Buffer.from(text), "s.csv", form, new Diagnostics());

  it.each([
    ["x,y\n0,1.5\n400,-298.5\n", {}],
    ["0,1.5\n400,-298.5", {}],
    ["0\t1,5\r\n\r\n400\t-298,5\r\n", {}],
    ["0   1.5\n400 -298.5", {}],
    ["Point;Y [m];X [km]\nA;1,5;0\nB;-298,5;0,4", {}],
    ["note,MD,TVD\na,0,-1.5\nb,500,298.5", { x: "md", y: "tvd", along: true, depth: true }],
  ])("is read from %j", (text, form) => {
    expect(read(text, form)).toEqual([
      { x: 0, y: 1.5 },
      { x: 400, y: -298.5 },
    ]);
  });

  it.each([
    ["x,y\n0,0\n10,1\n5,2", /s.csv:4: x falls here/],
    ["0,0\n10,high", /s.csv:2: y is "high"/],
    ["0,0,0\n1,1,1", /s.csv:1: without a header/],
    ["a,b,c\n0,0,0", /--x/],
    ["x,y\n0,0", /two different points/],
  ])("is refused as %j", (text, cause) => {
    expect(() => read(text)).toThrow(cause);
  });
});

it.each([
  ["in the other order", "Elevation (m),Distance (m)\n1,0\n4,100\n", 1],
  ["beside others", "Remark,Chainage,Elevation\na,0,1\nb,100,4\n", 1],
  ["with a kilometre post", "KP (km),Elevation (km),Remark\n0,1,a\n100,4,b\n", 1000],
  ["with units in wide brackets", "x（ft）,y（ft）\n0,1\n100,4\n", 0.3048],
  ["with units that have no brackets", "distance_ft,Elevation in ft\n0,1\n100,4\n", 0.3048],
  ["with a row of units", "x,y\nft,[ft]\n0,1\n100,4\n", 0.3048],
])("a survey's columns are found %s", (_, text, metres) => {
  expect(readSurvey(Buffer.from(text), "s.csv", {}, new Diagnostics())).toEqual([
    { x: 0, y: expect.closeTo(metres) },
    { x: expect.closeTo(100 * metres), y: expect.closeTo(4 * metres) },
  ]);
});
