// What TRENDDATA, PROFILEDATA, OUTPUTDATA and SERVERDATA ask for. A variable that does not exist here cannot change the
// result, so it is left out with a warning.
import { tracerVariableNames } from "../../assurance/tracers/variables.js";
import type { Place } from "../../case/diagnostics.js";
import type { NameAndUnit } from "../../case/keys.js";
import type { Checked, Keyword } from "../../case/schema.js";
import type { Reading } from "../../plant/contract.js";
import type { Flowpath } from "../../plant/flowpath.js";
import { defaultUnit, type Dimension, fromSI, type Unit } from "../../units/units.js";
import { OUTPUTDATA, PROFILEDATA, type REQUEST_KEYS, SERVERDATA, TRENDDATA } from "../input/output-keywords.js";
import type { PlotEntry } from "../plots.js";
import type { Owner } from "./ledger.js";
import type { Host, PlantModel } from "./plant-model.js";
import { CASE_OWNER, inAskedUnit, noSuchVariable, ownerOf, type Probe, type Profile, unitFor } from "./probes.js";
import type { TagList } from "./tags.js";

/** A live session offers these itself, beside the tags. */
const SERVER_ITEMS = ["TIME", "SIMTIME", "INITTIME", "SPEED"];
const MOST_ENTRIES = 100_000;

/** What to do with each single value and each profile that a statement asks for. */
interface Receiver {
  single?(probe: Probe, reading: Reading, asked: NameAndUnit, place: Place): void;
  profile?(flowpath: Flowpath, profile: Profile, unit: Unit, asked: NameAndUnit): void;
}

function plotSpelling(asked: NameAndUnit, unit: Unit, dimension: Dimension): string {
  const isUpperCased = unit === defaultUnit(dimension) && dimension !== "perPressure";
  return asked.unit ?? (isUpperCased ? unit.name.toUpperCase() : unit.name);
}

/** The entries of one plot file, each once. */
class Catalogue<Value> {
  private readonly known = new Map<string, PlotEntry<Value>>();

  get entries(): PlotEntry<Value>[] {
    return [...this.known.values()];
  }

  /** @param owner tells apart things that have one label in different flowpaths */
  add(entry: PlotEntry<Value>, owner: Owner): void {
    this.known.set(JSON.stringify([entry.variable, entry.unit, owner]).toUpperCase(), entry);
  }
}

export class Requests {
  readonly trends = new Catalogue<number>();
  readonly profiles = new Catalogue<number[]>();
  readonly printed = new Catalogue<number>();
  readonly printedProfiles = new Catalogue<number[]>();
  private count = 0;

  constructor(
    private readonly plant: PlantModel,
    private readonly tags: TagList,
  ) {}

  read(host: Host): void {
    const { tags } = this;
    const trend = toCatalogue(this.trends);
    this.take(host, TRENDDATA, {
      single: (probe, reading, asked, place) => {
        trend(probe, reading, asked, place);
        const isTagged = tags.has(probe.owner, reading.name) || isServerItem(probe.owner, reading.name);
        if (!isTagged) tags.addReading(probe.owner, reading, probe.location);
      },
    });
    this.take(host, OUTPUTDATA, { single: toCatalogue(this.printed), profile: toProfiles(this.printedProfiles) });
    this.take(host, SERVERDATA, {
      single: ({ owner, location }, reading, asked, place) =>
        tags.addReading(owner, inAskedUnit(reading, asked, place), location),
      profile: (flowpath, profile, unit) => tags.addProfile(flowpath, profile, unit),
    });
    if (host !== this.plant.top && host.scope.type !== "FLOWPATH") return;
    for (const statement of host.scope.takeSound(PROFILEDATA)) {
      const { place } = statement;
      for (const asked of this.isBuilt(host) ? this.variablesOf(statement) : []) {
        this.plant.diagnostics.attempt(() =>
          this.serve(host, [], asked, place, { profile: toProfiles(this.profiles) }),
        );
      }
    }
  }

  /** A tracer variable stands for one of each tracer, or of each of their age groups. */
  private variablesOf(statement: Checked<Pick<typeof REQUEST_KEYS, "VARIABLE" | "TRACERFEED">>): NameAndUnit[] {
    const { diagnostics, tracers } = this.plant;
    const { VARIABLE, TRACERFEED } = statement.values;
    const feeds = diagnostics.attempt(() => tracers.named(TRACERFEED, statement.placeOf("TRACERFEED")));
    if (!feeds) return [];
    return VARIABLE.flatMap(({ name, unit }) => tracerVariableNames(name, feeds).map((one) => ({ name: one, unit })));
  }

