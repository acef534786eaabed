// The state of a plant by name: what a snapshot holds, and how it is loaded into a case that may have changed.
import type { Solver } from "../../solver/solver.js";
import type { Assembly } from "../assembly/assemble.js";
import { nameOf, type Share } from "../assembly/ledger.js";
import { CASE_OWNER } from "../assembly/probes.js";
import { timeOf } from "./restart-file.js";
import type { SavedArrays } from "./snapshot-format.js";

/** Saved beside a cell's masses, to refill it from if its volume or its fluid has changed. */
const DERIVED = ["holdup", "waterCut", "volumeError"] as const;
/** The solver finds these again if a snapshot lacks them. */
const MEMORY = "derived.memory";
/** Inputs that the snapshots of release 0.1 lack. In those they were not written. */
const LATER_INPUTS = ["written PRODUCTIVITY", "written COEFFICIENT"];
const VOLUME_TOLERANCE = 1e-6;

/** Some elements of an array. */
interface Slot {
  readonly array: Float64Array;
  readonly indices?: readonly number[];
}
type Slots = Map<string, Map<string, Slot>>;

function lengthOf({ array, indices }: Slot): number {
  return (indices ?? array).length;
}

function pick(indices: readonly number[], read: (index: number) => number): Float64Array {
  return new Float64Array(indices.map(read));
}

function fillSlot({ array, indices }: Slot, values: Float64Array): void {
  values.forEach((value, index) => (array[indices?.[index] ?? index] = value));
}

/** Lists the names of some arrays. The many of a flowpath's feature all start with its keyword, which stands for them. */
function listed(names: readonly string[]): string {
  return [...new Set(names.map((name) => /^[A-Z]+(?= )/.exec(name)?.[0] ?? name))].join(", ");
}

function solverSlots({ state }: Solver, { cells, faces }: Share): [string, Slot][] {
  const named = (kind: string, fields: Record<string, Float64Array>, indices: readonly number[]): [string, Slot][] =>
    indices.length === 0 ? [] : Object.entries(fields).map(([name, array]) => [`${kind}.${name}`, { array, indices }]);
  return [
    ...named("cell", state.cell, cells),
    ...named("face", state.face, faces),
    ...named(MEMORY, state.memory, faces),
    ...named(MEMORY, state.wallMemory, cells),
  ];
}

export class SavedState {
  private readonly slots: Slots = new Map();

  constructor(private readonly assembly: Assembly) {
    const { ledger, solver } = assembly.plant;
    const add = (owner: string, slots: readonly (readonly [string, Slot])[]): void => {
      this.slots.set(owner, new Map([...(this.slots.get(owner) ?? []), ...slots]));
    };
    const whole = (arrays: Iterable<[string, Float64Array]>): [string, Slot][] =>
      [...arrays].map(([name, array]) => [name, { array }]);
    for (const [owner, arrays] of ledger.arrays) add(owner, whole(arrays));
    for (const [owner, share] of ledger.shares) add(owner, solverSlots(solver, share));
    add(nameOf(CASE_OWNER), whole(Object.entries(solver.state.total)));
  }

  gather(): SavedArrays {
    const { ledger, readings } = this.assembly.plant;
    this.flush();
    const saved = new Map<string, Map<string, Float64Array>>();
    for (const [owner, slots] of this.slots) {
      const arrays = new Map<string, Float64Array>();
      for (const [name, { array, indices }] of slots) {
        arrays.set(name, indices ? pick(indices, (index) => array[index]) : array);
      }
      const cells = ledger.shares.get(owner)?.cells ?? [];
      for (const name of cells.length > 0 ? DERIVED : []) {
        arrays.set(
          `derived.${name}`,
          pick(cells, (cell) => readings[name](cell)),
        );
      }
      saved.set(owner, arrays);
    }
    return saved;
  }

  /** Whether a snapshot has the state of every section and vessel. */
  coversNetwork(saved: SavedArrays): boolean {
    const { ledger, network } = this.assembly.plant;
    return [...ledger.shares].every(
      ([owner, { cells }]) =>
        cells.every((cell) => network.cells[cell].kind === "boundary") ||
        saved.get(owner)?.get("cell.pressure")?.length === cells.length,
    );
  }

