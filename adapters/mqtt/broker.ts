import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { Aedes, type Client } from "aedes";
import type { Access } from "../../src/access/access.js";
import type { Log } from "../../src/live/log.js";
import type { Connect } from "./connection.js";
import { Guard, sendNowhere } from "./guard.js";
import { announcesTooMuch, Limits } from "./limits.js";
import { LocalConnection } from "./local.js";
import { storeOf } from "./store.js";

/** A subscriber that stops reading holds up all the others, until it is dropped. */
const DRAIN_TIMEOUT_MS = 5000;
const HANDSHAKE_TIMEOUT_MS = 10_000;
const MOST_CLIENTS = 1000;
/** Each turn of the event loop passes on so many messages. */
const MESSAGES_AT_ONCE = 500;

/** aedes makes a system call for each message, in the next turn of the event loop. This joins that turn's into one. */
function gatherWrites({ conn }: Client): void {
  if (conn.writableCorked > 0) return;
  conn.cork();
  setImmediate(() => setImmediate(() => conn.uncork()));
}

export interface Broker {
  readonly port: number;
  readonly clients: number;
  readonly connect: Connect;
  close(): Promise<void>;
}

/** An MQTT 3.1.1 broker inside this process, with the server's users and its certificate. */
export async function startBroker(host: string, port: number, access: Access, log: Log): Promise<Broker> {
  const limits = new Limits(log);
  const guard = new Guard(access, limits, log);
  const aedes: Aedes = new Aedes({
    drainTimeout: DRAIN_TIMEOUT_MS,
    connectTimeout: HANDSHAKE_TIMEOUT_MS,
    concurrency: MESSAGES_AT_ONCE,
    authenticate: guard.authenticate,
    authorizePublish(client, packet, done) {
      const take = (): void => guard.authorizePublish(client, packet, done);
      const passOver = (): void => {
        sendNowhere(packet);
        done(null);
      };
      // aedes looks for a repeat only after this, and by then a step would have been made twice.
      if (client && packet.qos === 2 && packet.dup)
        storeOf(aedes).incomingGetPacket(client, packet).then(passOver, take);
      else take();
    },
    authorizeSubscribe(client, subscription, done) {
      // A refusal in the answer would not keep aedes from storing the subscription.
      if (!limits.admitSubscription(client, subscription.topic)) done(new Error("too many subscriptions"));
      else {
        for (const local of guard.locals) local.subscribed(client, subscription.topic);
        done(null, subscription);
      }
    },
    authorizeForward(client, packet) {
      if (!guard.mayRead(client, packet.topic)) return null;
      gatherWrites(client);
      return guard.censored(client, guard.freshened(packet));
    },
  });
  const handle = (socket: Socket): void => {
    const client = aedes.handle(socket);
    socket.on("readable", () => {
      if (!announcesTooMuch(client, guard.isAdmitted(client))) return;
      log("a client began a message that is too large, and is dropped");
      socket.destroy();
    });
  };
  const server = access.tls
    ? createTlsServer({ noDelay: true, handshakeTimeout: HANDSHAKE_TIMEOUT_MS, ...access.tls }, handle)
    : createServer({ noDelay: true }, handle);
  server.maxConnections = MOST_CLIENTS;
  server.on("drop", () => log(`a client was refused: at most ${MOST_CLIENTS} can be connected`));
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  await once(server.listen(port, host), "listening");
  await aedes.listen();
  limits.watch(aedes);
  aedes.on("clientDisconnect", (client) => {
    for (const local of guard.locals) local.left(client);
  });
  const watching = access.changes$.subscribe(() => guard.dropThoseWithoutRole());
  return {
    port: (server.address() as AddressInfo).port,
    get clients() {
      return sockets.size;
    },
    connect(terms) {
      const local: LocalConnection = new LocalConnection(aedes, terms, () => guard.locals.delete(local));
      guard.locals.add(local);
      for (const [client, filter] of limits.subscriptions()) local.inherit(client, filter);
      return local;
    },
    async close() {
      watching.unsubscribe();
      const closed = once(server.close(), "close");
      await new Promise<void>((resolve) => aedes.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
