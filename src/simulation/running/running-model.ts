import { didYouMean, excerpt, formatDiagnostic } from "../../case/diagnostics.js";
import { mergeIdleWarnings } from "../../case/idle-warnings.js";
import type { Fault } from "../../plant/faults.js";
import type { Assembly } from "../assembly/assemble.js";
import { describeCase } from "../assembly/describe.js";
import type { WritableInput } from "../assembly/inputs.js";
import type { LiveTag } from "../assembly/tags.js";
import type { CaseInfo, Simulation, Statistics, Tag } from "../face.js";
import type { Plots } from "../plots.js";
import type { Topology } from "../topology.js";
import { Machinery } from "./machinery.js";
import { decodeSnapshot, encodeSnapshot } from "./snapshot-format.js";

function hold(name: string, input: WritableInput, value: number): void {
  const { min, max, unit, declaration } = input;
  if (!Number.isFinite(value) || value < min || value > max) {
    throw new RangeError(
      `${name} must be from ${min} to ${max}${unit.name === "-" ? "" : ` ${unit.name}`}, not ${value}`,
    );
  }
  if (declaration.integer && !Number.isInteger(value)) throw new RangeError(`${name} must be a whole number`);
  input.written = value;
}

export class RunningModel implements Simulation {
  readonly info: CaseInfo;
  readonly tags: readonly Tag[];
  readonly frameLength: number;
  readonly topology: Topology;
  private machinery: Machinery;

  /**
   * @param assemble builds the case with the holes and restrictions of some faults
   * @param held the values of inputs that are written before the initial state is found, by tag
   */
  constructor(
    private readonly assemble: (faults: readonly Fault[]) => Assembly,
    held: Readonly<Record<string, number>> = {},
  ) {
    const assembly = assemble([]);
    const { plant, tags } = assembly;
    for (const [name, value] of Object.entries(held)) {
      const input = tags.find(({ tag }) => tag.name.toUpperCase() === name.toUpperCase())?.input;
      if (!input) throw new RangeError(`there is no input ${excerpt(name)}`);
      hold(name, input, value);
    }
    for (const warning of mergeIdleWarnings(plant.diagnostics.warnings)) plant.warn(formatDiagnostic(warning));
    this.machinery = new Machinery(assembly);
    this.info = describeCase(assembly);
    this.topology = this.machinery.plans.topology();
    this.tags = tags.map(({ tag }) => tag);
    this.frameLength = this.tags.reduce((sum, { length }) => sum + length, 0);
  }

  get plots(): Plots {
    return this.assembly.plots;
  }

  get time(): number {
    return this.assembly.plant.time;
  }

  get statistics(): Statistics {
    const { progress, readings } = this.assembly.plant;
    return { steps: progress.steps[0], rejectedSteps: progress.rejectedSteps[0], massError: readings.massError() };
  }

  advanceTo(time: number): void {
    for (let reached = false; !reached;) reached = this.stepTowards(time);
  }

  stepTowards(time: number): boolean {
    return this.machinery.stepper.stepTowards(time);
  }

  setFaults(faults: readonly Fault[]): void {
    const earlier = this.machinery;
    const aimed = earlier.aim(faults);
    if (!earlier.suits(aimed)) {
      this.machinery = new Machinery(this.assemble(aimed), earlier.state.gather());
      this.assembly.plant.inheritWarnings(earlier.assembly.plant);
    }
    this.machinery.afflict(aimed);
  }

  findTag(name: string): Tag | undefined {
    return this.machinery.tags.get(name.toUpperCase())?.tag;
  }

  read(name: string): number | number[] {
    const { tag, read } = this.live(name);
    return tag.profile ? Array.from({ length: tag.length }, (_, index) => read(index)) : read(0);
  }

  readFrame(into: Float64Array): void {
    for (const { tag, read } of this.assembly.tags) {
      for (let index = 0; index < tag.length; index++) into[tag.offset + index] = read(index);
    }
  }

  write(name: string, value: number): void {
    hold(name, this.input(name), value);
  }

  release(name: string): void {
    this.input(name).release();
  }

  snapshot(): Uint8Array {
    return encodeSnapshot(this.machinery.state.gather());
  }

  restore(snapshot: Uint8Array): string[] {
    return this.machinery.state.load(decodeSnapshot(snapshot, "snapshot"));
  }

  takeWarnings(): string[] {
    return this.assembly.plant.takeWarnings();
  }

  private get assembly(): Assembly {
    return this.machinery.assembly;
  }

  private live(name: string): LiveTag {
    const found = this.machinery.tags.get(name.toUpperCase());
    if (found) return found;
    const names = this.tags.map((tag) => tag.name);
    throw new RangeError(`there is no tag ${excerpt(name)}${didYouMean(name, names)}`);
  }

  private input(name: string): WritableInput {
    const { tag, input } = this.live(name);
    if (!input) throw new RangeError(`${tag.name} is an output, and cannot be written`);
    return input;
  }
}
