// What passes between a session's thread and the main one.
import type { Diagnostic } from "../case/diagnostics.js";
import type { Dropped } from "../online/readings/conditioner.js";
import type { Reading } from "../online/readings/reading.js";
import type { ForecastSeed, MonitorView } from "../online/view.js";
import type { CaseInfo, Tag } from "../simulation/face.js";
import type { Topology } from "../simulation/topology.js";
import type { Drill } from "../training/drill.js";
import type { TrainingSetup } from "../training/setup.js";
import type { Command } from "./commands.js";
import type { RefusalCode } from "./errors.js";
import type { Frame, Holdings, Outcome } from "./handle.js";
import type { HistoryOptions } from "./history/reader.js";
import type { PlantState } from "./worker/machine.js";
import type { WritePolicy } from "./tags.js";

export interface SessionOptions {
  readonly id: string;
  readonly casePath: string;
  /** Where this session, and no other, keeps its state. */
  readonly folder: string;
  readonly writes: WritePolicy;
  /** If given, the hash that the case's files must still have. */
  readonly fingerprint?: string;
  readonly history?: HistoryOptions;
  readonly training?: TrainingSetup;
  /** The server's, which has the named initial conditions. */
  readonly dataFolder?: string;
}

/** What is too large for every frame, and is fetched when it is wanted. */
export interface Answers {
  readonly debrief: Drill["debrief"];
  readonly state: PlantState & { readonly time: number };
  /** What a forecast starts from. A monitor refuses it until its model follows the plant. */
  readonly seed: ForecastSeed;
  /** Only a monitor answers this. */
  readonly monitor: LiveView;
}

/** A monitor's view, and how it keeps up with its readings. */
export interface LiveView extends MonitorView {
  /** `blind` is a time without any reading, through which the model goes on by the clock. */
  readonly pace: "waiting" | "live" | "catching-up" | "blind";
  /** By instrument. */
  readonly dropped: readonly Dropped[];
}

export type Request =
  | { readonly type: "command"; readonly number: number; readonly command: Command; readonly author: string }
  | { readonly type: "ask"; readonly number: number; readonly about: keyof Answers }
  | { readonly type: "readings"; readonly number: number; readonly readings: readonly Reading[] }
  | { readonly type: "close" };

export interface Ready {
  readonly type: "ready";
  readonly options: SessionOptions;
  readonly info: CaseInfo;
  readonly tags: readonly Tag[];
  readonly topology: Topology;
  readonly createdAt: string;
  readonly fingerprint: string;
  readonly shouldRun: boolean;
  readonly frame: Frame;
  /** The bytes that the thread has taken. */
  readonly footprint: number;
  /** In shared memory: how many frames have been sent and not yet taken. */
  readonly backlog: Int32Array;
}

export interface Reply {
  readonly number: number;
  readonly outcome?: Outcome & Partial<Answers>;
  readonly refusal?: { readonly code: RefusalCode; readonly message: string };
}

export interface Update extends Omit<Frame, keyof Holdings> {
  readonly type: "update";
  /** Only those that have changed, so that the others stay the same objects in the main thread too. */
  readonly holdings?: Partial<Holdings>;
  readonly replies: readonly Reply[];
}

export type Report =
  | Ready
  | Update
  | { readonly type: "log"; readonly line: string }
  | { readonly type: "refused"; readonly diagnostics: readonly Diagnostic[] };
