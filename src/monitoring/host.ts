import type { MessagePort } from "node:worker_threads";
import type { Command } from "../live/commands.js";
import { Refusal } from "../live/errors.js";
import type { Frame, Status } from "../live/handle.js";
import type { Answers, LiveView, Reply } from "../live/messages.js";
import { Outlet, type Resident } from "../live/worker/outlet.js";
import { Pacer } from "../live/worker/pacer.js";
import { type CaseIdentity, readCaseRecord, writeCaseRecord } from "../live/store/case-record.js";
import { applyPolicy, tagFinder } from "../live/tags.js";
import type { ForecastSeed } from "../online/view.js";
import type { Tag } from "../simulation/face.js";
import { checkMonitorCommand } from "./commands.js";
import { Follower } from "./follower.js";
import type { MonitorOptions } from "./plan.js";
import type { AttendedMonitor } from "./attended.js";
import { MonitorStore } from "./store.js";

/** Milliseconds of the clock. A crash loses no reading, but the scans since the last checkpoint are made again. */
const CHECKPOINT_INTERVAL = 10_000;
const IDLE_INTERVAL = 50;
const SLICE = 20;
const NO_SNAPSHOTS = [] as const;

const BLIND = "no readings are coming";
const DOUBTS: Partial<Record<LiveView["pace"], string>> = {
  waiting: "no reading has come yet",
  blind: BLIND,
  "catching-up": "catching up with the readings",
};

/** A monitor in a session's thread: it takes readings, scans when they allow, and keeps its state on disk. */
export class MonitorHost implements Resident {
  private readonly outlet: Outlet;
  private readonly store: MonitorStore;
  private readonly follower: Follower;
  private readonly findTag: (name: string) => Tag;
  private readonly pacer = new Pacer(() => performance.now() / 1000);
  /** As they were at the end of the last scan. */
  private readonly values: Float64Array;
  private readonly afterScan: (() => void)[] = [];
  private cancelTurn?: () => void;
  private saved = { at: 0, run: 0, isStale: true };
  private pace?: LiveView["pace"];

  constructor(
    port: MessagePort,
    private readonly attended: AttendedMonitor,
    identity: CaseIdentity,
    private readonly options: MonitorOptions,
  ) {
    const { folder, plan, timing } = options;
    const { log } = (this.outlet = new Outlet(port, this));
    for (const line of attended.served.takeWarnings()) this.outlet.post({ type: "log", line });
    const createdAt = readCaseRecord(folder, identity, log)?.createdAt ?? new Date().toISOString().replace(/\.\d+/, "");
    this.values = new Float64Array(attended.served.frameLength);
    const names = plan.instruments.map(({ from }) => from);
    this.store = new MonitorStore(folder, names, () => ({ time: attended.served.time, date: attended.date }), log);
    const resumed = this.store.resume((checkpoint) => attended.loadAll(checkpoint).slice(0, 3).forEach(log));
    attended.run = (resumed?.run ?? 0) + 1;
    if (resumed?.follower.begun)
      log(`resumed at ${new Date(attended.date).toISOString()}; --fresh starts from the beginning`);
    this.follower = new Follower(attended, this.store, timing, log, Date.now(), resumed?.follower);
    writeCaseRecord(folder, { ...identity, createdAt });
    this.keepUp();
    const tags = applyPolicy(attended.plant.tags, options.writes);
    this.findTag = tagFinder(tags);
    const { info, topology } = attended.served;
    this.outlet.open({ options, info, tags, topology, createdAt, fingerprint: identity.fingerprint, shouldRun: false });
    this.nextTurn(true);
  }

  async serve(request: Parameters<Resident["serve"]>[0]): Promise<Reply["outcome"]> {
    if (request.type === "ask") {
      if (request.about === "seed" || request.about === "state") await this.betweenScans();
      return this.answer(request.about);
    }
    if (request.type === "command") await this.submit(request.command, request.author);
    else this.follower.take(request.readings, Date.now());
    this.saved.isStale = true;
    return {};
  }

  /** A scan that is under way is made again at the next start. */
  close(): void {
    this.cancelTurn?.();
    if (!this.follower.isScanning) this.checkpoint();
    this.store.close();
  }

  frame(): Frame {
    const { held, alarms } = this.attended;
    if (!this.follower.isScanning) this.readValues();
    return { status: this.status(), values: this.values.slice(), held, snapshots: NO_SNAPSHOTS, training: alarms };
  }

  private readValues(): void {
    this.attended.served.readFrame(this.values);
  }

