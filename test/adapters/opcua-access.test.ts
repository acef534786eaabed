import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { AttributeIds, MessageSecurityMode, SecurityPolicy, SessionContext, TimestampsToReturn } from "node-opcua";
import { expect, it, vi } from "vitest";
import { couple } from "../support/coupling.js";
import { connectOpcUa, openChannel, startOpcUa } from "../support/opcua.js";
import { FEED, MASS, startTank } from "../support/tank.js";
import { eventually, temporaryFolder } from "../support/temporary.js";
import { ALLOWED, PASSWORD } from "../support/users.js";

const SECURE = { securityMode: MessageSecurityMode.SignAndEncrypt, securityPolicy: SecurityPolicy.Basic256Sha256 };
const SESSION_COUNT = "i=2277";
const CURRENT_WRITE = 2;

it("lets in only trusted clients of known users, and holds each to the table of roles", async () => {
  const entries = [{ tag: FEED, address: "FY-1" }];
  const { url, folder, log, tokens, change, gate, server } = await startOpcUa({
    users: true,
    unsecured: false,
    entries,
  });
  await expect(connectOpcUa(url)).rejects.toThrow();
  const secure = { ...SECURE, folder: temporaryFolder() };
  await expect(openChannel(url, secure)).rejects.toThrow();
  const [rejected, trusted] = [join(folder, "server", "rejected"), join(folder, "server", "trusted", "certs")];
  expect(log.join("\n")).toContain(`is not trusted: to trust it, move its file from ${rejected} to ${trusted}`);
  for (const name of readdirSync(rejected)) renameSync(join(rejected, name), join(trusted, name));
  const logIn = await eventually(() => openChannel(url, secure));
  await expect(logIn()).rejects.toThrow("BadIdentityTokenRejected");
  await expect(logIn("admin", "wrong")).rejects.toThrow("BadUserAccessDenied");

  for (const role of ALLOWED.read) {
    const { opc, item, get, write, call } = await logIn(role, role === "admin" ? tokens.admin : PASSWORD);
    const first = async (...request) => (await call(...request))[0];
    const tried = {
      read: [(await get(MASS)) >= 0 && "Good"],
      truth: [await first("ListSnapshots")],
      write: [await write(FEED, "Double", 1), await write("/IO/FY-1", "Double", 1), await first("Release", FEED)],
      control: [await write("SPEED", "Double", 2), await first("Pause"), await first("Step", 1)],
      snapshot: [
        await write("SaveSnap.File", "String", "a"),
        await write("SaveSnap", "Boolean", true),
        await first("SaveSnapshot", "b"),
      ],
    };
    for (const [action, results] of Object.entries(tried)) {
      const expected = ALLOWED[action].includes(role) ? "Good" : "BadUserAccessDenied";
      expect([role, action, ...new Set(results)]).toEqual([role, action, expected]);
    }
    const level = await opc.read({ ...item(FEED), attributeId: AttributeIds.UserAccessLevel });
    expect(Boolean(level.value.value & CURRENT_WRITE)).toBe(ALLOWED.write.includes(role));
  }

  // The library allows ten sessions, and looks a user's roles up for each sample.
  const viewers = [];
  while (viewers.length < 8) viewers.push(await logIn("viewer", PASSWORD));
  const [{ opc, item }] = viewers;
  const subscription = await opc.createSubscription2({ requestedPublishingInterval: 50, publishingEnabled: true });
  const lookUps = vi.spyOn(SessionContext.prototype, "getCurrentUserRoles");
  const watched = await subscription.monitor(item(MASS), { samplingInterval: 50 }, TimestampsToReturn.Both);
  await new Promise((resolve) => watched.once("changed", resolve));
  expect(lookUps).not.toHaveBeenCalled();

  const other = await startTank({ id: "other" });
  gate.setTeam("other", ["operator"]);
  server.serve(other.session, couple(other));
  const theirs = await opc.read({ ...item(MASS), nodeId: item(MASS).nodeId.replace("main", "other") });
  expect([theirs.statusCode.isBad(), theirs.value.value]).toEqual([true, null]);
  await subscription.terminate();

  const admin = await logIn("admin", PASSWORD);
  const sessions = async () => (await admin.opc.read({ nodeId: SESSION_COUNT })).value.value;
  expect(await sessions()).toBeGreaterThanOrEqual(13);
  const before = await sessions();
  await change("operator");
  expect(await sessions()).toBe(before - 1);
});

it("has room for 100 sessions and 100 subscriptions in each", async () => {
  const { url } = await startOpcUa();
  const logIn = await openChannel(url);
  const { opc } = await logIn();
  const subscribe = () => opc.createSubscription({ requestedPublishingInterval: 60_000 });
  await Promise.all(Array.from({ length: 100 }, subscribe));
  await expect(subscribe()).rejects.toThrow("BadTooManySubscriptions");
  await Promise.all(Array.from({ length: 99 }, () => logIn()));
  await expect(logIn()).rejects.toThrow("BadTooManySessions");
  await opc.close();
  expect(await (await logIn()).get(MASS)).toBe(0);
});

it("keeps a client whose only fault is to have seen an earlier session of the same id", async () => {
  const { url, server, gate, log } = await startOpcUa({ users: true, unsecured: true });
  const first = await startTank({ id: "class" });
  server.serve(first.session, couple(first));
  const { opc, item, get } = await (await openChannel(url))("operator", PASSWORD);
  const seen = await opc.read({ ...item(MASS), nodeId: item(MASS).nodeId.replace("main", "class") });
  expect(seen.statusCode.name).toBe("Good");
  await first.session.close();
  gate.setTeam("class", ["viewer"]);
  expect(log.join()).not.toContain("disconnected");
  expect(await get(MASS)).toBe(0);
});
