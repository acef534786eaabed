import { expect, it, vi } from "vitest";
import { Refusal } from "../../src/live/errors.js";
import { startApp } from "../support/app.js";
import { couple } from "../support/coupling.js";
import { AWKWARD, FEED, MASS, startTank, TRACE } from "../support/tank.js";
import { eventually } from "../support/temporary.js";
import { ALLOWED } from "../support/users.js";

const CURRENT = { tag: FEED, address: "feed", low: 0, high: 16, signal: "4-20 mA" };

const MASTER = { send: (session, command) => session.send(command, "master") };

/** The tank, with a link whose other side is the test. */
async function start(entries, model, subscribes = false) {
  const tank = await startTank(model);
  const coupling = couple(tank, entries);
  const link = { state: { up: true, detail: "" }, subscribes, sent: [] };
  link.attach = (points) => (link.points = points);
  link.send = async (values) => void link.sent.push(...values.map(({ value, quality }) => [value, quality]));
  coupling.attach("opcua", link);
  const give = (value, quality = "good", id = 0) => coupling.receive(link.points[id], { value, quality }, "plc");
  const point = (id = 0) => coupling.report().points[id];
  return { ...tank, coupling, link, give, point, commands: vi.spyOn(tank.session, "send") };
}

it("scales an input, and passes over changes within the deadband but not the end of the range", async () => {
  const { give, read, point, commands } = await start([{ ...CURRENT, deadband: 0.5 }]);
  expect(point()).toMatchObject({ quality: "waiting", raw: null, value: 2, failed: false });
  const seen = [];
  for (const raw of [5, 5.25, 4.25, 4, 4]) seen.push(await give(raw).then(() => read(FEED)));
  expect(seen).toEqual([1, 1, 0.25, 0, 0]);
  expect(commands.mock.calls.map(([, author]) => author)).toEqual(["plc", "plc", "plc"]);
});

it.each([
  ["hold", 8, true],
  ["release", 2, false],
  [1, 1, true],
])("takes the fail action %s for a bad, broken, lost or stale input, and recovers", async (fail, value, held) => {
  const { give, read, point, link, send, session } = await start([{ ...CURRENT, fail, timeout: 0.1 }]);
  const faults = [
    ["bad", () => expect(give(10, "bad")).rejects.toThrow("its quality is bad")],
    ["bad", () => expect(give(2)).rejects.toThrow("lies outside its range")],
    ["down", () => (link.state = { up: false, detail: "" })],
    ["stale", () => send("run")],
  ];
  for (const [quality, cause] of faults) {
    link.state = { up: true, detail: "" };
    await give(12);
    expect([read(FEED), point().quality]).toEqual([8, "good"]);
    await cause();
    await eventually(() => expect(point()).toMatchObject({ quality, failed: true, value }));
    expect(session.frame.held.has(FEED)).toBe(held);
  }
});

it("puts a burst into one entry of the journal, yet lets the model feel a pulse", async () => {
  const felt = new Set();
  const { give, read, send, session, commands } = await start([
    CURRENT,
    { tag: AWKWARD, address: "open", type: "BOOL" },
  ]);
  await send("run");
  commands.mockClear();
  await Promise.all(Array.from({ length: 1601 }, (_, index) => give(4 + index / 100)));
  expect([read(FEED), commands.mock.calls.length]).toEqual([16, 1]);
  session.frames$.subscribe(({ status }) => read(AWKWARD) === 1 && felt.add(status.time));
  await Promise.all([give(1, "good", 1), give(0, "good", 1)]);
  expect([felt.size > 1, read(AWKWARD)]).toEqual([true, 0]);
});

it("has a mapped input back after a restart, and fails it if nobody takes it up", async () => {
  const before = await start([CURRENT]);
  await before.give(9);
  await before.session.close();
  const tank = await startTank({ folder: before.folder });
  expect(tank.read(FEED)).toBe(5);
  await tank.send("run");
  vi.useFakeTimers({ toFake: ["setInterval"] });
  couple(tank, [{ ...CURRENT, fail: 0 }]);
  vi.advanceTimersByTime(10_100);
  vi.useRealTimers();
  await eventually(() => expect(tank.read(FEED)).toBe(0));
});

it("gives a restored plant its inputs again once it runs", async () => {
  const { give, read, send } = await start([CURRENT]);
  await give(9);
  await send("restore", { snapshot: "start" });
  expect(read(FEED)).toBe(2);
  await send("run");
  await eventually(() => expect(read(FEED)).toBe(5));
});

it("sends outputs by exception, and all again when the link returns", async () => {
  const out = { direction: "out", type: "Int16" };
  const { coupling, link } = await start([
    { ...out, tag: MASS, address: "mass", unit: "t" },
    { ...out, tag: "Tank.BROKEN", address: "broken" },
  ]);
  await coupling.advance({ seconds: 100 }, MASTER);
  await coupling.advance({ seconds: 200 }, MASTER);
  expect(link.sent.splice(0).join(" ")).toBe("0,good 0,bad 1,good");
  link.state = { up: false, detail: "" };
  await coupling.advance({ seconds: 700 }, MASTER);
  link.state = { up: true, detail: "" };
  await eventually(() => expect(link.sent.join(" ")).toBe("2,good 0,bad"));
});

