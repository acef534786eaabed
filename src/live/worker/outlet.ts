import type { MessagePort } from "node:worker_threads";
import { Refusal } from "../errors.js";
import type { Frame, Holdings } from "../handle.js";
import type { Ready, Reply, Report, Request } from "../messages.js";

/** While the main thread is this far behind, the frames of ticks are dropped. The model never waits for it. */
const LARGEST_BACKLOG = 128;
const HOLDINGS = ["held", "snapshots", "training"] as const satisfies (keyof Holdings)[];

/** What runs in a session's thread. */
export interface Resident {
  frame(): Frame;
  /** May throw or reject with a `Refusal`. */
  serve(request: Exclude<Request, { type: "close" }>): Reply["outcome"] | Promise<Reply["outcome"]>;
  close(): void;
}

/** A session's side of the message port: it takes requests, and sends frames, replies and the log. */
export class Outlet {
  /** The latest line of the log. */
  message = "";
  private readonly backlog = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private sent?: Holdings;
  private replies: Reply[] = [];

  constructor(
    private readonly port: MessagePort,
    private readonly resident: Resident,
  ) {}

  readonly log = (line: string): void => {
    this.message = line;
    this.post({ type: "log", line });
  };

  /** Says that the session is ready, and begins to take requests. */
  open(facts: Omit<Ready, "type" | "frame" | "footprint" | "backlog">): void {
    const frame = this.resident.frame();
    this.sent = frame;
    const { heapTotal, external } = process.memoryUsage();
    this.post({ type: "ready", ...facts, frame, footprint: heapTotal + external, backlog: this.backlog });
    this.port.on("message", (request: Request) => void this.receive(request));
  }

  /** Sends a frame. Unless it is the last for now, it is dropped if the main thread is far behind. */
  show(isLast: boolean): void {
    if (isLast || Atomics.load(this.backlog, 0) < LARGEST_BACKLOG) this.publish();
  }

  /**
   * A frame's values are copied, and never transferred. Once a thread has given up a single buffer, V8 throws away all
   * its compiled code that uses a typed array, which is the whole model, and compiles it again with further checks.
   */
  post(report: Report): void {
    this.port.postMessage(report);
  }

  /** Any error but a refusal ends the thread. */
  private async receive(request: Request): Promise<void> {
    if (request.type === "close") {
      this.port.removeAllListeners("message");
      this.resident.close();
      setImmediate(() => {
        this.publish();
        this.port.close();
      });
      return;
    }
    try {
      this.reply({ number: request.number, outcome: await this.resident.serve(request) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.reply({ number: request.number, refusal: { code: error.code, message: error.message } });
    }
  }

  /** A reply travels with a frame that shows its effect. A burst of commands shares one frame. */
  private reply(reply: Reply): void {
    if (this.replies.push(reply) === 1) setImmediate(() => this.flush());
  }

  private flush(): void {
    if (this.replies.length > 0) this.publish();
  }

  private publish(): void {
    const frame = this.resident.frame();
    const changed = HOLDINGS.filter((key) => frame[key] !== this.sent?.[key]);
    const holdings = changed.length > 0 ? Object.fromEntries(changed.map((key) => [key, frame[key]])) : undefined;
    this.sent = frame;
    Atomics.add(this.backlog, 0, 1);
    this.post({ type: "update", status: frame.status, values: frame.values, holdings, replies: this.replies });
    this.replies = [];
  }
}
