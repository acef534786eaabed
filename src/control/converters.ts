// The three controllers whose output is a fixed function of one signal.
import { choice, real, text, unknownUnit, unsupported } from "../case/keys.js";
import { type Checked, type Keyword, keyword } from "../case/schema.js";
import type { Fluid } from "../fluids/fluid.js";
import type { Component, Device, Plant, Signal } from "../plant/contract.js";
import { output } from "../plant/feature.js";
import { volumesInRatios } from "../plant/ratios.js";
import { tables } from "../plant/tables.js";
import { findUnit, fromSI } from "../units/units.js";
import { Controller } from "./controller.js";
import { controller } from "./declare.js";
import { ACTUATING_KEYS, COMPUTING_KEYS } from "./keys.js";

type Conversion = (signal: number) => number;

class Converter extends Controller {
  input!: Signal;

  constructor(
    statement: Checked<typeof COMPUTING_KEYS>,
    device: Device,
    private readonly convert: Conversion,
  ) {
    super(statement, device);
  }

  protected connect(): void {
    this.input = this.wired("MEASRD");
  }

  protected demand(): number {
    return this.convert(this.input.read());
  }
}

function converter<K extends typeof COMPUTING_KEYS>(
  schema: Keyword<K>,
  conversion: (statement: Checked<K>, plant: Plant) => Conversion,
): Component {
  return controller(
    schema,
    (statement, device) => new Converter(statement, device, conversion(statement, device.plant)),
    { MEASRD: { description: "The signal to convert.", required: true, aliases: ["INPSIG"] } },
    { MEASVAR: output("none", "Controller measured variable", ({ input }: Converter) => input.read()) },
  );
}

const SCALER = keyword("SCALERCONTROLLER", "Maps a signal's range onto its own.", {
  ...ACTUATING_KEYS,
  STROKETIME: COMPUTING_KEYS.STROKETIME,
  LOWLIMIT: real("none", "The signal that gives MINSIGNAL.", { default: 0 }),
  HIGHLIMIT: real("none", "The signal that gives MAXSIGNAL.", { default: 1 }),
});

export const scalerController = converter(SCALER, (statement) => {
  const { LOWLIMIT, HIGHLIMIT, MINSIGNAL, MAXSIGNAL } = statement.values;
  if (LOWLIMIT === HIGHLIMIT) statement.fail("HIGHLIMIT", "HIGHLIMIT must differ from LOWLIMIT");
  return (signal) => MINSIGNAL + ((signal - LOWLIMIT) / (HIGHLIMIT - LOWLIMIT)) * (MAXSIGNAL - MINSIGNAL);
});

const TABLE = keyword("TABLECONTROLLER", "Looks its output up in a table.", {
  ...COMPUTING_KEYS,
  TABLE: text("The label of a TABLE without units.", { required: true }),
});

export const tableController = converter(
  TABLE,
  (statement, plant) =>
    plant.lookUp(tables, statement.values.TABLE, statement.placeOf("TABLE")).curve("none", "none").at,
);

const FROM_FLUID = -1;
const RATIO = { default: FROM_FLUID, sentinel: FROM_FLUID, min: 0 } as const;
/** An ideal gas at 1 atm and 60 °F, m³/mol. */
const STANDARD_MOLAR_VOLUME = 0.02369;

const STD = keyword("STDCONTROLLER", "Turns a total mass flow in kg/s into one phase's flow at standard conditions.", {
  ...COMPUTING_KEYS,
  FLUID: text("The fluid whose standard densities and composition are used.", { required: true }),
  PHASE: choice(["GAS", "OIL", "WATER", "LIQUID", "ALL"], "The phase whose flow is sent.", { required: true }),
  UNIT: text("The unit of the output.", { default: "Sm3/s", aliases: ["OUTPUTUNIT"] }),
  GOR: real("volumeRatio", "Gas to oil; -1 takes it from the fluid.", RATIO),
  CGR: real("volumeRatio", "Condensate to gas, in place of GOR.", RATIO),
  WATERCUT: real("fraction", "Water's share of the liquid; -1 takes it from the fluid.", { ...RATIO, max: 0.999999 }),
  WGR: real("volumeRatio", "Water to gas, in place of WATERCUT.", RATIO),
  MOLWEIGHT: real("molarMass", "The gas's molar mass; -1 takes its density from the fluid.", RATIO),
  FEEDNAME: unsupported("feeds in an STD controller"),
});

/** The standard volume of each phase in a kilogram of the stream. */
function standardVolumes(statement: Checked<typeof STD.keys>, { standard, totalWaterFraction }: Fluid): number[] {
  const { GOR, CGR, WATERCUT, WGR, MOLWEIGHT } = statement.values;
  if (GOR >= 0 && CGR >= 0) statement.fail("CGR", "give GOR or CGR, not both");
  if (WATERCUT >= 0 && WGR >= 0) statement.fail("WGR", "give WATERCUT or WGR, not both");
  const { oilDensity, waterDensity, gasFraction } = standard;
  const gasDensity = MOLWEIGHT > 0 ? MOLWEIGHT / STANDARD_MOLAR_VOLUME : standard.gasDensity;
  const state = { gasDensity, oilDensity, waterDensity, gasFraction };
  const [gas, oil, water] = volumesInRatios({ GOR, CGR, GLR: FROM_FLUID, WATERCUT, WGR }, state, totalWaterFraction);
  return [gas, oil, water].map((volume) => volume / (gas * gasDensity + oil * oilDensity + water * waterDensity));
}

export const standardRateController = converter(STD, (statement, plant) => {
  const { FLUID, PHASE, UNIT } = statement.values;
  const unit =
    findUnit("standardRate", UNIT) ?? statement.fail("UNIT", unknownUnit(UNIT, "standardRate", "the output"));
  const [gas, oil, water] = standardVolumes(statement, plant.fluid(FLUID, statement.placeOf("FLUID")));
  const volume = { GAS: gas, OIL: oil, WATER: water, LIQUID: oil + water, ALL: gas + oil + water }[PHASE];
  return (massFlow) => fromSI(massFlow * volume, unit);
});
