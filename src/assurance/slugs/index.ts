import type { Checked } from "../../case/schema.js";
import type { Behaviour, Feature, Plant } from "../../plant/contract.js";
import { flowpathFeature } from "../../plant/feature.js";
import type { Flowpath } from "../../plant/flowpath.js";
import { selectSections } from "../../plant/stretch.js";
import type { TrackedCase } from "./births.js";
import { checkTracking, SLUGILLEGAL, SLUGTRACKING, SLUGTUNING, type SlugTuning, UNTUNED_SLUGS } from "./keywords.js";
import { Track } from "./track.js";
import { SlugTracker } from "./tracker.js";
import { SLUG_VARIABLES } from "./variables.js";

// What SLUGILLEGAL and SLUGTUNING leave for SLUGTRACKING, which is built after them; and each case's slugs.
const illegalSections = new WeakMap<Flowpath, ReadonlySet<number>>();
const tunings = new WeakMap<Flowpath, SlugTuning>();
const trackedCases = new WeakMap<Plant, TrackedCase>();

/** Warns of statements where no slugs are tracked, which is known once all is built. */
function needingTracking(statements: readonly Checked[], plant: Plant, isTracked: () => boolean): Behaviour {
  return {
    link: () => {
      for (const { keyword, place } of isTracked() ? [] : statements) {
        plant.diagnostics.warn(place, `${keyword} has no effect without SLUGTRACKING`);
      }
    },
  };
}

const slugIllegal = flowpathFeature({
  keyword: SLUGILLEGAL,
  build(statements, { plant }, flowpath) {
    const illegal = new Set<number>();
    for (const statement of statements) {
      for (const section of selectSections(statement, flowpath)) {
        if (statement.values.ILLEGALSECTION) illegal.add(section);
        else illegal.delete(section);
      }
    }
    illegalSections.set(flowpath, illegal);
    return needingTracking(statements, plant, () => trackedCases.get(plant)?.statements.has(flowpath) ?? false);
  },
});

const slugTuning = flowpathFeature({
  keyword: SLUGTUNING,
  caseLevel: true,
  build(statements, { plant }, flowpath) {
    tunings.set(flowpath, statements.at(-1)?.values ?? UNTUNED_SLUGS);
    return needingTracking(statements, plant, () => trackedCases.has(plant));
  },
});

const slugTracking = flowpathFeature<typeof SLUGTRACKING.keys, Behaviour>({
  keyword: SLUGTRACKING,
  caseLevel: true,
  // They are offered only on the flowpaths that have a statement, and so a tracker.
  optionalVariables: SLUG_VARIABLES,
  build(statements, device, flowpath): Behaviour {
    const statement = statements.at(-1);
    if (!statement) return {};
    const { plant } = device;
    const wholeCase: TrackedCase = trackedCases.get(plant) ?? { trains: [], statements: new Map() };
    trackedCases.set(plant, wholeCase);
    checkTracking(statement);
    const illegal = statement.values.ILLEGALSECTION ? illegalSections.get(flowpath) : undefined;
    const track = new Track(plant, flowpath, illegal ?? new Set());
    return new SlugTracker(track, wholeCase, statement, tunings.get(flowpath) ?? UNTUNED_SLUGS, device);
  },
});

export const SLUGS: readonly Feature[] = [slugIllegal, slugTuning, slugTracking];
