import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { Tag } from "../../simulation/face.js";
import type { Log } from "../log.js";
import { messageOf, Refusal } from "../errors.js";
import type { Frame, SessionHandle, SnapshotInfo } from "../handle.js";
import { type Sample, samples$ } from "../sampling.js";
import { TIME_RESOLUTION } from "../ticks.js";
import { Archive, type Block, columnOf, type Run } from "./archive.js";
import { readTrends } from "./query.js";
import { HISTORY_DEFAULTS, type HistoryOptions, type HistoryQuery, type HistoryReader } from "./reader.js";
import type { RunInfo, Trends } from "./reader.js";

/** Simulated seconds between samples, unless the case's steps are so short that it is about faster things. */
const USUAL_INTERVAL = 1;
const STEPS_PER_SAMPLE = 10;
const SAVE_MS = 1000;
const DAY_MS = 86_400_000;
const VALUES_PER_BLOCK = 2 ** 18;
const LONGEST_BLOCK = 1024;

/** It differs a little by session, or a class that began together would hold the main thread up together. */
function blockLengthOf(session: string, tags: number): number {
  const longest = Math.min(LONGEST_BLOCK, Math.ceil(VALUES_PER_BLOCK / tags));
  return longest - (crc32(session) % Math.ceil(longest / 4));
}

/** Records every tag that is not a profile in the session's folder, until the session ends. */
export class History implements HistoryReader {
  private readonly places: ReadonlyMap<string, number>;
  private readonly archive: Archive;
  private readonly lineage: Map<number, Run>;
  private readonly blockLength: number;
  private snapshotRuns: ReadonlyMap<string, number>;
  private snapshots?: readonly SnapshotInfo[];
  private present: Run;
  /** The samples that are in no block yet. */
  private rows: Sample[] = [];
  private savedRows = 0;
  private failing = false;
  private closed = false;

  constructor(
    session: SessionHandle,
    folder: string,
    private readonly options: HistoryOptions,
    private readonly log: Log,
  ) {
    const names = session.tags.filter(({ profile }) => !profile).map(({ name }) => name.toUpperCase());
    this.places = new Map(names.map((name, place) => [name, place]));
    this.blockLength = blockLengthOf(session.id, names.length);
    this.archive = new Archive(join(folder, "history.db"), names, session.frame.status.run, log);
    const runs = this.archive.runs();
    this.lineage = new Map(runs.map((run) => [run.run, run]));
    this.snapshotRuns = this.archive.snapshots();
    this.present = this.beginRun(session.frame, runs.at(-1)?.run ?? null);

    const timer = setInterval(() => this.saveRows(), SAVE_MS).unref();
    session.frames$.subscribe((frame) => this.follow(frame));
    const interval = options.interval ?? Math.min(USUAL_INTERVAL, STEPS_PER_SAMPLE * session.info.maxStep);
    samples$(session, interval).subscribe({
      next: (sample) => this.rows.push(sample) >= this.blockLength && this.endBlock(),
      complete: () => {
        clearInterval(timer);
        this.close();
      },
    });
  }

  read(tags: readonly Tag[], query: HistoryQuery = {}): Trends {
    const profile = tags.find((tag) => tag.profile);
    if (profile) throw new Refusal("BAD_VALUE", `${profile.name} is a profile, and has no trend`);
    const run = this.lineage.get(query.run ?? this.present.run);
    if (!run) throw new Refusal("BAD_VALUE", `the history has no run ${String(query.run)}`);
    const blocks = (number: number, from: number, to: number): (() => Block)[] => [
      ...this.archive.blocks(number, from, to),
      ...(number === this.present.run ? [() => this.openBlock()] : []),
    ];
    return this.reading(() => readTrends({ runs: this.lineage, blocks }, run, tags, query));
  }

  runs(): RunInfo[] {
    const spans = new Map(this.reading(() => this.archive.spans()).map((span) => [span.run, span]));
    const last = this.rows.at(-1);
    if (last)
      spans.set(last.run, { run: last.run, from: spans.get(last.run)?.from ?? this.rows[0].time, to: last.time });
    return [...spans.values()].map((span) => ({ ...span, parent: this.lineage.get(span.run)?.parent ?? undefined }));
  }

  private reading<Result>(read: () => Result): Result {
    if (this.closed) throw new Refusal("SESSION_STOPPED", "the session has ended");
    try {
      return read();
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal("STORAGE_FAILED", `the trend history cannot be read: ${messageOf(error)}`);
    }
  }

  private openBlock(): Block {
    const times = Float64Array.from(this.rows, ({ time }) => time);
    return { times, column: (tag) => columnOf(this.rows, this.places.get(tag) ?? NaN) };
  }

  private follow(frame: Frame): void {
    if (frame.snapshots !== this.snapshots) {
      this.snapshots = frame.snapshots;
      this.snapshotRuns = new Map(frame.snapshots.map(({ id }) => [id, this.snapshotRuns.get(id) ?? this.present.run]));
      this.save(() => this.archive.setSnapshots(this.snapshotRuns));
    }
    if (frame.status.run === this.present.run) return;
    this.endBlock();
    this.present = this.beginRun(frame, this.present.run);
  }

  /** After a restore the past is that of the snapshot, which need not be that of the run just left. */
  private beginRun({ status, snapshots }: Frame, previous: number | null): Run {
    const { run, time, date, restored } = status;
    const snapshot = snapshots.find(({ id }) => id === restored);
    const parent = snapshot ? (this.snapshotRuns.get(snapshot.id) ?? null) : previous;
    const fork = Math.min(time, (snapshot?.time ?? time) + TIME_RESOLUTION / 2);
    const begun = { run, parent, fork, epoch: date - Math.round(time * 1000) };
    this.lineage.set(run, begun);
    this.save(() => this.archive.addRun(begun));
    return begun;
  }

  private saveRows(): void {
    if (this.rows.length === this.savedRows) return;
    if (this.save(() => this.archive.saveTail(this.rows, this.savedRows))) this.savedRows = this.rows.length;
  }

  private endBlock(): void {
    const { rows } = this;
    if (rows.length > 0) this.save(() => this.archive.addBlock(rows));
    [this.rows, this.savedRows] = [[], 0];
  }

  private save(write: () => void): boolean {
    const { megabytes, days } = { ...HISTORY_DEFAULTS, ...this.options };
    try {
      this.archive.database.atomically(() => {
        write();
        this.forgetRunsBefore(this.archive.prune(megabytes * 2 ** 20, Date.now() - days * DAY_MS));
      });
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.log(`the trend history cannot be written, and will have a gap: ${messageOf(error)}`);
      this.failing = true;
    }
    return !this.failing;
  }

  /** A master that restores a snapshot for each trial makes runs without end. */
  private forgetRunsBefore(first = -Infinity): void {
    for (const run of this.lineage.keys()) {
      if (run >= first) return;
      this.lineage.delete(run);
    }
  }

  private close(): void {
    this.endBlock();
    this.closed = true;
    this.archive.database.close();
  }
}
