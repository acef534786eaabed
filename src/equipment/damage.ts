// Holes and restrictions that a fault puts anywhere on a flowpath. They have no statement, and no tags.
import { ATMOSPHERE } from "../numerics/constants.js";
import { circleArea, clamp } from "../numerics/scalar.js";
import type { Behaviour, Device } from "../plant/contract.js";
import { remaining, severity } from "../plant/faults.js";
import type { Location } from "../plant/flowpath.js";
import { boresAround } from "./valves/bore.js";
import { Choke, DISCHARGE_COEFFICIENT, FROZEN, SMALLEST_AREA } from "./valves/choke.js";
import { Constriction } from "./valves/constriction.js";
import { throttleOneWay } from "./valves/restriction.js";
import { addRestriction } from "./valves/series.js";

/** All the holes of one section. They open to the lowest of their pressures, and nothing flows back in. */
function holes(device: Device, { flowpath, cell }: Location): Behaviour {
  const { plant } = device;
  const curve = new Choke(Infinity, FROZEN);
  const outside = plant.network.addBoundary(device.label, flowpath.fluid);
  plant.network.addLink(cell, outside, {
    apply: (face) => (curve.area < SMALLEST_AREA ? face.shut() : throttleOneWay(face, curve)),
  });
  return {
    prepare(time) {
      const { faults } = device;
      const area = faults.reduce((sum, { diameter = 0, ramp }) => sum + circleArea(diameter) * severity(ramp, time), 0);
      curve.area = DISCHARGE_COEFFICIENT * area;
      const pressure = Math.min(...faults.map(({ amount }) => amount));
      plant.solver.setBoundary(outside, pressure, plant.readings.temperature(cell), 1, 0);
    },
  };
}

function narrowing(device: Device, location: Location): Behaviour {
  let open = 1;
  addRestriction(device.plant, location.face, new Constriction(Math.min(...boresAround(location)), () => open));
  return { prepare: (time) => void (open = remaining(device.faults, time)) };
}

function total({ faults }: Device, time: number): number {
  return faults.reduce((sum, { amount, ramp }) => sum + amount * severity(ramp, time), 0);
}

/** Takes a given mass flow of the section's mixture, which fades as the section nears the pressure outside. */
function drain(device: Device, { flowpath, cell }: Location): Behaviour {
  const { plant } = device;
  const outside = plant.network.addBoundary(device.label, flowpath.fluid);
  let massFlow = 0;
  plant.network.addLink(cell, outside, {
    apply(face) {
      const { density, pressure } = face.forward;
      const share = clamp(pressure / ATMOSPHERE, 0, 1);
      if (massFlow > 0) face.fix((share * massFlow) / density, share < 1 ? massFlow / density / ATMOSPHERE : 0);
      else face.shut();
      face.openness = 0;
    },
  });
  return {
    prepare(time) {
      massFlow = total(device, time);
      plant.solver.setBoundary(outside, ATMOSPHERE, plant.readings.temperature(cell), 1, 0);
    },
  };
}

function resistance(device: Device, location: Location): Behaviour {
  let coefficient = 0;
  // It comes before any valve on the boundary, which solves for the flow that is left.
  device.plant.network.faces[location.face].laws.unshift({
    apply(face) {
      const flow = face.previous;
      const slope = coefficient * (flow >= 0 ? face.forward : face.backward).density ** 2 * Math.abs(flow);
      if (slope > 0) face.resist(flow, slope * flow, 2 * slope);
    },
  });
  return { prepare: (time) => void (coefficient = total(device, time)) };
}

/** By the type of fault: what snapshots call it, whether it stands in a section or at a boundary, and its model. */
export const DAMAGE = {
  hole: { kind: "hole", at: "section", build: holes },
  narrows: { kind: "restriction", at: "boundary", build: narrowing },
  drains: { kind: "drain", at: "section", build: drain },
  resists: { kind: "resistance", at: "boundary", build: resistance },
} as const;
