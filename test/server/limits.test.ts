import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { Capacity } from "../../src/server/capacity.js";
import { startApp } from "../support/app.js";
import { LOOPBACK } from "../support/peers.js";
import { expectRoomFor } from "../support/sockets.js";
import { FEED, LABELS, MASS } from "../support/tank.js";
import { eventually, temporaryFolder } from "../support/temporary.js";

const [ALL, MAIN] = ["/api/sessions", "/api/sessions/main"];
const GIBIBYTE = 2 ** 30;

const metricsOf = async (call) =>
  Object.fromEntries(
    [...(await call("GET", "/metrics")).body.matchAll(/^tieback_(\S+) (.*)$/gm)].map(([, name, value]) => [
      name,
      Number(value),
    ]),
  );

describe("capacity", () => {
  const session = (status) => ({ footprint: 0, frame: { status: { speed: 1, achievedSpeed: 1, lag: 0, ...status } } });
  const late = { lag: 5, achievedSpeed: 0.6 };

  it.each([
    ["a class that shares too few cores", 2, Array(30).fill(late), /no CPU to spare, and 30 of/],
    ["a session that other programs starve", 0.2, [late], /no CPU to spare/],
    ["a case too large for the core that it has to itself", 1, [late], undefined],
    ["a session that is catching up after a hiccup", 0.2, [{ lag: 5, achievedSpeed: 3 }], undefined],
    ["sessions that go as fast as they can", 0.2, [{ ...late, speed: 1000 }, { speed: "max" }], undefined],
    ["an idle server on a busy machine", 0, [{}], undefined],
  ])("judges %s", (_name, cores, statuses, reason) => {
    const ask = () => new Capacity(40, { spareMemory: GIBIBYTE, cores }).requireRoom(statuses.map(session));
    if (reason) expect(ask).toThrow(reason);
    else expect(ask).not.toThrow();
  });

  it("refuses a session for want of memory, leaves nothing of it, and counts that", async () => {
    const resources = { spareMemory: 2 ** 20, cores: 0, close() {} };
    const { call, folder, send } = await startApp({ capacity: new Capacity(5, resources) });
    const { status, body } = await call("POST", ALL, {});
    expect([status, body.code]).toEqual([409, "SESSION_REFUSED"]);
    expect(body.message).toMatch(/has 1 MiB of memory to spare, and a session needs \d+/);
    expect(readdirSync(join(folder, "sessions"))).toEqual(["main"]);
    resources.spareMemory = 64 * GIBIBYTE;
    expect((await call("POST", ALL, {})).status).toBe(201);

    await send("run");
    await eventually(async () => expect((await metricsOf(call)).tick_lateness_seconds_count).toBeGreaterThan(0));
    const refusals = { 'sessions_refused_total{reason="memory"}': 1, 'sessions_refused_total{reason="cpu"}': 0 };
    expect(await metricsOf(call)).toMatchObject({
      sessions: 2,
      sessions_limit: 5,
      command_seconds_count: 1,
      ...refusals,
    });
  });
});

it("holds one frame for a reader that has stalled, and gives it the latest when it reads again", async () => {
  // Frames of a quarter of a megabyte soon fill the system's own buffers.
  const labels = Array.from({ length: 25 }, (_, index) => `${index}`.padEnd(10_000, "x"));
  const { app, call, send } = await startApp({ labels });
  const address = await app.listen({ host: LOOPBACK, port: 0 });
  const socket = new WebSocket(`${address.replace("http", "ws")}${MAIN}/stream?rate=50`);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  socket.pause();
  let value = 0;
  const write = () => send("write", { tag: FEED, value: ++value });
  await eventually(
    async () => (await write(), expect([...app.websocketServer.clients][0].bufferedAmount).toBeGreaterThan(0)),
  );
  for (let count = 0; count < 2000; count++) socket.ping(Buffer.alloc(125));
  for (let count = 0; count < 20; count++) await write();
  expect((await metricsOf(call)).stream_waiting_bytes).toBeLessThan(260_000);

  let latest;
  socket.on("message", (text) => (latest = text)).resume();
  await eventually(() => expect(JSON.parse(latest).values?.[FEED]).toBe(value));
});

it("refuses what is past a limit, and does not multiply an answer by repeated names", async () => {
  const { call } = await startApp();
  const statusOf = async (...request) => (await call(...request)).status;
  expect(await statusOf("POST", `${MAIN}/snapshots`, { label: "x".repeat(17_000) })).toBe(413);
  expect(await statusOf("POST", `${MAIN}/snapshots`, { label: "x".repeat(101) })).toBe(400);
  expect(await statusOf("POST", `${MAIN}/advance`, { seconds: 1, read: Array(100_000).fill(MASS) })).toBe(413);
  expect(await statusOf("POST", `${MAIN}/step`, { seconds: 367 * 86_400 })).toBe(400);
  expect(await statusOf("GET", `${MAIN}/history?tag=${MASS}&points=100001`)).toBe(400);
  expect(await statusOf("GET", `${MAIN}/history?${`tag=${MASS}&`.repeat(500)}points=100000`)).toBe(200);
});

