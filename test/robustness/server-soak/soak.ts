// The demo served for many simulated days, on every protocol, with random actions, visitors and crashes.
// npm run soak:server -- [--days 30] [--crashes 6] [--seed 1]. It needs influxd, and exits with 1 unless all holds.
// The first two thirds are one life of the server, in which its memory is watched. The crashes come after that.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import fc from "fast-check";
import { InfluxDB } from "influx";
import { launch } from "../../support/launch.js";
import { influxArguments, LOOPBACK } from "../../support/peer-settings.js";
import { freePort } from "../../support/peers.js";
import { judgeHeaps, PROBED, readHeaps } from "./heaps.js";
import { Operator } from "./operator.js";
import { keepCertificatesIn, keepVisiting } from "./visitors.js";

const [HOUR, DAY, MEBIBYTE] = [3600, 86_400, 2 ** 20];
const HISTORY_MEBIBYTES = 16;
/** With the history's write-ahead log and its latest block. */
const HISTORY_BOUND = HISTORY_MEBIBYTES + 8;
/** Of resident memory, from the middle third of the long life to its last. It shows what is in no heap, such as SQLite. */
const FLAT = 1.1;
/** A crash may lose the last second of the trends. On a busy machine that second is longer. */
const UNSAVED_MS = 3000;
const inProject = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const rounded = (_key, value) => (typeof value === "number" ? Number(value.toFixed(1)) : value);
const given = (value) => ({ type: "string", default: value });
const { values } = parseArgs({ options: { days: given("30"), crashes: given("6"), seed: given("1") } });
const [days, crashes, seed] = [values.days, values.crashes, values.seed].map(Number);
const lots = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed, numRuns: 100_000 });
let drawn = 0;
const random = () => lots[drawn++ % lots.length] / 2 ** 30;

const folder = mkdtempSync(join(tmpdir(), "tieback-soak-"));
const data = join(folder, "server");
const [http, opcua, mqtt, influx, backup] = await ports();
const urls = {
  http: `http://${LOOPBACK}:${http}`,
  opcua: `opc.tcp://${LOOPBACK}:${opcua}`,
  mqtt: `mqtt://${LOOPBACK}:${mqtt}`,
};
const operator = new Operator(urls, random);
const seen = { memory: [], disk: [], progress: [], excused: [], losses: [], cpu: 0 };
let server, database;

async function ports() {
  const found = new Set();
  while (found.size < 5) found.add(await freePort());
  return [...found];
}

/** The demo with long steps, and a history so small that it fills within the first week. */
function writePlant() {
  cpSync(inProject("config/demo"), folder, { recursive: true });
  const edit = (name, change) => writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "utf8")));
  const more = {
    history: { interval: 60, megabytes: HISTORY_MEBIBYTES },
    influx: { url: `http://${LOOPBACK}:${influx}`, interval: 900 },
    mqtt: { sparkplug: {} },
    coupling: { tags: [{ tag: "LT-Separator.LIQLV", direction: "AI", address: "plc/level", link: "mqtt" }] },
  };
  const keys = Object.entries(more).map(([key, section]) => `${key}: ${JSON.stringify(section)}\n`);
  edit("demo.key", (text) => text.replace(/MAXDT=[^,]*/, "MAXDT=60 s"));
  edit("plant.yaml", (text) => text + keys.join(""));
}

async function startInflux() {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  database = spawn("influxd", influxArguments(folder, influx, backup), { stdio: "ignore", env });
  await once(database, "spawn");
}

async function startServer() {
  const fixed = ["--port", http, "--opcua-port", opcua, "--mqtt-port", mqtt].map(String);
  server = launch(
    inProject("dist/src/cli/main.js"),
    data,
    [join(folder, "plant.yaml"), "--speed", "max", ...fixed],
    PROBED,
  );
  await server.ready;
}

async function metrics() {
  const text = await (await fetch(`${urls.http}/metrics`)).text();
  const read = (name) => Number(RegExp(`^${name} (.*)$`, "m").exec(text)?.[1]);
  return { resident: read("process_resident_memory_bytes") / MEBIBYTE, cpu: read("process_cpu_seconds_total") };
}

function mebibytesOf(pattern) {
  const paths = readdirSync(data, { recursive: true }).filter((path) => pattern.test(path));
  return (
    paths.reduce((sum, path) => sum + (statSync(join(data, path), { throwIfNoEntry: false })?.size ?? 0), 0) / MEBIBYTE
  );
}

async function act() {
  await operator.act();
  seen.progress.push({ at: performance.now(), time: operator.time });
}

/** Looks at the memory and the disk every six simulated hours. */
async function workUntil(day) {
  while (operator.time < day * DAY) {
    await act();
    if (operator.time < seen.disk.length * 6 * HOUR) continue;
    seen.memory.push({ day: operator.time / DAY, heaps: await readHeaps(server), ...(await metrics()) });
    seen.disk.push({ all: mebibytesOf(/./), history: mebibytesOf(/main.history\.db/) });
    if (seen.disk.length % 4 === 1)
      console.error(JSON.stringify({ ...seen.memory.at(-1), disk: seen.disk.at(-1) }, rounded));
  }
}

