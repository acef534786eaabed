// The history's file. Samples arrive as rows, in `tail`, and are then turned into blocks with a column for each tag,
// so that reading one trend does not mean reading them all.
import type { Log } from "../log.js";
import type { Sample } from "../sampling.js";
import { type Blob, Database } from "../store/database.js";

const FORMAT = {
  name: "the trend history",
  version: 1,
  schema: `
    CREATE TABLE runs (run INTEGER PRIMARY KEY, parent INTEGER, fork REAL, epoch REAL);
    CREATE TABLE snapshots (id TEXT PRIMARY KEY, run INTEGER);
    CREATE TABLE tags (place INTEGER PRIMARY KEY, name TEXT);
    CREATE TABLE tail (run INTEGER, time REAL, data BLOB);
    CREATE TABLE blocks (id INTEGER PRIMARY KEY, run INTEGER, first REAL, last REAL, saved REAL, times BLOB);
    CREATE INDEX blocks_by_time ON blocks (run, last, first);
    CREATE TABLE columns (block INTEGER, tag TEXT, data BLOB, PRIMARY KEY (block, tag))`,
};

export interface Run {
  readonly run: number;
  readonly parent: number | null;
  /** The parent's samples before this time lead up to the run. */
  readonly fork: number;
  readonly epoch: number;
}

type Row = Pick<Sample, "run" | "time" | "values">;

/** Samples of one run that follow each other. */
export interface Block {
  readonly times: Float64Array;
  /** Gives just one value for a tag that did not change. */
  column(tag: string): Float64Array;
}

const bytesOf = (values: Float64Array): Buffer => Buffer.from(values.buffer, values.byteOffset, values.byteLength);
const valuesOf = (blob: Blob): Float64Array => new Float64Array(new Uint8Array(blob).slice().buffer);

export function columnOf(rows: readonly Row[], place: number): Float64Array {
  const column = new Float64Array(rows.length);
  rows.forEach(({ values }, row) => (column[row] = values[place]));
  return column.every((value) => Object.is(value, column[0])) ? column.subarray(0, 1) : column;
}

/** The rows include those of the tail, which the block replaces. */
function addBlock(database: Database, rows: readonly Row[], tags: readonly string[]): void {
  const times = Float64Array.from(rows, ({ time }) => time);
  const about = [rows[0].run, times[0], times.at(-1), Date.now(), bytesOf(times)];
  const block = database.change("INSERT INTO blocks VALUES (NULL, ?, ?, ?, ?, ?)", ...about);
  tags.forEach((tag, place) => {
    database.change("INSERT INTO columns VALUES (?, ?, ?)", block, tag, bytesOf(columnOf(rows, place)));
  });
  database.change("DELETE FROM tail");
}

/** The last process may have left a tail, and its case may have had other tags. */
function takeOver(database: Database, tags: readonly string[], run: number): void {
  const tail = database.select<Row & { data: Blob }>("SELECT * FROM tail ORDER BY rowid");
  const names = database.select<{ name: string }>("SELECT name FROM tags ORDER BY place").map(({ name }) => name);
  const rows = tail.map((row) => ({ ...row, values: valuesOf(row.data) }));
  if (rows.length > 0) addBlock(database, rows, names);
  database.change("DELETE FROM tags");
  tags.forEach((name, place) => database.change("INSERT INTO tags VALUES (?, ?)", place, name));
  // A session that fell back to an earlier state uses the numbers of the runs that it lost again.
  database.change("DELETE FROM columns WHERE block IN (SELECT id FROM blocks WHERE run >= ?)", run);
  for (const table of ["blocks", "runs", "snapshots"]) database.change(`DELETE FROM ${table} WHERE run >= ?`, run);
}

export class Archive {
  readonly database: Database;

  /** `tags` names the values of the rows to come, the first of which is of `run`. */
  constructor(
    path: string,
    private readonly tags: readonly string[],
    run: number,
    log: Log,
  ) {
    this.database = Database.open(path, { ...FORMAT, takeOver: (database) => takeOver(database, tags, run) }, log);
  }

  runs(): Run[] {
    return this.database.select("SELECT * FROM runs ORDER BY run");
  }

  /** The run in which each snapshot was saved. */
  snapshots(): Map<string, number> {
    const rows = this.database.select<{ id: string; run: number }>("SELECT * FROM snapshots");
    return new Map(rows.map(({ id, run }) => [id, run]));
  }

  spans(): { run: number; from: number; to: number }[] {
    return this.database.select(`SELECT run, min(first) "from", max(last) "to" FROM blocks GROUP BY run ORDER BY run`);
  }

  /** The blocks of a run that reach into a range of time. Each is read when it is called for. */
  blocks(run: number, from: number, to: number): (() => Block)[] {
    const sql = "SELECT id FROM blocks WHERE run = ? AND last >= ? AND first <= ? ORDER BY last";
    const blob = (query: string, ...keys: unknown[]): Float64Array => {
      const found = this.database.select<{ data: Blob }>(query, ...keys).at(0);
      return found ? valuesOf(found.data) : Float64Array.of(NaN);
    };
    return this.database.select<{ id: number }>(sql, run, from, to).map(({ id }) => () => ({
      times: blob("SELECT times AS data FROM blocks WHERE id = ?", id),
      column: (tag) => blob("SELECT data FROM columns WHERE block = ? AND tag = ?", id, tag),
    }));
  }

  addRun({ run, parent, fork, epoch }: Run): void {
    this.database.change("INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?)", run, parent, fork, epoch);
  }

  setSnapshots(runs: ReadonlyMap<string, number>): void {
    this.database.change("DELETE FROM snapshots");
    for (const [id, run] of runs) this.database.change("INSERT INTO snapshots VALUES (?, ?)", id, run);
  }

  /** Makes the tail hold these rows, of which it has so many already. */
  saveTail(rows: readonly Row[], saved: number): void {
    if (saved === 0) this.database.change("DELETE FROM tail");
    for (const { run, time, values } of rows.slice(saved)) {
      this.database.change("INSERT INTO tail VALUES (?, ?, ?)", run, time, bytesOf(values));
    }
  }

  addBlock(rows: readonly Row[]): void {
    addBlock(this.database, rows, this.tags);
  }

  /** Deletes the oldest blocks, and the runs before theirs. Returns the first run that is left, if it deleted any. */
  prune(mostBytes: number, savedAfter: number): number | undefined {
    const { database } = this;
    const sql = "SELECT id, run, saved FROM blocks ORDER BY id LIMIT 1";
    let firstRun: number | undefined;
    for (;;) {
      const oldest = database.select<{ id: number; run: number; saved: number }>(sql).at(0);
      if (!oldest || (oldest.saved > savedAfter && database.usedBytes <= mostBytes)) return firstRun;
      database.change("DELETE FROM columns WHERE block = ?", oldest.id);
      database.change("DELETE FROM blocks WHERE id = ?", oldest.id);
      database.change("DELETE FROM runs WHERE run < ?", oldest.run);
      firstRun = oldest.run;
    }
  }
}
