import { once } from "node:events";
import { connect } from "node:net";
import { expect, onTestFinished } from "vitest";
import { eventually } from "./temporary.js";

/** Fewer than the system lets wait to be accepted. */
const AT_ONCE = 100;

/** Fills a server with silent connections. One more must be closed, and then get the place of one that has left. */
export async function expectRoomFor(most, url, count) {
  const { hostname, port } = new URL(url);
  const sockets = [];
  onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
  const open = async () => {
    const socket = connect(port, hostname).on("error", () => {});
    sockets.push(socket.resume());
    await once(socket, "connect");
    return socket;
  };
  const expectCount = (wanted) => eventually(async () => expect(await count()).toBe(wanted));
  while (sockets.length < most) await Promise.all(Array.from({ length: AT_ONCE }, open));
  await expectCount(most);
  const refused = await open();
  await eventually(() => expect(refused.destroyed).toBe(true));
  sockets[0].destroy();
  await expectCount(most - 1);
  await open();
  await expectCount(most);
}
