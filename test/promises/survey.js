// Finds the public face of a built package by using it. Each list is of names that users may rely on.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Command } from "commander";
import { connectAsync } from "mqtt";
import { NodeClass, OPCUACertificateManager, OPCUAClient } from "node-opcua";
import { WebSocket } from "ws";

/** These are served, but are not in /openapi.json. */
const UNLISTED_ROUTES = ["/", "/healthz", "/metrics", "/openapi.json", "/plant.schema.json", "/scenario.schema.json"];
const INPUT = "Topside-Choke.OPENING";

const load = (path) => import(/* @vite-ignore */ pathToFileURL(path).href);
const manifestOf = (root) => JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const getJson = async (url) => (await fetch(url)).json();
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

export async function exportsOf(root) {
  const { types, default: code } = manifestOf(root).exports["."];
  const index = readFileSync(join(root, types), "utf8");
  const face = readFileSync(join(root, types, "../face.d.ts"), "utf8");
  const passedOn = matches(index, /^export (?:type )?\{(.*?)\}/gms).flatMap((list) =>
    matches(list, /(\w+)\s*(?:,|$)/g),
  );
  const members = [...(index + face).matchAll(/^export interface (\w+) \{(.*?)^\}/gms)].flatMap(([, name, body]) => [
    name,
    ...matches(body, /^ {4}(?:readonly )?(\w+)\??[:(]/gm).map((member) => `${name}.${member}`),
  ]);
  return [...Object.keys(await load(join(root, code))).map((name) => `value ${name}`), ...passedOn, ...members];
}

function usagesOf(command, above = []) {
  const path = [...above, command.name()];
  const flags = command.options.flatMap(({ short, long, required }) =>
    [short, long].filter(Boolean).map((flag) => (required ? `${flag} VALUE` : flag)),
  );
  const operands = command.registeredArguments.map((_, index) => `OPERAND-${index + 1}`);
  const own = ["", ...operands, ...flags].map((word) => [...path, word].join(" ").trim());
  return [...own, ...command.commands.flatMap((each) => usagesOf(each, path))];
}

/** The entry point is stopped just before it would read its arguments. */
export async function commandsOf(root) {
  const { parseAsync } = Command.prototype;
  let usages;
  Command.prototype.parseAsync = function () {
    usages = usagesOf(this);
  };
  try {
    await load(join(root, manifestOf(root).bin.tieback));
  } finally {
    Command.prototype.parseAsync = parseAsync;
  }
  return usages;
}

export async function routesOf({ http }) {
  const { paths } = await getJson(`${http}/openapi.json`);
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, "*")}`),
  );
  for (const path of UNLISTED_ROUTES) if ((await fetch(http + path)).ok) routes.push(`GET ${path}`);
  const stream = new WebSocket(`${http.replace("http", "ws")}/api/sessions/main/stream`);
  const first = await new Promise((resolve, reject) => stream.once("message", resolve).on("error", reject));
  stream.terminate();
  return [...routes, `WebSocket /api/sessions/*/stream, version ${JSON.parse(first).version}`];
}

export async function tagsOf({ http }) {
  const tags = await getJson(`${http}/api/sessions/main/tags`);
  return tags.flatMap(({ name, unit, writable }) => [`${name} [${unit}]`, ...(writable ? [`${name} writable`] : [])]);
}

/** @param folder for the client's certificate */
export async function itemsOf({ opcua }, folder) {
  const certificates = new OPCUACertificateManager({ rootFolder: folder, automaticallyAcceptUnknownCertificate: true });
  const client = OPCUAClient.create({ connectionStrategy: { maxRetry: 0 }, clientCertificateManager: certificates });
  return client.withSessionAsync(opcua, async (session) => {
    const namespace = (await session.readNamespaceArray()).indexOf("urn:tieback");
    const items = [];
    for (let level = ["ObjectsFolder"]; level.length > 0;) {
      const results = await session.browse(
        level.map((nodeId) => ({
          nodeId,
          referenceTypeId: "HierarchicalReferences",
          includeSubtypes: true,
          resultMask: 63,
        })),
      );
      const own = results
        .flatMap(({ references }) => references)
        .filter(({ nodeId }) => nodeId.namespace === namespace);
      items.push(...own.map(({ nodeId, nodeClass }) => `${NodeClass[nodeClass]} ${nodeId.value}`));
      level = own.filter(({ nodeClass }) => nodeClass === NodeClass.Object).map(({ nodeId }) => nodeId);
    }
    return items;
  });
}

/** Those that it publishes on, and those that it is seen to obey. The session must be paused. */
export async function topicsOf({ http, mqtt }) {
  const client = await connectAsync(mqtt, { reconnectPeriod: 0 });
  const topics = new Set();
  const until = async (holds) => {
    while (!(await holds())) await new Promise((resolve) => setTimeout(resolve, 25));
  };
  const isHeld = async () => (await getJson(`${http}/api/sessions/main/tags/${INPUT}`)).held;
  const send = async (topic, payload, isObeyed) => {
    await client.publishAsync(`tieback/main/${topic}`, payload, { qos: 1 });
    await until(isObeyed);
    topics.add(`tieback/main/${topic}`);
  };
  try {
    client.on("message", (topic) => topics.add(topic));
    await client.subscribeAsync("tieback/#");
    await send(`set/${INPUT}`, "0.1", isHeld);
    await send(`set/${INPUT}`, "open", () => topics.has("tieback/main/errors"));
    await send(`release/${INPUT}`, "1", async () => !(await isHeld()));
    await send("advance", "1", () => topics.has("tieback/main/advanced"));
    const { length } = await getJson(`${http}/api/sessions/main/tags`);
    await until(() => [...topics].filter((topic) => topic.includes("/tags/")).length >= length);
    return [...topics];
  } finally {
    await client.endAsync(true);
  }
}

/** @param urls of the package's `tieback serve --paused` */
export async function surveyFace(root, urls, folder) {
  return {
    exports: await exportsOf(root),
    commands: await commandsOf(root),
    routes: await routesOf(urls),
    "demo-tags": await tagsOf(urls),
    "opcua-items": await itemsOf(urls, folder),
    "mqtt-topics": await topicsOf(urls),
  };
}

export const listFile = (name) => new URL(`face/${name}.txt`, import.meta.url);
export const readList = (name) => readFileSync(listFile(name), "utf8").split("\n").filter(Boolean);
