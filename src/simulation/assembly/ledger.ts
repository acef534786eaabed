import type { Plant, Variable } from "../../plant/contract.js";

/** What a tag or saved state belongs to. */
export interface Owner {
  readonly kind: string;
  readonly label: string;
  /** The label of the component that it stands in. */
  readonly host?: string;
}

/** An owner's name in snapshots and in messages about them, such as `valve V-1 in LINE`. */
export function nameOf({ kind, label, host }: Owner): string {
  return `${kind} ${label.toUpperCase()}${host === undefined ? "" : ` in ${host.toUpperCase()}`}`.trim();
}

/** An owner's part of the network. */
export interface Share {
  readonly cells: number[];
  readonly faces: number[];
}

/** All that changes in a run, by owner and name; and the times that steps must land on. */
export class Ledger {
  readonly arrays = new Map<string, Map<string, Float64Array>>();
  readonly shares = new Map<string, Share>();
  readonly events = new Set<number>();
  /** The kept arrays that move with the clock. */
  readonly pointsInTime = new Set<Float64Array>();
  private readonly accumulators: ((dt: number) => void)[] = [];
  private readonly mirrors: { record: Record<string, number>; name: string; kept: Float64Array }[] = [];
  private readonly restarting = new Set<Float64Array>();

  keep(owner: Owner, name: string, state: Float64Array): Float64Array {
    const owned = this.arrays.get(nameOf(owner)) ?? new Map<string, Float64Array>();
    if (owned.has(name)) throw new Error(`${nameOf(owner)} keeps ${name} twice`);
    this.arrays.set(nameOf(owner), owned.set(name, state));
    return state;
  }

  /** Has a kept array of one stand for a number in a record. A plain record is far quicker to use than accessors. */
  mirror<Name extends string>(record: Record<Name, number>, name: Name, kept: Float64Array): void {
    this.mirrors.push({ record, name, kept });
  }

  recordsToArrays(): void {
    for (const { record, name, kept } of this.mirrors) kept[0] = record[name];
  }

  arraysToRecords(): void {
    for (const { record, name, kept } of this.mirrors) record[name] = kept[0];
  }

  /** Does some work, and books the cells and faces that it adds to the network to an owner. */
  claim<Result>(owner: Owner, { network: { cells, faces } }: Plant, work: () => Result): Result {
    const [firstCell, firstFace] = [cells.length, faces.length];
    const result = work();
    if (cells.length === firstCell && faces.length === firstFace) return result;
    const share = this.shares.get(nameOf(owner)) ?? { cells: [], faces: [] };
    for (let cell = firstCell; cell < cells.length; cell++) share.cells.push(cell);
    for (let face = firstFace; face < faces.length; face++) share.faces.push(face);
    this.shares.set(nameOf(owner), share);
    return result;
  }

  /** Reads a variable of some subjects by index, in SI. A sum or a peak is followed from now on, and kept. */
  bind<Subject>(
    owner: Owner,
    name: string,
    variable: Variable<Subject>,
    subjects: readonly Subject[],
    plant: Plant,
  ): (index: number) => number {
    const read = (index: number): number => variable.read(subjects[index], plant);
    if (variable.peak) {
      const score = (index: number): number => variable.peak?.(subjects[index], plant) ?? NaN;
      return this.bindPeak(owner, name, subjects.length, read, score);
    }
    if (!variable.accumulates) return read;
    const sums = this.follow(owner, `sum of ${name}`, new Float64Array(subjects.length), (kept, dt) => {
      for (let index = 0; index < kept.length; index++) kept[index] += dt * read(index);
    });
    if (variable.sinceRestart) this.restarting.add(sums);
    return (index) => sums[index];
  }

  /** Takes in the state that stands, at the end of a step of this length. */
  accumulate(dt: number): void {
    for (const add of this.accumulators) add(dt);
  }

  /** The run starts from the state that stands. */
  start(): void {
    for (const sums of this.restarting) sums.fill(0);
    this.accumulate(0);
  }

  /** The kept array has the best scores, and then the values that went with them. */
  private bindPeak(
    owner: Owner,
    name: string,
    count: number,
    read: (index: number) => number,
    score: (index: number) => number,
  ): (index: number) => number {
    const peaks = this.follow(owner, `peak of ${name}`, new Float64Array(2 * count).fill(-Infinity), (kept) => {
      for (let index = 0; index < count; index++) {
        const now = score(index);
        if (now > kept[index]) [kept[index], kept[count + index]] = [now, read(index)];
      }
    });
    return (index) => (peaks[index] === -Infinity ? read(index) : peaks[count + index]);
  }

  /** Keeps an array and updates it after each step, unless that is being done already. */
  private follow(
    owner: Owner,
    name: string,
    fresh: Float64Array,
    update: (kept: Float64Array, dt: number) => void,
  ): Float64Array {
    const started = this.arrays.get(nameOf(owner))?.get(name);
    if (!started) this.accumulators.push((dt) => update(fresh, dt));
    return started ?? this.keep(owner, name, fresh);
  }
}
