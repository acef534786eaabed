import { fail } from "../../case/diagnostics.js";
import { choice, integer, real, reals, text, unsupported } from "../../case/keys.js";
import { type Checked, keyword } from "../../case/schema.js";
import { clamp } from "../../numerics/scalar.js";
import { warnOfInhibitor } from "../../plant/additives.js";
import { BLEND_KEYS, type Feeds, initialShares } from "../../plant/black-oil.js";
import type { InitialValues } from "../../plant/contract.js";
import type { Flowpath } from "../../plant/flowpath.js";
import { STRETCH_KEYS } from "../../plant/keys.js";
import { findPipe, indexInPipe, interpolateAlong, selectSections, spreadOver } from "../../plant/stretch.js";
import type { Scope } from "./outline.js";

const SHARE = { min: 0, max: 1 };
const STEAM = unsupported("steam", [-1]);

export const INITIALCONDITIONS = keyword(
  "INITIALCONDITIONS",
  "The state at the start, or the steady search's guess.",
  {
    LABEL: text("A name for the statement."),
    ...STRETCH_KEYS,
    PRESSURE: reals("pressure", "One value, one for each section, or two to interpolate between.", { above: 0 }),
    TEMPERATURE: reals("temperature", "Temperatures, in the same way.", { min: -220 }),
    VOIDFRACTION: reals("fraction", "The gas's share of the volume, in the same way.", SHARE),
    WATERCUT: reals("fraction", "Water's share of the liquid's volume, in the same way; 0 by default.", SHARE),
    MASSFLOW: reals("massRate", "The total mass flow at the boundaries of the sections; 0 by default."),
    INPRESSURE: real("pressure", "The pressure at the start of the stretch.", { above: 0 }),
    OUTPRESSURE: real("pressure", "The pressure at its end.", { above: 0 }),
    INTEMPERATURE: real("temperature", "The temperature at the start of the stretch.", { min: -220 }),
    OUTTEMPERATURE: real("temperature", "The temperature at its end.", { min: -220 }),
    INVOIDFRACTION: real("fraction", "The void fraction at the start of the stretch.", SHARE),
    OUTVOIDFRACTION: real("fraction", "The void fraction at its end.", SHARE),
    INWATERCUT: real("fraction", "The water cut at the start of the stretch.", SHARE),
    OUTWATERCUT: real("fraction", "The water cut at its end.", SHARE),
    INTERPOLATION: choice(["LENGTH", "HORIZONTAL", "VERTICAL"], "What the IN and OUT keys are interpolated by.", {
      default: "LENGTH",
      synonyms: { SECTIONWISE: "LENGTH" },
    }),
    REFPRESSURE: real(
      "pressure",
      "One section's pressure. Sections that are given none have it, plus the static head.",
      {
        above: 0,
      },
    ),
    REFPIPE: text("The pipe of that section; the first by default."),
    REFSECTION: integer("Its number in the pipe.", { default: 1, min: 1 }),
    ...BLEND_KEYS,
    INHIBFRACTION: reals(
      "fraction",
      "The inhibitor's share of the water phase's mass, like WATERCUT; 0 by default.",
      SHARE,
    ),
    ININHIBFRACTION: real("fraction", "The inhibitor's share at the start of the stretch.", SHARE),
    OUTINHIBFRACTION: real("fraction", "The inhibitor's share at its end.", SHARE),
    STEAMFRACTION: STEAM,
    INSTEAMFRACTION: STEAM,
    OUTSTEAMFRACTION: STEAM,
    DRILLINGFLUID: unsupported("drilling fluids"),
  },
  ["INITIALCONDITION"],
);

type Statement = Checked<typeof INITIALCONDITIONS.keys>;
const FIELDS = {
  PRESSURE: "pressure",
  TEMPERATURE: "temperature",
  VOIDFRACTION: "holdup",
  WATERCUT: "waterCut",
  INHIBFRACTION: "inhibitor",
} as const;
type Quantity = keyof typeof FIELDS;
const QUANTITIES = Object.keys(FIELDS) as Quantity[];

/** What a case and its devices give of the initial state, by cell and by face. */
export class InitialConditions {
  readonly cells = new Map<number, InitialValues>();
  readonly massFlows = new Map<number, number>();
  /** By flowpath, the section that REFPRESSURE is given for. */
  readonly references = new Map<Flowpath, number>();

  constructor(
    private readonly feeds: Feeds | undefined,
    private readonly hasInhibitor: boolean,
  ) {}

  give(cell: number, values: InitialValues): void {
    const defined = Object.entries(values).filter(([, value]) => value !== undefined);
    this.cells.set(cell, { ...this.cells.get(cell), ...Object.fromEntries(defined) });
  }

  /** Reads a flowpath's statements. Returns whether none is at fault. */
  read(scope: Scope, flowpath: Flowpath | undefined): boolean {
    const results = scope
      .takeSound(INITIALCONDITIONS)
      .map((statement) => scope.diagnostics.attempt(() => flowpath && this.apply(statement, flowpath)));
    return results.every(Boolean) && !scope.isAtFault(INITIALCONDITIONS);
  }

