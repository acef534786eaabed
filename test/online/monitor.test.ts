import { describe, expect, it } from "vitest";
import { Monitor } from "../../src/online/monitor.js";
import { fit, replay } from "../../src/online/replay.js";
import { ServedMonitor } from "../../src/online/served.js";
import { viewTags } from "../../src/online/tags.js";
import { oilDensity } from "../support/cases.js";
import { fault, feed, HOUR, monitoredLine, planOf, readingsOf, secondsOf, START } from "../support/field.js";

const SMALL = {
  sections: 10,
  maxStep: 20,
  monitor: { points: [{ name: "Middle", flowpath: "line", distance: "10 km" }] },
};
const line = monitoredLine(SMALL);
const ONSET = 2400;
const every = 20;
const off = (value, wanted) => Math.abs(value / wanted - 1);
const types = ({ alarms }) => alarms.map(({ type }) => type);

describe("on a tight line", () => {
  const moves = [[1200, "IN.MASSFLOW", 150, 300]];
  const rows = line.run({ seconds: HOUR, every, moves });

  it("finds the roughness and a meter's bias, and takes neither for a leak", () => {
    const { monitor, alarms } = line.watch(rows, 1, (name, _, value) => (name === "FT-2" ? 0.96 * value : value));
    const { estimates, instruments } = monitor.view;
    expect(alarms).toEqual([]);
    expect(Math.abs(estimates[0].value - 3)).toBeLessThan(2 * estimates[0].sigma);
    expect(estimates[0].sigma).toBeLessThan(0.3);
    expect(off(instruments[3].bias, -0.04 * 150)).toBeLessThan(0.1);
  });

  it("fits the same factor in a batch, and keeps within its bounds", () => {
    const found = fit(line.loader, line.plan, readingsOf(rows.slice(0, 60), line.plan));
    expect(found.converged).toBe(true);
    expect(off(found.estimates[0].value, 3)).toBeLessThan(0.1);
    const bounded = monitoredLine({ ...SMALL, monitor: { estimate: [{ tag: "LINE.ROUGHNESS", max: 2 }] } });
    const { view } = bounded.watch(rows.slice(0, 60)).monitor;
    expect(view.estimates[0]).toMatchObject({ value: 2, atBound: true });
    expect(view.unknowns.join()).toContain("LINE.ROUGHNESS is at its bound");
  });

  it("says what it no longer knows when an input is lost, and takes the unseen change for no leak", () => {
    const result = line.watch(rows, 1, (name, time, value) => (name === "FT-1" && time > 1150 ? undefined : value));
    expect(types(result)).toEqual(["instrument"]);
    expect(result.monitor.view.unknowns[0]).toMatch(
      /^FT-1 gives no readings\. The model holds IN\.MASSFLOW at 1[12]\d/,
    );
    expect(off(result.monitor.view.estimates[0].value, 3)).toBeLessThan(0.1);
  });

  it("takes the model's catching up for no leak when that input comes back", () => {
    const result = line.watch(rows, 1, (name, time, value) =>
      name === "FT-1" && time > 1150 && time < 2000 ? undefined : value,
    );
    expect(types(result)).toEqual(["instrument"]);
  });

  it("names the meter whose jump looks like a leak beside it", () => {
    const { alarms } = line.watch(rows, 1, (name, time, value) => (name === "FT-2" && time > 3100 ? value - 4 : value));
    expect(alarms).toMatchObject([{ type: "leak", message: expect.stringMatching(/, or a fault of FT-2$/) }]);
  });

  it.each([0, 300])("keeps no trace of a gauge that has read %d bar for a minute", (wrong) => {
    const { monitor, alarms } = line.watch(rows, 1, (name, time, value) =>
      name === "PT-1" && time > ONSET && time < ONSET + 100 ? wrong : value,
    );
    expect(alarms).toEqual([]);
    expect(Math.abs(monitor.view.instruments[2].bias)).toBeLessThan(1);
    expect(off(monitor.view.estimates[0].value, 3)).toBeLessThan(0.1);
  });

  it("leaves out the impossible numbers that stand for a fault", () => {
    const sentinels = { "PT-2": -9999, "PT-1": 32767, "FT-2": 3.4e38 };
    const { monitor } = line.watch(rows.slice(0, 40), 1, (name, time, value) =>
      time > 600 && time <= 700 ? (sentinels[name] ?? value) : value,
    );
    expect(monitor.dropped).toMatchObject([{}, { outOfRange: 5 }, { outOfRange: 5 }, { bad: 5 }]);
    expect(off(monitor.view.estimates[0].value, 3)).toBeLessThan(0.1);
  });

  it("keeps what was written by hand when its plan changes, as far as that still leaves it free", () => {
    const plan = { ...line.plan, estimates: [] };
    const before = new Monitor(line.loader, plan, START);
    before.write("LINE.UVALUE", 2);
    before.write("LINE.ROUGHNESS", 7);
    const after = new Monitor(line.loader, line.plan, START);
    expect(after.load(before.save()).at(-1)).toMatch(/^LINE.ROUGHNESS is no longer held/);
    expect(after.model.read("LINE.UVALUE")).toBe(2);
    expect(after.model.read("LINE.ROUGHNESS")).toBe(1);
    feed(after, readingsOf(rows.slice(0, 3), plan));
    expect(after.model.read("LINE.UVALUE")).toBe(2);
  });

  it("starts from the first readings, and skips a gap of a year", () => {
    const later = rows
      .filter(({ time }) => time > 2400)
      .map(({ time, values }, index) => ({ values, time: time + (index > 10 ? 365 * 24 * HOUR : 0) }));
    const states: string[] = [];
    const { monitor, alarms } = line.watch(later, 1, undefined, ({ view, model }) => {
      if (view.state === "learning") expect(off(model.read("LAST.GT"), 150)).toBeLessThan(0.01);
      states.push(view.state);
    });
    expect(states.length).toBeLessThan(1500);
    expect(monitor.view.state).toBe("tracking");
    expect(new Set(alarms.map(({ type }) => type))).toEqual(new Set(["instrument"]));
  });

  it("serves its model with virtual instruments and its own tags", () => {
    const served = new ServedMonitor(line.watch(rows.slice(0, 30)).monitor);
    const frame = new Float64Array(served.frameLength);
    served.readFrame(frame);
    const read = (name) => frame[served.findTag(name).offset];
    // Friction is even along the line, and the first section's middle is 1 km from the inlet.
    const middle = 10e5 + ((rows[0].values[2] - 10) * 1e5 * 10) / 19;
    expect(off(read("monitor.middle.pt"), middle)).toBeLessThan(0.01);
    expect(off(read("LINE.LIQMASS"), oilDensity(middle) * 20_000 * Math.PI * 0.15 ** 2)).toBeLessThan(1e-3);
    expect(read("Monitor.FT-2.MEASURED") - read("Monitor.FT-2.MODELLED") - read("Monitor.FT-2.BIAS")).toBeCloseTo(
      read("Monitor.FT-2.RESIDUAL"),
    );
    expect(() => served.write("IN.MASSFLOW", 1)).toThrow("is set by the monitor");
  });
});

