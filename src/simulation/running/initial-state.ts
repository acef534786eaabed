import { GRAVITY } from "../../numerics/constants.js";
import { CELL_VARIABLES } from "../../plant/cell-variables.js";
import type { InitialValues } from "../../plant/contract.js";
import { CLOSED, type Face, type Network } from "../../solver/network.js";
import type { Assembly } from "../assembly/assemble.js";

const FIELDS = ["pressure", "temperature", "holdup", "waterCut"] as const;
/** A section's weight depends on its pressure, so its static head is found by repetition. */
const HEAD_PASSES = 4;

/** Gives each cell that has no value that of the nearest one that has. Boundaries give, but do not pass on. */
function spread({ cells, faces }: Network, values: (number | undefined)[], origins: readonly number[]): void {
  const neighbours = cells.map((): number[] => []);
  for (const { from, to } of faces.filter((face) => face.from !== CLOSED && face.to !== CLOSED)) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const queue = [...origins];
  for (const cell of queue) {
    for (const next of neighbours[cell].filter((one) => values[one] === undefined && cells[one].kind !== "boundary")) {
      values[next] = values[cell];
      queue.push(next);
    }
  }
}

/** The boundaries to take a missing value from, in groups from the most telling. */
function boundariesFor(field: keyof InitialValues, { cells, faces }: Network): number[][] {
  const isBoundary = (cell: number): boolean => cell !== CLOSED && cells[cell].kind === "boundary";
  const outside = (some: readonly Face[]): number[] => some.flatMap(({ from, to }) => [from, to].filter(isBoundary));
  const feeds = faces.filter(({ from }) => isBoundary(from));
  const pipeFaces = faces.filter(({ kind }) => kind === "pipe");
  const pressureNodes = pipeFaces.filter(({ laws }) => laws.length === 0);
  return [field === "pressure" ? pressureNodes : feeds, pipeFaces, faces].map(outside);
}

/**
 * Fills in the cells that have no value of one quantity: from the nearest section that has one, or else a boundary.
 * @param read what the solver has
 */
function complete(
  network: Network,
  field: keyof InitialValues,
  values: (number | undefined)[],
  read: (cell: number) => number,
): number[] {
  const given = [...values.keys()].filter(
    (cell) => values[cell] !== undefined && network.cells[cell].kind === "section",
  );
  spread(network, values, given);
  for (const origins of boundariesFor(field, network)) {
    for (const cell of origins) values[cell] = read(cell);
    spread(network, values, origins);
  }
  return values.map((value, cell) => value ?? read(cell));
}

function completeState({ plant, initial }: Assembly, isGuess: boolean): number[][] {
  const { network, readings } = plant;
  return FIELDS.map((field) => {
    const isDry = field === "waterCut" && !isGuess;
    const values = network.cells.map(
      ({ kind }, cell) => initial.cells.get(cell)?.[field] ?? (isDry && kind === "section" ? 0 : undefined),
    );
    return complete(network, field, values, (cell) => readings[field](cell));
  });
}

function completeShares({ plant: { network, solver, inhibitor }, initial }: Assembly): void {
  solver.state.share.forEach((share, index) => {
    const values = network.cells.map(({ kind }, cell) => {
      if (kind === "boundary") return share[cell];
      const given = initial.cells.get(cell);
      const usual = kind === "section" && network.components[index].solute?.startsAbsent ? 0 : undefined;
      return (index === inhibitor?.component ? given?.inhibitor : given?.shares?.[index]) ?? usual;
    });
    share.set(complete(network, "shares", values, (cell) => share[cell]));
  });
}

/** Gives the sections that have no pressure of their own that of their neighbour towards REFPRESSURE, at rest. */
function addStaticHeads({ plant, initial }: Assembly, fill: (cell: number, pressure: number) => void): void {
  const halfHead = (cell: number): number =>
    (CELL_VARIABLES.RHOMIX.read({ cell }, plant) * GRAVITY * plant.network.cells[cell].rise) / 2;
  for (const [{ pipeline }, section] of initial.references) {
    const { firstCell, sections } = pipeline;
    for (const step of [1, -1]) {
      for (let cell = firstCell + section + step; cell >= firstCell && cell < firstCell + sections; cell += step) {
        if (initial.cells.get(cell)?.pressure !== undefined) continue;
        const atFace = plant.readings.pressure(cell - step) - step * halfHead(cell - step);
        fill(cell, atFace);
        for (let pass = 0; pass < HEAD_PASSES; pass++) fill(cell, atFace - step * halfHead(cell));
      }
    }
  }
}

/** Fills the cells that are given anything, or all of them if no steady state is to be found. */
function fillCells(assembly: Assembly, isGuess: boolean): void {
  const { plant, initial } = assembly;
  const [pressure, temperature, holdup, waterCut] = completeState(assembly, isGuess);
  const fill = (cell: number, at: number): void =>
    plant.solver.fill(cell, at, temperature[cell], holdup[cell], waterCut[cell]);
  const keepsTemperature = plant.options.steadyState === "NOTEMP" || plant.options.temperature === "OFF";
  completeShares(assembly);
  plant.network.cells.forEach(({ kind }, cell) => {
    if (kind !== "boundary" && (!isGuess || keepsTemperature || initial.cells.has(cell))) fill(cell, pressure[cell]);
  });
  addStaticHeads(assembly, fill);
}

/**
 * Brings the fluid to its state at the start time.
 * @param search false skips the steady-state search, for a state that a snapshot is about to replace
 */
export function findInitialState(assembly: Assembly, search: boolean): void {
  const { plant, devices, initial, options } = assembly;
  const { solver, time } = plant;
  const prepare = (): void => devices.forEach(({ model }) => model.prepare?.(time, 0));
  for (const { model } of devices) model.initialise?.((cell, values) => initial.give(cell, values));
  for (const { model } of devices) model.preset?.(time);
  const steady = search && plant.options.steadyState !== "OFF";
  prepare();
  fillCells(assembly, steady);
  prepare();
  if (steady) {
    const result = solver.findSteadyState(prepare, options.solver.energy && plant.options.steadyState === "ON");
    if (!result.converged) {
      const gap = `${result.residual.toPrecision(2)} remains at ${result.place}`;
      plant.warn(`no steady state was found (a relative change of ${gap}); the run starts from the nearest state`);
    }
  } else {
    for (const [face, massFlow] of initial.massFlows) solver.startFlow(face, massFlow);
  }
}

/** Starts the walls and the devices from the fluid's state as it stands. */
export function startDevices({ plant: { solver, time }, devices }: Assembly): void {
  solver.start();
  // Instruments and controllers start last, since they read what the equipment reports.
  for (const { model } of devices) if (!model.evaluate) model.start?.(time);
  for (const { model } of devices) if (model.evaluate) model.start?.(time);
}
