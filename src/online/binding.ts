// A monitor's plan, checked against its model. All values are in the units of the model's tags.
import { Diagnostics, didYouMean, excerpt, fail, type Place } from "../case/diagnostics.js";
import type { Simulation, Tag } from "../simulation/face.js";
import type { Overrides } from "../simulation/input/options.js";
import type { FlowpathPlan } from "../simulation/topology.js";
import { findUnits, unitsLike } from "../units/tag-units.js";
import { type Dimension, findUnit } from "../units/units.js";
import { linesOf } from "./flowpaths.js";
import type { EstimatePlan, InstrumentPlan, MonitorPlan, PointPlan } from "./plan.js";

/** Loads the monitor's case. It must give the same model each time, and pass the overrides on. */
export type ModelLoader = (overrides: Overrides) => Simulation;

export type Quantity = "flow" | "pressure" | "temperature" | "other";

/** An instrument that the model has a tag for. A reading is `reading * scale + offset` in the tag's unit. */
export interface Gauge {
  /** Its index among the plan's instruments. */
  readonly instrument: number;
  readonly tag: Tag;
  readonly quantity: Quantity;
  readonly scale: number;
  readonly offset: number;
  readonly sigma?: number;
  readonly zeroError?: number;
  readonly spanError?: number;
  /** Whether the plan says how long it may stand still. */
  readonly mayRest: boolean;
}

export type Factor = Required<Omit<EstimatePlan, "place">>;

export interface Binding {
  readonly inputs: readonly Gauge[];
  readonly measurements: readonly Gauge[];
  readonly factors: readonly Factor[];
  readonly points: readonly PointPlan[];
  /** The flowpaths in which leaks are looked for. */
  readonly watched: readonly FlowpathPlan[];
}

const QUANTITIES: readonly (readonly [Quantity, Dimension])[] = [
  ["flow", "massRate"],
  ["flow", "volumeRate"],
  ["flow", "standardRate"],
  ["pressure", "pressure"],
  ["temperature", "temperature"],
];

/** What is assumed of each factor that can be tuned, unless the plan says otherwise. */
const FACTORS: Readonly<Partial<Record<string, Omit<Factor, "tag" | "start">>>> = {
  ROUGHNESS: { min: 0.05, max: 50, sigma: 1.2, drift: 0.1 },
  WALLFRICTION: { min: 0.5, max: 2, sigma: 0.2, drift: 0.02 },
  LAM_LGI: { min: 0.2, max: 5, sigma: 0.5, drift: 0.05 },
  ENTRAINMENT: { min: 0.1, max: 10, sigma: 0.7, drift: 0.05 },
  MASSTRANSFER: { min: 0.1, max: 10, sigma: 0.5, drift: 0.05 },
  UVALUE: { min: 0.1, max: 10, sigma: 0.5, drift: 0.05 },
  PRODUCTIVITY: { min: 0.1, max: 10, sigma: 0.4, drift: 0.02 },
  COEFFICIENT: { min: 0.3, max: 3, sigma: 0.15, drift: 0.01 },
  WATERCUT: { min: 0.001, max: 0.99, sigma: 0.25, drift: 0.01 },
};

export function quantityOf(unit: string): Quantity {
  return QUANTITIES.find(([, dimension]) => findUnit(dimension, unit))?.[0] ?? "other";
}

function scalarTag(model: Simulation, name: string, place: Place): Tag {
  const tag = model.findTag(name);
  const names = model.tags.map((each) => each.name);
  if (!tag) fail(place, `the case has no tag ${excerpt(name)}${didYouMean(name, names)}`);
  if (tag.profile) fail(place, `${tag.name} is a profile; name a POSITION in the case, and trend the variable there`);
  return tag;
}

