// The things that can differ between plant and model, and how to set each of them in a model.
import { clamp } from "../../numerics/scalar.js";
import type { Fault } from "../../plant/faults.js";
import type { Simulation } from "../../simulation/face.js";
import type { FlowpathPlan, Topology } from "../../simulation/topology.js";
import type { Binding, Factor, Gauge, Quantity } from "../binding.js";

/** A place where a leak or a restriction is tried. Between two of one stretch, a leak's effect is interpolated. */
export interface Site {
  readonly flowpath: string;
  readonly distance: number;
  /** The ends of its stretch, m. No valve and no instrument that would tell its sites apart stands in one. */
  readonly stretch: readonly [number, number];
}

/**
 * A lever's setting is 0 in the case as written. It is the logarithm of a factor; the share by which an input's meter
 * reads too high; a leak in kg/s; or a restriction's pressure drop over the square of the mass flow.
 */
export type Lever =
  | { readonly kind: "factor"; readonly factor: Factor }
  | { readonly kind: "input"; readonly gauge: Gauge }
  | { readonly kind: "leak" | "restriction"; readonly site: Site };

/** A leak is tried at this many places in a flowpath, besides the ends of its stretches. */
const LEAK_SPANS = 4;
/** Stretches shorter than this share of their flowpath, such as those outside its meters, are not watched. */
const SHORTEST_STRETCH = 0.03;
/** Nor is a restriction looked for in a spool of fewer sections than this. */
const FEWEST_SECTIONS = 3;
const WHOLE = { start: 0, seconds: 0, from: 1, to: 1 };

/** The section that holds a distance. */
export function sectionAt({ distance }: Pick<FlowpathPlan, "distance">, along: number): number {
  const after = distance.findIndex((boundary) => boundary > along);
  return after < 0 ? distance.length - 2 : Math.max(0, after - 1);
}

/** The boundaries at which a flowpath's measurements of some quantity are made, or the sections that they start. */
function gaugedAt(topology: Topology, flowpath: FlowpathPlan, gauges: readonly Gauge[], quantity: Quantity): number[] {
  return gauges.flatMap(({ tag: { name }, quantity: own }) => {
    if (own !== quantity) return [];
    const position = topology.probes?.find(({ tag }) => tag === name);
    if (position?.flowpath === flowpath.label) return quantity === "flow" ? position.boundary : position.section;
    const { flowpath: label, distance } = topology.devices.find(({ tags }) => tags.includes(name)) ?? {};
    return label === flowpath.label && distance !== undefined ? sectionAt(flowpath, distance) : [];
  });
}

/** The pieces between some boundaries, each as its first and last boundary. */
function cut({ distance }: FlowpathPlan, boundaries: readonly number[]): [number, number][] {
  const ends = [...new Set([0, ...boundaries, distance.length - 1])].sort((a, b) => a - b);
  return ends.slice(1).map((last, index) => [ends[index], last]);
}

function leakSites(topology: Topology, flowpath: FlowpathPlan, gauges: readonly Gauge[]): Site[] {
  const { label, distance } = flowpath;
  const length = distance[distance.length - 1];
  const barriers = topology.devices.flatMap((device) => {
    const blocks = ["valve", "check valve", "pump", "compressor"].includes(device.kind);
    return blocks && device.flowpath === label ? distance.indexOf(device.distance ?? NaN) : [];
  });
  const even = Array.from({ length: LEAK_SPANS }, (_, index) => sectionAt(flowpath, (index * length) / LEAK_SPANS));
  const inner = [...even, ...gaugedAt(topology, flowpath, gauges, "pressure")];
  return cut(flowpath, [...barriers.filter((index) => index >= 0), ...gaugedAt(topology, flowpath, gauges, "flow")])
    .filter(([first, last]) => distance[last] - distance[first] >= SHORTEST_STRETCH * length)
    .flatMap(([first, last]) => {
      const sections = new Set([first, ...inner.filter((section) => section > first && section < last), last - 1]);
      const stretch = [distance[first], distance[last]] as const;
      return [...sections]
        .sort((a, b) => a - b)
        .map((section) => ({ flowpath: label, distance: (distance[section] + distance[section + 1]) / 2, stretch }));
    });
}

/** One between each two pressure gauges, since they cannot tell where between them a restriction is. */
function restrictionSites(topology: Topology, flowpath: FlowpathPlan, gauges: readonly Gauge[]): Site[] {
  const { label, distance } = flowpath;
  const gauged = gaugedAt(topology, flowpath, gauges, "pressure");
  return cut(flowpath, gauged)
    .filter(([first, last]) => last - first >= FEWEST_SECTIONS)
    .map(([first, last]) => {
      const stretch = [distance[first], distance[last]] as const;
      const middle = clamp(sectionAt(flowpath, (stretch[0] + stretch[1]) / 2), first + 1, last - 1);
      return { flowpath: label, distance: distance[middle], stretch };
    });
}

/** The factors, the inputs, the leaks and then the restrictions. */
export function listLevers(topology: Topology, binding: Binding, restrictions: boolean): Lever[] {
  const { factors, inputs, measurements, watched } = binding;
  const narrowable = restrictions && measurements.length > 0 ? topology.flowpaths : [];
  return [
    ...factors.map((factor): Lever => ({ kind: "factor", factor })),
    ...inputs.map((gauge): Lever => ({ kind: "input", gauge })),
    ...watched.flatMap((one) => leakSites(topology, one, measurements)).map((site): Lever => ({ kind: "leak", site })),
    ...narrowable
      .flatMap((one) => restrictionSites(topology, one, measurements))
      .map((site): Lever => ({ kind: "restriction", site })),
  ];
}

export function indicesOf(levers: readonly Lever[], kind: Lever["kind"]): number[] {
  return levers.flatMap((lever, index) => (lever.kind === kind ? index : []));
}

/** @param idleToo keeps the sites that are set to 0, so that the model need not be built again when one is set */
export function faultsOf(levers: readonly Lever[], settings: ArrayLike<number>, idleToo = false): Fault[] {
  return levers.flatMap((lever, index) => {
    if (!("site" in lever) || !(idleToo || settings[index] > 0)) return [];
    const { flowpath: target, distance } = lever.site;
    const type = lever.kind === "leak" ? "drains" : "resists";
    return { type, target, distance, amount: settings[index], since: 0, ramp: WHOLE };
  });
}

/** The values of the factors, by tag. */
export function factorsOf(levers: readonly Lever[], settings: ArrayLike<number>): [string, number][] {
  return levers.flatMap((lever, index): [string, number][] => {
    if (lever.kind !== "factor") return [];
    const { tag, min, max } = lever.factor;
    return [[tag, clamp(Math.exp(settings[index]), min, max)]];
  });
}

/** The nearest value that an input accepts. */
export function nearestAccepted({ tag }: Gauge, value: number): number {
  return clamp(tag.integer ? Math.round(value) : value, tag.min ?? -Infinity, tag.max ?? Infinity);
}

export function readGauges(model: Simulation, gauges: readonly Gauge[]): number[] {
  return gauges.map(({ tag }) => model.read(tag.name) as number);
}
