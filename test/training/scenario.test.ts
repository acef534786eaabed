import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { recordScenario } from "../../src/server/training/recording.js";
import { readScenario } from "../../src/server/training/scenario-file.js";
import { renderJunit } from "../../src/training/report/junit.js";
import { renderReport } from "../../src/training/report/page.js";
import { runHeadless } from "../../src/training/scenario/headless.js";
import { pressureNode } from "../support/cases.js";
import { oilLine, startDrill } from "./rig.js";

const { plant } = startDrill();
const read = (text) => readScenario("s.yaml", Buffer.from(text), plant);

function play(text) {
  const { scenario, solution = [] } = read(
    typeof text === "string" ? text : stringify({ title: "T", duration: 100, ...text }),
  );
  const { drill } = startDrill();
  expect(runHeadless(drill, scenario, solution)).toBeUndefined();
  return drill.debrief;
}
const opening = (at, value) => ({ at, set: { "V.OPENING": value } });

describe("an objective", () => {
  const [UP, DOWN] = ["V.OPENING > 0.8", "V.OPENING < 0.2"];
  // Shut from 20 to 30 s, and wide open from 50 to 70 s.
  const solution = [opening(20, 0), opening(30, 0.5), opening(50, 1), opening(70, 0.5)];

  it.each([
    [{ keep: `not ${DOWN}` }, "missed", /Outside at 0:00:21/],
    [{ keep: `not ${DOWN}`, grace: 11 }, "met", /Outside for 10 s/],
    [{ keep: `not ${DOWN}`, grace: 9 }, "missed", /9 s allowed/],
    [{ keep: `not ${DOWN}`, from: 31 }, "met", /throughout/],
    [{ keep: `not ${UP}`, by: 50 }, "met", /throughout/],
    [{ reach: UP, by: 49 }, "missed", /Not reached by 0:00:49/],
    [{ reach: UP, hold: 15 }, "met", /0:00:51/],
    [{ reach: UP, hold: 25 }, "missed", /for 25 s/],
    [{ reach: UP, after: DOWN, within: 32 }, "met", /Reached/],
    [{ reach: UP, after: DOWN, within: 28 }, "missed", /Not reached/],
    [{ reach: UP, after: "V.OPENING > 2" }, "met", /Not called for/],
    [{ reach: [DOWN, UP] }, "met", /Reached/],
    [{ reach: [UP, DOWN] }, "missed", /Out of order at 0:00:21/],
    [{ produce: "V.OPENING", by: 50, mostLost: "21 %" }, "met", /20.0 %/],
    [{ produce: "V.OPENING", rate: 1, mostLost: 0.4 }, "missed", /45.0 %/],
    [{ produce: "V.ZSO", mostLost: 0.4 }, "missed", /V.ZSO was 0 at the begin.*rate/],
  ])("%o is %s", (objective, state, detail) => {
    const [result] = play({ objectives: [{ title: "O", ...objective }], solution }).exercise.objectives;
    expect(result).toMatchObject({ state, detail: expect.stringMatching(detail) });
  });

  it("sees the loss of a production that runs against its flowpath", () => {
    const objectives = [{ title: "O", produce: "FT.GT", mostLost: 0.1 }];
    const { scenario, solution } = read(
      stringify({ title: "T", duration: 100, objectives, solution: [opening(45, 0)] }),
    );
    const { drill } = startDrill(oilLine({ outlet: pressureNode(30) }));
    runHeadless(drill, scenario, solution);
    expect(drill.debrief.exercise.objectives).toMatchObject([
      { state: "missed", detail: expect.stringMatching(/^5[23]\.\d % of production lost/) },
    ]);
  });

  it("counts by its weight, and one that is required decides", () => {
    const verdict = (required) => {
      const objectives = [
        { title: "A", keep: "1 < 2", weight: 3 },
        { title: "B", keep: "2 < 1", required },
      ];
      return play({ pass: 75, objectives }).exercise;
    };
    expect(verdict(false)).toMatchObject({ score: 75, passed: true });
    expect(verdict(true)).toMatchObject({ score: 75, passed: false });
    const junit = (exercise) => renderJunit([{ name: "a&b", exercise, seconds: 1 }]);
    expect(junit(verdict(false))).toContain('name="a&#38;b" tests="3" failures="0" errors="0" skipped="1"');
    expect(junit(verdict(true))).toContain('failures="2"');
  });
});

