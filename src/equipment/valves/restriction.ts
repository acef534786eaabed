import { findRoot } from "../../numerics/roots.js";
import type { FaceFlow, Stream } from "../../solver/laws.js";

export const DEPTH_TOLERANCE = 1e-11;
const MOST_SECANTS = 10;
/** Below this pressure drop a restriction is linear, so that it still resists at zero flow, Pa. */
const LINEAR_DROP = 2;

/**
 * Flow and pressure drop through a restriction, traced by one parameter, the depth, along which both grow from zero.
 * The flow is about proportional to the depth. It is a reusable record: fill `upstream`, then `trace`.
 */
export interface RestrictionCurve {
  readonly upstream: Stream;
  /** Volume flow at the upstream state, m³/s. */
  readonly flow: number;
  /** The lasting pressure drop, Pa. */
  readonly drop: number;
  trace(depth: number): void;
  /** The depth at which the flow is critical. */
  criticalDepth(): number;
  /** The k of Δp = k Q² at low flow. */
  resistance(): number;
  /** The depth that would pass this flow if the fluid did not expand. */
  depthAtLowFlow(flow: number): number;
  /** Traces a depth, and says whether it is below the critical one. False where only `criticalDepth` can tell. */
  isSubcritical(depth: number): boolean;
}

/** The traced flow over the one that is driven. It is nearly in proportion to the depth. */
function flowRatio(curve: RestrictionCurve, flow: number, mobility: number): number {
  return (curve.flow + Math.sqrt(curve.flow * curve.flow + 4 * mobility * curve.drop * flow)) / (2 * flow);
}

/** The flow that a drop of `resistance * Q²` leaves of a free flow. */
function quadraticFlow(free: number, mobility: number, resistance: number): number {
  return (2 * free) / (1 + Math.sqrt(1 + 4 * mobility * resistance * free));
}

/**
 * The short way to the operating point, by secants from the incompressible answer. It leaves the curve traced there
 * and returns the depth, or NaN if the flow may be critical.
 */
export function traceSubcritical(curve: RestrictionCurve, flow: number, mobility: number): number {
  let depth = curve.depthAtLowFlow(quadraticFlow(flow, mobility, curve.resistance()));
  let lastDepth = 0;
  let lastRatio = 0;
  for (let pass = 0; pass < MOST_SECANTS && depth > 0 && curve.isSubcritical(depth); pass++) {
    const ratio = flowRatio(curve, flow, mobility);
    if (Math.abs(ratio - 1) < DEPTH_TOLERANCE) return depth;
    const change = ((1 - ratio) * (depth - lastDepth)) / (ratio - lastRatio);
    lastDepth = depth;
    lastRatio = ratio;
    depth += change;
  }
  return NaN;
}

/** Traces the operating point, and says whether its flow is critical. */
function traceOperatingPoint(curve: RestrictionCurve, flow: number, mobility: number): boolean {
  if (traceSubcritical(curve, flow, mobility) > 0) return false;
  const critical = curve.criticalDepth();
  const depth = operatingDepth(curve, flow, mobility, critical);
  curve.trace(depth);
  return depth >= critical;
}

/** The depth at which a restriction passes what drives it, `flow - mobility * drop`, up to the critical depth. */
export function operatingDepth(curve: RestrictionCurve, flow: number, mobility: number, critical: number): number {
  if (flow === 0) return 0;
  const residual = (depth: number): number => {
    curve.trace(depth);
    return flowRatio(curve, flow, mobility) - 1;
  };
  return residual(critical) > 0 ? findRoot(residual, 0, critical, DEPTH_TOLERANCE) : critical;
}

/** Puts a restriction in series with a face, solved exactly at the pressures that the step starts with. */
export function throttle(face: FaceFlow, curve: RestrictionCurve): void {
  const isForward = face.flow >= 0;
  const { upstream } = curve;
  upstream.copyFrom(face.expanding(isForward));
  const isCritical = traceOperatingPoint(curve, Math.abs(face.flow), face.mobility);
  const { flow, drop } = curve;
  if (!isCritical) resistBySecant(face, flow > 0 ? drop / flow : 0, curve.resistance());
  else if (isForward) face.fix(flow, flow / upstream.pressure, 0);
  else face.fix(-flow, 0, flow / upstream.pressure);
}

/** The same for a restriction that refuses backflow. Held shut, it still says how it would open. */
export function throttleOneWay(face: FaceFlow, curve: RestrictionCurve): void {
  face.oneWay = 1;
  if (face.flow >= 0) throttle(face, curve);
  else {
    curve.upstream.copyFrom(face.expanding(true));
    resistQuadratically(face, curve.resistance());
  }
}

/** Puts a pressure drop of `resistance * Q * |Q|` in series with a face. */
export function resistQuadratically(face: FaceFlow, resistance: number): void {
  resistBySecant(face, resistance * quadraticFlow(Math.abs(face.flow), face.mobility, resistance), resistance);
}

/** The secant, because the tangent carries a long step past zero flow, and two vessels then ring as they equalise. */
function resistBySecant(face: FaceFlow, secant: number, resistance: number): void {
  face.resist(0, 0, Math.max(secant, Math.sqrt(LINEAR_DROP * resistance)));
}
