// Who may do what on the embedded broker.
import type { Socket } from "node:net";
import type { AedesOptions, AuthenticateError, Client, PublishPacket } from "aedes";
import { excerpt } from "../../src/case/diagnostics.js";
import type { Access, Caller } from "../../src/access/access.js";
import type { Log } from "../../src/live/log.js";
import { messageOf, Refusal } from "../../src/live/errors.js";
import { LARGEST_PAYLOAD, type Limits } from "./limits.js";
import type { LocalConnection } from "./local.js";

const CONNACK = { idRejected: 2, unavailable: 3, badLogin: 4 };
/** MQTT 3.1.1 can refuse a message only by hanging up. One that is answered instead is sent here, to nobody. */
const NOWHERE = "$SYS/refused";

export function sendNowhere(packet: PublishPacket): void {
  Object.assign(packet, { topic: NOWHERE, retain: false });
}

type Hooks = Required<AedesOptions>;

function connackFor(error: unknown): AuthenticateError {
  const codes: Partial<Record<string, number>> = { LOGIN_NEEDED: CONNACK.badLogin, FORBIDDEN: CONNACK.idRejected };
  const returnCode = (error instanceof Refusal ? codes[error.code] : undefined) ?? CONNACK.unavailable;
  const refusal: Error = Object.assign(new Error(messageOf(error)), { returnCode });
  return refusal as AuthenticateError;
}

export class Guard {
  /** The sessions' connections. */
  readonly locals = new Set<LocalConnection>();
  private readonly callers = new WeakMap<Client, Caller>();
  private readonly clients = new Set<Client>();

  constructor(
    private readonly access: Access,
    private readonly limits: Limits,
    private readonly log: Log,
  ) {}

  readonly authenticate: Hooks["authenticate"] = (client, name, password, done) => {
    this.admit(client, name, password?.toString()).then(
      () => done(null, true),
      (error: unknown) => done(connackFor(error), false),
    );
  };

  readonly authorizePublish: Hooks["authorizePublish"] = (client, packet, done) => {
    try {
      this.take(client, packet);
      this.limits.retainIfRoom(packet);
    } catch (error) {
      this.log(`a message on ${excerpt(packet.topic)} was refused, and its sender dropped: ${messageOf(error)}`);
      done(error as Error);
      return;
    }
    done(null);
  };

  isAdmitted(client: Client): boolean {
    return this.callers.has(client);
  }

  dropThoseWithoutRole(): void {
    for (const client of this.clients) if (this.callers.get(client)?.role === undefined) client.close();
  }

  private async admit(client: Client, name?: string, password?: string): Promise<void> {
    const socket = client.conn as Socket;
    const caller = await this.access.identify(
      { name, password },
      { protocol: "mqtt", address: socket.remoteAddress ?? "" },
    );
    // A connection replaces any other of the same id, so a viewer could otherwise throw a controller off.
    const rival = [...this.clients].find(
      (other) => other.id === client.id && this.callers.get(other)?.name !== caller.name,
    );
    if (rival) throw new Refusal("FORBIDDEN", "another user is connected with this client id");
    if (socket.destroyed) return;
    this.callers.set(client, caller);
    this.clients.add(client);
    socket.once("close", () => this.clients.delete(client));
  }

  private ownerOf(topic: string): LocalConnection | undefined {
    for (const local of this.locals) if (local.owns(topic)) return local;
    return undefined;
  }

  private listenersOf(topic: string): LocalConnection[] {
    return [...this.locals].filter((local) => local.hears(topic));
  }

  private concernedWith(topic: string): LocalConnection[] {
    const owner = this.ownerOf(topic);
    return owner ? [owner] : this.listenersOf(topic);
  }

  mayRead(client: Client, topic: string): boolean {
    const caller = this.callers.get(client);
    // The broker's own topics name its clients and what they subscribe to.
    if (topic.startsWith("$SYS/")) return topic !== NOWHERE && caller?.may("audit") === true;
    const concerned = this.concernedWith(topic);
    if (concerned.length === 0) return caller?.may("read") === true;
    return concerned.some(({ terms }) => caller?.may("read", terms.session));
  }

  /** A new subscriber's retained messages wait in a queue. A stale one would arrive after its successor, and stand. */
  freshened<Packet extends PublishPacket>(packet: Packet): Packet {
    const payload = packet.retain ? this.ownerOf(packet.topic)?.retainedOn(packet.topic) : undefined;
    return payload ? { ...packet, payload } : packet;
  }

  censored<Packet extends PublishPacket>(client: Client, packet: Packet): Packet | null {
    const local = this.callers.get(client)?.may("truth") ? undefined : this.concernedWith(packet.topic).at(0);
    if (!local) return packet;
    const payload = local.terms.censor(packet.topic, Buffer.from(packet.payload));
    return payload ? { ...packet, payload } : null;
  }

  /** Commands are taken here, where they are still in the order in which they were sent, whatever their QoS. */
  private take(client: Client | null, packet: PublishPacket): void {
    const { topic, payload } = packet;
    const sender = client && this.callers.get(client);
    if (!sender) throw new Refusal("LOGIN_NEEDED", "its sender is unknown");
    if (payload.length > LARGEST_PAYLOAD) throw new Refusal("BAD_VALUE", "it is larger than 1 MiB");
    if (topic.startsWith("$SYS/") || this.ownerOf(topic))
      throw new Refusal("FORBIDDEN", "only Tieback publishes there");
    const listeners = this.listenersOf(topic);
    if (listeners.length === 0) sender.require("write");
    for (const { terms } of listeners) terms.receive({ topic, payload: Buffer.from(payload), sender });
    if (!listeners.every(({ terms }) => sender.may("write", terms.session))) sendNowhere(packet);
  }
}
