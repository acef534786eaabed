import type { FluidFields } from "../fluids/fields.js";
import { FluidProperties } from "../fluids/fluid.js";
import type { TableNodes } from "../fluids/table/nodes.js";
import { TableSweep } from "../fluids/table/sweep.js";
import { TableFluid } from "../fluids/table/table-fluid.js";
import type { Grid } from "./grid.js";
import type { State } from "./state.js";

/** Asks each cell's fluid for its properties. Cells in a row that share a plain table are looked up together. */
export class LookUp {
  private readonly tables: readonly (TableNodes | undefined)[];
  /** For each cell, the next one that has another table. */
  private readonly runEnd: Int32Array;
  private readonly sweep: TableSweep;
  private readonly fluid = new FluidProperties();
  private readonly shares: Float64Array;

  constructor(
    private readonly grid: Grid,
    private readonly state: State,
    private readonly into: FluidFields,
  ) {
    const isPlain = grid.liquidLaws.length === 0;
    this.tables = grid.cells.map(({ fluid }) => (isPlain && fluid instanceof TableFluid ? fluid.nodes : undefined));
    this.runEnd = new Int32Array(grid.cells.length);
    for (let cell = grid.cells.length - 1; cell >= 0; cell--) {
      const goesOn = this.tables[cell] !== undefined && this.tables[cell] === this.tables.at(cell + 1);
      this.runEnd[cell] = goesOn ? this.runEnd[cell + 1] : cell + 1;
    }
    this.sweep = new TableSweep(
      new Set(this.tables.filter((table) => table !== undefined)),
      state.cell.pressure,
      state.cell.temperature,
      into,
    );
    this.shares = new Float64Array(grid.components.length);
  }

  /** For the cells from `first` up to `end`. */
  fill(first: number, end: number): void {
    for (let cell = first; cell < end; cell = this.runEnd[cell]) {
      const table = this.tables[cell];
      const last = Math.min(end, this.runEnd[cell]);
      if (table && last > cell + 1) this.sweep.lookUp(table, cell, last);
      else this.fillOne(cell);
    }
  }

  /** The density of a cell's gas at another pressure and temperature. */
  gasDensity(cell: number, pressure: number, temperature: number): number {
    const table = this.tables[cell];
    if (table) return table.gasDensity(pressure, temperature);
    this.grid.cells[cell].fluid.evaluate(pressure, temperature, this.fluid, this.sharesIn(cell));
    return this.fluid.gas.density;
  }

  private readonly fillOne = (cell: number): void => {
    const { fluid } = this;
    const { cells, liquidLaws } = this.grid;
    const pressure = this.state.cell.pressure[cell];
    const temperature = this.state.cell.temperature[cell];
    const isInRange = cells[cell].fluid.evaluate(pressure, temperature, fluid, this.sharesIn(cell));
    for (let i = 0; i < liquidLaws.length; i++) liquidLaws[i].alter(cell, pressure, temperature, this.shares, fluid);
    this.into.store(cell, fluid, isInRange);
  };

  private sharesIn(cell: number): Float64Array {
    for (let index = 0; index < this.shares.length; index++) this.shares[index] = this.state.share[index][cell];
    return this.shares;
  }
}
