// The format of a plant file's `monitor` section.
import Type, { type Static, type TNumber, type TOptional } from "typebox";
import { DATE_STYLES } from "../../online/readings/dates.js";
import { amount, closed, optionalNumber, text } from "../schema-pieces.js";
import { LiveSchema } from "./live-schema.js";

/** The filter's work grows with the square of these. */
const MOST = { instruments: 100, estimates: 40, points: 500, watches: 100 };

const positive = (description: string): TOptional<TNumber> => optionalNumber(description, { exclusiveMinimum: 0 });

const INSTRUMENT_KEYS = {
  from: text("The outside name: a column of a historian's file, an OPC UA node or an MQTT topic"),
  name: Type.Optional(text("What the monitor's tags and alarms call it; by default the last part of from")),
  unit: Type.Optional(text("The unit of its readings, if that is not the tag's")),
  sigma: positive("One standard deviation of a reading's noise, in the unit"),
  spanError: optionalNumber("One standard deviation of its bias, as a share of the reading", {
    minimum: 0,
    maximum: 1,
  }),
  min: optionalNumber("A reading below this is out of range"),
  max: optionalNumber("A reading above this is out of range"),
  frozenAfter: Type.Optional(amount("How long one value may repeat before it counts as stuck, or never")),
  staleAfter: Type.Optional(amount("How long its last value stands when no more come")),
  slugging: Type.Optional(
    Type.Boolean({ description: "Whether to look for slugging in it; by default, in measured pressures" }),
  ),
};

const Input = Type.Object({ ...INSTRUMENT_KEYS, tag: text("The input of the model that it drives") }, closed);
const Measurement = Type.Object(
  {
    ...INSTRUMENT_KEYS,
    tag: Type.Optional(text("The output of the model that it is compared with; without one it is only watched")),
    zeroError: optionalNumber("One standard deviation of its bias, in the unit", { minimum: 0 }),
  },
  closed,
);

const EstimateSchema = Type.Object(
  {
    tag: text("A factor, such as LINE.ROUGHNESS, LINE.UVALUE, WELL.PRODUCTIVITY or CHOKE.COEFFICIENT"),
    start: positive("Its value at the start; 1 by default"),
    min: positive("Its lower bound"),
    max: positive("Its upper bound"),
    sigma: positive("One standard deviation of its logarithm at the start"),
    drift: optionalNumber("One standard deviation of the change of its logarithm in a day", { minimum: 0 }),
  },
  closed,
);

const LeakSchema = Type.Object(
  {
    flowpaths: Type.Optional(
      Type.Array(text("A flowpath"), { minItems: 1, description: "Where to look; by default in all but the wells" }),
    ),
    smallest: Type.Optional(amount("The least rate to alarm, in kg/s")),
  },
  closed,
);

const Point = Type.Object(
  {
    name: text("Its tags are Monitor.NAME.PT, .TM, .HOL and .GT"),
    flowpath: text("A flowpath"),
    distance: amount("From the inlet, in m"),
  },
  closed,
);
const meters = (description: string) => Type.Array(text("An instrument"), { minItems: 1, description });
const Balance = Type.Object(
  {
    name: text("What its alarm calls it"),
    in: meters("The meters of what goes in"),
    out: meters("The meters of what comes out"),
  },
  closed,
);
const Choke = Type.Object(
  {
    name: text("What its alarm calls it"),
    upstream: text("The instrument for the pressure before it"),
    downstream: Type.Optional(text("The instrument for the pressure after it")),
    opening: Type.Optional(text("The instrument for its opening")),
  },
  closed,
);

const MONITOR_KEYS = {
  inputs: Type.Optional(
    Type.Array(Input, { maxItems: MOST.instruments, description: "Readings that drive the model" }),
  ),
  measurements: Type.Optional(
    Type.Array(Measurement, { maxItems: MOST.instruments, description: "Readings that the model is compared with" }),
  ),
  estimate: Type.Optional(
    Type.Array(Type.Unsafe<string | Static<typeof EstimateSchema>>({ ...EstimateSchema, type: ["string", "object"] }), {
      maxItems: MOST.estimates,
      description: "The factors to tune, each as its tag or with its bounds",
    }),
  ),
  leakDetection: Type.Optional(
    Type.Unsafe<boolean | Static<typeof LeakSchema>>({
      ...LeakSchema,
      type: ["boolean", "object"],
      description: "Whether, or where, to look for leaks",
    }),
  ),
  restrictionDetection: Type.Optional(Type.Boolean({ default: true, description: "Whether to look for restrictions" })),
  points: Type.Optional(Type.Array(Point, { maxItems: MOST.points, description: "Places for virtual instruments" })),
  balances: Type.Optional(
    Type.Array(Balance, { maxItems: MOST.watches, description: "Meters to watch for a leak without a model" }),
  ),
  chokes: Type.Optional(
    Type.Array(Choke, { maxItems: MOST.watches, description: "Chokes to watch for a restriction without a model" }),
  ),
  scan: Type.Optional(amount("The time from one comparison of plant and model to the next")),
  maxStep: Type.Optional(amount("The model's longest step, in place of MAXDT")),
  modelError: optionalNumber("The share of a change of operation that the model may get wrong", {
    minimum: 0.001,
    maximum: 1,
    default: 0.05,
  }),
  timeZone: Type.Optional(text("The zone of recorded dates that name none, such as Europe/Oslo; UTC by default")),
  dates: Type.Optional(
    Type.Enum([...DATE_STYLES], { description: "How a record writes its dates, where it leaves that open" }),
  ),
};

export const MonitorSchema = Type.Object({ ...MONITOR_KEYS, live: Type.Optional(LiveSchema) }, closed);
export type MonitorSection = Static<typeof MonitorSchema>;
