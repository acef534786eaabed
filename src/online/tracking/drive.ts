// Runs the model through one scan on the readings of its inputs.
import { clamp } from "../../numerics/scalar.js";
import type { Simulation } from "../../simulation/face.js";
import type { Binding } from "../binding.js";
import type { Observation } from "./estimator.js";
import { readGauges, nearestAccepted } from "./levers.js";

/** The inputs are written, and the measurements read, at most this often in a scan. */
const MOST_PARTS = 10;

export interface Scan {
  /** Its start, and its length, in seconds. */
  readonly time: number;
  readonly seconds: number;
  readonly inputs: readonly Observation[];
  readonly measurements: readonly Observation[];
}

/** An input goes straight to a lone reading. The mean of several stands for the whole scan, so that no mass is lost. */
function inputAt(before: number, { value, count, time }: Observation, start: number, now: number): number {
  if (Number.isNaN(value)) return before;
  return count === 1 && now < time ? before + ((value - before) * (now - start)) / (time - start) : value;
}

/** What an instrument would have read of values at the ends of equal parts: at a lone reading's time, or the mean. */
function sampled(values: readonly number[], { count, time }: Observation, scan: Scan): number {
  const parts = values.length - 1;
  if (count > 1) return values.slice(1).reduce((sum, value) => sum + value) / parts;
  const at = count === 0 ? parts : clamp(((time - scan.time) / scan.seconds) * parts, 0, parts);
  const before = Math.min(Math.floor(at), parts - 1);
  return values[before] + (at - before) * (values[before + 1] - values[before]);
}

/**
 * Returns what the measurements would have read.
 * @param readings each input's latest value, which is brought up to date
 * @param corrected an input's value, less its meter's bias
 */
export function* drive(
  model: Simulation,
  { inputs, measurements }: Binding,
  scan: Scan,
  readings: number[],
  corrected: (input: number, value: number) => number,
): Generator<void, number[]> {
  const parts = clamp(Math.ceil(scan.seconds / model.info.maxStep), 1, MOST_PARTS);
  const [start, before] = [model.time, [...readings]];
  const rows = [readGauges(model, measurements)];
  for (let part = 1; part <= parts; part++) {
    const elapsed = (scan.seconds * part) / parts;
    inputs.forEach((gauge, input) => {
      readings[input] = inputAt(before[input], scan.inputs[input], scan.time, scan.time + elapsed);
      model.write(gauge.tag.name, nearestAccepted(gauge, corrected(input, readings[input])));
    });
    while (!model.stepTowards(start + elapsed)) yield;
    rows.push(readGauges(model, measurements));
  }
  return scan.measurements.map((observation, index) =>
    sampled(
      rows.map((row) => row[index]),
      observation,
      scan,
    ),
  );
}
