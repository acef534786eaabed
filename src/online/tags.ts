// The tags that a monitor adds to its model's: virtual instruments, and what its view shows.
import { clamp } from "../numerics/scalar.js";
import type { Simulation, Tag } from "../simulation/face.js";
import type { PointPlan } from "./plan.js";
import type { Health } from "./readings/reading.js";
import { sectionAt } from "./tracking/levers.js";
import { BRANCH_VARIABLES, flowpathTag } from "./tracking/operation.js";
import type { MonitorAlarm, MonitorState, MonitorView } from "./view.js";

const PREFIX = "Monitor";
const HEALTHS: readonly Health[] = ["good", "held", "waiting", "missing", "frozen", "bad", "out-of-range"];
const STATES: readonly MonitorState[] = ["waiting", "learning", "tracking", "suspicious", "leaking"];
const POINT_VARIABLES = ["PT", "TM", "HOL", "GT"];
const WELL_VARIABLES = /\.(?:GTWELL|GGWELL|GLHLWE|GLWTWE|QGSTWELL|QOSTWELL|QWSTWELL)$/;

export interface AddedTag extends Pick<Tag, "name" | "unit" | "description" | "kind" | "owner"> {
  /** NaN where there is no value. */
  readonly read: (monitor: { readonly view: MonitorView; readonly model?: Simulation }) => number;
}

const numbered = (names: readonly string[]): string => names.map((name, index) => `${index} ${name}`).join(", ");

function own(name: string, unit: string, description: string, read: AddedTag["read"]): AddedTag {
  return { name: `${PREFIX}.${name}`, unit, description, kind: "monitor", owner: PREFIX, read };
}

/** A profile's value at a distance, on the straight line between its neighbours. */
function valueAlong(model: Simulation, { flowpath, distance }: PointPlan, tag: Tag): number {
  const boundaries = model.info.routes.find(({ label }) => label === flowpath)?.distance ?? [];
  const places =
    tag.profile === "boundary" ? boundaries : boundaries.slice(1).map((end, index) => (boundaries[index] + end) / 2);
  const values = model.read(tag.name) as number[];
  if (values.length === 1) return values[0];
  const before = sectionAt({ distance: places }, distance);
  const share = clamp((distance - places[before]) / (places[before + 1] - places[before]), 0, 1);
  return values[before] + share * (values[before + 1] - values[before]);
}

export function pointTags(model: Simulation, points: readonly PointPlan[]): AddedTag[] {
  return points.flatMap((point) =>
    POINT_VARIABLES.flatMap((variable) => {
      const tag = model.findTag(flowpathTag(model, point.flowpath, variable));
      if (!tag) return [];
      const description = `${tag.description}, ${point.distance} m along ${point.flowpath}`;
      return own(`${point.name}.${variable}`, tag.unit, description, (now) =>
        valueAlong(now.model ?? model, point, tag),
      );
    }),
  );
}

/** The model's own tags that count as virtual instruments. */
export function virtualTags(model: Simulation): string[] {
  const { devices, flowpaths } = model.topology;
  return [
    ...devices.flatMap(({ kind, tags }) => (kind === "well" ? tags.filter((name) => WELL_VARIABLES.test(name)) : [])),
    ...flowpaths.flatMap(({ label }) => BRANCH_VARIABLES.map((variable) => flowpathTag(model, label, variable))),
  ];
}

function alarmTags(): AddedTag[] {
  // Of several, one that the model has placed says the most.
  const standing = ({ alarms }: MonitorView, type: MonitorAlarm["type"]): MonitorAlarm | undefined => {
    const found = alarms.filter((alarm) => alarm.type === type && alarm.cleared === undefined);
    return found.find(({ distance }) => distance !== undefined) ?? found.at(0);
  };
  const flag = (type: MonitorAlarm["type"], description: string): AddedTag =>
    own(type.toUpperCase(), "-", description, ({ view }) => Number(standing(view, type) !== undefined));
  return [
    flag("leak", "1 while a leak is alarmed"),
    own("LEAKRATE", "kg/s", "The leak's rate", ({ view }) => {
      const leak = standing(view, "leak");
      return leak ? (leak.rate ?? NaN) : 0;
    }),
    own(
      "LEAKDISTANCE",
      "m",
      "The leak's distance from its flowpath's inlet",
      ({ view }) => standing(view, "leak")?.distance ?? 0,
    ),
    flag("restriction", "1 while a restriction is alarmed"),
    flag("slugging", "1 while the plant slugs"),
    own("SLUGPERIOD", "s", "The period of the slugging", ({ view }) => standing(view, "slugging")?.period ?? 0),
    flag("instrument", "1 while any instrument is lost"),
  ];
}

/** @param first any view, for its lists of instruments and estimates */
export function viewTags(first: MonitorView): AddedTag[] {
  const instruments = first.instruments.flatMap(({ name, unit, role, tag }, index) => {
    const part = (key: "measured" | "modelled" | "residual" | "bias", description: string): AddedTag =>
      own(`${name}.${key.toUpperCase()}`, unit || "-", description, ({ view }) => view.instruments[index][key] ?? NaN);
    return [
      part("measured", "The conditioned reading"),
      own(`${name}.HEALTH`, "-", `Health: ${numbered(HEALTHS)}`, ({ view }) =>
        HEALTHS.indexOf(view.instruments[index].health),
      ),
      ...(tag === null
        ? []
        : [part("modelled", "The model's value"), part("bias", "How much the instrument reads too high")]),
      ...(tag === null || role === "input" ? [] : [part("residual", "Measured, less modelled, less bias")]),
    ];
  });
  const estimates = first.estimates.flatMap(({ tag }, index) => [
    own(tag, "-", "The factor's estimate", ({ view }) => view.estimates[index].value),
    own(`${tag}.SIGMA`, "-", "The estimate's standard deviation", ({ view }) => view.estimates[index].sigma),
  ]);
  const state = own("STATE", "-", `State: ${numbered(STATES)}`, ({ view }) => STATES.indexOf(view.state));
  return [state, ...alarmTags(), ...estimates, ...instruments];
}
