// What a protocol offers so that mapped tags can flow over it. Scaling, deadbands, staleness, fail actions and forcing
// are the coupling's work: a link only carries raw values, and never writes to the session for a mapped tag.
import type { Command } from "../live/commands.js";
import type { Reading, SessionHandle } from "../live/handle.js";

export const DATA_TYPES = ["Boolean", "Int16", "UInt16", "Int32", "UInt32", "Float", "Double"] as const;
export type DataType = (typeof DATA_TYPES)[number];
export type Quality = Reading["quality"];

/** A mapped tag as the outside sees it. */
export interface Point {
  /** Unique on its link: a whole MQTT topic without wildcards, an outside node id, or the name of a served item. */
  readonly address: string;
  /** `in` comes from the outside into the plant. */
  readonly direction: "in" | "out";
  readonly type: DataType;
  readonly description: string;
  /** The unit and range of the raw value. */
  readonly unit: string;
  readonly range?: readonly [number, number];
  /** An instrument that is only listened to. Each of its values counts, at the date that it carries. */
  readonly dated?: boolean;
}

/** A value as it travels. A Boolean is 0 or 1, and what cannot be understood is NaN with bad quality. */
export interface RawValue {
  readonly value: number;
  readonly quality: Quality;
  /** When it was measured, in milliseconds since 1970, if its source says. NaN if what it says is no date. */
  readonly date?: number;
}

export interface Outgoing extends RawValue {
  readonly point: Point;
}

/** One step of a master in lockstep. It names either `seconds` or `time`. */
export interface Advance {
  readonly seconds?: number;
  /** The simulated time to run to. */
  readonly time?: number;
  /** Inputs to write first, by tag. */
  readonly write?: Readonly<Record<string, number>>;
  /** Tags to read afterwards. */
  readonly read?: readonly string[];
}

export interface Advanced {
  readonly time: number;
  readonly values: Record<string, Reading["value"]>;
}

/** Whoever asks for a step. Its commands go through it, so that they are checked and audited like any client's. */
export interface Master {
  send(session: SessionHandle, command: Command): Promise<unknown>;
}

/** The coupling, as a link sees it. */
export interface Exchange {
  /**
   * Takes the value of an `in` point. Call it for every value that arrives, changed or not, since that keeps it fresh;
   * but not for a retained message, unless both it and the point are dated. Resolves once it is durable or has been
   * found needless, and rejects with a `Refusal` if it is unusable, after starting the fail action.
   */
  receive(point: Point, value: RawValue, author: string): Promise<void>;
  /**
   * Applies all that has been received, advances the model, sends the `out` points and then resolves. Rejects with a
   * `Refusal`. Ask first whether the user may send a `step` command.
   */
  advance(request: Advance, master: Master): Promise<Advanced>;
}

export interface LinkState {
  /** While it is false, the link's inputs are bad, and nothing is sent. */
  readonly up: boolean;
  /** For the engineer: where it leads, or why it is down. */
  readonly detail: string;
}

/**
 * A connection that Tieback makes, or a server of its own. A server offers each point as an item, is up while it
 * listens, and checks that a user may send a `write` command before it calls `receive`.
 */
export interface Link {
  /** Read ten times a second. */
  readonly state: LinkState;
  /** True if silence means no change, as in an OPC UA subscription. Inputs then stay fresh while the link is up. */
  readonly subscribes?: boolean;
  /** Why the other side does not take or give a point, where that is known. */
  readonly faults?: ReadonlyMap<Point, string>;
  /** Called once, also when no tag is mapped to this link. */
  attach(points: readonly Point[], exchange: Exchange): void;
  /**
   * Sends the `out` points that have changed, and all of them when the link has come up. It is not called again
   * before it has settled, so it must settle when the connection is lost. If it rejects, all are sent again.
   */
  send(values: readonly Outgoing[], stamp: { readonly time: number; readonly date: number }): Promise<void>;
}
