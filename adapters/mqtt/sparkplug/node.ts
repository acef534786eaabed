import type { Caller } from "../../../src/access/access.js";
import { excerpt } from "../../../src/case/diagnostics.js";
import type { LinkState } from "../../../src/coupling/link.js";
import type { Log } from "../../../src/live/log.js";
import { messageOf, Refusal } from "../../../src/live/errors.js";
import { type Frame, MAIN, type SessionHandle, type Status } from "../../../src/live/handle.js";
import type { Tag } from "../../../src/simulation/face.js";
import type { Connect, Connection, Incoming } from "../connection.js";
import { type Reporting, SPARKPLUG_DEFAULTS } from "../options.js";
import { Reporter } from "../reporter.js";
import { fill } from "../topics.js";
import {
  birthMetric,
  dataMetric,
  decode,
  encode,
  type Metric,
  metricName,
  numberOf,
  TYPES,
  without,
} from "./metrics.js";

const NAMESPACE = "spBv1.0";
const REBIRTH = "Node Control/Rebirth";
/** Both seq and bdSeq count from 0 to 255, and begin again. */
const SEQUENCE_LENGTH = 256;
/** A birth is the largest message there is, so requests that come faster than this share one. */
const REBIRTH_MS = 250;
const BD_SEQ_ALIAS = 1;
const STATUS_METRICS: { name: string; datatype: number; read: (status: Status) => Metric }[] = [
  { name: "Node Info/Simulated Time", datatype: TYPES.Double, read: ({ time }) => ({ doubleValue: time }) },
  { name: "Node Info/State", datatype: TYPES.String, read: ({ state }) => ({ stringValue: state }) },
  { name: "Node Info/Run", datatype: TYPES.Int32, read: ({ run }) => ({ intValue: run }) },
];
const statusAlias = (index: number): number => BD_SEQ_ALIAS + 1 + index;
const aliasOf = ({ offset }: Tag): number => statusAlias(STATUS_METRICS.length) + offset;

function hostStateIn(payload: Buffer): { online: boolean; timestamp: number } | undefined {
  try {
    const { online, timestamp } = JSON.parse(payload.toString()) as Record<string, unknown>;
    return typeof online === "boolean" && typeof timestamp === "number" ? { online, timestamp } : undefined;
  } catch {
    return undefined;
  }
}

/** A session as a Sparkplug B edge node, with a metric for each tag. */
export class SparkplugNode {
  private readonly topic: (type: string) => string;
  private readonly hostTopic?: string;
  private readonly byName: ReadonlyMap<string, Tag>;
  private readonly byAlias: ReadonlyMap<number, Tag>;
  private readonly reporter: Reporter;
  private connection: Connection;
  private bdSeq = -1;
  private seq = 0;
  /** The status last sent; nothing until this connection's birth. */
  private told?: Status;
  private host = { online: false, timestamp: -Infinity };
  private rebirth?: NodeJS.Timeout;
  private leaving?: Promise<void>;
  private closed = false;

  constructor(
    private readonly session: SessionHandle,
    private readonly connect: Connect,
    options: Reporting,
    private readonly log: Log,
  ) {
    const { group, node, primaryHost } = { ...SPARKPLUG_DEFAULTS, ...options.sparkplug };
    const named = fill(node, { session: session.id });
    const id = named === node && session.id !== MAIN ? `${node}-${session.id}` : named;
    this.topic = (type) => `${NAMESPACE}/${group}/${type}/${id}`;
    this.hostTopic = primaryHost && `${NAMESPACE}/STATE/${primaryHost}`;
    this.byName = new Map(session.tags.map((tag) => [metricName(tag).toUpperCase(), tag]));
    this.byAlias = new Map(session.tags.map((tag) => [aliasOf(tag), tag]));
    this.connection = this.open();
    const report = (frame: Frame, tags: readonly Tag[]): Promise<void> => this.publishData(frame, tags);
    const ready = (): boolean => this.state.up && this.told !== undefined && this.rebirth === undefined;
    this.reporter = new Reporter(session, options, ready, report);
  }

  get state(): LinkState {
    return this.connection.state;
  }

