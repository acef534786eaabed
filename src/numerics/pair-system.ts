import type { SparsePattern } from "./sparse-pattern.js";

/** A sparse linear system with a pair of unknowns at each point, solved by 2 × 2 blocks without pivoting. */
export class PairSystem {
  /** The matrix: the block of a slot starts at `4 * slot`, row by row. Solving destroys it. */
  readonly entries: Float64Array;
  /** The right-hand side, a pair for each point, which solving replaces with the solution. */
  readonly values: Float64Array;

  constructor(private readonly pattern: SparsePattern) {
    this.entries = new Float64Array(4 * (pattern.spareSlot + 1));
    this.values = new Float64Array(2 * pattern.size);
  }

  clear(): void {
    this.entries.fill(0);
    this.values.fill(0);
  }

  solve(): void {
    this.eliminate();
    this.substitute();
  }

  /** Multiplies each pivot's row by the inverse (a b; c d) of its diagonal block, and takes it from the later rows. */
  private readonly eliminate = (): void => {
    const { size, pivots, firstLink, linked, updates } = this.pattern;
    const { entries, values } = this;
    let update = 0;
    for (let k = 0; k < size; k++) {
      const pivot = pivots[k];
      const at = 4 * pivot;
      const scale = 1 / (entries[at] * entries[at + 3] - entries[at + 1] * entries[at + 2]);
      const a = entries[at + 3] * scale;
      const b = -entries[at + 1] * scale;
      const c = -entries[at + 2] * scale;
      const d = entries[at] * scale;
      const upper = a * values[2 * pivot] + b * values[2 * pivot + 1];
      const lower = c * values[2 * pivot] + d * values[2 * pivot + 1];
      values[2 * pivot] = upper;
      values[2 * pivot + 1] = lower;
      const first = firstLink[k];
      const end = firstLink[k + 1];
      for (let link = first; link < end; link++) {
        const right = 4 * (size + 2 * link);
        const upperLeft = a * entries[right] + b * entries[right + 2];
        const upperRight = a * entries[right + 1] + b * entries[right + 3];
        const lowerLeft = c * entries[right] + d * entries[right + 2];
        const lowerRight = c * entries[right + 1] + d * entries[right + 3];
        entries[right] = upperLeft;
        entries[right + 1] = upperRight;
        entries[right + 2] = lowerLeft;
        entries[right + 3] = lowerRight;
        values[2 * linked[link]] -= entries[right + 4] * upper + entries[right + 5] * lower;
        values[2 * linked[link] + 1] -= entries[right + 6] * upper + entries[right + 7] * lower;
        for (let row = first; row < end; row++) {
          const target = 4 * updates[update++];
          const left = 4 * (size + 2 * row + 1);
          entries[target] -= entries[left] * upperLeft + entries[left + 1] * lowerLeft;
          entries[target + 1] -= entries[left] * upperRight + entries[left + 1] * lowerRight;
          entries[target + 2] -= entries[left + 2] * upperLeft + entries[left + 3] * lowerLeft;
          entries[target + 3] -= entries[left + 2] * upperRight + entries[left + 3] * lowerRight;
        }
      }
    }
  };

  private readonly substitute = (): void => {
    const { size, linked, linkPivots } = this.pattern;
    const { entries, values } = this;
    for (let link = linked.length - 1; link >= 0; link--) {
      const at = 4 * (size + 2 * link);
      const upper = values[2 * linked[link]];
      const lower = values[2 * linked[link] + 1];
      values[2 * linkPivots[link]] -= entries[at] * upper + entries[at + 1] * lower;
      values[2 * linkPivots[link] + 1] -= entries[at + 2] * upper + entries[at + 3] * lower;
    }
  };
}
