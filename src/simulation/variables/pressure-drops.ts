// The parts of the pressure drop along a flowpath.
import { GRAVITY } from "../../numerics/constants.js";
import { CELL_VARIABLES } from "../../plant/cell-variables.js";
import { type Location, locationAt } from "../../plant/flowpath.js";
import type { Read } from "./read.js";

/** The pressure gradient of gravity in the section that goes with a boundary; positive uphill. */
export const gravityGradient: Read = (location, plant) => {
  const { rise, length } = plant.network.cells[location.cell];
  return (CELL_VARIABLES.RHOMIX.read(location, plant) * GRAVITY * rise) / length;
};

/** The wall's friction over a section. */
export const frictionDrop: Read = ({ flowpath, section }, { readings }) => {
  const inlet = flowpath.pipeline.firstFace + section;
  return ((readings.friction(inlet) + readings.friction(inlet + 1)) / 2) * flowpath.sections[section].length;
};

export const gravityDrop: Read = (location, plant) =>
  gravityGradient(location, plant) * plant.network.cells[location.cell].length;

/** What friction and gravity leave unexplained across a section's inlet, from the middle of the section before it. */
export const additionalDrop: Read = (location, plant) => {
  const { flowpath, section, cell } = location;
  if (section === 0) return 0;
  const explained = (at: Location): number => (frictionDrop(at, plant) + gravityDrop(at, plant)) / 2;
  const drop = plant.readings.pressure(cell - 1) - plant.readings.pressure(cell);
  return drop - explained(locationAt(flowpath, section - 1, section - 1)) - explained(location);
};

export const additionalGradient: Read = ({ flowpath, boundary }, plant) => {
  const { distance, sections } = flowpath;
  if (boundary === 0 || boundary === sections.length) return 0;
  const span = (distance[boundary + 1] - distance[boundary - 1]) / 2;
  return additionalDrop(locationAt(flowpath, boundary, boundary), plant) / span;
};