describe("on a leaking line", () => {
  const hole = fault("drains", "LINE", ONSET, 6, { distance: 7000 });
  const rows = line.run({ seconds: HOUR, every, faults: [hole] });

  it.each([false, true])(
    "finds rate and place, and does not tune the leak away; pressure at the inlet: %s",
    (pressures) => {
      const own = monitoredLine({ ...SMALL, pressures });
      const { alarms, monitor } = own.watch(pressures ? own.run({ seconds: HOUR, every, faults: [hole] }) : rows);
      expect(alarms).toMatchObject([{ type: "leak", flowpath: "LINE" }]);
      expect(secondsOf(alarms[0].date) - ONSET).toSatisfy((delay) => delay > 0 && delay < 300);
      expect(off(alarms[0].rate, 6)).toBeLessThan(0.1);
      expect(Math.abs(alarms[0].distance - 7000)).toBeLessThan(1500);
      expect(off(monitor.view.estimates[0].value, 3)).toBeLessThan(0.1);
      expect(
        off(
          monitor.forecastSeed().faults.reduce((sum, { amount }) => sum + amount, 0),
          6,
        ),
      ).toBeLessThan(0.1);
    },
  );

  it("finds a leak that opened in a gap of all readings, and states no more than the model can know", () => {
    const { alarms } = line.watch(rows, 1, (_, time, value) => (Math.abs(time - ONSET) < 150 ? undefined : value));
    const leaks = alarms.filter(({ type }) => type === "leak");
    expect(leaks).toMatchObject([{ message: expect.stringMatching(/ m$/) }]);
    expect(Math.abs(leaks[0].rate - 6)).toBeLessThan(3 * leaks[0].rateSigma);
    expect(Math.abs(leaks[0].distance - 7000)).toBeLessThan(3 * leaks[0].distanceSigma);
    expect(leaks[0].distanceSigma).toSatisfy((sigma) => sigma > 500 && sigma < 2000);
  });

  it("goes on from a saved state to the bit, before the alarm and after it", () => {
    const plan = { ...line.plan, scan: every };
    const readings = readingsOf(rows.slice(0, 150), plan);
    const [whole, saves] = [new Monitor(line.loader, plan, START), new Map()];
    const cuts = [ONSET + 40, ONSET + 400];
    for (const [index, cut] of [...cuts, Infinity].entries()) {
      feed(
        whole,
        readings.filter(({ date }) => secondsOf(date) > (cuts[index - 1] ?? -1) && secondsOf(date) <= cut),
      );
      saves.set(cut, whole.save());
    }
    for (const cut of cuts) {
      const resumed = new Monitor(line.loader, plan, 0);
      expect(resumed.load(saves.get(cut))).toEqual([]);
      feed(
        resumed,
        readings.filter(({ date }) => secondsOf(date) > cut),
      );
      expect(resumed.view).toEqual(whole.view);
      expect(Buffer.compare(resumed.model.snapshot(), whole.model.snapshot())).toBe(0);
    }
    const changed = new Monitor(line.loader, { ...plan, estimates: [] }, 0);
    expect(changed.load(saves.get(Infinity))).toEqual([expect.stringContaining("learns anew")]);
  });
});