describe("a scenario", () => {
  it("counts its times from the end of its preparation, which stays out of the log", () => {
    const { log, begin, end, trends } = play({
      initial: { prepare: [{ set: { "V.OPENING": "20 %" }, run: "1 min" }] },
      events: [{ type: "transmitter-bias", target: "pt", value: "100 kPa", at: "0.5 min" }],
      trends: ["pt.pt", "V.VALVOP"],
    });
    expect([begin, end]).toEqual([60, 160]);
    expect(log.filter(({ kind }) => kind === "event" || kind === "action")).toMatchObject([
      { time: 90, text: expect.stringMatching(/bias 1 bara/) },
    ]);
    const [indicated, truth, valve] = trends.pens;
    expect(indicated.values.at(-1) - truth.values.at(-1)).toBeCloseTo(1, 2);
    expect([truth.truthOf, valve.values[0], trends.time[0], trends.time.at(-1)]).toEqual(["PT.PT", 0.2, 60, 160]);
  });

  it("can be recorded, and the recording passes with what was done and fails without", () => {
    const { drill, fire, write, act, at } = startDrill();
    at(10);
    fire("leak", { flowpath: "LINE", distance: 40, diameter: 0.01 });
    at(25);
    write("V.OPENING", 0.1);
    at(40);
    act("clear", { event: 1 });
    at(50);
    const text = recordScenario({ title: "A: #1" }, drill.debrief, drill.view.events);
    const story = ({ log }) =>
      log.filter(({ kind }) => ["event", "action"].includes(kind)).map(({ time, text }) => [time, text]);
    expect(story(play(text))).toEqual(story(drill.debrief));
    expect(play(text).exercise).toMatchObject({ title: "A: #1", passed: true });
    expect(play(text.replace(/^solution:[^]*/m, "")).exercise.passed).toBe(false);
  });

  it("keeps its author's text as text in the report, which needs no other file", () => {
    const hostile = '<script src="x">';
    const page = renderReport(
      play({ title: hostile, briefing: hostile, objectives: [{ title: hostile, keep: "1 < 2" }] }),
    );
    expect(page).not.toMatch(/<script|<link|<img|url\(/);
    expect(page).toMatch(/100 %<\/b>Passed[^]*Timeline[^]*<svg/);
  });
});

describe("a scenario's file", () => {
  it("has every fault reported with its line", () => {
    const text = `title: T
duration: 1,5 h
events:
  - { type: leak, flowpath: LIME, distance: 1, diameter: 0.1 }
  - { type: back-pressure, target: OUT, value: 3 kg }
objectives:
  - title: A
    keep: PT.PT > 3 bar
  - { title: B, keep: 1 < 2, hold: 5 }
  - { title: C }
solution:
  - set:
      V.OPENING: 2
      FT.GT: 1
    acknowledge: X
`;
    const causes = [
      /^s.yaml:2: .*with a point/,
      /^s.yaml:4: .*no flowpath LIME.*LINE/,
      /^s.yaml:5: .*cannot be converted to Pa/,
      /^s.yaml:8: .*takes no unit/,
      /^s.yaml:9: hold goes with reach/,
      /^s.yaml:10: .*just one of/,
      /^s.yaml:13: .*between 0 and 1/,
      /^s.yaml:14: FT.GT is an output/,
      /^s.yaml:15: .*no alarm X/,
    ];
    expect(() => read(text)).toThrow(new RegExp(`${causes.map(({ source }) => source).join(".*\n")}.*$`, "m"));
  });

  it.each([
    ["version: 2\nplot: x", /s.yaml:1: this release reads version 1 of a scenario, not 2/],
    ["title: T\nduration: 5\nobjetives: []", /s.yaml:3: unknown key objetives.*objectives/],
    ["title: T\nduration: 5\nevents:\n  - type: fire", /s.yaml:4: .*must be one of valve-stuck/],
    ["title: T\nduration: 0", /s.yaml:2: the duration must/],
  ])("is refused as %j", (text, cause) => expect(() => read(text)).toThrow(cause));
});
