import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { OPCUAClient } from "node-opcua";
import { expect, it, onTestFinished, vi } from "vitest";
import { OpcUaClientLink } from "../../adapters/opcua/client.js";
import { TrustList } from "../../adapters/opcua/trust-list.js";
import { couple } from "../support/coupling.js";
import { startOutside } from "../support/outside.js";
import { freePort, LOOPBACK } from "../support/peers.js";
import { AWKWARD, FEED, MASS, startTank } from "../support/tank.js";
import { eventually, temporaryFolder } from "../support/temporary.js";

it("couples to an outside server that is killed, restarted and frozen in mid-run", async () => {
  const [port, theirFolder, folder, tank] = [await freePort(), temporaryFolder(), temporaryFolder(), await startTank()];
  const first = await startOutside(port, theirFolder);
  const settings = { url: `opc.tcp://${LOOPBACK}:${port}`, security: "encrypt", username: "sim", password: "secret" };
  const entries = [
    { tag: MASS, address: "nsu=urn:plc;s=mass", direction: "out" },
    { tag: FEED, address: "nsu=urn:plc;s=demand", fail: 0 },
    { tag: AWKWARD, address: "nsu=urn:plc;s=missing" },
  ];
  const coupling = couple(tank, entries, { link: "plc", clients: new Map([["plc", settings]]) });
  const link = new OpcUaClientLink({ ...settings, name: "plc", folder, interval: 0.05 }, (line) => tank.log.push(line));
  onTestFinished(() => link.close());
  await tank.send("step", { seconds: 100 });
  coupling.attach("plc", link);
  const points = () => coupling.report().points;

  await eventually(() => expect(link.state.detail).toContain("is not trusted: to trust it, move its file"));
  const rejected = join(folder, "plc", "rejected");
  for (const name of readdirSync(rejected))
    renameSync(join(rejected, name), join(folder, "plc", "trusted", "certs", name));
  await eventually(() => expect(points()[1]).toMatchObject({ quality: "good", raw: 2 }));
  await eventually(() =>
    expect(points()[2]).toMatchObject({ quality: "bad", cause: "the server answers BadNodeIdUnknown" }),
  );
  await tank.send("run");
  await eventually(() => expect(tank.read(FEED)).toBeGreaterThan(2));

  const expectOutage = async () => {
    await eventually(() => expect(points()[1]).toMatchObject({ quality: "down", failed: true, value: 0 }));
    const { time } = tank.status();
    await eventually(() => expect(tank.status().time).toBeGreaterThan(time + 0.3));
    expect([link.up, tank.status().state, points()[0].quality]).toEqual([false, "running", "down"]);
  };
  await first.kill();
  await expectOutage();
  // It comes back with no memory, and with another number for its namespace.
  const second = await startOutside(port, theirFolder, "urn:other");
  await eventually(() => expect(tank.read(FEED)).toBeGreaterThan(2));

  second.child.kill("SIGSTOP");
  await expectOutage();
  second.child.kill("SIGCONT");
  await eventually(() => expect(tank.read(FEED)).toBeGreaterThan(2));
}, 300_000);

it("keeps nothing of a failed attempt to connect, and says only once that it fails", async () => {
  const hangsUp = createServer((socket) => socket.destroy()).listen(0, LOOPBACK);
  onTestFinished(() => void hangsUp.close());
  await once(hangsUp, "listening");
  const [clients, log, { create }] = [[], [], OPCUAClient];
  // A spy would itself keep each client.
  OPCUAClient.create = (options) => {
    const client = create(options);
    clients.push(new WeakRef(client));
    return client;
  };
  onTestFinished(() => void (OPCUAClient.create = create));
  const url = `opc.tcp://${LOOPBACK}:${hangsUp.address().port}`;
  const settings = { url, security: "none", name: "plc", folder: temporaryFolder(), interval: 0.1 };
  const link = new OpcUaClientLink(settings, (line) => log.push(line));
  onTestFinished(() => link.close());
  link.attach([], {});
  await eventually(() => expect(clients.length).toBeGreaterThan(3));
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const isGone = () => (collect(), expect(clients[1].deref() === undefined).toBe(true));
  await vi.waitFor(isGone, { timeout: 30_000, interval: 1000 });
  expect(log).toEqual([expect.stringContaining("no link to")]);
});

it("follows each move of a certificate at once, and never moves one back", async () => {
  const list = new TrustList(temporaryFolder(), () => {});
  onTestFinished(() => list.dispose());
  await list.initialize();
  const outputFile = join(temporaryFolder(), "client.pem");
  const about = {
    applicationUri: "urn:client",
    subject: "CN=client",
    dns: [],
    startDate: new Date(0),
    validity: 36_500,
  };
  await list.createSelfSignedCertificate({ ...about, outputFile });
  const certificate = new X509Certificate(readFileSync(outputFile)).raw;
  const verdict = async () => (await list.checkCertificate(certificate)).name;
  const move = (from, to) => readdirSync(from).forEach((name) => renameSync(join(from, name), join(to, name)));
  expect(await verdict()).toBe("BadCertificateUntrusted");

  // The client tries again, and the user moves the file while a busy server is still noting that refusal.
  const reject = list.rejectCertificate.bind(list);
  vi.spyOn(list, "rejectCertificate").mockImplementationOnce(async (refused) => {
    await sleep(200);
    move(list.rejectedFolder, list.trustedFolder);
    await sleep(500);
    await reject(refused);
  });
  expect(await verdict()).toBe("BadCertificateUntrusted");
  expect(await Promise.all([verdict(), verdict()])).toEqual(["Good", "Good"]);

  move(list.trustedFolder, list.rejectedFolder);
  expect(await verdict()).toBe("BadCertificateUntrusted");
});