it("takes a restriction for what it is, and not for roughness", () => {
  const plug = fault("resists", "LINE", ONSET, 3e5 / 120 ** 2, { distance: 8000 });
  const { alarms, monitor } = line.watch(line.run({ seconds: HOUR, every, faults: [plug] }));
  expect(alarms).toMatchObject([{ type: "restriction", flowpath: "LINE" }]);
  expect(off(alarms[0].pressureDrop, 3e5)).toBeLessThan(0.1);
  expect(off(monitor.view.estimates[0].value, 3)).toBeLessThan(0.1);
});

describe("without a model", () => {
  function watch(section, valuesAt, seconds = HOUR) {
    const plan = planOf(section);
    const rows = Array.from({ length: seconds / 10 }, (_, index) => ({
      time: 10 * index,
      values: valuesAt(10 * index),
    }));
    return replay(undefined, plan, readingsOf(rows, plan)).alarms.map((alarm) => ({
      ...alarm,
      time: secondsOf(alarm.date),
    }));
  }
  const meters = {
    measurements: ["A", "B"].map((from) => ({ from, sigma: 0.1 })),
    balances: [{ name: "Line", in: ["a"], out: ["b"] }],
  };
  const choke = {
    measurements: [
      { from: "P", unit: "bar", sigma: 0.05 },
      { from: "Z", frozenAfter: "never" },
    ],
    chokes: [{ name: "Choke", upstream: "P", opening: "Z" }],
  };

  it("alarms a loss between meters, but not their disagreement or a change of rate", () => {
    const flow = (time) => (time > 900 ? 130 : 100);
    const alarms = watch(meters, (time) => [flow(time), 0.96 * flow(time - 30) - (time > ONSET ? 3 : 0)]);
    expect(alarms).toMatchObject([{ type: "leak", subject: "Line" }]);
    expect(alarms[0].time - ONSET).toSatisfy((delay) => delay > 0 && delay < 180);
    expect(off(alarms[0].rate, 3)).toBeLessThan(0.1);
  });

  it("gives a loss in kg/s, or only in words where its meters are of volume", () => {
    const inUnit = (unit) => ({ ...meters, measurements: ["A", "B"].map((from) => ({ from, unit })) });
    const flows = (time) => [360 + Math.sin(time), 360 + Math.cos(time) - (time > ONSET ? 36 : 0)];
    expect(watch(inUnit("t/h"), flows)).toMatchObject([
      { rate: expect.closeTo(10, 0), message: expect.stringMatching(/loses 3\d t\/h/) },
    ]);
    expect(watch(inUnit("m3/h"), flows)).toMatchObject([{ type: "leak", rate: undefined }]);
    const plan = planOf(meters);
    const instruments = plan.instruments.map((one, index) => ({ ...one, unit: ["t/h", "kg/s"][index] }));
    expect(() => new Monitor(undefined, { ...plan, instruments }, START)).toThrow("A is in t/h and B is in kg/s");
  });

  it("learns a balance anew when it is given other meters", () => {
    const section = (out) => ({
      measurements: ["A", "B", "C"].map((from) => ({ from })),
      balances: [{ name: "Line", in: ["A"], out }],
    });
    const rows = Array.from({ length: 60 }, (_, index) => ({ time: 10 * index, values: [100, 90, 10] }));
    const [before, after] = [["B", "C"], ["B"]].map((out) => new Monitor(undefined, planOf(section(out)), START));
    feed(before, readingsOf(rows.slice(0, 30), before.plan));
    after.load(before.save());
    feed(after, readingsOf(rows.slice(30), after.plan));
    expect(after.view.alarms).toEqual([]);
  });

  it("shows the rate and place of the model's leak in its tags, though a balance has alarmed first", () => {
    const alarms = [
      { type: "leak", rate: 1 },
      { type: "leak", rate: 2, distance: 700 },
    ];
    const view = { alarms, instruments: [], estimates: [] };
    const figures = viewTags(view).filter(({ name }) => /LEAK./.test(name));
    expect(figures.map(({ read }) => read({ view }))).toEqual([2, 700]);
  });

  it("alarms a choke whose pressure rises, unless it was moved", () => {
    expect(watch(choke, (time) => [time > ONSET ? 56 : 50, 40])).toMatchObject([
      { type: "restriction", pressureDrop: expect.closeTo(6e5, -5) },
    ]);
    expect(watch(choke, (time) => (time > ONSET ? [56, 36] : [50, 40]))).toEqual([]);
  });

  it("alarms slugging with its period", () => {
    const alarms = watch({ measurements: choke.measurements.slice(0, 1) }, (time) => [
      50 + 3 * Math.sin((2 * Math.PI * time) / 400),
    ]);
    expect(alarms).toMatchObject([{ type: "slugging", period: expect.closeTo(400, -1.3) }]);
  });
});