it("forces inputs and outputs, and frees them", async () => {
  const { coupling, give, read, link, session } = await start([
    { ...CURRENT, fail: 0, timeout: 0 },
    { ...CURRENT, tag: MASS, address: "mass", direction: "AI" },
  ]);
  const force = (id, how) => coupling.force(id, how, "engineer");
  await force(0, { value: 3 });
  await force(0, undefined);
  expect(session.frame.held.size).toBe(0);
  await force(0, { value: 3 });
  await give(12);
  expect(read(FEED)).toBe(3);
  expect(await force(0, { quality: "bad" })).toMatchObject({ value: 0, failed: true, raw: 12 });
  expect(await force(0, undefined)).toMatchObject({ value: 8, quality: "good" });
  await expect(force(0, { value: 1e12 })).rejects.toThrow("takes");
  for (const how of [{ value: 8 }, { quality: "bad" }, undefined]) await force(1, how);
  await eventually(() => expect(link.sent.join(" ")).toBe("4,good 12,good 4,bad 4,good"));
});

it("applies what has come before a step of a master, even if nobody waited for it", async () => {
  const { coupling, give, send } = await start([{ ...CURRENT, fail: 0, timeout: 0.001 }], { mode: "EXTERNAL" });
  await send("run");
  for (let step = 1; step <= 10; step++) {
    void give(4 + step);
    const { time, values } = await coupling.advance({ seconds: 0.1, read: [MASS] }, MASTER);
    expect(time).toBe(step / 10);
    expect(values[MASS]).toBeCloseTo((step * (step + 1)) / 20, 12);
  }
});

it("steps in lockstep over HTTP, for those who may", async () => {
  const { as, send, status } = await startApp({ users: true });
  const advance = (body, role = "instructor") => as(role)("POST", "/api/sessions/main/advance", body);
  const { body } = await advance({ seconds: 10, write: { [FEED]: 3 }, read: [MASS, "line.hol", "Tank.BROKEN"] });
  expect(body).toEqual({ time: 10, values: { [MASS]: 30, "Line.HOL": [0.25, 0.75], "Tank.BROKEN": null } });
  const wrong = [
    {},
    { time: 5 },
    { time: 11, seconds: 1 },
    { seconds: 1, read: ["X"] },
    { seconds: 1, write: { [TRACE]: 1 } },
  ];
  const codes = [];
  for (const each of wrong) codes.push((await advance(each)).body.code);
  expect([...codes, status().time]).toEqual([
    "BAD_VALUE",
    "OUT_OF_RANGE",
    "BAD_VALUE",
    "UNKNOWN_TAG",
    "NOT_WRITABLE",
    10,
  ]);
  for (const role of ALLOWED.read) {
    expect((await advance({ seconds: 1 }, role)).status).toBe(ALLOWED.control.includes(role) ? 200 : 403);
    const forced = await as(role)("PUT", "/api/sessions/main/coupling/0/force", { value: 1 });
    expect(forced.status).toBe(ALLOWED.force.includes(role) ? 404 : 403);
  }
  await send("run");
  expect((await advance({ seconds: 1 })).body.code).toBe("NOT_PAUSED");
});

it("writes an input again that the session refused, though its sender does not repeat it", async () => {
  const { give, read, send, commands } = await start([CURRENT]);
  await send("run");
  commands.mockRejectedValueOnce(new Refusal("STORAGE_FAILED", "the disk is full"));
  await expect(give(12)).rejects.toThrow("the disk is full");
  await eventually(() => expect(read(FEED)).toBe(8));
});

it("leaves a force as it was if the change is refused", async () => {
  const { coupling, point, commands } = await start([CURRENT]);
  const refused = (how) => {
    commands.mockRejectedValueOnce(new Refusal("STORAGE_FAILED", "the disk is full"));
    return expect(coupling.force(0, how, "engineer")).rejects.toThrow("the disk is full");
  };
  await refused({ value: 3 });
  expect(point().force).toBeUndefined();
  await coupling.force(0, { value: 5 }, "engineer");
  await refused(undefined);
  expect(point().force).toEqual({ value: 5 });
});

it("audits the writes and the step of a master in lockstep", async () => {
  const { as } = await startApp({ users: true });
  await as("instructor")("POST", "/api/sessions/main/advance", { seconds: 2, write: { [FEED]: 3 } });
  const { body } = await as("admin")("GET", "/api/audit?trail=commands");
  expect(body.map(({ event, user, detail }) => [event, user, detail])).toEqual([
    ["step", "instructor", "seconds=2"],
    ["inputs", "instructor", `values={"${FEED}":3}`],
  ]);
});
