import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Follower } from "../../src/monitoring/follower.js";
import { USUAL_TIMING } from "../../src/monitoring/plan.js";
import { AttendedMonitor } from "../../src/monitoring/attended.js";
import { MonitorStore } from "../../src/monitoring/store.js";
import type { Reading } from "../../src/online/readings/reading.js";
import { replay } from "../../src/online/replay.js";
import { loadPlant } from "../../src/server/plant-file.js";
import { loadSimulation } from "../../src/simulation/index.js";
import { writeLinePlant } from "../support/line-plant.js";
import { temporaryFolder } from "../support/temporary.js";

const START = Date.UTC(2026, 0, 1);
const SECTION = `monitor:
  scan: 10 s
  maxStep: 10 s
  inputs: [{ from: FT, tag: FEED.MASSFLOW, sigma: 0.1 }]
  measurements: [{ from: TT, sigma: 0.1 }]
`;

/** Both instruments at a second of the plant's time. The rate rises by 1 kg/s in 100 s. */
const readingsAt = (second: number): Reading[] =>
  [10 + second / 100, 20 + 0.1 * Math.sin(second)].map((value, instrument) => ({
    instrument,
    date: START + 1000 * second,
    value,
    quality: "good",
  }));
const seconds = (from: number, to: number) =>
  Array.from({ length: (to - from) / 5 + 1 }, (_, index) => from + 5 * index);

/** A monitor on a clock that the test moves. `crash` starts it again from what is on disk. */
function rig() {
  const [{ casePath, monitor: plan }, folder, lines] = [
    loadPlant(writeLinePlant(SECTION), readFileSync),
    temporaryFolder(),
    [] as string[],
  ];
  const load = (overrides) => loadSimulation(casePath, readFileSync, overrides);
  const log = (line: string) => lines.push(line);
  let now = START;
  const open = () => {
    const attended = new AttendedMonitor(load, plan!, {}, now);
    const store = new MonitorStore(
      folder,
      ["FT", "TT"],
      () => ({ time: attended.served.time, date: attended.date }),
      log,
    );
    onTestFinished(() => store.close());
    const saved = store.resume((checkpoint) => attended.loadAll(checkpoint));
    return { attended, store, follower: new Follower(attended, store, USUAL_TIMING, log, now, saved?.follower) };
  };
  const self = {
    ...open(),
    folder,
    lines,
    at(second: number, readings: Reading[] = []) {
      now = START + 1000 * second;
      self.follower.take(readings, now);
      while (self.follower.work(now));
    },
    live: (from: number, to: number) => seconds(from, to).forEach((second) => self.at(second, readingsAt(second))),
    checkpoint: () =>
      self.store.checkpoint({ ...self.attended.saveAll(), about: { run: 1, follower: self.follower.state } }),
    crash: () => Object.assign(self, open()),
    reached: () => (self.attended.date - START) / 1000,
    pace: () => self.follower.pace(now),
    healths: () => self.attended.monitor.view.instruments.map(({ health }) => health),
    /** It has come to a second with the very state of a replay of all the readings. */
    expectAsReplayed(end: number) {
      const record = Object.assign(seconds(0, end).flatMap(readingsAt), { start: START, end: START + 1000 * end });
      const { monitor } = replay(load, plan!, record);
      expect(self.attended.monitor.view).toEqual(monitor.view);
      expect(self.attended.monitor.model!.snapshot()).toEqual(monitor.model!.snapshot());
    },
  };
  return self;
}