/** In the middle of whatever the operator is doing. */
async function crash() {
  seen.cpu += (await metrics()).cpu;
  operator.crashComing = true;
  let killedAt;
  const killed = sleep(500 * random()).then(() => ((killedAt = performance.now()), server.stop("SIGKILL")));
  try {
    for (;;) await act();
  } catch (error) {
    if (killedAt === undefined) throw error;
  }
  await killed;
  operator.crashComing = false;
  await startServer();
  seen.losses.push((await operator.audit()) ?? []);
  const safe = seen.progress.findLast(({ at }) => at < killedAt - UNSAVED_MS)?.time ?? 0;
  seen.excused.push([safe - 2 * HOUR, operator.time]);
}

/** The simulated hours of which InfluxDB has no point, once it has had time to catch up. */
async function missingHours() {
  const { startDate, time } = await operator.call("GET", "/main");
  const query = `SELECT value FROM tieback WHERE "tag" = 'PT-Manifold.PT' AND session = 'main' AND time < now() + 1000d`;
  const client = new InfluxDB(`http://${LOOPBACK}:${influx}/tieback`);
  for (let tries = 1; ; tries++) {
    await sleep(2000);
    const points = await client.query(query).catch(() => []);
    const hours = new Set(points.map((point) => Math.floor((point.time - startDate) / 1000 / HOUR)));
    const missing = Array.from({ length: time / HOUR }, (_, hour) => hour).filter((hour) => !hours.has(hour));
    const isExcused = (hour) => seen.excused.some(([from, to]) => (hour + 1) * HOUR > from && hour * HOUR < to);
    const unexcused = missing.filter((hour) => !isExcused(hour));
    if (unexcused.length === 0 || tries === 30) return { missing: missing.length, unexcused: unexcused.length };
  }
}

function judge(holds, line) {
  console.log(`${holds ? "ok  " : "FAIL"} ${line}`);
  if (!holds) process.exitCode = 1;
}

function judgeMemory(samples) {
  for (const [holds, line] of judgeHeaps(samples)) judge(holds, line);
  const resident = samples.map((each) => each.resident);
  const third = Math.floor(resident.length / 3);
  const least = [0, 1, 2].map((part) => Math.min(...resident.slice(part * third, (part + 1) * third)));
  const [thirds, most] = [least.map((each) => each.toFixed(0)).join(", "), Math.max(...resident).toFixed(0)];
  judge(
    least[2] <= FLAT * least[1],
    `resident memory by thirds of the long life: ${thirds} MiB at least, and ${most} at most`,
  );
}

function judgeDisk() {
  const most = (key) => Math.max(...seen.disk.map((each) => each[key]));
  const parts = ["history", "journal", "points", "snapshots", "checkpoints", "spool", "audit"];
  const shares = parts.map((part) => `${part} ${mebibytesOf(RegExp(`\\b${part}`)).toFixed(1)}`);
  judge(
    most("history") <= HISTORY_BOUND,
    `the history's files at most ${most("history").toFixed(1)} MiB, set to ${HISTORY_MEBIBYTES}`,
  );
  console.log(`     the data folder at most ${most("all").toFixed(1)} MiB; at the end ${shares.join(", ")}`);
}

async function soak() {
  const longLife = (2 / 3) * days;
  await workUntil(0.3 * days);
  database.kill("SIGKILL");
  await workUntil(0.35 * days);
  await startInflux();
  await workUntil(longLife);
  const memory = [...seen.memory];
  for (let count = 1; count <= crashes; count++) {
    await operator.toggleSession();
    await crash();
    await workUntil(longLife + (count / crashes) * (days - longLife));
  }
  await workUntil(days);
  const { missing, unexcused } = await missingHours();
  const losses = [...seen.losses, (await operator.audit()) ?? []].flat();
  judgeMemory(memory);
  judgeDisk();
  judge(
    losses.length === 0,
    `${operator.acknowledged} commands acknowledged, ${crashes} crashes, ${losses.length} losses`,
  );
  for (const loss of losses) console.log(`     ${loss}`);
  judge(
    unexcused === 0,
    `InfluxDB, killed once, lacks ${missing} simulated hours, ${unexcused} of them not just before a crash`,
  );
  const cpu = seen.cpu + (await metrics()).cpu;
  console.log(
    `     ${(operator.time / DAY).toFixed(1)} days in ${cpu.toFixed(0)} s of the server's CPU, with seed ${seed}`,
  );
}

const leaving = new AbortController();
try {
  writePlant();
  keepCertificatesIn(join(folder, "client"));
  await Promise.all([startInflux(), startServer()]);
  const visits = keepVisiting(urls, operator, leaving.signal);
  await soak();
  leaving.abort();
  console.log(`     visitors: ${await visits}`);
} catch (error) {
  console.error(server?.log().slice(-4000), error);
  process.exitCode = 1;
} finally {
  database?.kill("SIGKILL");
  await server?.stop("SIGKILL");
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
// A visitor may still be waiting for the server that has gone.
process.exit();
