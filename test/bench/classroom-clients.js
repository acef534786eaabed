// The trainees of classroom.js. Each takes every tag at 10 Hz, and moves a choke every few seconds.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";

const CHOKE = "Topside-Choke.OPENING";
const MEAN_PAUSE_MS = 3000;
let server, ids, stalled;
let seen = { frames: 0, delays: [] };
let cpu = process.cpuUsage();

async function call(method, path, body = {}) {
  const content = { headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  const reply = await fetch(`${server}/api/sessions${path}`, { method, ...content });
  if (!reply.ok) throw new Error(`${reply.status} ${(await reply.json()).message}`);
  return reply.json();
}

async function openStream(id) {
  const socket = new WebSocket(`${server.replace("http", "ws")}/api/sessions/${id}/stream?rate=10`);
  await once(socket, "open");
  return socket;
}

/** Times each command from before its request until a frame shows it. */
async function train(id) {
  let awaited;
  (await openStream(id)).on("message", (text) => {
    seen.frames++;
    // A console parses every frame, but on a machine of its own.
    if (awaited && JSON.parse(text).values?.[CHOKE] === awaited.value) awaited.shown();
  });
  for (;;) {
    await sleep(2 * MEAN_PAUSE_MS * Math.random());
    const [value, sent] = [0.2 + 0.1 * Math.random(), performance.now()];
    const shown = new Promise((resolve) => (awaited = { value, shown: () => resolve(performance.now() - sent) }));
    await call("PUT", `/${id}/tags/${CHOKE}`, { value });
    const delay = await shown;
    seen.delays.push(delay);
    awaited = undefined;
  }
}

const ANSWERS = {
  async open({ http, trainees }) {
    server = http;
    ids = Array.from({ length: trainees }, (_, index) => `trainee-${index + 1}`);
    for (const id of ids) await call("POST", "", { id });
    // One more client never reads.
    stalled = await openStream(ids[0]);
    stalled.pause();
  },
  /** All at once, so that every thread warms up at the same time: the worst case. */
  async run() {
    await Promise.all(ids.map((id) => call("POST", `/${id}/run`)));
    for (const id of ids) void train(id);
  },
  count() {
    const counted = { ...seen, cpu: process.cpuUsage(cpu) };
    [seen, cpu] = [{ frames: 0, delays: [] }, process.cpuUsage()];
    return counted;
  },
  async limits() {
    const metrics = await (await fetch(`${server}/metrics`)).text();
    const gauge = (name) => RegExp(`^tieback_${name} (.*)$`, "m").exec(metrics)?.[1];
    const refusal = await call("POST", "").then(
      () => "created",
      (error) => error.message,
    );
    return { stalled: gauge("stream_stalled_clients"), waiting: gauge("stream_waiting_bytes"), refusal };
  },
};

process.on("message", async (request) => process.send((await ANSWERS[request.type](request)) ?? {}));
process.on("disconnect", () => process.exit());