  /** Loads what fits of the fluid's state alone, so that the walls and devices that a snapshot lacks can start from it. */
  loadFluid(saved: SavedArrays): void {
    const { ledger, solver } = this.assembly.plant;
    for (const [owner, share] of ledger.shares) {
      for (const [name, slot] of solverSlots(solver, share)) {
        const values = saved.get(owner)?.get(name);
        if (values?.length === lengthOf(slot)) fillSlot(slot, values);
      }
    }
    this.fitFluid(saved);
  }

  /**
   * Loads what fits, and returns the differences.
   * @param time the time to go on from, if not the snapshot's
   */
  load(saved: SavedArrays, time?: number): string[] {
    const { plant, devices } = this.assembly;
    this.flush();
    const shift = time === undefined ? 0 : time - timeOf(saved);
    const differences = [...this.slots].flatMap(([owner, slots]) =>
      this.loadOwner(owner, slots, saved.get(owner), shift),
    );
    for (const owner of saved.keys()) {
      if (!this.slots.has(owner)) differences.push(`${owner} is in the snapshot, but not in this case`);
    }
    plant.ledger.arraysToRecords();
    if (time !== undefined) plant.progress.time[0] = time;
    for (const owner of this.fitFluid(saved)) {
      differences.push(`${owner} has another volume or fluid; it keeps its pressure, temperature and holdup`);
    }
    if (differences.length > 0) plant.solver.restartMassBalance();
    for (const { model, site } of devices) {
      const owner = nameOf(site.owner);
      if (this.slots.has(owner) && !saved.has(owner)) model.start?.(plant.time);
      else model.restored?.();
    }
    return differences;
  }

  private flush(): void {
    for (const { model } of this.assembly.devices) model.beforeSnapshot?.();
    this.assembly.plant.ledger.recordsToArrays();
  }

  /** @param shift how far the clock is moved from the snapshot's time */
  private loadOwner(
    owner: string,
    slots: Map<string, Slot>,
    arrays: ReadonlyMap<string, Float64Array> | undefined,
    shift: number,
  ): string[] {
    const { pointsInTime } = this.assembly.plant.ledger;
    if (!arrays) return [`${owner} is not in the snapshot, and keeps the state that it has`];
    const unfit: string[] = [];
    for (const [name, slot] of slots) {
      const values = arrays.get(name);
      if (!values && LATER_INPUTS.includes(name)) slot.array.fill(NaN);
      else if (!values && name.startsWith(MEMORY)) for (const index of slot.indices ?? []) slot.array[index] = 0;
      else if (values?.length !== lengthOf(slot)) unfit.push(name);
      else fillSlot(slot, shift !== 0 && pointsInTime.has(slot.array) ? values.map((time) => time + shift) : values);
    }
    const [then, now] = [arrays.get("cell.pressure")?.length, slots.get("cell.pressure")?.indices?.length];
    if (then !== undefined && now !== undefined && then !== now) {
      return [`${owner} has ${now} sections, but ${then} in the snapshot; it keeps the state that it has`];
    }
    const unused = [...arrays.keys()].filter((name) => !slots.has(name) && !name.startsWith("derived."));
    const kept = `${owner} keeps the state that it has for ${listed(unfit)}, as nothing in the snapshot fits`;
    return [
      ...(unfit.length > 0 ? [kept] : []),
      ...(unused.length > 0 ? [`${owner} has no use for the snapshot's ${listed(unused)}`] : []),
    ];
  }

  /** Makes the solver take up its loaded arrays. Returns the owners whose cells had to be filled anew. */
  private fitFluid(saved: SavedArrays): string[] {
    const { solver, ledger } = this.assembly.plant;
    solver.refresh();
    return [...ledger.shares].flatMap(([owner, { cells }]) => (this.refill(cells, saved.get(owner)) ? [owner] : []));
  }

  /** Refills the cells whose saved masses no longer fill them. Returns whether there were any. */
  private refill(cells: readonly number[], arrays?: ReadonlyMap<string, Float64Array>): boolean {
    const { solver, readings, network } = this.assembly.plant;
    const [holdup, waterCut, volumeError] = DERIVED.map((name) => arrays?.get(`derived.${name}`));
    if (!holdup || !waterCut || volumeError?.length !== cells.length) return false;
    const changed = [...cells.entries()].filter(
      ([index, cell]) =>
        network.cells[cell].kind !== "boundary" &&
        !(Math.abs(readings.volumeError(cell) - volumeError[index]) < VOLUME_TOLERANCE),
    );
    for (const [index, cell] of changed) {
      solver.fill(cell, readings.pressure(cell), readings.temperature(cell), holdup[index], waterCut[index]);
    }
    return changed.length > 0;
  }
}
