/**
 * The shape of a linear system on a graph, with its Gaussian elimination planned once.
 *
 * Unknowns of least degree are eliminated first. On a pipe network that is the tridiagonal sweep along each pipe
 * followed by the small system of its nodes, so the cost is linear in the sections, and loops need no special care.
 *
 * Entries live in slots. Slot i is the diagonal of unknown i. Each link from a pivot to a later unknown then has two:
 * `size + 2 * link` in the pivot's row, and the next one in the pivot's column.
 */
export class SparsePattern {
  /** The unknowns in the order of their elimination. */
  readonly pivots: Int32Array;
  /** The links of the k-th pivot are `firstLink[k]` up to `firstLink[k + 1]`. */
  readonly firstLink: Int32Array;
  /** The later unknown that each link leads to. */
  readonly linked: Int32Array;
  /** The pivot that each link leads from. */
  readonly linkPivots: Int32Array;
  /** For each pivot and each pair of its links, column by column: the slot that the pair updates. */
  readonly updates: Int32Array;
  /** A slot that no solver reads, for entries that are to be ignored. */
  readonly spareSlot: number;
  private readonly rank: Int32Array;

  constructor(
    readonly size: number,
    edges: Iterable<readonly [number, number]>,
  ) {
    const plan = eliminateByDegree(size, edges);
    this.pivots = Int32Array.from(plan, (step) => step.pivot);
    this.linked = Int32Array.from(plan.flatMap((step) => step.neighbours));
    this.linkPivots = Int32Array.from(plan.flatMap(({ pivot, neighbours }) => neighbours.map(() => pivot)));
    this.spareSlot = size + 2 * this.linked.length;
    this.firstLink = new Int32Array(size + 1);
    this.rank = new Int32Array(size);
    plan.forEach(({ pivot, neighbours }, k) => {
      this.rank[pivot] = k;
      this.firstLink[k + 1] = this.firstLink[k] + neighbours.length;
    });
    this.updates = Int32Array.from(
      plan.flatMap(({ neighbours }) => neighbours.flatMap((column) => neighbours.map((row) => this.slot(row, column)))),
    );
  }

  /** The slot of an entry, which must be on the diagonal or on an edge. */
  slot(row: number, column: number): number {
    if (row === column) return row;
    const rowFirst = this.rank[row] < this.rank[column];
    const start = this.firstLink[this.rank[rowFirst ? row : column]];
    const link = this.linked.indexOf(rowFirst ? column : row, start);
    return this.size + 2 * link + (rowFirst ? 0 : 1);
  }
}

/** The elimination takes turns at this many pipe ends, so that the processor need not wait for each division. */
const SWEEPS = 3;

interface Elimination {
  pivot: number;
  neighbours: number[];
}

function eliminateByDegree(size: number, edges: Iterable<readonly [number, number]>): Elimination[] {
  const adjacent = Array.from({ length: size }, () => new Set<number>());
  for (const [one, other] of edges) {
    if (one === other) continue;
    adjacent[one].add(other);
    adjacent[other].add(one);
  }
  // An unknown is filed again whenever its degree changes; stale entries are skipped.
  const byDegree: (number[] | undefined)[] = [];
  const file = (unknown: number): number => (byDegree[adjacent[unknown].size] ??= []).push(unknown);
  for (let unknown = size - 1; unknown >= 0; unknown--) file(unknown);

  const plan: Elimination[] = [];
  const done = new Uint8Array(size);
  while (plan.length < size) {
    const degree = byDegree.findIndex((unknowns) => unknowns !== undefined && unknowns.length > 0);
    const pivot = byDegree[degree]?.splice(-SWEEPS, 1).at(0);
    if (pivot === undefined || done[pivot] || adjacent[pivot].size !== degree) continue;
    const neighbours = [...adjacent[pivot]];
    for (const neighbour of neighbours) {
      adjacent[neighbour].delete(pivot);
      for (const other of neighbours) if (other !== neighbour) adjacent[neighbour].add(other);
      file(neighbour);
    }
    done[pivot] = 1;
    plan.push({ pivot, neighbours });
  }
  return plan;
}
