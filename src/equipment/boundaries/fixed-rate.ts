import { reals } from "../../case/keys.js";
import type { Checked } from "../../case/schema.js";
import { GAS_CONSTANT, STANDARD_TEMPERATURE } from "../../fluids/conditions.js";
import { ATMOSPHERE } from "../../numerics/constants.js";
import { clamp } from "../../numerics/scalar.js";
import { type BLEND_KEYS, warnOfFeedKeys } from "../../plant/black-oil.js";
import type { Device, Input, Signal } from "../../plant/contract.js";
import { TIME_KEY } from "../../plant/keys.js";
import type { FaceFlow, FaceLaw } from "../../solver/laws.js";
import { LOWEST_PRESSURE } from "../../solver/limits.js";
import { allowOneOf, PHASE_KEY, warnUnused } from "../keys.js";
import { FEED_RATE_KEYS, hasFeedRates } from "./blend.js";
import type { Basis, Feed } from "./feed.js";

/** Below this pressure a withdrawal fades, since it cannot empty a pipe beyond a vacuum, Pa. */
const STARVED_PRESSURE = 2e4;

export const RATE_KEYS = {
  ...TIME_KEY,
  ...PHASE_KEY,
  MASSFLOW: reals("massRate", "The mass flow into the pipe; negative takes fluid out."),
  STDFLOWRATE: reals("standardRate", "The flow of one PHASE at standard conditions, in place of MASSFLOW."),
  MOLWEIGHT: reals("molarMass", "With PHASE=GAS, makes STDFLOWRATE the whole fluid's as an ideal gas.", { above: 0 }),
  ...FEED_RATE_KEYS,
};

export const RATE_TERMINAL = { description: "A factor on the given rate.", aliases: ["MASSFLOWSIG"] };

type Statement = Checked<typeof RATE_KEYS & typeof BLEND_KEYS>;

export function basisOf(statement: Statement, { plant }: Device): Basis {
  const { FEEDNAME = [], FEEDVOLFRACTION, FEEDMASSFRACTION, STDFLOWRATE } = statement.values;
  const isListedByFeed = STDFLOWRATE && FEEDNAME.length > 1 && !FEEDVOLFRACTION && !FEEDMASSFRACTION;
  if (plant.feeds && (isListedByFeed || hasFeedRates(statement))) return "feeds";
  return statement.has("STDFLOWRATE") ? "standard" : "mass";
}

/** The given flow of a source or a mass-flow node. */
export class FixedRate implements FaceLaw {
  /** Into the pipe, for the step that is being tried. */
  private massFlow = 0;
  private readonly rate: Pick<Input, "at">;
  private readonly massPerUnit: (time: number) => number;
  private factor?: Signal;

  /** @param inward the direction of the face that leads into the pipe */
  constructor(
    statement: Statement,
    private readonly device: Device,
    feed: Feed,
    private readonly inward: 1 | -1,
  ) {
    allowOneOf(statement, ["MASSFLOW", "STDFLOWRATE"]);
    const { blend } = feed;
    const basis = basisOf(statement, device);
    if (!blend) warnOfFeedKeys(statement, FEED_RATE_KEYS);
    if (blend && basis === "feeds") {
      blend.takeRates(statement);
      this.rate = { at: () => blend.massFlow };
      this.massPerUnit = () => 1;
    } else if (basis === "mass") {
      statement.need("MASSFLOW", blend ? "or FEEDSTDFLOW or FEEDMASSFLOW" : "or STDFLOWRATE");
      warnUnused(statement, ["PHASE", "MOLWEIGHT"], "with MASSFLOW");
      this.rate = device.series(statement, "MASSFLOW");
      this.massPerUnit = () => 1;
    } else {
      this.rate = device.series(statement, "STDFLOWRATE");
      this.massPerUnit = massPerStandardVolume(statement, device, feed);
    }
  }

  link(): void {
    this.factor = this.device.signal("INPSIG");
  }

  /** The feed must have been set for this time. */
  prepare(time: number): void {
    this.massFlow = this.rate.at(time) * this.massPerUnit(time) * (this.factor?.read() ?? 1);
  }

  apply(face: FaceFlow): void {
    const direction = this.inward * Math.sign(this.massFlow);
    if (direction === 0) {
      face.shut();
      return;
    }
    const { density, pressure } = direction > 0 ? face.forward : face.backward;
    const flow = Math.abs(this.massFlow) / density;
    const span = STARVED_PRESSURE - LOWEST_PRESSURE;
    const share = this.massFlow > 0 ? 1 : clamp((pressure - LOWEST_PRESSURE) / span, 0, 1);
    const slope = share < 1 ? flow / span : 0;
    face.fix(direction * share * flow, direction > 0 ? slope : 0, direction > 0 ? 0 : slope);
    face.openness = 0;
  }
}

function massPerStandardVolume(
  statement: Checked<typeof RATE_KEYS>,
  device: Device,
  feed: Feed,
): (time: number) => number {
  const phase = statement.need("PHASE", "with STDFLOWRATE");
  if (phase === "GAS" && statement.has("MOLWEIGHT")) {
    const molarMass = device.series(statement, "MOLWEIGHT");
    return (time) => (ATMOSPHERE * molarMass.at(time)) / (GAS_CONSTANT * STANDARD_TEMPERATURE);
  }
  warnUnused(statement, ["MOLWEIGHT"], `with PHASE=${phase}`);
  const holdsPhase = statement.values.TIME.some((time) => {
    feed.compose(time, ATMOSPHERE, STANDARD_TEMPERATURE);
    return feed.massPerStandardVolume(phase) > 0;
  });
  if (!holdsPhase) statement.fail("PHASE", `STDFLOWRATE is of ${phase}, but the fluid has none at standard conditions`);
  return () => feed.massPerStandardVolume(phase);
}
