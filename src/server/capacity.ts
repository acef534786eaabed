// Whether a server has room for one more session.
import { freemem, totalmem } from "node:os";
import { Refusal } from "../live/errors.js";
import type { Session } from "../live/session.js";

const USUAL_MOST_SESSIONS = 40;
const MEBIBYTE = 2 ** 20;
/** Left over after a new session, for the others' requests and for its part of the OPC UA address space. */
const MEMORY_RESERVE = 128 * MEBIBYTE;
/** A thread grows once it runs: by compiled code, by garbage, and by its history. */
const GROWTH = 2;
/** Seconds of the clock. A hiccup of the machine or the disk is shorter. */
const FAR_BEHIND = 2;
/** A session that is behind runs flat out, so with less of a core than this it is being kept waiting. */
const FAIR_SHARE = 0.75;
const CPU_WINDOW_MS = 2000;

export const SHORTAGES = ["count", "memory", "cpu"] as const;
type Shortage = (typeof SHORTAGES)[number];

/** What the process has, and uses. */
export interface Resources {
  /** The bytes that it could still take. */
  readonly spareMemory: number;
  /** The cores that it has lately kept busy. */
  readonly cores: number;
  close(): void;
}

class ProcessResources implements Resources {
  cores = 0;
  private last = { at: performance.now(), usage: process.cpuUsage() };
  private readonly timer = setInterval(() => this.sample(), CPU_WINDOW_MS).unref();

  /** Files in the cache do not count as used. macOS and a container's own count take them for that, so are not asked. */
  get spareMemory(): number {
    const limit = Math.min(process.constrainedMemory() || Infinity, totalmem());
    return Math.min(limit - process.memoryUsage.rss(), process.platform === "darwin" ? Infinity : freemem());
  }

  close(): void {
    clearInterval(this.timer);
  }

  private sample(): void {
    const { user, system } = process.cpuUsage(this.last.usage);
    const at = performance.now();
    this.cores = (user + system) / 1000 / (at - this.last.at);
    this.last = { at, usage: process.cpuUsage() };
  }
}

/** Only real time is a promise. A session that is asked to go faster takes whatever is left. */
export function isFallingBehind({ frame: { status } }: Pick<Session, "frame">): boolean {
  const { speed, achievedSpeed, lag, monitoring } = status;
  return !monitoring && speed !== "max" && speed <= 1 && lag > FAR_BEHIND && achievedSpeed < speed;
}

export class Capacity {
  /** How many sessions have been refused, for each reason. */
  readonly refused: Record<Shortage, number> = { count: 0, memory: 0, cpu: 0 };

  /** @param most counting `main` */
  constructor(
    readonly most = USUAL_MOST_SESSIONS,
    readonly resources: Resources = new ProcessResources(),
  ) {}

  /** Throws a `Refusal` with the reason, unless there is room beside these. */
  requireRoom(sessions: readonly Session[]): void {
    const [shortage, reason] = this.shortageBeside(sessions) ?? [];
    if (!shortage) return;
    this.refused[shortage]++;
    throw new Refusal("SESSION_REFUSED", reason ?? "");
  }

  private shortageBeside(sessions: readonly Session[]): [Shortage, reason: string] | undefined {
    if (sessions.length >= this.most) {
      const remedy = "delete one, or start it with a higher --max-sessions";
      return ["count", `this server holds at most ${this.most} sessions: ${remedy}`];
    }
    const { spareMemory, cores } = this.resources;
    const needed = MEMORY_RESERVE + GROWTH * Math.max(0, ...sessions.map(({ footprint }) => footprint));
    if (spareMemory < needed) {
      const [has, needs] = [spareMemory, needed].map((bytes) => Math.max(0, Math.round(bytes / MEBIBYTE)));
      const remedy = "delete one, or use another server";
      return ["memory", `this server has ${has} MiB of memory to spare, and a session needs ${needs}: ${remedy}`];
    }
    const behind = sessions.filter(isFallingBehind).length;
    if (cores >= FAIR_SHARE * behind) return undefined;
    const remedy = "pause or slow some, or use another server";
    return ["cpu", `this server has no CPU to spare, and ${behind} of its sessions cannot keep real time: ${remedy}`];
  }
}
