import { clamp } from "../numerics/scalar.js";
import type { Input, Signal } from "../plant/contract.js";

/** A share from 0 to 1: the input if it is written or nothing is wired, and otherwise the signal. */
export function askedShare(input: Input, signal: Signal | undefined, time: number): number {
  return clamp(signal && !input.held ? signal.read() : input.at(time), 0, 1);
}
