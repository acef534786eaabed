import { texts } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import type { Fluid } from "../../fluids/fluid.js";
import { interpolate } from "../../numerics/time-series.js";
import type { Behaviour, Device } from "../../plant/contract.js";
import { fluidIn } from "../../plant/local-fluid.js";
import { type Table, tables } from "../../plant/tables.js";
import type { FaceFlow, FaceLaw } from "../../solver/laws.js";
import { InflowLink } from "./inflow-link.js";

/** The valve's check closes over this last pressure difference, Pa. */
const CLOSING_SPAN = 1e5;

export const GAS_LIFT_KEY = {
  GASLIFTTABLES: texts("A gas-lift valve's TABLEs of STDGASFLOW against PRODUCTIONPRESSURE, by INJECTIONPRESSURE."),
};

type Statement = Checked<typeof GAS_LIFT_KEY>;

interface Response {
  readonly injectionPressure: number;
  /** Sm³/s of gas at a production pressure. */
  readonly at: (pressure: number) => number;
}

function readResponse(statement: Statement, table: Table): Response {
  const { label, injectionPressure, xName, yName } = table;
  const refuse = (need: string): never => statement.fail("GASLIFTTABLES", `table ${label} needs ${need}`);
  if (injectionPressure === undefined) return refuse("an INJECTIONPRESSURE");
  if (xName !== "PRODUCTIONPRESSURE" || yName !== "STDGASFLOW") {
    refuse("XVARIABLE=PRODUCTIONPRESSURE and YVARIABLE=STDGASFLOW");
  }
  const { xs, ys, at } = table.curve("pressure", "standardRate");
  if (ys.some((flow) => flow < 0)) refuse("flows of 0 or more");
  if (xs.length > 1 && ys.at(-1) !== 0) refuse("a flow of 0 at its highest production pressure");
  // A curve that starts in the throttling region runs on down to the pressure that opens the valve.
  const rise = xs.length > 1 ? Math.max(0, (ys[1] - ys[0]) / (xs[1] - xs[0])) : 0;
  return { injectionPressure, at: (pressure) => Math.max(0, at(pressure) - rise * Math.max(0, xs[0] - pressure)) };
}

/** A valve that the two pressures open, given by its measured response. */
export class GasLiftValve implements Behaviour, FaceLaw {
  private readonly responses: readonly Response[];
  private readonly injectionPressures: readonly number[];
  private readonly fluid: Fluid;
  private readonly passage = new InflowLink();

  constructor(
    private readonly statement: Statement,
    private readonly device: Device,
    cell: number,
  ) {
    const { plant } = device;
    this.responses = statement
      .need("GASLIFTTABLES", "with VALVETYPE=GASLIFTTABLE")
      .map((label) => readResponse(statement, plant.lookUp(tables, label, statement.placeOf("GASLIFTTABLES"))))
      .sort((a, b) => a.injectionPressure - b.injectionPressure);
    this.injectionPressures = this.responses.map(({ injectionPressure }) => injectionPressure);
    if (new Set(this.injectionPressures).size < this.responses.length) {
      statement.fail("GASLIFTTABLES", "two of the tables have the same INJECTIONPRESSURE");
    }
    this.fluid = fluidIn(plant, cell);
  }

  link(): void {
    if (this.device.signal("INPSIG") ?? this.device.signal("CVTUNINGSIG")) {
      this.statement.fail("GASLIFTTABLES", "a gas-lift valve takes no signal");
    }
  }

  apply(face: FaceFlow): void {
    const { pressure, density, gasDensity } = face.forward;
    // At one pressure difference, an orifice passes mass as the root of the density.
    const massPerVolume = this.fluid.standard.gasDensity * Math.sqrt(density / gasDensity);
    const rate = (difference: number): number => {
      const flows = this.responses.map(({ at }) => at(pressure - difference));
      return (
        massPerVolume * interpolate(this.injectionPressures, flows, pressure) * Math.min(1, difference / CLOSING_SPAN)
      );
    };
    this.passage.inflow = { threshold: 0, rate };
    this.passage.apply(face);
  }
}
