import { join } from "node:path";
import { didYouMean, excerpt, fail } from "../case/diagnostics.js";
import { MQTT_LINK } from "../coupling/entry.js";
import { readFromDisk } from "../disk/read-file.js";
import type { Speed } from "../live/commands.js";
import { Refusal } from "../live/errors.js";
import { type InstrumentPlan, USUAL_SCAN } from "../online/plan.js";
import { MONITORING_PLANT } from "../server/installation.js";
import { Field } from "../server/monitor/field.js";
import { loadPlant } from "../server/plant-file.js";
import { Server, type ServerOptions, type Urls } from "../server/server.js";
import { checkCase } from "../simulation/index.js";
import { besideCase } from "../simulation/input/files.js";
import type { EventOrder } from "../training/views.js";
import { stopRequested } from "./signals.js";

const HOST = "127.0.0.1";
const USUAL_LEAK_PLACE = 0.4;
const READINGS_IN_A_SCAN = 3;

export interface MonitoringOptions extends Pick<ServerOptions, "fresh" | "port" | "opcuaPort" | "mqttPort"> {
  readonly field?: string;
  readonly speed: Speed;
  readonly seed: number;
  readonly leak?: number;
  readonly leakAt?: number;
  readonly leakSize: number;
  readonly lose?: readonly { readonly name: string; readonly after: number }[];
  readonly data: string;
  readonly fieldPort?: number;
  readonly json?: boolean;
}

function leakIn(casePath: string, { leak: at, leakAt, leakSize: diameter }: MonitoringOptions): EventOrder[] {
  const routes = checkCase(casePath, readFromDisk).info.routes.map(({ label, distance }) => ({
    label,
    length: distance.at(-1) ?? 0,
  }));
  if (at === undefined)
    return leakAt === undefined ? [] : fail({ file: "--leak-at" }, "it needs --leak, which says when");
  const { label: flowpath, length } = routes.reduce((longest, route) =>
    route.length > longest.length ? route : longest,
  );
  return [{ type: "leak", flowpath, distance: leakAt ?? Math.round(USUAL_LEAK_PLACE * length), diameter, at }];
}

function lossesOf(instruments: readonly InstrumentPlan[], { lose = [] }: MonitoringOptions): Map<number, number> {
  const names = instruments.map(({ name }) => name);
  return new Map(
    lose.map(({ name, after }) => {
      const index = names.findIndex((one) => one.toUpperCase() === name.toUpperCase());
      return index < 0
        ? fail({ file: "--lose" }, `there is no instrument ${excerpt(name)}${didYouMean(name, names)}`)
        : [index, after];
    }),
  );
}

function greeting({ http, opcua, mqtt, field }: Urls & { field: string }, { speed, data }: MonitoringOptions): string {
  return [
    `A monitor follows a simulated field, which runs at ${speed === "max" ? "full speed" : `${speed} times real time`}.`,
    "",
    `  Monitor  ${http}`,
    `  Field    ${field}   move a choke on its Console, or start a leak under Instructor`,
    `  OPC UA   ${opcua}`,
    `  MQTT     ${mqtt}`,
    `  Data     ${data}`,
    "",
    "Ctrl-C stops both. The next start resumes from there.",
  ].join("\n");
}

export async function runMonitoring(file = MONITORING_PLANT, options: MonitoringOptions): Promise<void> {
  const { data, fresh, port, opcuaPort, mqttPort, speed, seed } = options;
  const plant = loadPlant(file, readFromDisk);
  const { monitor, live } = plant;
  if (!monitor || !live) fail({ file }, "the key monitor is missing");
  // A simulated field must never reach a real plant's broker or control system.
  if (plant.mqtt.url !== undefined || plant.influx || plant.coupling.clients.size > 0) {
    fail({ file }, "with a simulated field, the file must name no outside broker, InfluxDB or OPC UA server");
  }
  for (const { link, place } of live.sources)
    if (link !== MQTT_LINK) fail(place, "a simulated field sends its readings by MQTT only");
  const casePath = options.field ?? besideCase(file, "field.key");
  const { instruments, scan = USUAL_SCAN } = monitor;
  const plans = { instruments, events: leakIn(casePath, options), losses: lossesOf(instruments, options) };

  const served = { ...plant, live: { ...live, accelerated: true } };
  const server = new Server(
    { plant: served, dataFolder: data, host: HOST, fresh, port, opcuaPort, mqttPort },
    console.error,
  );
  const stopping = stopRequested();
  const { session, ...urls } = await server.start();
  const after = (await session.ask("monitor")).pace === "waiting" ? 0 : session.frame.status.date;
  const field = new Field(
    {
      ...{ ...plans, casePath, speed, seed, after, fresh, interval: scan / READINGS_IN_A_SCAN },
      ...{ dataFolder: join(data, "field"), host: HOST, port: options.fieldPort },
      ...{ broker: urls.mqtt, topics: live.sources.map(({ address }) => address) },
    },
    (line) => console.error(`field: ${line}`),
  );
  try {
    const all = { ...urls, field: await field.start() };
    console.log(options.json ? JSON.stringify(all) : greeting(all, options));
    await stopping;
  } catch (error) {
    if (error instanceof Refusal) fail({ file: casePath }, error.message);
    throw error;
  } finally {
    await field.close();
    await server.close();
  }
}