it("lets no name reach a file outside the data folder", async () => {
  const parent = temporaryFolder();
  const folder = join(parent, "data");
  mkdirSync(folder);
  const { call } = await startApp({ folder });
  await call("POST", `${MAIN}/conditions`, { name: "own" });
  // Real files of each kind, so that one that was reached would be accepted.
  const state = readFileSync(join(folder, "conditions", "ic-own.state"));
  const bait = { "bait.state": state, "bait.yaml": Buffer.from("title: Bait\nduration: 1\n") };
  for (const [name, content] of Object.entries(bait)) writeFileSync(join(parent, name), content);

  const climbs = [1, 2, 3, 4].flatMap((levels) => ["../", "..\\", "x/../../"].map((up) => `${up.repeat(levels)}bait`));
  for (const name of [...climbs, join(parent, "bait"), "bait\0"]) {
    const inPath = encodeURIComponent(name);
    const replies = await Promise.all([
      call("POST", ALL, { id: name }),
      call("DELETE", `${ALL}/${inPath}`),
      call("POST", `${MAIN}/snapshots/${inPath}/restore`),
      call("DELETE", `${MAIN}/snapshots/${inPath}`),
      call("POST", `${MAIN}/conditions`, { name }),
      call("POST", `${MAIN}/conditions/${inPath}/load`),
      call("DELETE", `${MAIN}/conditions/${inPath}`),
      call("POST", `${MAIN}/scenarios`, { id: name, title: "A" }),
      call("GET", `${MAIN}/scenarios/${inPath}`),
      call("POST", `${MAIN}/scenarios/${inPath}/start`),
      call("GET", `/${encodeURIComponent(name.replace("bait", "package.json"))}`),
    ]);
    for (const { status } of replies) expect([400, 403, 404], name).toContain(status);
    // A snapshot's label is only ever text.
    await call("POST", `${MAIN}/snapshots`, { label: name });
  }
  expect(readdirSync(parent).sort()).toEqual([...Object.keys(bait), "data"]);
  for (const [name, content] of Object.entries(bait)) expect(readFileSync(join(parent, name))).toEqual(content);
});

it("gives labels back as text", async () => {
  const { call, send } = await startApp({ labels: LABELS });
  await send("step", { seconds: 1 });
  for (const name of LABELS.map((label) => `${label}.X`)) {
    expect((await call("GET", `${MAIN}/tags/${encodeURIComponent(name)}`)).body.name).toBe(name);
    expect((await call("GET", `${MAIN}/history?tag=${encodeURIComponent(name)}`)).body.values).toEqual({
      [name]: [0, 0],
    });
  }
  for (const label of LABELS) {
    const { status, body } = await call("POST", `${MAIN}/snapshots`, { label });
    expect([status, body.label]).toEqual(label.includes("\n") ? [400, undefined] : [201, label]);
  }
  await call("POST", `${MAIN}/scenarios`, { id: "a", title: LABELS.join(" ") });
  expect((await call("POST", `${MAIN}/scenarios/a/start`)).status).toBe(200);
  const { body: report } = await call("GET", `${MAIN}/report`);
  expect([report.includes("<script>"), /&(lt|#60);script/.test(report)]).toEqual([false, true]);
});

it("has room for 2,000 connections", async () => {
  const log = [];
  const { app } = await startApp({ log: (line) => log.push(line) });
  const url = await app.listen({ host: LOOPBACK, port: 0 });
  // The system takes seconds to make so many.
  expect(app.server.maxConnections).toBe(2000);
  await expectRoomFor((app.server.maxConnections = 100), url, promisify(app.server.getConnections.bind(app.server)));
  expect(log.join()).toContain("at most 2000 can be connected");
});

it.each([
  ["a server", 500, false],
  ["a user", 100, true],
])("lets %s have %i streams", async (whose, most, users) => {
  const { app, tokens } = await startApp({ users });
  const url = `${await app.listen({ host: LOOPBACK, port: 0 })}${MAIN}/stream?tag=${MASS}`;
  const open = async (role = "viewer") => {
    const socket = new WebSocket(url, { headers: { authorization: `Bearer ${tokens[role]}` } });
    onTestFinished(() => socket.on("error", () => {}).terminate());
    await once(socket, "message");
    return socket;
  };
  const first = await open();
  for (let count = 1; count < most; count++) await open();
  await expect(open()).rejects.toThrow("429");
  const { message } = await (await fetch(url, { headers: { authorization: `Bearer ${tokens.viewer}` } })).json();
  expect(message).toBe(`${whose} can have at most ${most} streams open`);
  if (users) await open("operator");
  first.close();
  await eventually(open);
});