describe("a live monitor", () => {
  it("waits for a late reading, and then has the state of a replay", () => {
    const monitor = rig();
    expect(monitor.pace()).toBe("waiting");
    monitor.live(0, 95);
    monitor.at(100, [readingsAt(100)[1]]);
    monitor.at(104, [readingsAt(100)[0]]);
    expect(monitor.reached()).toBe(90);
    monitor.at(105);
    monitor.expectAsReplayed(100);
  });

  it("goes on without an instrument, and alarms it", () => {
    const monitor = rig();
    monitor.live(0, 50);
    for (const second of seconds(55, 205)) monitor.at(second, [readingsAt(second)[1]]);
    expect([monitor.reached(), monitor.pace(), monitor.healths()]).toEqual([200, "live", ["missing", "good"]]);
    const raised = monitor.attended.alarms.alarms.filter(({ state }) => state !== "normal");
    expect(raised).toMatchObject([{ id: "Monitor.FT.LOST", state: "unacknowledged", message: "FT gives no readings" }]);
  });

  it("is not led astray by an instrument whose clock is fast, or a report that is weeks old", () => {
    const monitor = rig();
    monitor.at(0, [{ ...readingsAt(0)[1], date: START - 2e9 }]);
    monitor.live(0, 50);
    monitor.at(52, [readingsAt(250)[1], readingsAt(9000)[1]]);
    monitor.live(55, 105);
    expect(monitor.reached()).toBe(100);
    expect([monitor.attended.monitor.origin, monitor.attended.monitor.dropped[0].late]).toEqual([START, 0]);
    expect(monitor.follower.refused.get(1)).toEqual({ future: 1, overflow: 0 });
  });

  it.each([
    ["oldest first", (buffered: Reading[]) => buffered],
    ["newest first", (buffered: Reading[]) => buffered.toReversed()],
    [
      "one instrument after the other",
      (buffered: Reading[]) => buffered.toSorted((a, b) => a.instrument - b.instrument),
    ],
  ])("goes on through an outage, and does it again when its readings come %s", (_, order) => {
    const monitor = rig();
    monitor.live(0, 100);
    monitor.at(400);
    expect([monitor.reached(), monitor.pace(), monitor.healths()]).toEqual([390, "blind", ["missing", "missing"]]);
    const buffered = order(seconds(105, 400).flatMap(readingsAt));
    monitor.at(401, buffered.slice(0, 60));
    expect(monitor.pace()).toBe("catching-up");
    monitor.at(410, buffered.slice(60));
    monitor.at(415);
    expect(monitor.pace()).toBe("live");
    monitor.expectAsReplayed(400);
  });

  it("stores nothing of an outage in which its gateway sends only repeats and bad readings", () => {
    const monitor = rig();
    monitor.at(0, [{ ...readingsAt(0)[0], quality: "bad" }]);
    expect(monitor.store.sequence).toBe(0);
    monitor.live(0, 100);
    monitor.at(200);
    const [{ sequence }, { run }] = [monitor.store, monitor.attended];
    for (const second of seconds(205, 400)) {
      monitor.at(second, [readingsAt(100)[0], { ...readingsAt(second - 30)[1], quality: "bad" }]);
    }
    monitor.at(410);
    expect([monitor.store.sequence, monitor.attended.run, monitor.healths()]).toEqual([
      sequence,
      run,
      ["missing", "bad"],
    ]);
  });

  it("keeps what people did during an outage", () => {
    const monitor = rig();
    monitor.live(0, 100);
    monitor.at(400);
    monitor.attended.act({ type: "write", tag: "CHOKE.OPENING", value: 0.7 }, "kari");
    monitor.attended.act({ type: "acknowledge" }, "kari");
    monitor.at(401, seconds(105, 400).flatMap(readingsAt));
    monitor.at(410);
    expect(monitor.attended.served.read("CHOKE.OPENING")).toBe(0.7);
    expect(monitor.attended.alarms.alarms.filter(({ state }) => state !== "normal")).toEqual([]);
  });

  it("loses no reading in a crash, even within an outage or with a damaged checkpoint", () => {
    const monitor = rig();
    monitor.live(0, 60);
    monitor.checkpoint();
    monitor.live(65, 100);
    monitor.checkpoint();
    const checkpoints = join(monitor.folder, "checkpoints");
    writeFileSync(join(checkpoints, readdirSync(checkpoints).sort().at(-1)!), "damaged");
    monitor.crash();
    expect([monitor.reached(), monitor.lines]).toEqual([50, [expect.stringContaining("cannot be used")]]);
    monitor.at(105);
    monitor.expectAsReplayed(100);
    monitor.at(300);
    monitor.checkpoint();
    monitor.crash();
    monitor.at(401, seconds(105, 400).flatMap(readingsAt));
    monitor.at(410);
    monitor.expectAsReplayed(400);
  });
});
