import { TrackedInhibitor } from "../../assurance/inhibitors/inhibitor.js";
import { TRACERFEED } from "../../assurance/tracers/feed.js";
import { TrackedTracers } from "../../assurance/tracers/tracers.js";
import { type Diagnostics, excerpt, fail, type Place } from "../../case/diagnostics.js";
import { type NameAndUnit, texts } from "../../case/keys.js";
import type { Checked, Keys } from "../../case/schema.js";
import type { Fluid } from "../../fluids/fluid.js";
import { addTo } from "../../numerics/groups.js";
import type { Feeds } from "../../plant/black-oil.js";
import type { Device, Feature, Library, Plant, PlantOptions, Reading } from "../../plant/contract.js";
import type { Flowpath, Location } from "../../plant/flowpath.js";
import type { LOCATION_KEYS, PROBE_KEYS } from "../../plant/keys.js";
import { Network } from "../../solver/network.js";
import type { Readings } from "../../solver/readings.js";
import type { Solver } from "../../solver/solver.js";
import type { FileReader } from "../face.js";
import { type NamedFile, readNamedFile } from "../input/files.js";
import type { Fluids } from "../input/fluids.js";
import { failToFind, Labelled } from "../input/labels.js";
import { locateOnFlowpath } from "../input/locate.js";
import type { Scope } from "../input/outline.js";
import type { Progress } from "../variables/global-variables.js";
import { PlantDevice } from "./device.js";
import { Ledger } from "./ledger.js";
import { CASE_OWNER, deviceProbe, inAskedUnit, noSuchVariable, PipeProbes, type Probe } from "./probes.js";

/** A model whose warnings nobody takes may be built again without end. */
const MOST_INHERITED_WARNINGS = 1000;

/** A component, or the case level, with what has been built of it. Neither part exists if it is at fault. */
export interface Host {
  readonly scope: Scope;
  flowpath?: Flowpath;
  device?: PlantDevice;
  /** What stands in it, by kind. The components stand in the case level. */
  readonly devices: Map<string, Labelled<PlantDevice>>;
  readonly positions: Labelled<{ label: string; location: Location }>;
}

export function newHost(scope: Scope): Host {
  return { scope, devices: new Map(), positions: new Labelled("position") };
}

export class PlantModel implements Plant {
  readonly network = new Network();
  readonly ledger = new Ledger();
  readonly diagnostics: Diagnostics;
  readonly feeds?: Feeds;
  readonly inhibitor?: TrackedInhibitor;
  readonly tracers: TrackedTracers;
  readonly flowpaths: Flowpath[] = [];
  readonly devices: PlantDevice[] = [];
  readonly hosts: Host[] = [];
  readonly progress: Progress;
  readonly probes: PipeProbes;
  /** The keys, such as VALVE, by which a statement names devices to read. */
  readonly deviceKeys: Keys;
  readonly libraries = new Map<Library, Labelled<() => unknown>>();
  private readonly hostsByBuilt = new Map<Flowpath | Device, Host>();
  /** By the kind and the upper-case label of a device or a position. */
  private readonly holders = new Map<string, Host[]>();
  private readonly kinds = new Map<string, string>();
  private readonly warned = new Set<string>();
  private warnings: string[] = [];
  private built?: Solver;

  constructor(
    readonly top: Host,
    readonly options: PlantOptions,
    readonly fluids: Fluids,
    private readonly reader: FileReader,
    features: readonly Feature[],
  ) {
    this.diagnostics = top.scope.diagnostics;
    this.feeds = fluids.feeds;
    this.network.components.push(...(fluids.feeds?.components ?? []));
    this.inhibitor = options.inhibitor && new TrackedInhibitor(options.inhibitor, this);
    this.tracers = new TrackedTracers(top.scope.takeSound(TRACERFEED), top.scope.isAtFault(TRACERFEED), this);
    const keep = (name: string, value: number): Float64Array =>
      this.ledger.keep(CASE_OWNER, name, Float64Array.of(value));
    this.progress = {
      time: keep("time", options.startTime),
      steps: keep("steps", 0),
      rejectedSteps: keep("rejectedSteps", 0),
    };
    this.probes = new PipeProbes(this, this.ledger, this.progress);
    for (const feature of features) {
      if (!("kind" in feature)) continue;
      for (const name of [feature.keyword.name, ...(feature.keyword.aliases ?? [])]) this.kinds.set(name, feature.kind);
    }
    this.deviceKeys = Object.fromEntries([...this.kinds].map(([key, kind]) => [key, texts(`The ${kind}s to read.`)]));
  }

  get solver(): Solver {
    if (!this.built) throw new Error("the solver does not exist before `initialise`");
    return this.built;
  }

  set solver(solver: Solver) {
    this.built = solver;
  }

  get readings(): Readings {
    return this.solver.readings;
  }

  get time(): number {
    return this.progress.time[0];
  }

  /** Says what a component has been built into. */
  settle(host: Host, built: Pick<Host, "flowpath" | "device">): void {
    Object.assign(host, built);
    const one = built.flowpath ?? built.device;
    if (one) this.hostsByBuilt.set(one, host);
    if (built.flowpath) this.flowpaths.push(built.flowpath);
  }

  /** Notes that a host has a device or a position, so that it can be named from elsewhere. */
  noteLabel(host: Host, kind: string, label: string): void {
    addTo(this.holders, `${kind} ${label.toUpperCase()}`, host);
  }

  fluid(label: string, place: Place): Fluid {
    return this.fluids.find(label, place);
  }

