import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MessagePort } from "node:worker_threads";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { readingOf } from "../../src/live/handle.js";
import { FEED, MASS, startTank } from "../support/tank.js";
import { eventually } from "../support/temporary.js";

const refused = (promise, code) => expect(promise).rejects.toMatchObject({ code });

describe("commands", () => {
  it("steps by exactly what was asked, and holds a write until it is released", async () => {
    const { send, read, status, session } = await startTank();
    await send("write", { tag: "feed.massflow", value: 5 });
    await send("step", { seconds: 12.5 });
    expect([status().time, read(MASS), [...session.frame.held]]).toEqual([12.5, 62.5, [FEED]]);
    await send("release", { tag: FEED });
    await send("step", { seconds: 10 });
    expect([status().state, read(MASS), session.frame.held.size]).toEqual(["paused", 82.5, 0]);
  });

  it.each([
    ["write", { tag: "Feed.MASFLOW", value: 1 }, "UNKNOWN_TAG"],
    ["write", { tag: MASS, value: 1 }, "NOT_WRITABLE"],
    ["write", { tag: FEED, value: NaN }, "BAD_VALUE"],
    ["write", { tag: FEED, value: 1e300 }, "OUT_OF_RANGE"],
    ["write", { tag: "Feed.MODE", value: 1.5 }, "BAD_VALUE"],
    ["write", { tag: "Feed.MODE", value: 4 }, "BAD_VALUE"],
    ["release", { tag: MASS }, "NOT_WRITABLE"],
    ["speed", { speed: 0.01 }, "OUT_OF_RANGE"],
    ["step", { seconds: 0 }, "OUT_OF_RANGE"],
    ["clock", { time: 5 }, "NOT_EXTERNAL"],
    ["save", { label: " " }, "BAD_VALUE"],
    ["restore", { snapshot: "../session" }, "UNKNOWN_SNAPSHOT"],
    ["forget", { snapshot: "start" }, "SNAPSHOT_REFUSED"],
  ])("refuses %s %j, and changes nothing", async (type, rest, code) => {
    const { send, session } = await startTank();
    const before = session.frame;
    await refused(send(type, rest), code);
    expect(session.frame).toEqual(before);
  });

  it("narrows writes to the exposed inputs", async () => {
    const { send, read } = await startTank({ writes: "exposed" });
    await refused(send("write", { tag: "Feed.MODE", value: 2 }), "NOT_WRITABLE");
    await send("write", { tag: FEED, value: 3 });
    expect(read(FEED)).toBe(3);
  });

  it("answers during a long step, which a pause ends", async () => {
    const { send, status } = await startTank();
    const step = refused(send("step", { seconds: 3e7 }), "STEP_INTERRUPTED");
    await send("write", { tag: FEED, value: 1 });
    await refused(send("step", { seconds: 1 }), "NOT_PAUSED");
    await send("pause");
    await step;
    expect(status().advancing).toBe(false);
    expect(status().time).toBeLessThan(3e7);
  });

  it("refuses a command that cannot be made durable, and takes it when it can", async () => {
    const { send, read, folder } = await startTank();
    rmSync(join(folder, "journal"), { recursive: true });
    await refused(send("write", { tag: FEED, value: 7 }), "STORAGE_FAILED");
    expect(read(FEED)).toBe(2);
    mkdirSync(join(folder, "journal"));
    await send("write", { tag: FEED, value: 7 });
    expect(read(FEED)).toBe(7);
  });
});

