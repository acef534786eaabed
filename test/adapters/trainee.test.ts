// What no instrument shows is kept from a trainee on OPC UA, MQTT and Sparkplug too.
import { expect, it, onTestFinished } from "vitest";
import { MqttService } from "../../adapters/mqtt/service.js";
import { decode, encode } from "../../adapters/mqtt/sparkplug/metrics.js";
import { embedded, watch } from "../support/mqtt.js";
import { openChannel, startOpcUa } from "../support/opcua.js";
import { CAPACITY, FEED, MASS, startTank } from "../support/tank.js";
import { eventually } from "../support/temporary.js";
import { PASSWORD } from "../support/users.js";

it("refuses a hidden tag, its history and the snapshots' labels on OPC UA", async () => {
  const { url, read } = await startOpcUa({ users: true, unsecured: true, model: { hidden: FEED } });
  const logIn = await openChannel(url);
  const [trainee, instructor] = [await logIn("operator", PASSWORD), await logIn("instructor", PASSWORD)];
  expect([await instructor.get(FEED), await trainee.get(MASS)]).toEqual([2, 0]);
  for (const name of [FEED, "LastMessage", "SaveSnap.File"]) {
    expect((await trainee.opc.read(trainee.item(name))).statusCode.isGood(), name).toBe(false);
  }
  const past = await trainee.opc.readHistoryValue(trainee.item(FEED).nodeId, new Date(0), new Date(4e12));
  expect(past.statusCode.name).toBe("BadUserAccessDenied");
  expect(await trainee.write(FEED, "Double", 5)).toBe("BadUserAccessDenied");
  expect((await trainee.call("ListSnapshots"))[0]).toBe("BadUserAccessDenied");
  expect(read(FEED)).toBe(2);
});

it("leaves a hidden tag and the model's messages out on MQTT and Sparkplug", async (context) => {
  const { url, connect, log } = await embedded(context, { users: true });
  const { session, send } = await startTank({ hidden: MASS });
  const parse = (payload, topic) => (topic.startsWith("spB") ? decode(payload) : JSON.parse(payload));
  const as = (username) => watch(url, { username, password: PASSWORD, parse });
  const [trainee, instructor] = [await as("operator"), await as("instructor")];
  const mqtt = new MqttService(connect, { interval: 0.02, sparkplug: { group: "G", node: "N" } }, (line) =>
    log.push(line),
  );
  onTestFinished(() => mqtt.close());
  mqtt.serve(session);
  await mqtt.started;
  await send("step", { seconds: 21 });
  await send("write", { tag: FEED, value: CAPACITY });
  await expect(send("step", { seconds: 10 })).rejects.toThrow(/overflows/);
  const late = await as("viewer");
  const hasFailed = ({ all }) =>
    all("spBv1.0/G/NDATA/N")
      .flat()
      .some(({ stringValue }) => stringValue === "failed");
  await eventually(() => expect([trainee, instructor].map(hasFailed)).toEqual([true, true]));
  for (const { seen } of [trainee, instructor, late]) await eventually(() => expect(seen.status?.state).toBe("failed"));

  const secrets = [/Tank\.MASS/, /Tank\/MASS/, /"doubleValue":42\b/, /overflows/];
  for (const secret of secrets) {
    expect(JSON.stringify(instructor.heard)).toMatch(secret);
    expect(JSON.stringify([trainee.heard, late.heard])).not.toMatch(secret);
  }
  expect(trainee.seen[`tags/${FEED}`].value).toBe(CAPACITY);
});

it("does not pass an instructor's commands for a hidden tag on to a trainee", async (context) => {
  const { url, connect, log } = await embedded(context, { users: true });
  const { session } = await startTank({ hidden: FEED });
  const mqtt = new MqttService(connect, { interval: 0.02, sparkplug: { group: "G", node: "N" } }, (line) =>
    log.push(line),
  );
  onTestFinished(() => mqtt.close());
  mqtt.serve(session);
  await mqtt.started;
  const as = (username) => watch(url, { username, password: PASSWORD, parse: String });
  const [trainee, instructor] = [await as("operator"), await as("instructor")];
  const secrets = {
    [`set/${FEED.toLowerCase()}`]: "1e12",
    [`release/${FEED}`]: "1",
    advance: { seconds: 1, write: { [FEED]: 1e12 } },
    "/spBv1.0/G/NCMD/N": encode([{ name: "Feed/MASSFLOW", doubleValue: 7 }]),
  };
  for (const [topic, content] of Object.entries(secrets)) await instructor.publish(topic, content);
  await eventually(() => expect(instructor.all("errors")).toHaveLength(2));
  await instructor.publish("set/Feed.MODE", "9");
  await eventually(() => expect(trainee.seen.errors).toContain("Feed.MODE"));
  expect(trainee.seen["set/Feed.MODE"]).toBe("9");
  expect(JSON.stringify(trainee.heard)).not.toMatch(/MASSFLOW/i);
  await trainee.publish(`set/${FEED}`, "1");
  await eventually(() => expect(trainee.seen.errors).toContain("FORBIDDEN"));
});