  private status(): Status {
    const { served, monitor, run } = this.attended;
    const now = Date.now();
    const pace = this.follower.pace(now);
    const doubt = DOUBTS[pace] ?? (monitor.view.state === "waiting" ? "the model is not started" : undefined);
    return {
      ...{ id: this.options.id, state: "running", monitoring: true, message: this.outlet.message, run },
      ...{ time: served.time, date: monitor.date, startDate: monitor.origin, speed: 1 },
      ...{ achievedSpeed: this.pacer.achievedSpeed, lag: this.follower.lag(now), advancing: pace !== "waiting" },
      ...(doubt !== undefined && { doubt }),
      ...(this.store.fault !== undefined && { storageFault: this.store.fault }),
    };
  }

  private answer(about: keyof Answers): Partial<Answers> {
    const { drill, monitor, served } = this.attended;
    if (about === "debrief") return { debrief: drill.debrief };
    if (about === "seed") return { seed: this.seed() };
    if (about === "state") {
      const { snapshot: model, time } = this.seed();
      const held = [...this.attended.held, ...served.tags.flatMap(({ name }) => (monitor.sets(name) ? name : []))];
      return { state: { model, time, held } };
    }
    const dropped = monitor.dropped.map((counts, instrument) => {
      const { future = 0, overflow = 0 } = this.follower.refused.get(instrument) ?? {};
      return { ...counts, future: counts.future + future, overflow: counts.overflow + overflow };
    });
    return { monitor: { ...monitor.view, pace: this.follower.pace(Date.now()), dropped } };
  }

  private seed(): ForecastSeed {
    const seed = this.attended.monitor.forecastSeed();
    if (!seed) throw new Refusal("MONITORING", "the monitor's model does not follow the plant yet");
    return seed;
  }

  /** A scan that tries the model's responses can take seconds. Only what needs the model's whole state waits for it. */
  private async betweenScans(): Promise<void> {
    if (this.follower.isScanning) await new Promise<void>((resolve) => this.afterScan.push(resolve));
  }

  private async submit(request: Command, author: string): Promise<void> {
    const command = checkMonitorCommand(request, this.attended, this.findTag);
    if (!command) return;
    if ("tag" in command) await this.betweenScans();
    this.attended.act(command, author);
    this.outlet.show(false);
    await this.betweenScans();
    if (this.checkpoint()) return;
    throw new Refusal("STORAGE_FAILED", `it is done, but will not outlast a restart: ${this.store.fault ?? ""}`);
  }

  private nextTurn(atOnce: boolean): void {
    if (atOnce) {
      const immediate = setImmediate(() => this.turn());
      this.cancelTurn = () => clearImmediate(immediate);
    } else {
      const timer = setTimeout(() => this.turn(), IDLE_INTERVAL);
      this.cancelTurn = () => clearTimeout(timer);
    }
  }

  /** Does a slice of work, and never more than one scan. */
  private turn(): void {
    const { follower } = this;
    const [{ run }, end] = [this.attended, performance.now() + SLICE];
    const worked = follower.work(Date.now());
    while (follower.isScanning && performance.now() < end) follower.work(Date.now());
    if (!follower.isScanning) this.rest(worked, run !== this.attended.run);
    this.nextTurn(worked);
  }

  private rest(worked: boolean, jumped: boolean): void {
    const { attended, outlet, store } = this;
    const { fault } = store;
    if (worked) {
      this.saved.isStale = true;
      this.readValues();
    }
    if (worked && !jumped) {
      this.pacer.reached(attended.served.time);
      for (const warning of attended.served.takeWarnings()) outlet.log(`warning: ${warning}`);
      for (const { message } of attended.raised) outlet.log(`alarm: ${message}`);
    }
    this.keepUp();
    const [before, pace] = [this.pace, this.follower.pace(Date.now())];
    this.pace = pace;
    if (pace !== before && pace === "blind") outlet.log(BLIND);
    if (pace !== before && before === "blind") outlet.log("readings are coming again");
    if (worked || pace !== before || fault !== store.fault) outlet.show(!worked || jumped);
    for (const resume of this.afterScan.splice(0)) resume();
  }

  /** A new run is stored before any frame shows it, so that the history never has two runs of one number. */
  private keepUp(): void {
    const { at, run, isStale } = this.saved;
    if (run !== this.attended.run) this.pacer.restart(this.attended.served.time, "max");
    if (run !== this.attended.run || (isStale && performance.now() - at > CHECKPOINT_INTERVAL)) this.checkpoint();
  }

  private checkpoint(): boolean {
    const { run } = this.attended;
    const isStored = this.store.checkpoint({
      ...this.attended.saveAll(),
      about: { run, follower: this.follower.state },
    });
    this.saved = { at: performance.now(), run, isStale: !isStored };
    return isStored;
  }
}