describe("running", () => {
  it("stops at the end time", async () => {
    const { send, status } = await startTank({ endTime: 95 });
    await refused(send("step", { seconds: 96 }), "PAST_END_TIME");
    await send("speed", { speed: "max" });
    await send("run");
    await eventually(() => expect(status()).toMatchObject({ state: "paused", time: 95 }));
    await refused(send("run"), "PAST_END_TIME");
  });

  it("runs to an external clock, and waits there", async () => {
    const { send, status } = await startTank({ mode: "EXTERNAL" });
    await send("run");
    expect(status()).toMatchObject({ state: "running", advancing: false, time: 0 });
    await send("clock", { time: 123.4 });
    await eventually(() => expect(status()).toMatchObject({ state: "running", advancing: false, time: 123.4 }));
    await refused(send("clock", { time: 100 }), "OUT_OF_RANGE");
  });

  it("reports the lag of a model that cannot keep up", async () => {
    const stall = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    const { send, status } = await startTank({ onAdvance: stall });
    await send("speed", { speed: 1e5 });
    await send("run");
    await eventually(() => expect(status().lag).toBeGreaterThan(0.1));
    // A tick is 10 s, and takes at least 20 ms.
    expect(status().achievedSpeed).toBeLessThanOrEqual(510);
  });

  it("fails with the last good state and the reason, and goes on once the cause is gone", async () => {
    const { send, status, session } = await startTank();
    await send("write", { tag: FEED, value: 4e7 });
    await refused(send("step", { seconds: 100 }), "SIMULATION_FAILED");
    expect(status()).toMatchObject({ state: "failed", reason: "the tank overflows", time: 20 });
    expect(readingOf(session.frame, session.tag(MASS))).toEqual({ value: 8e8, quality: "uncertain" });
    await send("release", { tag: FEED });
    await send("step", { seconds: 5 });
    expect(status()).toMatchObject({ state: "paused", time: 25 });
  });
});

describe("snapshots", () => {
  it("restores the state and what was held, as a new run", async () => {
    const { send, session, status } = await startTank();
    await send("write", { tag: FEED, value: 3 });
    await send("step", { seconds: 33 });
    const { snapshot } = await send("save", { label: "before" });
    await send("step", { seconds: 47 });
    const first = session.frame.values;
    await send("release", { tag: FEED });
    await send("restore", { snapshot: snapshot.id });
    expect([status().time, status().run, [...session.frame.held]]).toEqual([33, 2, [FEED]]);
    await send("step", { seconds: 47 });
    expect(session.frame.values).toEqual(first);
  });

  it("refuses a damaged one, which can still be deleted", async () => {
    const { send, session, folder } = await startTank();
    const { snapshot } = await send("save", { label: "x" });
    writeFileSync(join(folder, "snapshots", `${snapshot.id}.state`), "rubbish");
    await refused(send("restore", { snapshot: snapshot.id }), "SNAPSHOT_DAMAGED");
    await send("forget", { snapshot: snapshot.id });
    expect(session.frame.snapshots.map(({ id }) => id)).toEqual(["start"]);
  });
});

it("takes no write while a scenario is being prepared, also if that is paused", async () => {
  const { send, read, session } = await startTank();
  const initial = { condition: "start", prepare: [{ set: { [FEED]: 1 }, run: 5000 }] };
  const scenario = { title: "A", briefing: "", initial, duration: 60, pass: 100, events: [], objectives: [] };
  const attempts = () => [
    send("write", { tag: FEED, value: 9 }),
    send("release", { tag: FEED }),
    send("inputs", { values: { [FEED]: 9 } }),
    send("acknowledge"),
  ];
  const codes = async (sent) => (await Promise.allSettled(sent)).map(({ reason }) => reason?.code);
  const refused = Array(4).fill("PREPARING");
  const sent = [send("scenario", { scenario }), ...attempts(), send("pause"), ...attempts()];
  expect(await codes(sent)).toEqual(["STEP_INTERRUPTED", ...refused, undefined, ...refused]);
  await send("step", { seconds: 5000 - session.frame.status.time });
  expect(read(MASS)).toBe(5000);
  await send("write", { tag: FEED, value: 9 });
  expect(read(FEED)).toBe(9);
});

it("copies its frames, and keeps what has not changed in them the same object", async () => {
  const posted = vi.spyOn(MessagePort.prototype, "postMessage");
  onTestFinished(() => posted.mockRestore());
  const { send, session } = await startTank();
  const { snapshots } = session.frame;
  await send("write", { tag: FEED, value: 9 });
  expect(session.frame.snapshots).toBe(snapshots);
  // A buffer that is given away is empty, and costs its thread all the compiled code of the model.
  const sent = posted.mock.calls.filter(([{ type }]) => type === "update");
  expect(sent.at(-1)[0].values).toEqual(session.frame.values);
});