  /** The first section of a flowpath that is given no value of a quantity. */
  firstWithout(flowpath: Flowpath, quantity: Quantity): string | undefined {
    const { sections, pipeline } = flowpath;
    if (quantity === "PRESSURE" && this.references.has(flowpath)) return undefined;
    return sections.find((_, i) => this.cells.get(pipeline.firstCell + i)?.[FIELDS[quantity]] === undefined)?.label;
  }

  /** Fails unless every section has what a start without the steady state needs. */
  requireComplete(flowpath: Flowpath): void {
    const needed = ["PRESSURE", "TEMPERATURE", "VOIDFRACTION"] as const;
    const missing = needed.filter((quantity) => this.firstWithout(flowpath, quantity));
    if (missing.length === 0) return;
    const where = this.firstWithout(flowpath, missing[0]) ?? "";
    fail(flowpath.place, `with STEADYSTATE=OFF, INITIALCONDITIONS must give ${missing.join(", ")} for ${where}`);
  }

  private apply(statement: Statement, flowpath: Flowpath): true {
    const sections = selectSections(statement, flowpath);
    for (const quantity of QUANTITIES) {
      valuesOf(statement, quantity, flowpath, sections)?.forEach((value, index) => {
        const given = { [FIELDS[quantity]]: quantity === "VOIDFRACTION" ? 1 - value : value };
        this.give(flowpath.pipeline.firstCell + sections[index], given);
      });
    }
    warnOfIdleInterpolation(statement);
    if (!this.hasInhibitor) warnOfInhibitor(statement, ["INHIBFRACTION", "ININHIBFRACTION", "OUTINHIBFRACTION"]);
    const shares = initialShares(statement, this.feeds);
    for (const section of shares ? sections : []) this.give(flowpath.pipeline.firstCell + section, { shares });
    this.takeReference(statement, flowpath);
    this.takeMassFlows(statement, flowpath, sections);
    return true;
  }

  private takeReference(statement: Statement, flowpath: Flowpath): void {
    if (!statement.has("REFPRESSURE") && !statement.has("REFPIPE") && !statement.has("REFSECTION")) return;
    const { REFPIPE, REFSECTION } = statement.values;
    const pressure = statement.need("REFPRESSURE", "with REFPIPE or REFSECTION");
    const pipe = REFPIPE === undefined ? flowpath.pipes[0] : findPipe(flowpath, REFPIPE, statement.placeOf("REFPIPE"));
    const section = indexInPipe(pipe, REFSECTION, "section", statement.placeOf("REFSECTION"));
    this.references.set(flowpath, section);
    this.give(flowpath.pipeline.firstCell + section, { pressure });
  }

  private takeMassFlows(statement: Statement, flowpath: Flowpath, sections: readonly number[]): void {
    const { MASSFLOW } = statement.values;
    if (!MASSFLOW) return;
    const boundaries = [...new Set(sections.flatMap((section) => [section, section + 1]))];
    const { firstFace } = flowpath.pipeline;
    if (MASSFLOW.length === boundaries.length) {
      boundaries.forEach((boundary, index) => this.massFlows.set(firstFace + boundary, MASSFLOW[index]));
      return;
    }
    spreadOver(flowpath, sections, MASSFLOW, "MASSFLOW", statement.placeOf("MASSFLOW")).forEach((flow, index) => {
      this.massFlows.set(firstFace + sections[index], flow).set(firstFace + sections[index] + 1, flow);
    });
  }
}

function valuesOf(
  statement: Statement,
  quantity: Quantity,
  flowpath: Flowpath,
  sections: readonly number[],
): readonly number[] | undefined {
  const [inlet, outlet] = [`IN${quantity}`, `OUT${quantity}`] as const;
  const listed = statement.values[quantity];
  if (!statement.has(inlet) && !statement.has(outlet)) {
    return listed && spreadOver(flowpath, sections, listed, quantity, statement.placeOf(quantity));
  }
  if (listed) statement.fail(quantity, `give either ${quantity}, or ${inlet} and ${outlet}`);
  const atEnd = (key: typeof inlet | typeof outlet, other: string): number =>
    quantity === "WATERCUT" || quantity === "INHIBFRACTION"
      ? (statement.values[key] ?? 0)
      : statement.need(key, `with ${other}`);
  const ends = [atEnd(inlet, outlet), atEnd(outlet, inlet)];
  // A pipe that dips below or climbs above both its ends extrapolates by height.
  const values = interpolateAlong(flowpath, sections, ends, statement.values.INTERPOLATION);
  if (quantity !== "PRESSURE" && quantity !== "TEMPERATURE") return values.map((value) => clamp(value, 0, 1));
  const impossible = values.findIndex((value) => value <= 0);
  if (impossible < 0) return values;
  const where = flowpath.sections[sections[impossible]].label;
  return statement.fail("INTERPOLATION", `by height, ${inlet} and ${outlet} lead below absolute zero in ${where}`);
}

function warnOfIdleInterpolation(statement: Statement): void {
  const hasPair = QUANTITIES.some((quantity) => statement.values[quantity]?.length === 2);
  if (statement.values.INTERPOLATION === "LENGTH" || !hasPair) return;
  statement.warn("INTERPOLATION", "INTERPOLATION has no effect on a list of two values, which goes by length");
}
