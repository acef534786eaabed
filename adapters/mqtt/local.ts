import type { Aedes, Client, PublishPacket } from "aedes";
import type { LinkState } from "../../src/coupling/link.js";
import type { Connection, Message, Terms } from "./connection.js";
import { type Store, storeOf } from "./store.js";
import { matches } from "./topics.js";

/** A session's connection to the embedded broker. It needs no socket and no login, and learns who sent each message. */
export class LocalConnection implements Connection {
  state: LinkState = { up: false, detail: "the embedded broker" };
  readonly started: Promise<unknown>;
  private readonly owned = new Set<string>();
  private readonly exact = new Set<string>();
  private readonly patterns: string[] = [];
  /** What is retained on each of its topics. */
  private readonly retained = new Map<string, Buffer>();
  private readonly audience = new Set<Client>();
  private readonly store: Store;
  private readonly will: Message;
  private closed = false;

  constructor(
    private readonly aedes: Aedes,
    readonly terms: Terms,
    private readonly onClosed: () => void,
  ) {
    this.store = storeOf(aedes);
    this.will = terms.will();
    this.extend(terms);
    this.started = Promise.resolve().then(async () => {
      if (this.closed) return;
      this.state = { ...this.state, up: true };
      terms.connected();
      for await (const { topic, payload } of this.store.createRetainedStreamCombi(terms.filters)) {
        terms.receive({ topic, payload });
      }
    });
  }

  get heard(): boolean {
    return this.audience.size > 0;
  }

  /** Call it before the subscription is granted, so that what is retained is fresh by then. */
  subscribed(client: Client, filter: string): void {
    if (this.closed || client.closed || this.audience.has(client) || !this.publishesUnder(filter)) return;
    const missed = this.heard ? [] : (this.terms.catchUp?.() ?? []);
    for (const { topic, payload } of missed) this.retain(topic, Buffer.from(payload));
    this.audience.add(client);
  }

  /** Takes in a subscription that is older than this connection, which has nothing retained to freshen yet. */
  inherit(client: Client, filter: string): void {
    if (!this.audience.has(client) && this.publishesUnder(filter)) this.audience.add(client);
  }

  left(client: Client): void {
    this.audience.delete(client);
  }

  owns(topic: string): boolean {
    return this.owned.has(topic);
  }

  retainedOn(topic: string): Buffer | undefined {
    return this.retained.get(topic);
  }

  hears(topic: string): boolean {
    return this.exact.has(topic) || this.patterns.some((filter) => matches(filter, topic));
  }

  extend({ owns, filters }: Pick<Terms, "owns" | "filters">): void {
    for (const topic of owns) this.owned.add(topic);
    for (const filter of filters) {
      if (filter.includes("+")) this.patterns.push(filter);
      else this.exact.add(filter);
    }
  }

  publish(messages: readonly Message[]): Promise<void> {
    return this.state.up ? this.deliver(messages, 0) : Promise.resolve();
  }

  /** What a deleted session retained goes with it, since its team no longer guards that. */
  async close(): Promise<void> {
    this.closed = true;
    this.state = { ...this.state, up: false };
    await this.deliver([this.will], 1);
    await Promise.all([...this.owned].map((topic) => this.store.storeRetained({ topic, payload: Buffer.alloc(0) })));
    this.onClosed();
  }

  private publishesUnder(filter: string): boolean {
    return /[+#]/.test(filter) ? [...this.owned].some((topic) => matches(filter, topic)) : this.owned.has(filter);
  }

  private retain(topic: string, payload: Buffer, qos: PublishPacket["qos"] = 0): void {
    this.retained.set(topic, payload);
    void this.store.storeRetained({ cmd: "publish", topic, payload, qos, retain: true });
  }

  private deliver(messages: readonly Message[], qos: PublishPacket["qos"]): Promise<void> {
    return new Promise((resolve) => {
      let waiting = messages.length;
      const done = (): void => {
        if (--waiting === 0) resolve();
      };
      if (waiting === 0) resolve();
      for (const { topic, payload: content, retain } of messages) {
        const payload = Buffer.from(content);
        // aedes would pass a retained message on a moment late, and then take it for a repeat if another had overtaken it.
        if (retain) this.retain(topic, payload, qos);
        this.aedes.publish({ cmd: "publish", topic, payload, qos, retain: false, dup: false }, done);
      }
    });
  }
}
