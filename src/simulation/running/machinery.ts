import { excerpt } from "../../case/diagnostics.js";
import { DAMAGE } from "../../equipment/damage.js";
import type { Fault } from "../../plant/faults.js";
import { Solver } from "../../solver/solver.js";
import type { Assembly } from "../assembly/assemble.js";
import { type DamagedPlace, findDamage, isDamage } from "../assembly/damage.js";
import { Plans } from "../assembly/plans.js";
import type { LiveTag } from "../assembly/tags.js";
import { findInitialState, startDevices } from "./initial-state.js";
import { SavedState } from "./saved-state.js";
import type { SavedArrays } from "./snapshot-format.js";
import { Stepper } from "./stepper.js";

/** An assembly with its solver. A hole or a restriction changes the network, and so takes a new one of these. */
export class Machinery {
  readonly stepper: Stepper;
  readonly state: SavedState;
  readonly plans: Plans;
  /** By name, in upper case. */
  readonly tags: ReadonlyMap<string, LiveTag>;

  /** @param carried the state of the machinery that it takes over from */
  constructor(
    readonly assembly: Assembly,
    carried?: SavedArrays,
  ) {
    const { plant, options, tags, restart } = assembly;
    plant.solver = new Solver(plant.network, options.solver);
    this.stepper = new Stepper(assembly);
    this.state = new SavedState(assembly);
    this.plans = new Plans(plant, tags);
    this.tags = new Map(tags.map((live) => [live.tag.name.toUpperCase(), live]));
    findInitialState(assembly, !carried && (!restart || !this.state.coversNetwork(restart.saved)));
    if (restart && !carried) this.state.loadFluid(restart.saved);
    startDevices(assembly);
    if (carried) {
      this.state.load(carried);
      return;
    }
    for (const difference of restart ? this.state.load(restart.saved, restart.time) : []) plant.warn(difference);
    plant.ledger.start();
    this.stepper.watchTables();
  }

  /** The faults with their targets spelled as in the case. One whose target is not there is left out, with a warning. */
  aim(faults: readonly Fault[]): Fault[] {
    return faults.flatMap((fault) => {
      const [kind, names] = this.targetsOf(fault);
      const wanted = fault.target.toUpperCase();
      const target = names.find((name) => name.toUpperCase() === wanted);
      if (target !== undefined) return target === fault.target ? fault : { ...fault, target };
      this.assembly.plant.warn(`the fault "${fault.type}" has no effect: there is no ${kind} ${excerpt(fault.target)}`);
      return [];
    });
  }

  /** Whether its network has just the holes and restrictions that these faults need. */
  suits(faults: readonly Fault[]): boolean {
    const { plant, damage } = this.assembly;
    const needed = findDamage(plant, faults);
    const isBuilt = ({ type, label }: DamagedPlace, index: number): boolean =>
      label === damage[index].label && DAMAGE[type].kind === damage[index].kind;
    return needed.length === damage.length && needed.every(isBuilt);
  }

  /** Hands each device and input its faults. */
  afflict(faults: readonly Fault[]): void {
    const { plant, damage, tags } = this.assembly;
    findDamage(plant, faults).forEach((place, index) => (damage[index].faults = place.faults));
    const moves = faults.filter(({ type }) => type === "moves");
    const others = faults.filter((fault) => fault.type !== "moves" && !isDamage(fault));
    for (const [id, device] of this.plans.devices)
      device.faults = others.filter(({ type, target }) => type !== "hydrates" && target === id);
    for (const device of plant.devices.filter(({ kind }) => kind === "flowpath")) {
      device.faults = others.filter(({ type, target }) => type === "hydrates" && target === device.label);
    }
    for (const { tag, input } of tags) if (input) input.faults = moves.filter(({ target }) => target === tag.name);
  }

  private targetsOf(fault: Fault): [kind: string, names: string[]] {
    const { plant, tags } = this.assembly;
    if (fault.type === "moves") return ["input", tags.flatMap(({ tag, input }) => (input ? tag.name : []))];
    if (fault.type === "hydrates" || isDamage(fault)) return ["flowpath", plant.flowpaths.map(({ label }) => label)];
    return ["device", [...this.plans.devices.keys()]];
  }
}
