import { cpSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Database from "libsql";
import { afterEach, expect, it, vi } from "vitest";
import { thin } from "../../src/live/history/thinning.js";
import { startApp } from "../support/app.js";
import { FEED, MASS, startTank } from "../support/tank.js";
import { eventually, temporaryFolder } from "../support/temporary.js";

async function start(options) {
  const tank = await startTank(options);
  const trends = (query, name = MASS) => tank.session.history.read([tank.session.tag(name)], query);
  return { ...tank, trends, masses: (query) => trends(query).values[MASS], file: join(tank.folder, "history.db") };
}

afterEach(() => vi.useRealTimers());

it("gives ranges of time, across blocks", async () => {
  const { send, trends, status } = await start();
  await send("step", { seconds: 25_000 });
  const times = Array.from({ length: 2501 }, (_, tick) => 10 * tick);
  const all = { run: 1, epoch: status().startDate, time: times, values: { [MASS]: times.map((time) => 2 * time) } };
  expect(trends()).toEqual(all);
  expect(trends({ from: 10_230, to: 10_240 }, FEED).values).toEqual({ [FEED]: [2, 2] });
  expect(trends({ last: 1 }, "Tank.BROKEN").values).toEqual({ "Tank.BROKEN": [NaN] });

  const some = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const [time, count] = [some(fc.nat(5100).map((n) => 5 * n)), some(fc.integer({ min: 1, max: 3000 }))];
  const property = fc.property(time, time, time, count, count, (after, from, to, first, last) => {
    const inRange = times.filter((each) => !(each <= after || each < from || each > to));
    expect(trends({ after, from, to, first, last }).time).toEqual(inRange.slice(0, first).slice(-last || 0));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it("follows a run back through the snapshot that it began from, and keeps the runs left behind", async () => {
  const { send, masses, session } = await start();
  await send("step", { seconds: 20 });
  const { snapshot } = await send("save", { label: "at 20 s" });
  await send("step", { seconds: 10 });
  await send("restore", { snapshot: "start" });
  await send("write", { tag: FEED, value: 1 });
  await send("step", { seconds: 30 });
  await send("restore", { snapshot: snapshot.id });
  await send("write", { tag: FEED, value: 5 });
  await send("step", { seconds: 10 });
  expect([1, 2, 3].map((run) => masses({ run }).join())).toEqual(["0,20,40,60", "0,10,20,30", "0,20,40,90"]);
  expect(session.history.runs()).toEqual([
    { run: 1, from: 0, to: 30 },
    { run: 2, parent: 1, from: 0, to: 30 },
    { run: 3, parent: 1, from: 20, to: 30 },
  ]);
  expect(() => masses({ run: 4 })).toThrow("no run 4");
});

it("goes on after a restart, and after a crash", async () => {
  const first = await start();
  await first.send("step", { seconds: 20 });
  await first.session.close();
  const second = await start({ folder: first.folder });
  await second.send("step", { seconds: 10 });
  expect(second.masses()).toEqual([0, 20, 40, 60]);

  // A copy of the folder is what a crash would leave.
  await eventually(async () => {
    const folder = temporaryFolder();
    cpSync(first.folder, folder, { recursive: true });
    expect((await start({ folder })).masses({ run: 2 })).toEqual([0, 20, 40, 60]);
  });
});

it("drops the oldest samples at the limit of size", async () => {
  const { send, trends, session, file } = await start({ history: { megabytes: 0.125 } });
  await send("step", { seconds: 100_000 });
  const { time } = trends();
  expect([time[0] > 0, time.length > 1024, time.at(-1)]).toEqual([true, true, 100_000]);
  await session.close();
  // Without the limit, the times and the two tags that change would take 240 kB.
  expect(statSync(file).size).toBeLessThan(200_000);
});

it("drops samples at the limit of age", async () => {
  const { send, session } = await start({ history: { days: 2 } });
  await send("step", { seconds: 20 });
  await send("restore", { snapshot: "start" });
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3 * 86_400_000 });
  await send("restore", { snapshot: "start" });
  expect(session.history.runs().map(({ run }) => run)).toEqual([2, 3]);
});

it("sets a damaged file aside", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "history.db"), "not a database".repeat(100));
  const { masses, log, file } = await start({ folder });
  expect([masses(), log, existsSync(`${file}.damaged`)]).toEqual([[0], [expect.stringContaining("damaged")], true]);
});

it("leaves a newer release's file as it is", async () => {
  const folder = temporaryFolder();
  new Database(join(folder, "history.db")).exec("PRAGMA user_version = 2");
  const before = readFileSync(join(folder, "history.db"));
  const { masses, log, file } = await start({ folder });
  expect([masses(), log, readFileSync(file)]).toEqual([[0], [expect.stringContaining("newer release")], before]);
});

it("thins to the number asked for, and keeps both ends and every series' extremes", () => {
  const series = fc.array(fc.float64Array({ minLength: 300, maxLength: 300, noNaN: true }), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(series, fc.integer({ min: 8, max: 400 }), (all, points) => {
    const chosen = thin(300, all, points);
    expect([chosen.length <= points, chosen[0], chosen.at(-1)]).toEqual([true, 0, 299]);
    for (const values of all) {
      const kept = chosen.map((place) => values[place]);
      expect(Math.min(...kept) === Math.min(...values) && Math.max(...kept) === Math.max(...values)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
  expect(thin(101, [new Float64Array(101)], 3)).toEqual([0, 50, 100]);
});

it("is served over HTTP", async () => {
  const { send, app } = await startApp();
  const get = async (path) => (await app.inject(`/api/sessions/main/history${path}`)).json();
  await send("step", { seconds: 80_000 });
  const { time } = await get(`?tag=${MASS}`);
  expect([time.length, time.at(-1)]).toEqual([7200, 80_000]);
  expect((await get(`?tag=${MASS}&from=10&to=30`)).values).toEqual({ [MASS]: [20, 40, 60] });
  expect((await get(`?tag=${MASS}&points=2`)).time).toEqual([0, 80_000]);
  expect(await get("/runs")).toEqual([{ run: 1, from: 0, to: 80_000 }]);
  expect((await get(`?tag=${MASS}&points=100001`)).code).toBe("OUT_OF_RANGE");
  expect((await get(`?tag=${MASS}&points=0`)).code).toBe("BAD_REQUEST");
});

it("forgets the runs whose samples have all gone", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const { send, masses, session, file } = await start({ history: { days: 1 } });
  for (let day = 0; day < 20; day++) {
    await send("step", { seconds: 10 });
    vi.setSystemTime(Date.now() + 86_400_000);
    await send("restore", { snapshot: "start" });
  }
  expect(masses({ run: 20 })).toEqual([0, 20]);
  expect(() => masses({ run: 18 })).toThrow("no run 18");
  await session.close();
  const kept = new Database(file).prepare("SELECT run FROM runs").all();
  expect(kept.map(({ run }) => run)).toEqual([19, 20, 21]);
});
