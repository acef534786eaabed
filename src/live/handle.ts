import type { Observable } from "rxjs";
import type { CaseInfo, Tag } from "../simulation/face.js";
import type { DrillView } from "../training/views.js";
import type { Command, Speed } from "./commands.js";
import type { HistoryReader } from "./history/reader.js";

export interface Status {
  readonly id: string;
  readonly state: "running" | "paused" | "failed";
  /** Simulated seconds. */
  readonly time: number;
  /** The simulated date, in milliseconds since 1970. */
  readonly date: number;
  /** The simulated date at the case's start time. */
  readonly startDate: number;
  readonly speed: Speed;
  readonly achievedSpeed: number;
  /** Seconds of the clock by which the model is behind. */
  readonly lag: number;
  /** While it advances: seconds of the clock by which the latest tick ended after it was due. */
  readonly lateness?: number;
  /** Whether the model is moving: running or stepping, and not waiting for an external clock. */
  readonly advancing: boolean;
  /** In EXTERNAL mode, the simulated time that it may run to. */
  readonly clock?: number;
  /** Counts up whenever simulated time may have jumped. */
  readonly run: number;
  /** The id of the snapshot that this run began from, if it did. */
  readonly restored?: string;
  /** Set if it follows a plant's readings. Its time is then theirs, and `lag` is how far it is behind the newest. */
  readonly monitoring?: boolean;
  /** While a monitor's model does not show the plant as it is now: why. Every value is then uncertain. */
  readonly doubt?: string;
  /** Why it failed. */
  readonly reason?: string;
  /** While the data folder cannot be written: why. */
  readonly storageFault?: string;
  /** The latest line of the session's log. */
  readonly message: string;
}

/** For a trainee. The model's warnings and failures name the places where things happen. */
export function traineeStatus(status: Status): Status {
  return { ...status, message: "", ...(status.reason !== undefined && { reason: "ask the instructor" }) };
}

export interface SnapshotInfo {
  readonly id: string;
  readonly label: string;
  readonly time: number;
  /** The date by the clock, in ISO 8601. */
  readonly savedAt: string;
  readonly author: string;
}

/** What goes with a frame but seldom changes. */
export interface Holdings {
  /** The inputs that a write holds. */
  readonly held: ReadonlySet<string>;
  readonly snapshots: readonly SnapshotInfo[];
  readonly training: DrillView;
}

/** A session at one moment. Each tag's values stand at its offset. */
export interface Frame extends Holdings {
  readonly status: Status;
  readonly values: Float64Array;
}

export interface Outcome {
  /** Of a save. */
  readonly snapshot?: SnapshotInfo;
  /** Of a restore: how the snapshot differs from the case. */
  readonly differences?: readonly string[];
  /** Of an event: its id. */
  readonly event?: number;
}

/** All that an adapter knows of a session. */
export interface SessionHandle {
  readonly id: string;
  /** When the session was first started, in ISO 8601. With `run`, it tells one stretch of time from any other. */
  readonly createdAt: string;
  readonly info: CaseInfo;
  readonly tags: readonly Tag[];
  /** The latest frame. It shows every command that has been answered. */
  readonly frame: Frame;
  /** The latest frame at once, and then one for each tick and command. */
  readonly frames$: Observable<Frame>;
  readonly history: HistoryReader;
  /** How many commands await their answer. */
  readonly pendingCommands: number;
  /** Finds a tag whatever the letter case, or throws a `Refusal`. */
  readonly tag: (name: string) => Tag;
  /** Resolves once the command is durable and applied, and a step once it is over. Rejects with a `Refusal`. */
  send(command: Command, author: string): Promise<Outcome>;
}

/** The id of the session that every server has. It cannot be deleted. */
export const MAIN = "main";

export interface Reading {
  readonly value: number | number[];
  readonly quality: "good" | "uncertain" | "bad";
}

/** A failed session shows its last good state, which is no longer live. */
export function readingOf({ values, status }: Frame, { offset, length, profile }: Tag): Reading {
  const value = profile ? Array.from(values.subarray(offset, offset + length)) : values[offset];
  const finite = typeof value === "number" ? Number.isFinite(value) : value.every(Number.isFinite);
  if (!finite) return { value, quality: "bad" };
  return { value, quality: status.state === "failed" || status.doubt !== undefined ? "uncertain" : "good" };
}
