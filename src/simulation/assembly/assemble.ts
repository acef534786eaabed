import { Diagnostics, fail } from "../../case/diagnostics.js";
import { codePageWarnings, decodeText } from "../../case/text.js";
import type { Feature } from "../../plant/contract.js";
import type { Fault } from "../../plant/faults.js";
import type { FileReader } from "../face.js";
import { readOrFail } from "../input/files.js";
import { Fluids } from "../input/fluids.js";
import { INITIALCONDITIONS, InitialConditions } from "../input/initial-conditions.js";
import { type CaseOptions, type Overrides, readOptions } from "../input/options.js";
import { type Outline, readOutline } from "../input/outline.js";
import { OUTPUT, PROFILE, readRestart, readSchedule, TREND } from "../input/output-keywords.js";
import { FLOWPATH } from "../input/route.js";
import type { Plots, RestartSettings } from "../plots.js";
import { readRestartFile, timeOf } from "../running/restart-file.js";
import type { SavedArrays } from "../running/snapshot-format.js";
import { buildTracerDevices } from "./additives.js";
import { Builder } from "./builder.js";
import { buildDamage } from "./damage.js";
import type { PlantDevice } from "./device.js";
import { newHost, PlantModel } from "./plant-model.js";
import { noSuchVariable } from "./probes.js";
import { Requests } from "./requests.js";
import { type LiveTag, TagList } from "./tags.js";

/** A case that has passed every check, and has not been solved. */
export interface Assembly {
  readonly plant: PlantModel;
  readonly options: CaseOptions;
  /** In the order in which their hooks are called. */
  readonly devices: readonly PlantDevice[];
  /** Those of them that faults have added. */
  readonly damage: readonly PlantDevice[];
  readonly initial: InitialConditions;
  readonly tags: readonly LiveTag[];
  readonly plots: Plots;
  /** The snapshot to start from, and the time to start at if that is not the snapshot's. */
  readonly restart?: { readonly saved: SavedArrays; readonly time?: number };
}

function readInitialConditions(plant: PlantModel, restarts: boolean): InitialConditions {
  const initial = new InitialConditions(plant.feeds, plant.inhibitor !== undefined);
  const { steadyState, temperature } = plant.options;
  for (const { scope, flowpath } of plant.hosts.filter((host) => host.scope.type === FLOWPATH.name)) {
    if (!initial.read(scope, flowpath) || !flowpath || restarts) continue;
    const cold = initial.firstWithout(flowpath, "TEMPERATURE");
    if (steadyState === "OFF") plant.diagnostics.attempt(() => initial.requireComplete(flowpath));
    else if (cold && (steadyState === "NOTEMP" || temperature === "OFF")) {
      const message = `${INITIALCONDITIONS.name} gives no TEMPERATURE for ${cold}, and none is calculated`;
      plant.diagnostics.warn(scope.place, `${message}; it is taken from the nearest place that has one`);
    }
  }
  return initial;
}

function readPlots(plant: PlantModel, { heading }: CaseOptions, tags: TagList, restart: RestartSettings): Plots {
  const { scope } = plant.top;
  const requests = new Requests(plant, tags);
  for (const host of [plant.top, ...plant.hosts]) requests.read(host);
  const fluidFiles = plant.fluids.files.values.PVTFILE;
  return {
    heading: { project: heading.PROJECT, title: heading.TITLE, author: heading.AUTHOR, fluidFiles },
    geometry: plant.flowpaths.map(({ label, distance, horizontal, elevation }) => ({
      label,
      distance,
      horizontal,
      elevation,
    })),
    trend: { ...readSchedule(scope, TREND), entries: requests.trends.entries },
    profile: { ...readSchedule(scope, PROFILE), entries: requests.profiles.entries },
    output: {
      ...readSchedule(scope, OUTPUT),
      entries: requests.printed.entries,
      profiles: requests.printedProfiles.entries,
    },
    restart,
  };
}

function addBranchTags({ flowpaths, probes }: PlantModel, tags: TagList, asked: readonly string[]): void {
  for (const probe of flowpaths.map((flowpath) => probes.branch(flowpath))) {
    for (const name of asked.map((one) => one.toUpperCase())) {
      if (tags.has(probe.owner, name)) continue;
      if (!probe.names.includes(name)) throw new RangeError(noSuchVariable(name, probe.owner, probe.names));
      tags.addReading(probe.owner, probe.bind(name));
    }
  }
}

function reportRest({ top, hosts, diagnostics }: PlantModel, features: readonly Feature[]): void {
  const scopes = [top, ...hosts].map(({ scope }) => scope);
  const known = new Set([
    ...scopes.flatMap(({ keywords }) => keywords),
    ...features.map(({ keyword }) => keyword.name),
  ]);
  for (const scope of scopes) scope.reportRest(known);
  if (!hosts.some(({ scope }) => scope.type === FLOWPATH.name)) {
    diagnostics.error(top.scope.place, "the case has no NETWORKCOMPONENT of TYPE=FLOWPATH");
  }
}

function readCaseFile(file: string, readFile: FileReader, diagnostics: Diagnostics): Outline {
  const bytes = readOrFail(readFile, file, { file });
  const text = decodeText(bytes, file);
  if (text.trim() === "") fail({ file }, "the file is empty");
  for (const warning of codePageWarnings(bytes, file, "!")) diagnostics.add(warning);
  return readOutline(text, file, diagnostics);
}

/** Reads and checks a case with its files. Throws an `InputError` with every fault. */
export function assemble(
  file: string,
  readFile: FileReader,
  features: readonly Feature[],
  overrides: Overrides,
  faults: readonly Fault[] = [],
): Assembly {
  const diagnostics = new Diagnostics();
  const outline = readCaseFile(file, readFile, diagnostics);
  const options = readOptions(outline.top, overrides);
  const plant = new PlantModel(
    newHost(outline.top),
    options.plant,
    new Fluids(outline.top, readFile, options.blackOil),
    readFile,
    features,
  );
  for (const scope of outline.components) plant.hosts.push(newHost(scope));

  const devices = new Builder(plant, features).build();
  devices.push(...buildTracerDevices(plant));
  const tags = new TagList(plant);
  const { settings, place } = readRestart(outline.top);
  const plots = readPlots(plant, options, tags, settings);
  addBranchTags(plant, tags, overrides.branchVariables ?? []);
  const restartFile = overrides.restartFile ?? (overrides.steadyAt ? undefined : settings.readFile);
  const initial = readInitialConditions(plant, restartFile !== undefined);
  const restart = diagnostics.attempt(() => {
    if (restartFile === undefined) return undefined;
    if (overrides.restartFile !== undefined)
      return { saved: readRestartFile(readFile, restartFile, undefined, { file }) };
    const saved = readRestartFile(readFile, restartFile, settings.readTime, place);
    return { saved, time: options.integration.has("STARTTIME") ? options.plant.startTime : undefined };
  });
  if (restart) plant.progress.time[0] = restart.time ?? timeOf(restart.saved);
  reportRest(plant, features);
  diagnostics.throwIfErrors();
  const damage = buildDamage(plant, faults);
  return { plant, options, devices: [...devices, ...damage], damage, initial, tags: tags.finish(), plots, restart };
}
