import { STANDARD_TEMPERATURE } from "../../fluids/conditions.js";
import { type Fluid, FluidProperties } from "../../fluids/fluid.js";
import { ATMOSPHERE } from "../../numerics/constants.js";
import type { Device, Input } from "../../plant/contract.js";
import { flashToStandard } from "../../plant/standard-rates.js";
import type { INFLOW_KEYS, Statement } from "./well-keys.js";

type InflowKey = keyof typeof INFLOW_KEYS;
type NumericKey = Exclude<InflowKey, "PHASE" | "PRODTABLE" | "INJTABLE">;
/** A number as it stands for the step that is being tried. */
export type Value = () => number;

/** In radial flow at pseudo-steady state, the mean pressure is that at exp(-3/4) of the reservoir's radius. */
const MEAN_PRESSURE_OFFSET = 0.75;
/** A written skin cannot bring the resistance below this. */
const LEAST_RESISTANCE = 0.01;

/** A well's reservoir data, read key by key as the inflow options ask for them, and the indices that follow. SI. */
export class Reservoir {
  pressure = NaN;
  temperature = NaN;
  /** The keys that have been asked for. */
  readonly used = new Set<InflowKey>();
  private time = NaN;
  private readonly inputs = new Map<NumericKey, Input>();
  private readonly properties = new FluidProperties();

  constructor(
    readonly statement: Statement,
    readonly device: Device,
    private readonly fluid: () => Fluid,
  ) {}

  set(time: number, pressure: number, temperature: number): void {
    this.time = time;
    this.pressure = pressure;
    this.temperature = temperature;
  }

  /** A key that is needed. `when` ends the message if it is missing. */
  need(key: NumericKey, when: string): Value {
    this.statement.need(key, when);
    this.used.add(key);
    const input = this.inputs.get(key) ?? this.device.series(this.statement, key);
    this.inputs.set(key, input);
    return () => input.at(this.time);
  }

  optional(key: NumericKey, fallback: number): Value {
    return this.statement.has(key) ? this.need(key, "") : () => fallback;
  }

  /** J = 2π k h / (μ Bo (ln(re/rw) - 3/4 + s)), in Sm³/s/Pa of oil. */
  oilIndex(when: string): Value {
    const [conductance, resistance] = [this.conductance(when), this.resistance(when)];
    const viscosity = this.orFluid("VISLRES", ({ oil }) => oil.viscosity);
    const volumeFactor = this.orFluid("BOOIL", ({ oil, gasFraction }) => {
      const standardVolume = flashToStandard(this.fluid(), gasFraction, 0, oil.density, 0).oil;
      return standardVolume > 0 ? 1 / standardVolume : 1;
    });
    return () => conductance() / (viscosity() * volumeFactor() * resistance());
  }

  /** B and C of pR² - pwf² = B q + C q² = q μ z T psc (ln(re/rw) - 3/4 + s + D q) / (π k h Tsc), for q in Sm³/s of gas. */
  gasCoefficients(when: string): [b: Value, c: Value] {
    const [conductance, resistance] = [this.conductance(when), this.resistance(when)];
    const turbulence = this.optional("SKIND", 0);
    const viscosity = this.orFluid("VISGRES", ({ gas }) => gas.viscosity);
    const reduced = (): number => (ATMOSPHERE * this.temperature) / STANDARD_TEMPERATURE;
    const zFactor = this.orFluid("ZFACT", ({ gas }) => {
      return (this.fluid().standard.gasDensity * this.pressure) / (gas.density * reduced());
    });
    const scale = (): number => (2 * viscosity() * zFactor() * reduced()) / conductance();
    return [() => scale() * resistance(), () => scale() * turbulence()];
  }

  /** 2π k h. */
  private conductance(when: string): Value {
    const [permeability, pay] = [this.need("KPERM", when), this.need("HPAY", when)];
    return () => 2 * Math.PI * permeability() * pay();
  }

  private resistance(when: string): Value {
    const [extent, hole, skin] = [this.need("RESEXT", when), this.need("HOLES", when), this.optional("SKINS", 0)];
    const resistance = (): number => Math.log((2 * extent()) / hole()) - MEAN_PRESSURE_OFFSET + skin();
    for (this.time of this.statement.values.TIME) {
      if (resistance() <= 0) this.statement.fail("SKINS", "ln(2 RESEXT / HOLES) - 0.75 + SKINS must be above 0");
    }
    return () => Math.max(LEAST_RESISTANCE, resistance());
  }

  private orFluid(key: NumericKey, pick: (properties: FluidProperties) => number): Value {
    const given = this.optional(key, -1);
    return () => {
      if (given() > 0) return given();
      this.fluid().evaluate(this.pressure, this.temperature, this.properties);
      return pick(this.properties);
    };
  }
}
