import type { Model } from "./model.js";

/**
 * Fills the cells that were given no state, as a start for the steady-state search. Each takes its pressure from the
 * nearest boundary that is open to a pipe, and its fluid from the nearest source or well, or else that boundary.
 */
export function guessState(model: Model, isGiven: Uint8Array): void {
  const { grid, properties, state } = model;
  const outside = (face: number): number => (grid.isBoundary[grid.from[face]] ? grid.from[face] : grid.to[face]);
  const boundaryFaces = [...grid.boundaryFaces];
  const pipeEnds = boundaryFaces.filter((face) => !grid.isLink[face]);
  const freeEnds = pipeEnds.filter((face) => grid.faces[face].laws.length === 0);
  const feeds = boundaryFaces.filter((face) => grid.isBoundary[grid.from[face]]);
  const pressureFrom = nearest(
    model,
    [freeEnds, pipeEnds, boundaryFaces].map((faces) => faces.map(outside)),
  );
  const fluidFrom = nearest(
    model,
    [feeds, pipeEnds, boundaryFaces].map((faces) => faces.map(outside)),
  );

  const { pressure, temperature } = state.cell;
  for (const cell of grid.innerCells) {
    if (isGiven[cell] || fluidFrom[cell] < 0) continue;
    pressure[cell] = pressure[pressureFrom[cell]];
    temperature[cell] = temperature[fluidFrom[cell]];
    state.share.forEach((share, index) => {
      if (!grid.components[index].solute?.startsAbsent) share[cell] = share[fluidFrom[cell]];
    });
    properties.lookUpSaturated(cell);
    properties.fill(cell, properties.holdup[fluidFrom[cell]], properties.waterCut[fluidFrom[cell]]);
  }
}

/** For each cell, the nearest origin of the first group that reaches it at all, or -1. */
function nearest({ grid }: Model, groups: readonly (readonly number[])[]): Int32Array {
  const origin = new Int32Array(grid.cells.length).fill(-1);
  for (const group of groups) {
    const queue = [...group];
    for (const cell of queue) origin[cell] = cell;
    for (const cell of queue) {
      for (const face of grid.cellFaces.subarray(grid.firstCellFace[cell], grid.firstCellFace[cell + 1])) {
        const neighbour = grid.across(face, cell);
        if (origin[neighbour] >= 0 || grid.isBoundary[neighbour]) continue;
        origin[neighbour] = origin[cell];
        queue.push(neighbour);
      }
    }
  }
  return origin;
}
