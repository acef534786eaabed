import type { SparsePattern } from "./sparse-pattern.js";

/** A sparse linear system, solved without pivoting: meant for diagonally dominant matrices. */
export class ScalarSystem {
  /** The matrix, by the pattern's slots. Solving destroys it. */
  readonly entries: Float64Array;
  /** The right-hand side, which solving replaces with the solution. */
  readonly values: Float64Array;

  constructor(private readonly pattern: SparsePattern) {
    this.entries = new Float64Array(pattern.spareSlot + 1);
    this.values = new Float64Array(pattern.size);
  }

  clear(): void {
    this.entries.fill(0);
    this.values.fill(0);
  }

  readonly solve = (): void => {
    const { size, pivots, firstLink, linked, linkPivots, updates } = this.pattern;
    const { entries, values } = this;
    let update = 0;
    for (let k = 0; k < size; k++) {
      const pivot = pivots[k];
      const inverse = 1 / entries[pivot];
      const value = (values[pivot] *= inverse);
      const first = firstLink[k];
      const end = firstLink[k + 1];
      for (let link = first; link < end; link++) {
        const upper = (entries[size + 2 * link] *= inverse);
        values[linked[link]] -= entries[size + 2 * link + 1] * value;
        for (let row = first; row < end; row++) entries[updates[update++]] -= entries[size + 2 * row + 1] * upper;
      }
    }
    for (let link = linked.length - 1; link >= 0; link--) {
      values[linkPivots[link]] -= entries[size + 2 * link] * values[linked[link]];
    }
  };
}
