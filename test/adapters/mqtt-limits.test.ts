// The embedded broker: what it holds for its clients, and what it spares itself.
import { once } from "node:events";
import { connect, connectAsync } from "mqtt";
import { expect, it } from "vitest";
import { embedded, serveTank, watch } from "../support/mqtt.js";
import { expectRoomFor } from "../support/sockets.js";
import { LABELS, MASS } from "../support/tank.js";
import { eventually } from "../support/temporary.js";

const KIBIBYTE = 1024;

it("has the present values retained for each subscriber, though it publishes none while there is none", async () => {
  const broker = await embedded();
  const { send } = await serveTank(broker);
  for (const [filter, mass] of [
    ["tieback/#", 10],
    [`tieback/main/tags/${MASS}`, 20],
    ["tieback/+/tags/+", 30],
  ]) {
    await send("step", { seconds: 5 });
    const { client, all } = await watch(broker.url, { filter });
    await eventually(() => expect(all(`tags/${MASS}`).at(0)).toMatchObject({ value: mass, time: mass / 2 }));
    await client.endAsync();
    await eventually(() => expect(broker.clients()).toBe(0));
  }
});

it("keeps each label within one level of a topic", async () => {
  const broker = await embedded();
  await serveTank(broker, { labels: LABELS });
  const { seen } = await watch(broker.url, { filter: "tieback/main/tags/+", root: "tieback/main/tags/" });
  const names = LABELS.map((label) => `${label}.X`);
  await eventually(() => expect(Object.keys(seen).map(decodeURIComponent)).toEqual(expect.arrayContaining(names)));
});

it("hangs up on a message that is too large before it has arrived", async () => {
  const { client } = await watch((await embedded()).url);
  // The header of a PUBLISH of 256 MB, and no more.
  client.stream.write(Buffer.from("30ffffff7f", "hex"));
  await eventually(() => expect(client.connected).toBe(false));
});

it("retains 32 MiB of its clients' messages, and more once some are cleared", async () => {
  const { url, log } = await embedded();
  const { publish } = await watch(url, { filter: "none" });
  const retain = (topic, size) => publish(`/${topic}`, Buffer.alloc(size, "a"), { retain: true });
  for (let count = 0; count < 32; count++) await retain(`big/${count}`, KIBIBYTE * KIBIBYTE - 10);
  await retain("small/lost", 1);
  await retain("big/0", 0);
  await retain("small/kept", 1);
  const { seen } = await watch(url, { filter: "small/+", root: "" });
  await eventually(() => expect(seen).toEqual({ "small/kept": "a" }));
  expect(log.join()).toContain("no more are kept");
});

it("keeps 1 MiB for a client that is away, each time, and forgets it after 100 others", async () => {
  const broker = await embedded();
  const { url } = broker;
  const lasting = { clean: false, clientId: "away", reconnectPeriod: 0 };
  const { publish } = await watch(url, { filter: "none" });
  const leave = async (client) => (await client.endAsync(), eventually(() => expect(broker.clients()).toBe(1)));
  const first = await connectAsync(url, lasting);
  await first.subscribeAsync("news", { qos: 1 });
  await leave(first);
  for (let round = 0; round < 2; round++) {
    for (let count = 0; count < 6; count++) await publish("/news", Buffer.alloc(250 * KIBIBYTE));
    const heard = [];
    const client = connect(url, lasting).on("message", (_topic, { length }) => heard.push(length));
    await once(client, "connect");
    await publish("/news", "end");
    await eventually(() => expect(heard).toHaveLength(5));
    expect(heard).toContain(3);
    await leave(client);
  }
  for (let count = 0; count < 100; count++)
    await (await connectAsync(url, { ...lasting, clientId: `${count}` })).endAsync();
  await eventually(() => expect(broker.clients()).toBe(1));
  const client = connect(url, lasting);
  expect((await once(client, "connect"))[0].sessionPresent).toBe(false);
  await client.endAsync();
});

it("carries out a request of QoS 2 once, though it is sent again", async () => {
  const broker = await embedded();
  const { status } = await serveTank(broker);
  const { client, all, publish } = await watch(broker.url);
  // The client library would end the exchange, so the packets are written by hand, and its answer is held back.
  const topic = Buffer.from("tieback/main/advance");
  const body = [0, topic.length, ...topic, 0x12, 0x34, ...Buffer.from("1")];
  const [FIRST, AGAIN] = [0x34, 0x3c];
  const send = client._sendPacket.bind(client);
  client._sendPacket = (packet, ...rest) => packet.cmd === "pubrel" || send(packet, ...rest);
  client.stream.write(Buffer.from([FIRST, body.length, ...body]));
  await eventually(() => expect(all("advanced")).toHaveLength(1));
  client.stream.write(Buffer.from([AGAIN, body.length, ...body]));
  await publish("set/Feed.MODE", "2");
  await eventually(() => expect(all("tags/Feed.MODE").at(-1).value).toBe(2));
  expect(status()).toMatchObject({ time: 1, advancing: false });
});

it("drops a client at one subscription more than 20,000 KiB", async () => {
  const { url, log } = await embedded();
  const { client } = await watch(url, { filter: "none" });
  // With the first, which counts as 1 KiB, these fill it exactly.
  const long = Array.from({ length: 399 }, (_, index) => `${index}`.padEnd(50 * KIBIBYTE, "x"));
  const short = Array.from({ length: 49 }, (_, index) => `short/${index}`);
  for (let first = 0; first < long.length; first += 10) await client.subscribeAsync(long.slice(first, first + 10));
  await client.subscribeAsync(short);
  await client.unsubscribeAsync(short[0]);
  await client.subscribeAsync("in/its/place");
  await expect(client.subscribeAsync("one/more")).rejects.toThrow();
  expect([client.connected, log.join()]).toEqual([false, expect.stringContaining("too many subscriptions")]);
});

it("has room for 1,000 clients", async () => {
  const { url, log, clients } = await embedded();
  await expectRoomFor(1000, url, clients);
  expect(log.join()).toContain("at most 1000 can be connected");
});

/** A connection to the embedded broker that owns these topics, as a session's does. */
async function owner({ connect }, owns) {
  const ignore = () => {};
  const will = () => ({ topic: "will", payload: "" });
  const connection = connect({ session: "main", owns, filters: [], will, connected: ignore, receive: ignore });
  await connection.started;
  return connection;
}

it("delivers a retained message that is followed at once by one that is not", async () => {
  const broker = await embedded();
  const [session, { heard }] = [await owner(broker, ["tag", "data"]), await watch(broker.url)];
  await session.publish([
    { topic: "tag", payload: "1", retain: true },
    { topic: "data", payload: "2" },
  ]);
  await eventually(() => expect(heard.at(-1)).toEqual(["data", "2"]));
  expect(heard.join(" ")).toBe("tag,1 data,2");
});

it("leaves a new subscriber with the latest values, though they change while it is sent the retained ones", async () => {
  const broker = await embedded();
  const topics = Array.from({ length: 300 }, (_, index) => `tag/${index}`);
  const session = await owner(broker, topics);
  const publishAll = (payload) => session.publish(topics.map((topic) => ({ topic, payload, retain: true })));
  await publishAll("old");
  const { heard, seen } = await watch(broker.url);
  await publishAll("new");
  await eventually(() => expect(heard).toHaveLength(600));
  expect(new Set(Object.values(seen))).toEqual(new Set(["new"]));
});