  private isBuilt(host: Host): boolean {
    return host === this.plant.top || Boolean(host.flowpath ?? host.device);
  }

  private take(host: Host, schema: Keyword<typeof REQUEST_KEYS>, receiver: Receiver): void {
    const { diagnostics, deviceKeys } = this.plant;
    const statements: Checked<typeof REQUEST_KEYS>[] = host.scope.takeSound({
      ...schema,
      keys: { ...deviceKeys, ...schema.keys },
    });
    for (const statement of this.isBuilt(host) ? statements : []) {
      const slugs = (statement.values.SLUGID ?? []).map((id) => this.plant.probes.slug(id));
      const named = diagnostics.attempt(() => [...this.plant.namedProbes(statement, host), ...slugs]);
      const variables = named ? this.variablesOf(statement) : [];
      this.limit(this.count + (named ?? []).length * variables.length, statement.placeOf("VARIABLE"));
      for (const asked of variables) {
        if (schema === SERVERDATA && SERVER_ITEMS.includes(asked.name.toUpperCase()) && host === this.plant.top)
          continue;
        diagnostics.attempt(() => this.serve(host, named ?? [], asked, statement.placeOf("VARIABLE"), receiver));
      }
    }
  }

  private limit(count: number, place: Place): void {
    if (count <= MOST_ENTRIES) return;
    this.plant.diagnostics.stop(place, `the case asks for more than the limit of ${MOST_ENTRIES} variables`);
  }

  private serve(host: Host, named: readonly Probe[], asked: NameAndUnit, place: Place, receiver: Receiver): void {
    const { plant } = this;
    const name = asked.name.toUpperCase();
    const own = receiver.single && named.length === 0 ? [...plant.ownProbes(host), plant.probes.global()] : [];
    const probes = (named.length > 0 ? named : own).filter(({ names }) => names.includes(name));
    const flowpaths = named.length > 0 ? [] : plant.flowpathsOf(host);
    const along = flowpaths.filter((flowpath) => Object.hasOwn(plant.probes.variablesAlong(flowpath), name));
    // A variable that is left out counts too, as it has been looked for in each place.
    this.count += Math.max(probes.length + along.length, named.length, flowpaths.length);
    this.limit(this.count, place);
    for (const probe of probes) receiver.single?.(probe, probe.bind(name), asked, place);
    for (const flowpath of along) {
      const profile = receiver.profile && plant.probes.profile(flowpath, name);
      if (profile) receiver.profile?.(flowpath, profile, unitFor(asked, profile.dimension, place), asked);
      else plant.diagnostics.warn(place, `${name} is left out: a trend of it needs a place on the flowpath`);
    }
    const lacking = named.find(({ names }) => !names.includes(name));
    if (!lacking && probes.length + along.length > 0) return;
    if (
      !receiver.single &&
      [...plant.ownProbes(host), plant.probes.global()].some(({ names }) => names.includes(name))
    ) {
      plant.diagnostics.warn(place, `${name} is left out: it has one value, and no profile; ask for it in TRENDDATA`);
      return;
    }
    const owner = lacking?.owner ?? (host.flowpath ? ownerOf(host.flowpath) : (host.device?.site.owner ?? CASE_OWNER));
    const known = lacking?.names ?? [
      ...own.flatMap(({ names }) => names),
      ...flowpaths.slice(0, 1).flatMap((flowpath) => Object.keys(plant.probes.variablesAlong(flowpath))),
    ];
    plant.diagnostics.warn(place, `left out: ${noSuchVariable(asked.name, owner, known)}`);
  }
}

function isServerItem(owner: Owner, name: string): boolean {
  return owner === CASE_OWNER && SERVER_ITEMS.includes(name);
}

function toCatalogue(catalogue: Catalogue<number>): NonNullable<Receiver["single"]> {
  return (probe, reading, asked, place) => {
    const { name, dimension, description, unit, read } = inAskedUnit(reading, asked, place);
    const spelled = plotSpelling(asked, unit, dimension);
    catalogue.add(
      { variable: name.toUpperCase(), unit: spelled, description, subject: probe.subject(name), read },
      probe.owner,
    );
  };
}

function toProfiles(catalogue: Catalogue<number[]>): NonNullable<Receiver["profile"]> {
  return (flowpath, { name, dimension, description, at, length, read }, unit, asked) => {
    const entry = {
      variable: name,
      unit: plotSpelling(asked, unit, dimension),
      description,
      subject: [{ kind: at.toUpperCase() }, { kind: "BRANCH", label: flowpath.label }],
      read: () => Array.from({ length }, (_, index) => fromSI(read(index), unit)),
    };
    catalogue.add(entry, ownerOf(flowpath));
  };
}