function bindGauge(model: Simulation, plan: InstrumentPlan, name: string, instrument: number): Gauge {
  const { unit, place, sigma, zeroError, spanError } = plan;
  const tag = scalarTag(model, name, place);
  if (plan.role === "input" && !tag.writable) fail(place, `${tag.name} is an output; list it under measurements`);
  if (plan.role === "measurement" && tag.writable) fail(place, `${tag.name} is an input; list it under inputs`);
  let [scale, offset] = [1, 0];
  if (unit !== undefined && unit !== tag.unit) {
    const known = unitsLike(tag.unit).join(", ") || tag.unit;
    const [own, given] =
      findUnits(tag.unit, unit) ?? fail(place, `${tag.name} cannot be given in ${excerpt(unit)}, but in ${known}`);
    [scale, offset] = [given.scale / own.scale, (given.offset - own.offset) / own.scale];
  }
  return {
    instrument,
    tag,
    quantity: quantityOf(tag.unit),
    scale,
    offset,
    sigma: sigma === undefined ? undefined : sigma * scale,
    zeroError: zeroError === undefined ? undefined : zeroError * scale,
    spanError,
    mayRest: (plan.frozenAfter ?? plan.staleAfter) !== undefined,
  };
}

function bindFactor(model: Simulation, plan: EstimatePlan): Factor {
  const { name, writable, min: least = 0, max: most = Infinity } = scalarTag(model, plan.tag, plan.place);
  const usual = FACTORS[name.slice(name.lastIndexOf(".") + 1)];
  if (!usual || !writable) fail(plan.place, `${name} is not a factor; those are ${Object.keys(FACTORS).join(", ")}`);
  const { min = usual.min, max = usual.max, sigma = usual.sigma, drift = usual.drift } = plan;
  // A water cut is tuned as itself, and not as a factor on the case's.
  const start = plan.start ?? (usual === FACTORS.WATERCUT ? (model.read(name) as number) : 1);
  if (!(min <= start && max >= start && min < max))
    fail(plan.place, `${name} starts at ${start}, which must lie between min and max`);
  if (min < least || max > most) fail(plan.place, `the bounds of ${name} must be from ${least} to ${most}`);
  return { tag: name, start, min, max, sigma, drift };
}

function findFlowpath({ topology: { flowpaths } }: Simulation, name: string, place: Place): FlowpathPlan {
  const labels = flowpaths.map(({ label }) => label);
  return (
    flowpaths.find(({ label }) => label.toUpperCase() === name.toUpperCase()) ??
    fail(place, `the case has no flowpath ${excerpt(name)}${didYouMean(name, labels)}`)
  );
}

function bindPoint(model: Simulation, point: PointPlan): PointPlan {
  const { label, distance } = findFlowpath(model, point.flowpath, point.place);
  const length = distance[distance.length - 1];
  if (point.distance > length * (1 + 1e-9))
    fail(point.place, `${label} is only ${Number(length.toPrecision(7))} m long`);
  return { ...point, flowpath: label };
}

/** A leak from a well looks just like a loss of its productivity. */
function watchedFlowpaths(model: Simulation, { leaks }: MonitorPlan): readonly FlowpathPlan[] {
  if (!leaks) return [];
  if (leaks.flowpaths) return [...new Set(leaks.flowpaths.map((name) => findFlowpath(model, name, leaks.place)))];
  return linesOf(model.topology);
}

/** Throws an `InputError` with every entry that does not fit the model. */
export function bindPlan(model: Simulation, plan: MonitorPlan): Binding {
  const diagnostics = new Diagnostics();
  const driven = new Set<string>();
  const claim = (tag: string, place: Place): void => {
    if (driven.has(tag)) diagnostics.error(place, `${tag} is set by an earlier entry already`);
    driven.add(tag);
  };
  const gauges = (role: InstrumentPlan["role"]): Gauge[] =>
    plan.instruments.flatMap((entry, index) => {
      const { tag } = entry;
      if (entry.role !== role || tag === undefined) return [];
      const gauge = diagnostics.attempt(() => bindGauge(model, entry, tag, index));
      if (gauge && role === "input") claim(gauge.tag.name, entry.place);
      return gauge ?? [];
    });
  const binding = {
    inputs: gauges("input"),
    measurements: gauges("measurement"),
    factors: plan.estimates.flatMap((entry) => {
      const factor = diagnostics.attempt(() => bindFactor(model, entry));
      if (factor) claim(factor.tag, entry.place);
      return factor ?? [];
    }),
    points: plan.points.flatMap((point) => diagnostics.attempt(() => bindPoint(model, point)) ?? []),
    watched: diagnostics.attempt(() => watchedFlowpaths(model, plan)) ?? [],
  };
  diagnostics.throwIfErrors();
  return binding;
}
