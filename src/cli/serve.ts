import { type Command, InvalidArgumentError } from "commander";
import { readFromDisk } from "../disk/read-file.js";
import { FASTEST, SLOWEST, type Speed } from "../live/commands.js";
import type { SessionHandle } from "../live/handle.js";
import { DEMO_PLANT, usualDataFolder } from "../server/installation.js";
import type { ServerOptions, Urls } from "../server/server.js";
import { load } from "./load.js";
import { stopRequested } from "./signals.js";
import type * as Plants from "../server/plant-file.js";

const HIGHEST_PORT = 65_535;

interface Options extends Omit<ServerOptions, "plant" | "dataFolder"> {
  readonly data?: string;
  readonly mqttUrl?: string;
  readonly influxUrl?: string;
  readonly json?: boolean;
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_PORT) return Number(text);
  throw new InvalidArgumentError(`A port is a whole number from 0 to ${HIGHEST_PORT}.`);
}

function parseCount(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It is a whole number from 1.");
}

export function parseSpeed(text: string): Speed {
  if (text.toLowerCase() === "max") return "max";
  if (Number(text) >= SLOWEST && Number(text) <= FASTEST) return Number(text);
  throw new InvalidArgumentError(`A speed is a number from ${SLOWEST} to ${FASTEST}, or max.`);
}

function greeting({ info, frame }: SessionHandle, { http, opcua, mqtt }: Urls, dataFolder: string): string {
  const { state, time, clock, monitoring } = frame.status;
  const following = clock === undefined ? "" : ", following OPC UA's ExternalClock";
  return [
    monitoring
      ? `Tieback is monitoring ${info.title || "the plant"}.`
      : `Tieback is serving ${info.title || "the case"}: ${state} at ${Number(time.toFixed(1))} s${following}.`,
    "",
    `  Open     ${http}`,
    `  OPC UA   ${opcua}`,
    `  MQTT     ${mqtt}`,
    `  Data     ${dataFolder}`,
    "",
    "Ctrl-C stops it. The next start resumes from there.",
  ].join("\n");
}

async function serve(file: string | undefined, options: Options): Promise<void> {
  const { loadPlant } = await load<typeof Plants>("../server/plant-file.js");
  const { withUrls } = await import("../server/telemetry-file.js");
  const urls = { mqtt: options.mqttUrl, influx: options.influxUrl };
  const plant = withUrls(loadPlant(file ?? DEMO_PLANT, readFromDisk), urls);
  for (const remark of plant.remarks ?? []) console.error(remark);
  const dataFolder = options.data ?? usualDataFolder(plant.casePath);

  const { Server } = await import("../server/server.js");
  const server = new Server({ ...options, plant, dataFolder }, (line) => console.error(line));
  const stopping = stopRequested();
  const { session, http, opcua, mqtt } = await server.start();
  const served = { http, opcua, mqtt };
  console.log(options.json ? JSON.stringify(served) : greeting(session, served, dataFolder));
  await stopping;
  await server.close();
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("run a plant live, on a web page, HTTP, OPC UA and MQTT")
    .argument("[file]", "a plant file (.yaml) or a case; without one, the demo plant")
    .option("--data <folder>", "where the state is kept, and resumed from (default: tieback-data/CASE)")
    .option("--fresh", "set any earlier state aside and start from the beginning")
    .option("--host <address>", "the address to listen on; any but loopback needs users", "127.0.0.1")
    .option("--port <number>", "the HTTP port; 0 takes a free one (default: 8080)", parsePort)
    .option("--opcua-port <number>", "the OPC UA port (default: 4840)", parsePort)
    .option("--mqtt-port <number>", "the embedded broker's port (default: 1883)", parsePort)
    .option("--mqtt-url <url>", "use this MQTT broker in place of the embedded one")
    .option("--influx-url <url>", "write trends to this InfluxDB")
    .option("--tls-cert <file>", "serve HTTP and the embedded broker over TLS, with this certificate (PEM)")
    .option("--tls-key <file>", "the certificate's private key (PEM)")
    .option("--max-sessions <number>", "the most sessions, counting main (default: 40)", parseCount)
    .option("--rate-limit <number>", "HTTP requests a second for each user (default: 500)", parseCount)
    .option("--speed <factor>", `times real time, from ${SLOWEST}, or max`, parseSpeed)
    .option("--paused", "start paused")
    .option("--json", "print the addresses as one line of JSON, once ready")
    .action(serve);
}
