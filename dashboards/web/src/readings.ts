// A tag's value and name, as an operator is shown them.
import type { Tag } from "../../../src/simulation/face.js";
import type { Desk, Plant } from "./desk.js";
import { formatNumber } from "./format.js";
import { scalarOf } from "./stream.js";
import { type Display, displayOf, PERCENT, shown } from "./units.js";

const IN_MEASURED_UNIT = /\.(SETPOINT|SETPVAR|MEASVAR|MEASRD)$/;
const OUTPUT = /\.(CONTR|MANUALOUTPUT)$/;

export function valueOf({ live }: Desk, name = ""): number | null {
  return scalarOf(live, { name });
}

/** The transmitter's tag that a controller is given as its measurement. */
export function measuredBy(plant: Plant, controller: string): Tag | undefined {
  const signal = plant.signals.find(({ to, terminal }) => to === controller && terminal.startsWith("MEASRD"));
  return plant.tag(plant.device(signal?.from)?.measurements?.at(0)?.indicated);
}

/** A controller's own tags have no unit. Its setpoint takes that of its measurement, and an output of 0 to 1 is a percentage. */
export function displayFor({ plant, units }: Desk, name: string): Display {
  const own = plant.tag(name) ?? { name, unit: "-", description: "" };
  const owner = plant.ownerOf(name);
  if (owner?.kind !== "controller") return displayOf(own, units);
  if (IN_MEASURED_UNIT.test(name)) return displayOf(measuredBy(plant, owner.id) ?? own, units);
  const { min = 0, max = 1 } = plant.tag(`${owner.id}.MANUALOUTPUT`) ?? {};
  if (!OUTPUT.test(name)) return displayOf(own, units);
  if (min >= 0 && max <= 1) return PERCENT;
  // The primary of a cascade sends its secondary's setpoint.
  const secondary = plant.signals.find(({ from, terminal }) => from === owner.id && terminal === "SETPOINT");
  return displayOf((secondary && measuredBy(plant, secondary.to)) ?? own, units);
}

/** An instrument shows no more decimals as its value nears zero, and no sign on a zero. */
export function figuresOf(number: number | null, unit: string): string {
  if (number === null || (unit !== "%" && Math.abs(number) >= 1)) return formatNumber(number);
  return number.toFixed(unit === "%" ? 1 : unit === "rpm" ? 0 : 3).replace(/^-(?=[0.]+$)/, "");
}

/** A value of a tag, by default its present one, as it is shown. */
export function readingOf(desk: Desk, name: string, value = valueOf(desk, name)): { text: string; unit: string } {
  const display = displayFor(desk, name);
  return { text: figuresOf(shown(value, display), display.unit), unit: display.unit };
}

export function inWords(desk: Desk, name: string, value?: number): string {
  const { text, unit } = readingOf(desk, name, value);
  return `${text} ${unit}`.trim();
}

/** A transmitter of one variable goes by its own name. */
export function titleOf({ ownerOf }: Plant, name: string): string {
  const owner = ownerOf(name);
  if (owner?.measurements?.length === 1 && owner.measurements[0].indicated === name) return owner.id;
  return name
    .replace(/\.VALVOP$/, "")
    .replace(/\.SETPVAR$/, " SP")
    .replace(/\.CONTR$/, " OP");
}
