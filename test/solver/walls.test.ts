import { expect, test } from "vitest";
import { Network } from "../../src/solver/network.js";
import { GivenAmbient } from "../../src/thermal/ambient.js";
import { LayeredWall } from "../../src/thermal/layered-wall.js";
import { WallGrid } from "../../src/thermal/wall-grid.js";
import { idealFluid, OIL_DENSITY, pipe, run, solverOf } from "./rig.js";

const [DIAMETER, THICKNESS, HOT, COLD] = [0.2, 0.01, 330, 280];
const STEEL = { density: 7850, heatCapacity: 470, conductivity: 1e4 };
/** Of a metre, J/K. */
const OIL_CAPACITY = (OIL_DENSITY * 2000 * Math.PI * DIAMETER ** 2) / 4;
const WALL_CAPACITY = STEEL.density * STEEL.heatCapacity * Math.PI * THICKNESS * (DIAMETER + THICKNESS);

/** A closed, level pipe of still oil in one ring of steel. */
function stillPipe({ inner, outer }) {
  const network = new Network();
  network.addPipeline(idealFluid(), pipe(1, 0, DIAMETER, 1));
  const grid = new WallGrid(DIAMETER, [{ thickness: THICKNESS, material: STEEL }]);
  const ambient = new GivenAmbient(COLD, outer);
  const wall = new LayeredWall({ grid, length: 1, ambient, minimumInnerCoefficient: inner });
  network.cells[0].wall = wall;
  const solver = solverOf(network, { maxStep: 1 });
  solver.fill(0, 10e5, HOT, 1, 0);
  solver.start();
  return { solver, wall, memory: solver.state.wallMemory };
}

test("a pipe whose wall rests cools as one lump does", () => {
  const { solver, memory } = stillPipe({ inner: 1e5, outer: 2 });
  const timeConstant = (OIL_CAPACITY + WALL_CAPACITY) / (2 * Math.PI * (DIAMETER + 2 * THICKNESS));
  let longestRest = 0;
  run(solver, 5000, { watch: () => (longestRest = Math.max(longestRest, memory.rested[0])) });
  expect(longestRest).toBeGreaterThan(15);
  expect(solver.readings.temperature(0)).toBeCloseTo(COLD + (HOT - COLD) * Math.exp(-5000 / timeConstant), 1);
});

test("a wall takes just the heat that the fluid gives, however the steps cut its rests", () => {
  const { solver, wall, memory } = stillPipe({ inner: 20, outer: 1e-12 });
  wall.fill(HOT - 5);
  const oilCapacity = solver.readings.inventory() * 2000;
  let rests = 0;
  for (let i = 0; i < 600; i++) {
    solver.step([1, 0.3, 0.05, 1, 1, 0.7, 1][i % 7], () => undefined);
    if (memory.rested[0] > 0) rests++;
    const gained = WALL_CAPACITY * (wall.layerTemperature(0) - (HOT - 5)) - memory.restHeat[0];
    expect(gained).toBeCloseTo(oilCapacity * (HOT - solver.readings.temperature(0)), 2);
  }
  expect(rests).toBeGreaterThan(300);
});
