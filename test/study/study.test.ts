import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readStudy } from "../../src/cli/study-run.js";
import { runJob } from "../../src/jobs/run-job.js";
import { latinHypercube } from "../../src/online/forecast/hypercube.js";
import { conduct } from "../../src/study/conduct.js";
import { designOf } from "../../src/study/design.js";
import { StudyJournal } from "../../src/study/journal.js";
import { tieback } from "../cli/tieback.js";
import { idealTable, oilDensity } from "../support/cases.js";
import { writeStudy } from "../support/jobs.js";

const RESULTS = "results: [{ tag: inlet(LINE.PT), unit: bara }]";
const studyOf = (text, files) => readStudy(join(writeStudy(text, files), "study.yaml"));

it("puts one point of a Latin hypercube in each stratum of each axis", () => {
  const holds = (count, seed) =>
    [0, 1, 2].every(
      (axis) => new Set(latinHypercube(count, 3, seed).map((p) => Math.floor(p[axis] * count))).size === count,
    );
  fc.assert(fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(), holds), { seed: 1 });
  expect(latinHypercube(9, 2, 5)).toEqual(latinHypercube(9, 2, 5));
  expect(latinHypercube(9, 2, 5)).not.toEqual(latinHypercube(9, 2, 6));
});

it("lays out a grid", () => {
  const vary = [{ from: 1, to: 100, count: 3, scale: "log" }, { values: ["ON", "OFF"] }];
  expect(designOf({ vary }).join(" ")).toBe("1,ON 10,ON 100,ON 1,OFF 10,OFF 100,OFF");
  expect(designOf({ vary: [{ from: 0, to: 0.3, count: 4 }] }).flat()).toEqual([0, 0.1, 0.2, 0.3]);
});

it.each([
  [`vary:\n  - { key: FED.MASSFLOW, values: [1] }\n${RESULTS}`, /study.yaml:3: .*did you mean FEED/],
  [
    `vary: [{ key: FEED.MASFLOW, values: [1] }]\n${RESULTS}`,
    /refuses these values:\n.*case.key:\d+: SOURCE has no key/,
  ],
  [`vary: [{ key: FEED.MASSFLOW, values: [1], unit: bar }]\n${RESULTS}`, /"bar" is not a unit/],
  [`vary: [{ key: FEED.MASSFLOW, from: 1, to: 2 }]\n${RESULTS}`, /needs a count/],
  [`vary: [{ key: [FEED.MASSFLOW, feed.massflow], values: [1] }]\n${RESULTS}`, /varied twice/],
  [
    `vary: [{ key: FEED.MASSFLOW, from: 1, to: 2, count: 200 }, { key: OUT.PRESSURE, from: 1, to: 2, count: 200 }]\n${RESULTS}`,
    /40000 runs/,
  ],
  [
    "vary: [{ key: FEED.MASSFLOW, values: [1] }]\nresults:\n  - { tag: max(LINE.PT), unit: kg }",
    /yaml:4: Pa cannot be converted to kg/,
  ],
  ["vary: [{ key: FEED.MASSFLOW, values: [1] }]\nresults: [{ tag: max(LINE.PT), drain: 1 }]", /needs a rate/],
])("refuses a faulty study (%#)", (text, message) => expect(() => studyOf(text)).toThrow(message));

it("carries the files that its values name", () => {
  const study = studyOf(`vary: [{ key: FILES.PVTFILE, values: [ideal.tab, gassy.tab] }]\n${RESULTS}`, {
    "gassy.tab": idealTable(0.1),
  });
  expect(runJob({ ...study.job(1), duration: 0 }).failure).toBeUndefined();
});

it("goes on after an interruption, past a torn line, and tries again a run whose thread was lost", async () => {
  const folder = writeStudy(
    `duration: 0\nvary: [{ key: FEED.MASSFLOW, from: 1, to: 9 }]\nsample: { runs: 5 }\n${RESULTS}`,
  );
  const [study, file] = [readStudy(join(folder, "study.yaml")), join(folder, "study.runs")];
  const identity = { fingerprint: study.fingerprint, release: "1" };
  let calls = 0;
  const attempt = (stop, trouble = () => {}) => {
    const runner = { width: 1, run: async (job, signal) => (calls++, trouble(), signal.throwIfAborted(), runJob(job)) };
    return conduct(study, new StudyJournal(file, identity), runner, { signal: stop.signal, onResult() {} });
  };
  const stop = new AbortController();
  const first = await attempt(stop, () => {
    if (calls === 2) throw new Error("lost");
    if (calls === 4) stop.abort();
  });
  expect(first.map((result) => result && (result.failure ?? "done"))).toEqual([
    "done",
    "lost",
    "done",
    undefined,
    undefined,
  ]);
  appendFileSync(file, '\n12ab {"run":3,"resu');
  calls = 0;
  expect(await attempt(new AbortController())).toEqual(study.runs.map((_, run) => runJob(study.job(run))));
  expect([calls, new StudyJournal(file, identity).done.size]).toEqual([3, 5]);
  expect(() => new StudyJournal(file, { ...identity, release: "2" })).toThrow(/Tieback 1 made these/);
});

it("starts no more runs once its results cannot be kept", async () => {
  const study = studyOf(`vary: [{ key: FEED.MASSFLOW, from: 1, to: 9, count: 9 }]\n${RESULTS}`);
  let [calls, adds] = [0, 0];
  const journal = { done: new Map(), add: () => adds++ === 0 && expect.unreachable("the disk is full") };
  const runner = { width: 2, run: async () => (calls++, {}) };
  const listening = { signal: new AbortController().signal, onResult() {} };
  await expect(conduct(study, journal, runner, listening)).rejects.toThrow("the disk is full");
  await new Promise(setImmediate);
  expect(calls).toBe(2);
});

it("writes a table and a plot, reports a failed run, and refuses to mix in a changed study", () => {
  const vary =
    "vary:\n  - { key: OUT.PRESSURE, name: =cmd, values: [20, -1, 30], unit: bara }\n  - { key: FEED.MASSFLOW, values: [0] }";
  const folder = writeStudy(`title: <b>Heads</b>\nduration: 10 s\n${vary}\n${RESULTS}`);
  writeFileSync(join(folder, "study.csv"), "the user's own");
  expect(tieback(folder, "study study.yaml --parallel 1")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/1 of 3 runs failed/),
  });
  expect(readFileSync(join(folder, "study.1.csv"), "utf8")).toBe("the user's own");
  const [heading, low, failed, high] = readFileSync(join(folder, "study.csv"), "utf8").split("\n");
  expect(heading).toBe("Run,'=cmd (bara),FEED.MASSFLOW,final inlet(LINE.PT) (bara),Status,Notes");
  expect(failed).toMatch(/^2,-1,0,,failed,"?case.key:\d+: PRESSURE/);
  for (const [, bars, , found] of [low, high].map((line) => line.split(",").map(Number))) {
    expect(found).toBeCloseTo(bars + (oilDensity((bars + 1) * 1e5) * 9.81 * 19) / 1e5, 2);
  }
  expect(readFileSync(join(folder, "study.html"), "utf8")).toMatch(/<h1>&#60;b.*<svg/s);
  writeFileSync(join(folder, "ideal.tab"), idealTable(0.01));
  const again = tieback(folder, "study study.yaml");
  expect([again.status, again.stderr]).toEqual([2, expect.stringMatching(/has changed.*--fresh/)]);
});

it("ships a sound example", () => {
  const example = fileURLToPath(new URL("../../config/studies/well-deliverability.yaml", import.meta.url));
  expect(readStudy(example).runs).toHaveLength(15);
});
