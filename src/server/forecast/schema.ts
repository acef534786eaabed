// The `forecast` section of a plant file, and the bodies of the routes.
import Type, { type TSchema } from "typebox";
import { LONGEST_HORIZON, MOST_CHANNELS, SHORTEST_HORIZON, USUAL } from "../../online/forecast/order.js";
import { Result } from "../../study/schema.js";
import { closed, orNull, text } from "../schema-pieces.js";

export const USUAL_KEEP = 100;
const SHORT = { maxLength: 200 };

const time = (description: string) => Type.Optional(Type.Union([Type.Number(), Type.String()], { description }));
const seconds = (description: string, minimum = 0) =>
  Type.Optional(Type.Number({ minimum, maximum: LONGEST_HORIZON, description: `${description}, in seconds` }));

const WISHES = {
  members: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 101, description: `Of a monitor's ensemble; ${USUAL.members} unless given` }),
  ),
  tags: Type.Optional(
    Type.Array(text("A tag, or such as min(Flowline.TM)", SHORT), {
      maxItems: MOST_CHANNELS,
      description: "What to trend. By default, the instruments and what is alarmed",
    }),
  ),
  findings: Type.Optional(
    Type.Array(Type.Object(Type.Omit(Result, ["after"]).properties, closed), {
      maxItems: MOST_CHANNELS,
      description: "Figures to find, besides the times of the plant's alarms, pigs and hydrates",
    }),
  ),
};

export const ForecastSchema = Type.Object(
  {
    every: time("Simulated time between look-aheads of the session main. A monitor's is 30 min; 0 makes none"),
    horizon: time("How far ahead to look; 12 h unless given"),
    maxStep: time("The members' longest time step"),
    ...WISHES,
    keep: Type.Optional(Type.Integer({ minimum: 1, maximum: 500, default: USUAL_KEEP, description: "Look-aheads" })),
    threads: Type.Optional(Type.Integer({ minimum: 1, maximum: 256, description: "By default, one for each core" })),
    redis: Type.Optional(text("Hands the members to workers, through such as redis://host:6379")),
  },
  closed,
);

const Change = Type.Object(
  {
    tag: text("An input", SHORT),
    value: Type.Unsafe<number | null>({ type: ["number", "null"], description: "In the tag's unit; null releases it" }),
    after: seconds("From the forecast's start"),
    ramp: seconds("The time that the change takes"),
  },
  closed,
);

const WhatIf = Type.Object(
  {
    type: Type.Optional(Type.Enum(["rate-change", "shut-in"], { description: "Adds the surge, or the cooldown" })),
    title: Type.Optional(text("Its name in a comparison", { maxLength: 80 })),
    changes: Type.Optional(Type.Array(Change, { maxItems: 50, description: "A shut-in has its own unless given" })),
    flowpath: Type.Optional(text("The one that surges or cools; by default, the longest that is not a well", SHORT)),
    drain: Type.Optional(Type.Number({ minimum: 0, description: "Of a rate-change, m3/s; by default, the mean rate" })),
    temperature: Type.Optional(Type.Number({ minimum: -273, description: "Of a shut-in, °C; 20 unless given" })),
  },
  closed,
);

export const ForecastBody = Type.Object(
  {
    horizon: seconds("How far ahead to look", SHORTEST_HORIZON),
    maxStep: seconds("The members' longest time step", 0.01),
    ...WISHES,
    whatIfs: Type.Optional(Type.Array(WhatIf, { maxItems: 4, description: "Compared with the plant as it is" })),
    wait: Type.Optional(Type.Boolean({ description: "Reply only once it is done" })),
  },
  closed,
);

const numbers = Type.Array(Type.Number());
const spread = <Schema extends TSchema>(value: Schema) => ({
  p10: Type.Optional(value),
  p50: value,
  p90: Type.Optional(value),
});

const Head = Type.Object({
  id: Type.Integer(),
  kind: Type.Enum(["look-ahead", "what-if"]),
  state: Type.Enum(["running", "done", "failed"]),
  reason: Type.Optional(Type.String({ description: "Why it failed" })),
  author: orNull(Type.String({ description: "Null if the schedule made it" })),
  time: Type.Number({ description: "Its start, in the session's simulated seconds" }),
  date: Type.Number({ description: "Its start, in milliseconds since 1970" }),
  horizon: Type.Number(),
  members: Type.Integer(),
  titles: Type.Array(Type.String()),
  overtaken: Type.Optional(
    Type.Number({ description: "When a setting changed or time jumped; it is scored up to then" }),
  ),
});

const Band = Type.Object({
  name: Type.String(),
  unit: Type.String(),
  ...spread(numbers),
  uncorrected: Type.Optional(
    Type.Object({ p10: numbers, p90: numbers }, { description: "Before past scores moved them" }),
  ),
  witness: Type.Optional(Type.String({ description: "The tag whose history shows what really happens" })),
  actual: Type.Optional(Type.Array(orNull(Type.Number()), { description: "What has happened so far" })),
});

const Finding = Type.Object({
  name: Type.String(),
  text: Type.String(),
  tag: Type.String(),
  take: Type.String(),
  unit: Type.String(),
  ...spread(orNull(Type.Number({ description: "A time counts from the start, and is null past the horizon" }))),
  chance: Type.Optional(Type.Number({ description: "Of a time: the share of the members in which it comes" })),
  alarm: Type.Optional(Type.Object({ id: Type.String(), priority: Type.String() })),
});

const Outlook = Type.Object({
  title: Type.String(),
  writes: Type.Array(Change),
  times: Type.Array(Type.Number(), { description: "Seconds from the start" }),
  bands: Type.Array(Band),
  findings: Type.Array(Finding),
  notes: Type.Array(Type.String()),
});

export const Whole = Type.Object({ ...Head.properties, outlooks: Type.Array(Outlook) });

export const Listing = Type.Object({
  every: orNull(Type.Number({ description: "Simulated seconds between look-aheads" })),
  horizon: Type.Number(),
  offers: Type.Object(
    { flowpath: Type.String(), temperature: Type.Number(), shutIn: Type.Array(Type.String()) },
    { description: "What the ready-made what-ifs take unless told otherwise" },
  ),
  forecasts: Type.Array(Head, { description: "From the oldest" }),
});

const inside = orNull(Type.Number({ description: "The share of the outcomes that were from P10 to P90" }));
const Score = Type.Object({
  lead: Type.Number({ description: "The leads over the previous score's, up to this many seconds" }),
  outcomes: Type.Integer(),
  inside,
  bias: Type.Number({ description: "The mean of outcome less P50" }),
  error: Type.Number({ description: "The mean size of that" }),
});

export const Scores = Type.Object({
  forecasts: Type.Integer(),
  inside,
  tags: Type.Array(Type.Object({ name: Type.String(), unit: Type.String(), leads: Type.Array(Score) })),
});