  get started(): Promise<unknown> {
    return this.connection.started;
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.rebirth);
    this.reporter.close();
    await (this.leaving ?? this.connection.close());
  }

  private open(): Connection {
    return this.connect({
      session: this.session.id,
      purpose: "sparkplug",
      owns: ["NBIRTH", "NDATA", "NDEATH"].map(this.topic),
      filters: [this.topic("NCMD"), ...(this.hostTopic ? [this.hostTopic] : [])],
      will: () => {
        this.bdSeq = (this.bdSeq + 1) % SEQUENCE_LENGTH;
        this.told = undefined;
        this.host.online = false;
        return { topic: this.topic("NDEATH"), payload: encode([this.bdSeqMetric()]), retain: false };
      },
      connected: () => this.publishBirth(),
      receive: (message) => this.receive(message),
      censor: (topic, payload) => this.censor(topic, payload),
    });
  }

  /** A host's command may name any metric, and is no business of a trainee's. */
  private censor(topic: string, payload: Buffer): Buffer | undefined {
    if (topic === this.hostTopic) return payload;
    if (topic === this.topic("NCMD")) return undefined;
    return without(payload, (alias) => this.byAlias.get(alias)?.hidden === true);
  }

  private bdSeqMetric(): Metric {
    return { name: "bdSeq", datatype: TYPES.Int64, longValue: this.bdSeq };
  }

  private publish(type: string, metrics: readonly Metric[]): Promise<void> {
    const payload = encode(metrics, this.seq);
    this.seq = (this.seq + 1) % SEQUENCE_LENGTH;
    return this.connection.publish([{ topic: this.topic(type), payload }]);
  }

  private publishBirth(): void {
    if (!this.state.up || (this.hostTopic && !this.host.online)) return;
    const { frame, tags } = this.session;
    [this.seq, this.told] = [0, frame.status];
    this.reporter.sentAll(frame);
    void this.publish("NBIRTH", [
      { ...this.bdSeqMetric(), alias: BD_SEQ_ALIAS },
      { name: REBIRTH, datatype: TYPES.Boolean, booleanValue: false },
      ...STATUS_METRICS.map(({ read, ...about }, index) => ({
        ...about,
        alias: statusAlias(index),
        ...read(frame.status),
      })),
      ...tags.map((tag) => ({ ...birthMetric(frame, tag), alias: aliasOf(tag) })),
    ]);
  }

  private async publishData(frame: Frame, tags: readonly Tag[]): Promise<void> {
    const before = this.told ?? frame.status;
    const news = STATUS_METRICS.flatMap(({ read }, index) => {
      const now = read(frame.status);
      return JSON.stringify(now) === JSON.stringify(read(before)) ? [] : { alias: statusAlias(index), ...now };
    });
    this.told = frame.status;
    const metrics = [...news, ...tags.map((tag) => ({ alias: aliasOf(tag), ...dataMetric(frame, tag) }))];
    if (metrics.length > 0) await this.publish("NDATA", metrics);
  }

  private receive({ topic, payload, sender }: Incoming): void {
    if (topic === this.hostTopic) {
      if (sender?.may("write") ?? true) this.followHost(payload);
    } else if (sender) {
      this.command(payload, sender).catch((error: unknown) => this.log(`an NCMD was refused: ${messageOf(error)}`));
    }
  }

  private followHost(payload: Buffer): void {
    const state = hostStateIn(payload);
    // The will of a host's earlier connection can arrive after the birth of its next.
    if (!state || state.timestamp < this.host.timestamp || this.leaving) return;
    this.host = state;
    if (state.online && !this.told) this.publishBirth();
    if (state.online || !this.told) return;
    this.leaving = this.connection.close().then(() => {
      if (this.closed) return;
      this.leaving = undefined;
      this.connection = this.open();
    });
  }

  private async command(payload: Buffer, sender: Caller): Promise<void> {
    const metrics = decode(payload);
    if (metrics.some(({ name, booleanValue }) => name === REBIRTH && booleanValue)) {
      sender.require("read", this.session.id);
      this.requestRebirth();
    }
    const writes = metrics.filter(({ name }) => name !== REBIRTH);
    const values = Object.fromEntries(
      writes.map((each) => [this.tagOf(each).name, each.isNull ? null : numberOf(each)]),
    );
    if (writes.length > 0) await sender.send(this.session, { type: "inputs", values });
  }

  /** No data goes out between the request and the birth. */
  private requestRebirth(): void {
    if (!this.told) return;
    this.rebirth ??= setTimeout(() => {
      this.rebirth = undefined;
      this.publishBirth();
    }, REBIRTH_MS);
  }

  private tagOf({ name, alias }: Metric): Tag {
    const tag = name ? this.byName.get(name.toUpperCase()) : this.byAlias.get(Number(alias));
    if (tag) return tag;
    throw new Refusal("UNKNOWN_TAG", `there is no input ${name ? excerpt(name) : `with the alias ${Number(alias)}`}`);
  }
}
