// A session's way to a broker, which is the same whether that is outside or embedded.
import type { Caller } from "../../src/access/access.js";
import type { LinkState } from "../../src/coupling/link.js";

export interface Message {
  readonly topic: string;
  readonly payload: string | Buffer;
  readonly retain?: boolean;
}

export interface Incoming {
  readonly topic: string;
  readonly payload: Buffer;
  /** Nobody, if the broker had retained the message. It then comes again with each subscription, and is no command. */
  readonly sender?: Caller;
}

export interface Terms {
  readonly session: string;
  /** Tells a session's connections apart. MQTT gives each just one will. */
  readonly purpose: "topics" | "sparkplug";
  /** Whether an outside broker is to keep what comes for it while it is away. */
  readonly lasting?: boolean;
  /** The topics that this connection alone publishes on. */
  readonly owns: readonly string[];
  readonly filters: readonly string[];
  /** What is published when the connection ends, however it does. Asked for once for each time it is made. */
  will(): Message;
  /** Called each time the connection has been made and has its subscriptions, but never at once. */
  connected(): void;
  receive(message: Incoming): void;
  /** The messages that would be retained now, had all been published while the connection was not `heard`. */
  catchUp?(): readonly Message[];
  /** What the embedded broker sends a trainee in place of a payload on a topic that it owns or hears, if anything. */
  censor(topic: string, payload: Buffer): Buffer | undefined;
}

export interface Connection {
  readonly state: LinkState;
  /** False while it is known that nobody subscribes to any of its topics. */
  readonly heard: boolean;
  /** Resolves when the first attempt to connect has come to something. */
  readonly started: Promise<unknown>;
  /** Adds to the terms. */
  extend(more: Pick<Terms, "owns" | "filters">): void;
  /** At QoS 0. Resolves when the broker or the socket has taken all, or is gone: nothing waits for its return. */
  publish(messages: readonly Message[]): Promise<void>;
  close(): Promise<void>;
}

export type Connect = (terms: Terms) => Connection;
