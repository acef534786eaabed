// Finds the variables that a statement names by place or by device.
import { didYouMean, excerpt, fail, type Place } from "../../case/diagnostics.js";
import { type NameAndUnit, unknownUnit } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import type { OptionalVariables, Plant, Reading, Variable, Variables } from "../../plant/contract.js";
import { type Flowpath, type Location, locationAt } from "../../plant/flowpath.js";
import type { PROBE_KEYS } from "../../plant/keys.js";
import { findPipes } from "../../plant/stretch.js";
import { defaultUnit, type Dimension, findUnit, fromSI, toSI, type Unit } from "../../units/units.js";
import { locateDistance, locateInPipe } from "../input/locate.js";
import type { PlotEntry } from "../plots.js";
import { BOUNDARY_VARIABLES } from "../variables/boundary-variables.js";
import { BRANCH_VARIABLES } from "../variables/branch-variables.js";
import { GLOBAL_VARIABLES, type Progress } from "../variables/global-variables.js";
import { SECTION_VARIABLES, TERMS_FROM_INLET } from "../variables/section-variables.js";
import { bindReading, type PlantDevice } from "./device.js";
import type { Ledger, Owner } from "./ledger.js";

type Subject = PlotEntry<number>["subject"];

/** A place or thing that has variables. */
export interface Probe {
  readonly owner: Owner;
  /** Of a place in a pipe. */
  readonly location?: Location;
  readonly names: readonly string[];
  /** What a plot file calls it, for one of its variables. */
  subject(name: string): Subject;
  /** One of `names`. */
  bind(name: string): Reading;
}

/** A variable along a whole flowpath. */
export interface Profile {
  readonly name: string;
  readonly dimension: Dimension;
  readonly description: string;
  readonly at: "section" | "boundary";
  readonly length: number;
  /** In SI. Read it in order from index 0, as a sum from the inlet goes on from the index before. */
  readonly read: (index: number) => number;
}

const USUAL_VARIABLES = { ...SECTION_VARIABLES, ...BOUNDARY_VARIABLES };

export const CASE_OWNER: Owner = { kind: "case", label: "" };

export function ownerOf({ label }: Pick<Flowpath, "label">): Owner {
  return { kind: "flowpath", label };
}

export function unitFor(variable: NameAndUnit, dimension: Dimension, place: Place): Unit {
  if (variable.unit === undefined) return defaultUnit(dimension);
  return findUnit(dimension, variable.unit) ?? fail(place, unknownUnit(variable.unit, dimension, variable.name));
}

/** The reading in the unit that the case asks for, if it asks. */
export function inAskedUnit(reading: Reading, variable: NameAndUnit, place: Place): Reading {
  if (variable.unit === undefined) return reading;
  const unit = unitFor(variable, reading.dimension, place);
  return unit === reading.unit
    ? reading
    : { ...reading, unit, read: () => fromSI(toSI(reading.read(), reading.unit), unit) };
}

export function noSuchVariable(name: string, { kind, label }: Owner, known: readonly string[]): string {
  return `${`${kind} ${label}`.trim()} has no variable ${excerpt(name)}${didYouMean(name, known)}`;
}

export function deviceProbe({ site, readings }: PlantDevice): Probe {
  return {
    owner: site.owner,
    names: [...readings.keys()],
    subject: () => [{ kind: site.plotKind, label: site.owner.label }],
    bind: (name) => readings.get(name) ?? fail(site.place, noSuchVariable(name, site.owner, [])),
  };
}

/** The same variables, for a subject that leads to their own. They may not be peaks. */
function seenFrom<Outer, Inner>(
  variables: Variables<Inner> | undefined,
  inner: (outer: Outer) => Inner,
): Variables<Outer> {
  return Object.fromEntries(
    Object.entries(variables ?? {}).map(([name, variable]) => [
      name,
      { ...variable, peak: undefined, read: (outer: Outer, plant: Plant) => variable.read(inner(outer), plant) },
    ]),
  );
}

/** The sum of the terms up to an index. It goes on from its last sum if that was to the index before. */
function runningSum(term: (index: number) => number): (index: number) => number {
  let [sum, next] = [0, 0];
  return (index) => {
    if (index === 0 || index !== next) [sum, next] = [0, 0];
    while (next <= index) sum += term(next++);
    return sum;
  };
}

const nameLists = new WeakMap<object, readonly string[]>();

/** Many probes have the same variables, and share one list of their names. */
function namesOf(variables: object): readonly string[] {
  const names = nameLists.get(variables) ?? Object.keys(variables);
  nameLists.set(variables, names);
  return names;
}

/** The variables of the pipes and of the whole case. */
export class PipeProbes {
  private readonly added = new Map<Flowpath, Variables<Location>>();
  private readonly profilePlaces = new Map<Flowpath, Location[]>();
  private readonly atBoundaries = new Set(Object.keys(BOUNDARY_VARIABLES));
  private readonly ofFlowpaths = new Map<Flowpath, Variables<Flowpath>>();
  private ofCase = GLOBAL_VARIABLES;
  private ofSlugs: Variables<number> = {};
  /** The profiles and the variables of whole flowpaths that features want as tags, on the flowpaths that have them. */
  readonly tagged: string[] = [];

  constructor(
    private readonly plant: Plant,
    private readonly ledger: Ledger,
    private readonly progress: Progress,
  ) {}

  addSectionVariables(flowpath: Flowpath, variables: Variables<Location>): void {
    if (Object.keys(variables).length === 0) return;
    this.added.set(flowpath, { ...this.variablesAlong(flowpath), ...variables });
  }

