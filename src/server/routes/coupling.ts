import Type from "typebox";
import type { Coupling } from "../../coupling/coupling.js";
import { DATA_TYPES } from "../../coupling/link.js";
import type { Force, PointReport } from "../../coupling/report.js";
import type { Couplings } from "../couplings.js";
import { orNull } from "../schema-pieces.js";
import { type Api, findSession, SESSION, type SessionRequest, type Sessions } from "./context.js";
import { byTag, closed, PROBLEMS, SessionParams } from "./schemas.js";

/** Room for a master that writes and reads thousands of tags in a step. */
const LARGEST_STEP_BODY = 2 ** 20;

const ForceBody = Type.Union([
  Type.Object({ value: Type.Number({ description: "In the mapping's unit" }) }, closed),
  Type.Object({ quality: Type.Literal("bad") }, closed),
]);
const Point = Type.Object({
  id: Type.Integer(),
  tag: Type.String(),
  direction: Type.Enum(["in", "out"]),
  link: Type.String(),
  address: Type.String(),
  description: Type.String(),
  type: Type.Enum([...DATA_TYPES]),
  raw: orNull(Type.Number({ description: "What last crossed the link" })),
  rawUnit: Type.String(),
  value: orNull(Type.Number({ description: "What the plant has, in the mapping's unit" })),
  unit: Type.String(),
  age: orNull(Type.Number({ description: "Seconds of the clock since the raw value crossed" })),
  quality: Type.Enum(["good", "uncertain", "bad", "waiting", "stale", "down"]),
  cause: Type.Optional(Type.String()),
  fail: Type.Optional(Type.Union([Type.Number(), Type.String()])),
  failed: Type.Boolean({ description: "Whether the fail action has been taken" }),
  force: Type.Optional(ForceBody),
});
const Link = Type.Object({ name: Type.String(), up: Type.Boolean(), detail: Type.String(), points: Type.Integer() });
const Report = Type.Object({ links: Type.Immutable(Type.Array(Link)), points: Type.Immutable(Type.Array(Point)) });
const PointParams = Type.Object({ ...SessionParams.properties, point: Type.String({ pattern: "^\\d{1,6}$" }) });

const AdvanceBody = Type.Object(
  {
    seconds: Type.Optional(Type.Number()),
    time: Type.Optional(Type.Number({ description: "The simulated time to run to, in place of seconds" })),
    write: Type.Optional(byTag(Type.Number(), { description: "Inputs to write first" })),
    read: Type.Optional(Type.Array(Type.String(), { description: "Tags to read afterwards" })),
  },
  closed,
);
const Advanced = Type.Object({
  time: Type.Number(),
  values: byTag(Type.Unknown({ description: "A number or an array; null where there is none" })),
});

export function addCouplingRoutes(api: Api, sessions: Sessions, couplings: Couplings): void {
  const tags = ["Coupling"];
  const couplingOf = (params: { id: string }): Coupling => couplings.of(findSession(sessions, params));
  const force = async ({ caller, params }: SessionRequest<{ point: string }>, how?: Force): Promise<PointReport> => {
    const point = await couplingOf(params).force(Number(params.point), how, caller.author);
    caller.record(how ? "force" : "unforce", [point.address, JSON.stringify(how)].join(" ").trim(), params.id);
    return point;
  };
  const config = { action: "force" } as const;
  const forcing = { tags, params: PointParams, response: { 200: Point, ...PROBLEMS } };

  api.get(
    `${SESSION}/coupling`,
    {
      schema: {
        tags,
        summary: "Each link and mapped tag",
        params: SessionParams,
        response: { 200: Report, ...PROBLEMS },
      },
    },
    ({ params, caller }) => {
      const { links, points } = couplingOf(params).report();
      // A force is one of the instructor's faults.
      const unforced = (point: PointReport): PointReport =>
        point.force ? { ...point, force: undefined, cause: undefined } : point;
      return { links, points: caller.may("truth") ? points : points.map(unforced) };
    },
  );
  api.put(
    `${SESSION}/coupling/:point/force`,
    { config, schema: { ...forcing, summary: "Force a mapped tag to a value, or to fail", body: ForceBody } },
    (request) => force(request, request.body),
  );
  api.delete(
    `${SESSION}/coupling/:point/force`,
    { config, schema: { ...forcing, summary: "End a force" } },
    (request) => force(request),
  );
  api.post(
    `${SESSION}/advance`,
    {
      config: { action: "control" },
      bodyLimit: LARGEST_STEP_BODY,
      schema: {
        tags,
        summary: "One step in lockstep: write, advance, and read",
        params: SessionParams,
        body: AdvanceBody,
        response: { 200: Advanced, ...PROBLEMS },
      },
    },
    ({ caller, params, body }) => couplingOf(params).advance(body, caller),
  );
}
