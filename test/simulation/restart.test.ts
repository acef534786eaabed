import { describe, expect, it } from "vitest";
import { checkCase } from "../../src/simulation/index.js";
import {
  CASE_FILE,
  component,
  connect,
  errorsOf,
  lineCase,
  type LineParts,
  load,
  pipe,
  readerOf,
} from "../support/cases.js";

const FEED = "SOURCE LABEL=FEED, PIPE=1, SECTION=1, TEMPERATURE=60, MASSFLOW=20";
const RESTART = "RESTART FILE=earlier.snapshot";

function snapshotOf(parts: LineParts, time: number) {
  const earlier = load(lineCase(parts));
  earlier.advanceTo(time);
  return earlier.snapshot();
}

const restarted = (parts: LineParts, snapshot: Uint8Array) =>
  lineCase({ ...parts, outside: [parts.outside ?? [], RESTART].flat(), files: { "earlier.snapshot": snapshot } });

describe("a restart whose STARTTIME sets the clock back", () => {
  const controlled = (keys: string, outlet: string): LineParts => ({
    integration: "STARTTIME=0, MAXDT=1",
    outlet: `TYPE=PRESSURE, TEMPERATURE=20, ${outlet}`,
    inside: [FEED, "TRANSMITTER LABEL=PT, ABSPOSITION=90, VARIABLE=PT bar"],
    outside: [
      component("PIDCONTROLLER", "PC", `SETPOINT=10, AMPLIFICATION=0.1, BIAS=0.5, INTEGRALCONST=1e10, ${keys}`),
      connect("LINE PT@OUTSIG_1", "PC MEASRD"),
    ],
  });

  it("has a digital controller go on sampling", () => {
    const saved = snapshotOf(controlled("SAMPLETIME=2", "PRESSURE=10 bara"), 60);
    const resumed = load(restarted(controlled("SAMPLETIME=2", "TIME=(0, 5), PRESSURE=(10, 12) bara"), saved));
    resumed.advanceTo(30);
    expect(resumed.read("PC.CONTR")).toBeCloseTo(0.5 + 0.1 * 2, 2);
  });

  it("keeps a delayed measurement's history", () => {
    const saved = snapshotOf(controlled("DELAY=10", "TIME=(0, 55, 56), PRESSURE=(10, 10, 12) bara"), 60);
    const resumed = load(restarted(controlled("DELAY=10", "PRESSURE=12 bara"), saved));
    resumed.advanceTo(3);
    expect(resumed.read("PC.MEASVAR")).toBeCloseTo(10, 1);
    resumed.advanceTo(9);
    expect(resumed.read("PC.MEASVAR")).toBeCloseTo(12, 0);
  });

  it("launches a pig at an INSERTTIME that the earlier run had too", () => {
    const parts = {
      integration: "STARTTIME=0, MAXDT=1",
      inside: [
        FEED,
        "POSITION LABEL=A, ABSPOSITION=40",
        "POSITION LABEL=B, ABSPOSITION=60",
        "PIG LABEL=P, INSERTTIME=5, LAUNCHPOSITION=A, TRAPPOSITION=B",
      ],
    };
    const resumed = load(restarted(parts, snapshotOf(parts, 60)));
    expect(resumed.read("P.PIGSTA")).toBe(0);
    resumed.advanceTo(7);
    expect(resumed.read("P.PIGSTA")).toBe(2);
  });
});

describe("a restart into a changed case", () => {
  it("settles walls that the snapshot lacks against the snapshot's fluid", () => {
    const parts = (model: string, celsius: number) => ({
      options: `TEMPERATURE=${model}`,
      pipes: `${pipe(100)}, WALL=W`,
      inside: [
        FEED.replace("60", `${celsius}`),
        "HEATTRANSFER TAMBIENT=4, HAMBIENT=1, UVALUE=1",
        "SERVERDATA VARIABLE=TWS",
      ],
      outside: [
        "MATERIAL LABEL=STEEL, DENSITY=7850, CAPACITY=500, CONDUCTIVITY=50",
        "WALL LABEL=W, THICKNESS=0.02, MATERIAL=STEEL",
      ],
    });
    const resumed = load(restarted(parts("WALL", 20), snapshotOf(parts("UGIVEN", 80), 1)));
    expect(Math.abs(resumed.read("LINE.TWS")[2] - 80)).toBeLessThan(1);
    expect(resumed.takeWarnings()).toContain(
      "flowpath LINE keeps the state that it has for HEATTRANSFER, as nothing in the snapshot fits",
    );
  });

  it("finds the steady state of a flowpath with other sections at the snapshot's time", () => {
    const parts = (sections: number) => ({
      pipes: pipe(100, 0, 0.2, sections),
      inside: FEED,
      outlet: "TYPE=PRESSURE, TEMPERATURE=20, TIME=(0, 10), PRESSURE=(10, 30) bara",
    });
    const files = restarted(parts(8), snapshotOf(parts(5), 20));
    expect(load(files).read("LINE.PT")[7] / 1e5).toBeCloseTo(30, 1);
    expect(checkCase(CASE_FILE, readerOf(files)).info.startTime).toBe(20);
  });
});

it("says at RESTART's line what to do about OLGA's restart file", () => {
  const files = lineCase({ outside: "RESTART FILE=base.rsw", files: { "base.rsw": "OLGA's own" } });
  expect(errorsOf(files)).toEqual([
    expect.stringMatching(/^case\.key:\d+: .*cannot read base\.snapshot: .*run the earlier case here/),
  ]);
});