  addOptional<Model>(variables: OptionalVariables<Model>, stated: ReadonlyMap<Flowpath, Model>): void {
    const models = [...stated.values()];
    for (const [flowpath, model] of stated) {
      const located = seenFrom(variables.boundaries, ({ boundary }: Location) => ({ model, boundary }));
      const inSections = seenFrom(variables.sections, ({ section }: Location) => ({ model, section }));
      this.addSectionVariables(flowpath, { ...located, ...inSections });
      this.ofFlowpaths.set(flowpath, {
        ...(this.ofFlowpaths.get(flowpath) ?? BRANCH_VARIABLES),
        ...seenFrom(variables.flowpaths, () => model),
      });
    }
    for (const name of Object.keys(variables.boundaries ?? {})) this.atBoundaries.add(name);
    this.tagged.push(...variables.tagged);
    this.ofCase = { ...this.ofCase, ...seenFrom(variables.wholeCase, () => models) };
    this.ofSlugs = { ...this.ofSlugs, ...seenFrom(variables.slugs, (id: number) => ({ models, id })) };
  }

  slug(id: number): Probe {
    return this.probe({ kind: "slug", label: `SLUG-${id}` }, this.ofSlugs, id, () => [
      { kind: "SLUG", label: `${id}` },
    ]);
  }

  variablesAlong(flowpath: Flowpath): Variables<Location> {
    return this.added.get(flowpath) ?? USUAL_VARIABLES;
  }

  global(): Probe {
    return this.probe(CASE_OWNER, this.ofCase, this.progress, () => [{ kind: "GLOBAL" }]);
  }

  branch(flowpath: Flowpath): Probe {
    const variables = this.ofFlowpaths.get(flowpath) ?? BRANCH_VARIABLES;
    return this.probe(ownerOf(flowpath), variables, flowpath, () => [{ kind: "BRANCH", label: flowpath.label }]);
  }

  position(label: string, location: Location, host: string | undefined): Probe {
    const variables = this.variablesAlong(location.flowpath);
    const owner = { kind: "position", label, host };
    return { ...this.probe(owner, variables, location, () => [{ kind: "POSITION", label }]), location };
  }

  /** The places that ABSPOSITION, PIPE, SECTION and SECTIONBOUNDARY name. */
  unnamed(statement: Checked<typeof PROBE_KEYS>, flowpath: Flowpath): Probe[] {
    const { ABSPOSITION = [], PIPE, SECTION, SECTIONBOUNDARY } = statement.values;
    const distances = ABSPOSITION.map((distance) => {
      const location = locateDistance(flowpath, distance, statement.placeOf("ABSPOSITION"));
      return this.position(`${flowpath.label}@${Number(distance.toPrecision(10))}M`, location, undefined);
    });
    if (!PIPE && !SECTION && !SECTIONBOUNDARY) return distances;
    const pipes = findPipes(flowpath, statement.need("PIPE", "with a section's number"), statement.placeOf("PIPE"));
    const [sections, boundaries] = [SECTION, SECTIONBOUNDARY].map((numbers) => numbers && [...new Set(numbers)]);
    const inPipes = pipes.flatMap((pipe) => {
      const all = SECTIONBOUNDARY ? [] : Array.from({ length: pipe.sections }, (_, index) => index + 1);
      const numbered = (numbers: readonly number[], what: "section" | "boundary", place: Place): Probe[] =>
        numbers.map((number) => this.numbered(locateInPipe(flowpath, pipe, number, what, place), pipe.label, number));
      return [
        ...numbered(sections ?? all, "section", statement.placeOf("SECTION")),
        ...numbered(boundaries ?? [], "boundary", statement.placeOf("SECTIONBOUNDARY")),
      ];
    });
    return [...distances, ...inPipes];
  }

  profile(flowpath: Flowpath, name: string): Profile | undefined {
    const variables = this.variablesAlong(flowpath);
    if (!Object.hasOwn(variables, name)) return undefined;
    const at = this.atBoundaries.has(name) ? "boundary" : "section";
    const { sections } = flowpath.pipeline;
    const places =
      this.profilePlaces.get(flowpath) ??
      flowpath.distance.map((_, index) => locationAt(flowpath, Math.min(index, sections - 1), index));
    this.profilePlaces.set(flowpath, places);
    const { dimension, description } = variables[name];
    const length = at === "section" ? sections : sections + 1;
    const read = Object.hasOwn(TERMS_FROM_INLET, name)
      ? runningSum((index) => TERMS_FROM_INLET[name](places[index], this.plant))
      : this.ledger.bind(ownerOf(flowpath), name, variables[name], places, this.plant);
    return { name, dimension, description, at, length, read };
  }

  private numbered(location: Location, pipe: string, number: number): Probe {
    const { flowpath } = location;
    const owner = { kind: "position", label: `${flowpath.label}.${pipe}.${number}` };
    const probe = this.probe(owner, this.variablesAlong(flowpath), location, (name) => [
      { kind: this.atBoundaries.has(name) ? "BOUNDARY" : "SECTION" },
      { kind: "BRANCH", label: flowpath.label },
      { kind: "PIPE", label: pipe },
      { kind: "NR", label: `${number}` },
    ]);
    return { ...probe, location };
  }

  private probe<Thing>(
    owner: Owner,
    variables: Readonly<Record<string, Variable<Thing>>>,
    thing: Thing,
    subject: (name: string) => Subject,
  ): Probe {
    const bind = (name: string): Reading => bindReading(this.ledger, owner, name, variables[name], thing, this.plant);
    return { owner, names: namesOf(variables), subject, bind };
  }
}
