// The `training` section of a plant file.
import type { Static } from "typebox";
import { fail, located, type Place } from "../../case/diagnostics.js";
import type { FileReader } from "../../simulation/face.js";
import { besideCase, readOrFail } from "../../simulation/input/files.js";
import type { Topology } from "../../simulation/topology.js";
import { named } from "../../training/facts.js";
import type { TrainingSetup } from "../../training/setup.js";
import type { Positions } from "../routes/training-api.js";
import { checkedVersion } from "../versioned.js";
import { YamlFile } from "../yaml-file.js";
import { secondsIn } from "../amounts.js";
import { FORMAT_VERSION, LayoutSchema, type TrainingSchema } from "./schemas.js";

type Section = Static<typeof TrainingSchema>;
type Alarms = NonNullable<TrainingSetup["alarms"]>;

export interface Training {
  readonly setup: TrainingSetup;
  readonly scenarioFolder?: string;
  readonly positions: readonly { readonly id: string; readonly x: number; readonly y: number; readonly place: Place }[];
}

export const NO_TRAINING: Training = { setup: {}, positions: [] };

function readAlarm(text: NonNullable<Section["alarms"]>[number], place: Place): Alarms[number] {
  const { tag, above, below, priority = "medium", deadband = 0, group } = text;
  const limit = above ?? below;
  if (limit === undefined || (above !== undefined && below !== undefined))
    fail(place, "an alarm needs either above or below");
  const label = tag.replace(/\.[^.]*$/, "");
  const [side, suffix, word] =
    above === undefined ? (["below", "LO", "low"] as const) : (["above", "HI", "high"] as const);
  const { id = `${label}.${suffix}`, message = `${label} ${word}` } = text;
  const [delay, offDelay] = [text.delay, text.offDelay].map((given) => located(place, () => secondsIn(given ?? 0)));
  return { id, tag, side, limit, deadband, delay, offDelay, priority, message, group, place };
}

function readAlarms(yaml: YamlFile, texts: NonNullable<Section["alarms"]>): Alarms {
  const ids = new Set<string>();
  return texts.flatMap((text, index) => {
    const place = yaml.placeOf("training", "alarms", String(index));
    const alarm = yaml.diagnostics.attempt(() => readAlarm(text, place));
    if (!alarm) return [];
    if (ids.has(alarm.id.toUpperCase()))
      yaml.diagnostics.error(place, `there is an alarm ${alarm.id} already: give this one an id`);
    ids.add(alarm.id.toUpperCase());
    return [alarm];
  });
}

function readLayout(path: string, readFile: FileReader, place: Place): Training["positions"] {
  const yaml = new YamlFile(path, readOrFail(readFile, path, place));
  const { positions } = checkedVersion(yaml, LayoutSchema, FORMAT_VERSION, "a layout");
  return Object.entries(positions).map(([id, position]) => ({ id, ...position, place: yaml.placeOf("positions", id) }));
}

/** @param mapped the tags that are wired to a control system, which makes instruments of them */
export function readTraining(
  yaml: YamlFile,
  section: Section = {},
  readFile: FileReader,
  mapped: readonly string[],
): Training {
  const { alarms, instruments = [], scenarios, layout } = section;
  const beside = (path: string): string => besideCase(yaml.placeOf().file, path);
  const listed = instruments.map((pattern, index) => ({
    pattern,
    place: yaml.placeOf("training", "instruments", String(index)),
  }));
  const positions = (): Training["positions"] =>
    layout === undefined ? [] : readLayout(beside(layout), readFile, yaml.placeOf("training", "layout"));
  return {
    setup: {
      alarms: alarms && readAlarms(yaml, alarms),
      instruments: [...listed, ...mapped.map((pattern) => ({ pattern }))],
    },
    scenarioFolder: scenarios === undefined ? undefined : beside(scenarios),
    positions: yaml.diagnostics.attempt(positions) ?? [],
  };
}

/** By the ids as the case spells them. Throws an `InputError` for a device that it does not have. */
export function positionsIn({ positions }: Training, { devices }: Topology): Positions {
  return Object.fromEntries(
    positions.map(({ id, x, y, place }) => [
      located(place, () => named("device", id, devices, (one) => one.id).id),
      { x, y },
    ]),
  );
}
