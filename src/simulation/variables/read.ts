import type { Plant } from "../../plant/contract.js";
import { type Location, locationAt } from "../../plant/flowpath.js";

/** Reads a quantity at a place on a flowpath, in SI. */
export type Read = (location: Location, plant: Plant) => number;

/** The sum of a term from the inlet to the end of the section. */
export function upTo(term: Read): Read {
  return ({ flowpath, section }, plant) => {
    let sum = 0;
    for (let index = 0; index <= section; index++) sum += term(locationAt(flowpath, index, index), plant);
    return sum;
  };
}