  lookUp<Item>(library: Library<Keys, Item>, label: string, place: Place): Item {
    const items = this.libraries.get(library);
    if (!items) throw new Error(`${library.keyword.name} is not a registered feature`);
    return items.find(label, place)() as Item;
  }

  files(key: Parameters<Plant["files"]>[0]): { paths: readonly string[]; place: Place } {
    return { paths: this.fluids.files.values[key], place: this.fluids.files.placeOf(key) };
  }

  readFile(path: string, place: Place): NamedFile {
    return readNamedFile(this.reader, path, place, this.diagnostics);
  }

  locate(statement: Checked<typeof LOCATION_KEYS>, flowpath: Flowpath): Location {
    const { POSITION } = statement.values;
    if (POSITION === undefined) return locateOnFlowpath(statement, flowpath);
    const other = (["PIPE", "SECTION", "SECTIONBOUNDARY", "ABSPOSITION"] as const).find((key) => statement.has(key));
    if (other) statement.fail(other, `${statement.keyword} takes POSITION or ${other}, not both`);
    const where = ` in flowpath ${flowpath.label}`;
    return this.hostOf(flowpath).positions.find(POSITION, statement.placeOf("POSITION"), where).location;
  }

  position(label: string, place: Place): Location {
    return this.search(this.top, "position", ({ positions }) => positions, label, place).location;
  }

  measure(statement: Checked<typeof PROBE_KEYS>, variable: NameAndUnit, device: Device): Reading {
    const measuring = device instanceof PlantDevice ? device : undefined;
    const { flowpath, within } = measuring?.site ?? {};
    const host = this.hostOf(flowpath ?? within ?? device);
    const named = this.namedProbes(statement, host);
    if (named.length > 1) fail(statement.place, `${statement.keyword} reads one place, but names ${named.length}`);
    const probes = named.length > 0 ? named : [...this.ownProbes(host), this.probes.global()];
    const name = variable.name.toUpperCase();
    const probe = probes.find(({ names }) => names.includes(name));
    if (measuring) measuring.probe ??= probe;
    if (probe) return inAskedUnit(probe.bind(name), variable, statement.place);
    const needsPlace = named.length === 0 && flowpath && name in this.probes.variablesAlong(flowpath);
    const fault = noSuchVariable(variable.name, probes[0].owner, probes[0].names);
    return fail(statement.place, needsPlace ? `${statement.keyword} needs a place to read ${name} at` : fault);
  }

  /** The places and devices that a statement names. */
  namedProbes(statement: Checked<typeof PROBE_KEYS>, host: Host): Probe[] {
    const positions = (statement.values.POSITION ?? []).map((name) => {
      const found = this.search(host, "position", ({ positions }) => positions, name, statement.placeOf("POSITION"));
      return this.probes.position(found.label, found.location, found.location.flowpath.label);
    });
    const selectors = statement as unknown as Checked;
    const devices = [...this.kinds].flatMap(([key, kind]) => {
      const labels =
        selectors.keys[key] === this.deviceKeys[key] ? (selectors.values[key] as string[] | undefined) : [];
      const among = ({ devices }: Host): Labelled<PlantDevice> | undefined => devices.get(kind);
      return (labels ?? []).map((label) => deviceProbe(this.search(host, kind, among, label, selectors.placeOf(key))));
    });
    const pipeKey = (["PIPE", "SECTION", "SECTIONBOUNDARY", "ABSPOSITION"] as const).find((key) => statement.has(key));
    if (pipeKey && !host.flowpath) statement.fail(pipeKey, `${pipeKey} can be given only inside a flowpath`);
    return [...positions, ...(host.flowpath ? this.probes.unnamed(statement, host.flowpath) : []), ...devices];
  }

  /** What a statement means that names nothing: its component, or at the case level every flowpath. */
  ownProbes(host: Host): Probe[] {
    return host.device ? [deviceProbe(host.device)] : this.flowpathsOf(host).map((one) => this.probes.branch(one));
  }

  flowpathsOf(host: Host): readonly Flowpath[] {
    return host === this.top ? this.flowpaths : host.flowpath ? [host.flowpath] : [];
  }

  warn(message: string): void {
    if (!this.warned.has(message)) this.warnings.push(message);
    this.warned.add(message);
  }

  takeWarnings(): string[] {
    const taken = this.warnings;
    this.warnings = [];
    return taken;
  }

  /** Takes over the warnings that still wait in the plant that this one replaces, and drops those of being built again. */
  inheritWarnings(earlier: PlantModel): void {
    this.warnings = earlier.takeWarnings().slice(0, MOST_INHERITED_WARNINGS);
  }

  private hostOf(built: Flowpath | Device): Host {
    return this.hostsByBuilt.get(built) ?? this.top;
  }

  /** A labelled thing in a component, or else in the one other component that has it. */
  private search<Item>(
    host: Host,
    kind: string,
    among: (host: Host) => Labelled<Item> | undefined,
    label: string,
    place: Place,
  ): Item {
    const near = among(host);
    if (near?.has(label)) return near.find(label, place);
    const holders = this.holders.get(`${kind} ${label.toUpperCase()}`) ?? [];
    if (holders.length > 1) fail(place, `more than one flowpath has a ${kind} ${excerpt(label)}`);
    const far = holders.length === 1 ? among(holders[0]) : undefined;
    if (far) return far.find(label, place);
    const known = [this.top, ...this.hosts].flatMap((one) => among(one)?.labels ?? []);
    return failToFind(kind, label, place, known);
  }
}
