import type { Caller } from "../../src/access/access.js";
import type { Exchange, Link, LinkState, Outgoing, Point } from "../../src/coupling/link.js";
import type { Log } from "../../src/live/log.js";
import { messageOf, Refusal } from "../../src/live/errors.js";
import { type Frame, readingOf, type SessionHandle } from "../../src/live/handle.js";
import type { Tag } from "../../src/simulation/face.js";
import { censorOf } from "./censor.js";
import type { Connect, Connection, Incoming, Message } from "./connection.js";
import type { Reporting } from "./options.js";
import { advanceIn, numberIn, rawValueIn, readingsIn, requestIdIn } from "./payloads.js";
import { Reporter } from "./reporter.js";
import { Topics } from "./topics.js";

const retained = (topic: string, content: unknown): Message => ({
  topic,
  payload: JSON.stringify(content),
  retain: true,
});
const stampAt = (time: number): object => ({ time, timestamp: new Date().toISOString() });

/** A session on plain topics, in JSON: its tags, its mapped tags and its clock. */
export class MqttLink implements Link {
  private readonly topics: Topics;
  private readonly tagTopics: readonly string[];
  private readonly owned: ReadonlySet<string>;
  private readonly connection: Connection;
  private readonly reporter: Reporter;
  private inputs: ReadonlyMap<string, Point> = new Map();
  private outputs: ReadonlySet<string> = new Set();
  private exchange?: Exchange;

  constructor(
    private readonly session: SessionHandle,
    connect: Connect,
    options: Reporting,
    private readonly log: Log,
  ) {
    this.topics = new Topics(options.topics, session.id);
    const { advance, ...published } = this.topics.fixed;
    const tagTopics: string[] = [];
    for (const { name, offset } of session.tags) tagTopics[offset] = this.topics.ofTag(name);
    this.tagTopics = tagTopics;
    this.owned = new Set([...Object.values(tagTopics), ...Object.values(published)]);
    this.connection = connect({
      session: session.id,
      purpose: "topics",
      lasting: session.frame.status.monitoring,
      owns: [...this.owned],
      filters: [this.topics.filter("set"), this.topics.filter("release"), advance],
      will: () => retained(published.online, false),
      connected: () => {
        void this.connection.publish([retained(published.online, true)]);
        // The broker may have lost what it retained.
        this.reporter.reportAll();
      },
      receive: (message) => void this.receive(message),
      catchUp: () => {
        this.reporter.sentAll(session.frame);
        return this.messagesOf(session.frame, session.tags);
      },
      censor: censorOf(session.tags, this.topics),
    });
    const report = (frame: Frame, tags: readonly Tag[]): Promise<void> =>
      this.connection.publish(this.messagesOf(frame, tags));
    this.reporter = new Reporter(session, options, () => this.state.up && this.connection.heard, report);
  }

  get state(): LinkState {
    return this.connection.state;
  }

  get started(): Promise<unknown> {
    return this.connection.started;
  }

  attach(points: readonly Point[], exchange: Exchange): void {
    const inputs = points.filter(({ direction }) => direction === "in");
    this.inputs = new Map(inputs.map((point) => [point.address, point]));
    this.outputs = new Set(points.filter(({ direction }) => direction === "out").map(({ address }) => address));
    this.exchange = exchange;
    this.connection.extend({ owns: [...this.outputs], filters: [...this.inputs.keys()] });
  }

  send(values: readonly Outgoing[], { time }: { readonly time: number }): Promise<void> {
    const stamp = stampAt(time);
    return this.connection.publish(
      values.map(({ point, value, quality }) =>
        retained(point.address, { value, unit: point.unit, quality, ...stamp }),
      ),
    );
  }

  close(): Promise<void> {
    this.reporter.close();
    return this.connection.close();
  }

  private messagesOf(frame: Frame, tags: readonly Tag[]): Message[] {
    const stamp = stampAt(frame.status.time);
    const messages = tags.map((tag) => {
      const { value, quality } = readingOf(frame, tag);
      return retained(this.tagTopics[tag.offset], { value, unit: tag.unit, quality, ...stamp });
    });
    return [...messages, retained(this.topics.fixed.status, { ...frame.status, ...stamp })];
  }

  private async receive({ topic, payload, sender }: Incoming): Promise<void> {
    if (!sender) this.takeRetained(topic, payload);
    // An empty message is how a retained one is cleared. And what Tieback itself published must never steer it.
    if (!sender || payload.length === 0 || this.owned.has(topic) || this.outputs.has(topic)) return;
    const id = topic === this.topics.fixed.advance ? requestIdIn(payload) : undefined;
    try {
      if (topic === this.topics.fixed.advance) await this.advance(payload, sender, id);
      else await this.write(topic, payload, sender);
    } catch (error) {
      const refusal = {
        topic,
        id,
        code: error instanceof Refusal ? error.code : "INTERNAL",
        message: messageOf(error),
      };
      this.log(`a command was refused: ${refusal.message}`);
      await this.connection.publish([{ topic: this.topics.fixed.errors, payload: JSON.stringify(refusal) }]);
    }
  }

  /** A retained reading is as good as any, if it says when it was made. */
  private takeRetained(topic: string, payload: Buffer): void {
    const point = this.inputs.get(topic);
    if (!point?.dated || this.owned.has(topic)) return;
    for (const value of readingsIn(payload))
      if (value.date !== undefined) void this.exchange?.receive(point, value, "mqtt");
  }

  private async write(topic: string, payload: Buffer, sender: Caller): Promise<void> {
    const point = this.inputs.get(topic);
    const [written, released] = [this.topics.tagIn("set", topic), this.topics.tagIn("release", topic)];
    if (point) {
      sender.require("write", this.session.id);
      const values = point.dated ? readingsIn(payload) : [rawValueIn(payload)];
      await Promise.all(values.map(async (value) => this.exchange?.receive(point, value, sender.author)));
    } else if (released !== undefined) await sender.send(this.session, { type: "release", tag: released });
    else if (written !== undefined)
      await sender.send(this.session, { type: "write", tag: written, value: numberIn(payload) });
  }

  private async advance(payload: Buffer, sender: Caller, id: unknown): Promise<void> {
    sender.require("control", this.session.id);
    if (!this.exchange) throw new Refusal("SESSION_BUSY", "the session is still starting");
    const advanced = await this.exchange.advance(advanceIn(payload), sender);
    await this.connection.publish([
      { topic: this.topics.fixed.advanced, payload: JSON.stringify({ id, ...advanced }) },
    ]);
  }
}
